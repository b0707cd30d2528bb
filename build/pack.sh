#!/usr/bin/env bash
# Builds the packages into out/dist/, all under the version in Directory.Build.props.
source build/common.sh
source build/python.sh
bash build/all.sh
release=$(version)
rm -rf out/dist artifacts/pack
mkdir -p out/dist

# fill TEMPLATE FOLDER
fill() {
    mkdir -p "$2"
    sed "s/@VERSION@/$release/g; s/@MAJOR@/${release%%.*}/g" "native-exports/packaging/$1.in" >"$2/$1"
}

pack_archive() {
    local name root
    name=fastoracle-$release-$(runtime_id)
    root=artifacts/pack/$name
    mkdir -p "$root"
    cp -a out/bin out/include out/lib "$root"
    fill fastoracle.pc "$root/lib/pkgconfig"
    fill FastOracleConfig.cmake "$root/lib/cmake/FastOracle"
    fill FastOracleConfigVersion.cmake "$root/lib/cmake/FastOracle"
    install -D --mode 644 -t "$root/share/fastoracle" LICENSE native-exports/bindings/mono/FastOracle.Interop.cs
    tar -C artifacts/pack --sort=name --owner=0 --group=0 --numeric-owner -czf "out/dist/$name.tar.gz" "$name"
}

pack_nuget() {
    dotnet pack src/FastOracle/FastOracle.csproj --configuration Release --output out/dist --verbosity quiet
}

pack_archive
pack_nuget
bash build/pack-games.sh
build_wheel out/dist
ls -1 out/dist/*
