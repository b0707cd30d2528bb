#!/usr/bin/env bash
# Installs each package in an empty folder outside the checkout. There it runs the programs of that language's page of
# docs, and one more that prints the vector width: a package that lost the files beside the library still gives the
# right answers, only slower.
source build/common.sh
source build/tally.sh
source tests/examples/blocks.sh
need g++ make cmake pkg-config mono-runtime mono-mcs libompl-dev libyaml-cpp-dev libstb-dev
bash build/pack.sh >/dev/null

checkout=$PWD
release=$(version)
widest=$(vector_bits "$(cpu_level)")
prefix="$scratch/moved"
tar -C "$scratch" -xzf out/dist/fastoracle-*.tar.gz
mv "$scratch"/fastoracle-* "$prefix"

# Each runner builds the source file that it is given, in an empty folder, and runs it.

with_pkg_config() {
    local flags
    read -ra flags < <(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs "fastoracle = $release")
    gcc -std=c99 -Wall -Wextra -Werror -x c "$1" -o program "${flags[@]}"
    ./program
}

# build_with_cmake SOURCE_FOLDER
build_with_cmake() {
    cmake -S "$1" -B build "-DCMAKE_PREFIX_PATH=$prefix" "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror" >&2
    cmake --build build >&2
}

with_cmake() {
    cp "$1" main.cpp
    cp "$checkout/tests/packages/${2:-wrapper}/CMakeLists.txt" .
    build_with_cmake .
    build/program
}

with_ompl() { with_cmake "$1" planner; }

with_nuget() {
    dotnet new console --name Program --output . --no-restore >&2
    cp "$1" Program.cs
    dotnet add package FastOracle --version "$release" --no-restore >&2
    # A folder of its own, or NuGet would serve an earlier build of this version.
    dotnet build --output bin -warnaserror -p:NuGetAudit=false "-p:RestorePackagesPath=$scratch/nuget" \
        "-p:RestoreAdditionalProjectSources=$checkout/out/dist" >&2
    # The JIT keeps to 256 bits on the first CPUs with AVX-512 unless it is told otherwise.
    DOTNET_PreferredVectorBitWidth=$widest dotnet bin/Program.dll
}

with_mono() {
    cp "$1" Program.cs
    mcs -warnaserror -langversion:6 Program.cs "$prefix/share/fastoracle/FastOracle.Interop.cs" >&2
    LD_LIBRARY_PATH=$prefix/lib mono Program.exe
}

# prints RUNNER SOURCE EXPECTED
prints() {
    cd "$(mktemp -d -p "$scratch")"
    "$1" "$2" >actual
    diff <(echo "$3") actual
}

# try RUNNER PAGE FENCE WIDTH_PROGRAM
try() {
    local number blocks
    check "$1: the widest vectors" prints "$1" "$checkout/tests/packages/$4" "$widest"
    blocks=$(grep -cx "\`\`\`$3" "$2")
    for number in $(seq "$blocks"); do
        block "$2" "$3" "$number" >"$scratch/snippet"
        check "$1: program $number of $2" prints "$1" "$scratch/snippet" "$(block "$2" "$3" "$number" output)"
    done
}

the_command_runs_through_a_link() {
    cd "$(mktemp -d -p "$scratch")"
    ln -s "$prefix/bin/fastoracle" .
    printf 'x,y\n0,0\n3,4\n6,0\n' >points.csv
    LD_DEBUG=files ./fastoracle route points.csv --radius 5 --from 0 --to 2 --json 2>loaded >route.json
    grep -E '"distance": ?10\b' route.json
    grep "calling init: $prefix/.*/libfastoracle-command$(level_suffix "$(cpu_level)").so" loaded
    ./fastoracle info "$checkout/tests/FastOracle.Formats.Tests/Files/sites.gpkg" --json | grep '"count":3'
}

the_nuget_package_has_docs_and_symbols() {
    test -s "$scratch/nuget/fastoracle/$release/lib/net10.0/FastOracle.xml"
    test -s "out/dist/FastOracle.$release.snupkg"
    grep '>MIT</license>' "$scratch/nuget/fastoracle/$release/fastoracle.nuspec"
}

# configure FOLDER [VERSION_WANTED]
configure() { cmake -S tests/packages/installed -B "$scratch/$1" "-DCMAKE_PREFIX_PATH=$prefix" "-DWANTED=${2:-}"; }

an_installed_program_keeps_its_widths() {
    configure build
    cmake --build "$scratch/build"
    cmake --install "$scratch/build" --prefix "$scratch/installed"
    ldd "$scratch/installed/width" | grep -F "$scratch/installed/libfastoracle.so"
    "$scratch/installed/width" | diff <(echo "$widest") -
}

cmake_honours_a_version_and_a_range() {
    local wanted
    for wanted in "$release" "$release;EXACT" "${release%%.*}" "0...$release" "$release...<99"; do
        configure versions "$wanted"
    done
    for wanted in "$release.1" 99 "0...<$release" 0...0.0.1 "$release.1...99"; do
        configure versions "$wanted" 2>"$scratch/refusal" || true
        grep -F "considered but not accepted" "$scratch/refusal"
    done
}

cmake_says_that_ompl_is_missing() {
    cd "$(mktemp -d -p "$scratch")"
    cmake "$checkout/tests/packages/planner" "-DCMAKE_PREFIX_PATH=$prefix" -DCMAKE_DISABLE_FIND_PACKAGE_ompl=ON \
        2>refusal || true
    grep -F "The planner needs OMPL." refusal
}

the_robot_example_builds() {
    cd "$(mktemp -d -p "$scratch")"
    build_with_cmake "$checkout/examples/robot"
    build/robot "$checkout/examples/robot/office.yaml" -4.5 -2.5 5 -0.5
}

try with_pkg_config docs/c.md c width.c
try with_cmake docs/cpp.md cpp width.cpp
block docs/robots.md cpp 1 >"$scratch/snippet"
check "with_ompl: the program of docs/robots.md" \
    prints with_ompl "$scratch/snippet" "$(block docs/robots.md cpp 1 output)"
check "CMake says that OMPL is missing" cmake_says_that_ompl_is_missing
check "the robot example builds from the package" the_robot_example_builds
try with_nuget docs/dotnet.md csharp Width.cs
try with_mono docs/dotnet.md cs MonoWidth.cs
check "the NuGet package has docs, symbols and a licence" the_nuget_package_has_docs_and_symbols
check "every package has its notices, and its links resolve" \
    python3 tests/packages/complete.py out/dist/*.{tar.gz,tgz,whl,nupkg}
check "an installed program keeps its widths" an_installed_program_keeps_its_widths
check "CMake honours a version and a range" cmake_honours_a_version_and_a_range
check "the command runs through a link, on the widest vectors" the_command_runs_through_a_link
