#!/usr/bin/env bash
# Packs FastOracle.Games into out/dist/, for NuGet and for Unity, with each platform's library that out/ holds.
source build/common.sh
need python3
release=$(version)
stage=$PWD/artifacts/pack-games
nuget=$stage/nuget
unity=$stage/package # Unity's package manager wants this name at the top of a tarball.
rm -rf "$stage"
mkdir -p out/dist "$nuget" "$unity/Runtime"

# meta FILE: Unity ignores a package's file unless it has one of these. Further lines come from standard input.
meta() {
    local name=${1#"$unity/"}
    echo "fileFormatVersion: 2"
    echo "guid: $(echo "com.fastoracle.games/$name" | md5sum | cut -c -32)"
    cat
} >"$1.meta"

# plugin_settings EDITOR_SYSTEM PLAYER: a native plugin for that system's editor and player alone.
plugin_settings() {
    cat <<END
PluginImporter:
  serializedVersion: 2
  platformData:
  - first:
      Any:
    second:
      enabled: 0
  - first:
      Editor: Editor
    second:
      enabled: 1
      settings:
        CPU: x86_64
        DefaultValueInitialized: true
        OS: $1
  - first:
      Standalone: $2
    second:
      enabled: 1
      settings:
        CPU: x86_64
END
}

# add_platform RUNTIME_ID FILE...
add_platform() {
    local runtime=$1 file settings
    shift
    install -D --mode 644 -t "$nuget/runtimes/$runtime/native" "$@"
    case $runtime in
        linux-x64) settings=$(plugin_settings Linux Linux64) ;;
        win-x64) settings=$(plugin_settings Windows Win64) ;;
        *) return 0 ;; # Unity's desktop players have no other.
    esac
    install -D --mode 644 -t "$unity/Plugins/$runtime" "$@"
    for file; do
        meta "$unity/Plugins/$runtime/${file##*/}" <<<"$settings"
    done
}

# The builds that are there are brought up to date first, since an older library would lack the newer options.
gather_platforms() {
    shopt -s nullglob
    bash build/all.sh library
    add_platform "$(runtime_id)" out/lib/libfastoracle{,-avx*}.so
    if [[ -d out/arm64 ]]; then
        bash build/arm64.sh
        add_platform linux-arm64 out/arm64/lib/libfastoracle.so
    fi
    if [[ -d out/windows ]]; then
        bash build/win-x64.sh library
        add_platform win-x64 out/windows/bin/fastoracle{,-avx*}.dll
    fi
}

gather_documents() {
    local flags=()
    [[ ! -d $nuget/runtimes/win-x64 ]] || flags=(--windows)
    python3 build/manual.py readme docs/games.md >"$nuget/README.md"
    python3 build/notices.py library "${flags[@]}" >"$nuget/THIRD-PARTY-NOTICES.txt"
    cp "$nuget/README.md" "$unity"
    cp "$nuget/THIRD-PARTY-NOTICES.txt" "$unity/Third Party Notices.md"
    cp LICENSE "$unity/LICENSE.md"
}

pack_nuget() {
    dotnet pack native-exports/bindings/games --configuration Release --output out/dist --verbosity quiet \
        "-p:PackageContents=$nuget"
}

pack_unity() {
    local path
    cp artifacts/bin/FastOracle.Games/release/FastOracle.Games.{dll,xml} "$unity/Runtime"
    sed "s/@VERSION@/$release/" native-exports/bindings/games/package.json.in >"$unity/package.json"
    find "$unity" -mindepth 1 -not -name '*.meta' >"$stage/assets"
    while read -r path; do
        if [[ -d $path ]]; then
            meta "$path" <<<"folderAsset: yes"
        elif [[ ! -e $path.meta ]]; then
            meta "$path" </dev/null
        fi
    done <"$stage/assets"
    tar -C "$stage" --sort=name --owner=0 --group=0 --numeric-owner \
        -czf "out/dist/com.fastoracle.games-$release.tgz" package
}

gather_platforms
gather_documents
pack_nuget
pack_unity
