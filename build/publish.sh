# Compiles C# projects to native shared libraries, and lays them out. Source it after common.sh.
# What is current is left untouched, so tests may use out/ while another script makes sure of it.
# shellcheck shell=bash

# fingerprint PATH...: changes when any source under those paths, the shared build rules or the SDK does.
fingerprint() {
    dotnet --version
    find "$@" Directory.*.props build/publish.sh build/mingw -type f \
        -not -path '*/bindings/*' -not -path '*/packaging/*' -not -path '*/__pycache__/*' \
        -not -name '*.hpp' -not -name launcher.c -print0 |
        sort -z | xargs -0 sha256sum | sha256sum
}

# publish NAME PROJECT LEVEL FINGERPRINT [ARGUMENT]...: leaves artifacts/native/NAME/library, unless it is current.
publish() {
    local name=$1 project=$2 level=$3 stamp="${*:2}" stage=$PWD/artifacts/native/$1
    shift 4
    [[ ! -f $stage/library || $(cat "$stage/stamp" 2>/dev/null) != "$stamp" ]] || return 0
    [[ $level == baseline ]] || set -- "$@" "-p:IlcInstructionSet=$level"
    echo "Compiling $name" >&2
    rm -rf "$stage"
    mkdir -p "$stage"
    dotnet publish "$project" --configuration Release --output "$stage/publish" -p:NativeLib=Shared \
        "-p:NativeIntermediateOutputPath=$stage/obj/" "-p:NativeOutputPath=$stage/bin/" \
        "$@" >"$stage/log" 2>&1 || { cat "$stage/log" >&2 && fail "$name did not compile."; }
    cp "$(find "$stage/bin" -name '*.so' -o -name '*.dll')" "$stage/library"
    echo "$stamp" >"$stage/stamp"
}

# publish_library NAME LEVEL [ARGUMENT]...
publish_library() {
    publish "$1" native-exports/FastOracle.Native.csproj "$2" "$(fingerprint src/FastOracle native-exports)" "${@:3}"
}

# publish_core NAME LEVEL [ARGUMENT]...: a wider engine, for the library to load.
publish_core() { publish_library "$@" "-p:Core=$(level_suffix "$2" | cut -c 2-)"; }

# publish_command NAME LEVEL [ARGUMENT]...: all of the command but its launcher.
publish_command() { publish "$1" src/FastOracle.Cli/FastOracle.Cli.csproj "$2" "$(fingerprint src)" "${@:3}"; }

# link_launcher SYSTEM PROGRAM COMPILER...
link_launcher() {
    local linked=artifacts/native/${2##*/}
    "${@:3}" -std=c11 -O2 -s -Wall -Wextra -Werror -Inative-exports/host -o "$linked" \
        src/FastOracle.Cli/launcher.c native-exports/host/{widths.c,cpu.c,"$1/loader.c"}
    install -D --compare --mode 755 "$linked" "$2"
}

# place NAME FILE: a file that is unchanged keeps its date, and one that is in use is replaced, not overwritten.
place() { install -D --compare --mode 644 "artifacts/native/$1/library" "$2"; }

# place_sqlite NAME FILE: the SQLite that came with a build of the command, which loads it to read a GeoPackage.
place_sqlite() { install -D --compare --mode 644 "artifacts/native/$1/publish/"*e_sqlite3."${2##*.}" "$2"; }

# place_library NAME PREFIX: the library that callers link, under its three names, and the headers.
place_library() {
    local release soname
    release=$(version)
    soname=libfastoracle.so.${release%%.*}
    place "$1" "$2/lib/libfastoracle.so.$release"
    ln -sf "libfastoracle.so.$release" "$2/lib/$soname"
    ln -sf "$soname" "$2/lib/libfastoracle.so"
    place_headers "$2"
}

place_headers() {
    mkdir -p "$1/include"
    cp -Rp --update native-exports/include/. "$1/include"
}
