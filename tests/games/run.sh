#!/usr/bin/env bash
# Tests what game engines take: the C++ header as they compile it, and FastOracle.Games from its two packages, installed
# outside the checkout. The NuGet package runs under .NET, and the Unity package's files under Mono.
source build/common.sh
source build/tally.sh
source tests/examples/blocks.sh
source tests/native/common.sh
need g++ clang mono-devel
bash build/pack-games.sh

checkout=$PWD
release=$(version)
EXPECTED_VECTOR_BITS=$(vector_bits "$(cpu_level)")
export EXPECTED_VECTOR_BITS
unity=$scratch/package
tar -C "$scratch" -xzf "out/dist/com.fastoracle.games-$release.tgz"

# NuGet would serve an earlier build of this version from its cache, so these builds have a cache of their own.
rm -rf artifacts/games-packages/fastoracle.games

# build FOLDER [ARGUMENT]...
build() {
    dotnet build "$scratch/$1" "${@:2}" "-p:OutDir=$scratch/$1/bin/" -warnaserror -p:NuGetAudit=false -v quiet \
        "-p:RestorePackagesPath=$checkout/artifacts/games-packages" \
        "-p:RestoreAdditionalProjectSources=$checkout/out/dist"
}

# program FOLDER FRAMEWORK LANGUAGE_VERSION REFERENCES SOURCE...
program() {
    mkdir "$scratch/$1"
    cp "${@:5}" "$scratch/$1"
    cat >"$scratch/$1/Program.csproj" <<END
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>$2</TargetFramework>
    <LangVersion>$3</LangVersion>
    <ImplicitUsings Condition="'$3' == 'latest'">enable</ImplicitUsings>
    <Nullable>annotations</Nullable>
    <InvariantGlobalization>true</InvariantGlobalization>
  </PropertyGroup>
  <ItemGroup>$4</ItemGroup>
</Project>
END
    build "$1"
}

from_nuget="<PackageReference Include='FastOracle.Games' Version='$release' />"
godot="<PackageReference Include='GodotSharp' Version='4.4.1' />"
from_unity="<Reference Include='$unity/Runtime/FastOracle.Games.dll' />
    <None Include='$unity/Plugins/$(runtime_id)/*.so' Link='%(Filename).so' CopyToOutputDirectory='Always' />"

the_godot_sample_compiles() {
    mkdir "$scratch/godot"
    cp examples/godot/*.* "$scratch/godot"
    # Godot exports a project only if it has a solution of the assembly's name.
    test -f "$scratch/godot/$(sed -n 's|^project/assembly_name="\(.*\)"|\1|p' examples/godot/project.godot).sln"
    build godot --configuration ExportRelease
    test -s "$scratch/godot/bin/runtimes/$(runtime_id)/native/libfastoracle.so"
}

unity_sees_every_asset() {
    cd "$unity"
    diff <(find . -mindepth 1 -not -name '*.meta' -printf '%p.meta\n' | sort) <(find . -name '*.meta' | sort)
    [[ -z $(grep -rh --include '*.meta' '^guid: ' | sort | uniq -d) ]]
    python3 -m json.tool package.json | grep -F "\"version\": \"$release\""
}

engine_flags=(-std=c++17 -fno-exceptions -fno-rtti -pedantic -Wconversion -Wshadow)
check "C++: clang has no warning either" \
    clang++ "${engine_flags[@]}" "${warnings[@]}" -Iout/include -fsyntax-only tests/native/engine_test.cpp
# Linked with the tests that have exceptions, and with nothing inlined, so that a shared symbol would break one of them.
g++ "${engine_flags[@]}" "${warnings[@]}" -Iout/include -c tests/native/engine_test.cpp -o "$scratch/engine.o"
compile out engine g++ -std=c++17 -fno-inline tests/native/wrapper_test.cpp tests/native/c/check.c "$scratch/engine.o"
run_tests "C++" exception "$scratch/engine"
block docs/cpp.md c++ 1 >"$scratch/example.cpp"
compile out example g++ "${engine_flags[@]}" "$scratch/example.cpp"
check "C++: the program of docs/cpp.md without exceptions" prints_as_shown docs/cpp.md c++ "$scratch/example"

program dotnet net10.0 latest "$from_nuget$godot" tests/games/{Harness,PackageTests,GodotTests}.cs \
    examples/godot/RadiusAStar3D.cs
run_tests .NET . dotnet "$scratch/dotnet/bin/Program.dll"
check "both packages have their notices, and their links resolve" \
    python3 tests/packages/complete.py out/dist/{FastOracle.Games."$release".nupkg,com.fastoracle.games-"$release".tgz}
check "the Godot sample compiles against the NuGet package" the_godot_sample_compiles

if [[ $(runtime_id) != linux-x64 ]]; then
    skip "Mono: the Unity package has no library for this processor"
    exit 0
fi
program mono netstandard2.1 latest "$from_unity" tests/games/{Harness,PackageTests,AbortTests}.cs
run_tests Mono . mono "$scratch/mono/bin/Program.dll"
for page in games tile-game rts; do
    block "docs/$page.md" csharp 1 >"$scratch/Example.cs"
    program "$page" netstandard2.1 9 "$from_unity" "$scratch/Example.cs"
    check "Mono: the program of docs/$page.md, in Unity's C# 9" prints_as_shown "docs/$page.md" csharp \
        mono "$scratch/$page/bin/Program.dll"
done
check "each asset of the Unity package has its own .meta file" unity_sees_every_asset
