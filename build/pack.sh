#!/usr/bin/env bash
# Builds the packages into out/dist/, all under the version in Directory.Build.props.
source build/common.sh
source build/archive.sh
source build/python.sh
need python3
bash build/all.sh
release=$(version)
rm -rf artifacts/pack
mkdir -p out/dist
find out/dist -type f -not -name "*-$release-*win[-_]*" -delete # Those are pack-windows.sh's.

pack_archive() {
    local name root
    name=fastoracle-$release-$(runtime_id)
    root=artifacts/pack/$name
    mkdir -p "$root/lib"
    cp -a out/bin out/include "$root"
    cp -a out/lib/libfastoracle* "$root/lib"
    fill fastoracle.pc "$root/lib/pkgconfig"
    complete_archive "$root" "$(cd "$root" && shopt -s nullglob && echo lib/libfastoracle{.so.*,-avx*})"
    tar -C artifacts/pack --sort=name --owner=0 --group=0 --numeric-owner -czf "out/dist/$name.tar.gz" "$name"
}

pack_nuget() {
    local documents=$PWD/artifacts/pack/documents
    mkdir -p "$documents"
    python3 build/manual.py readme docs/dotnet.md >"$documents/README.md"
    python3 build/notices.py engine >"$documents/THIRD-PARTY-NOTICES.txt"
    dotnet pack src/FastOracle/FastOracle.csproj --configuration Release --output out/dist --verbosity quiet \
        "-p:CustomAfterMicrosoftCommonTargets=$PWD/native-exports/packaging/Documents.targets" \
        "-p:PackageDocuments=$documents"
}

pack_archive
pack_nuget
bash build/pack-games.sh
build_wheel out/dist
ls -1 out/dist/*
