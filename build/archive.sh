# Lays out what an archive holds beside its binaries. Source it after common.sh.
# shellcheck shell=bash

# fill TEMPLATE FOLDER [RUNTIME_FILES]
fill() {
    local release
    release=$(version)
    mkdir -p "$2"
    sed "s/@VERSION@/$release/g; s/@MAJOR@/${release%%.*}/g; s|@RUNTIME_FILES@|${3:-}|" \
        "native-exports/packaging/$1.in" >"$2/$1"
}

# complete_archive ROOT RUNTIME_FILES [--windows]: the files are the library's, from the root.
complete_archive() {
    fill FastOracleConfig.cmake "$1/lib/cmake/FastOracle" "$2"
    fill FastOracleConfigVersion.cmake "$1/lib/cmake/FastOracle"
    install -D --mode 644 -t "$1/share/fastoracle" LICENSE
    python3 native-exports/generate.py --pinvoke "$1/share/fastoracle/FastOracle.Interop.cs"
    # The command holds every work that the library does.
    python3 build/notices.py command "${@:3}" >"$1/share/fastoracle/THIRD-PARTY-NOTICES.txt"
    python3 build/manual.py copy "$1/share/doc/fastoracle"
}
