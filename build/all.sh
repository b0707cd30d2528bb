#!/usr/bin/env bash
# Builds out/: the library and the command, each at every vector width. `all.sh library` leaves the command out.
source build/common.sh
source build/publish.sh
need_dotnet
need gcc libc6-dev binutils
runtime=$(runtime_id)

publish_library library-baseline baseline --runtime "$runtime"
place_library library-baseline out
for level in $(wider_levels); do
    publish_core "library-$level" "$level" --runtime "$runtime"
    place "library-$level" "out/lib/libfastoracle$(level_suffix "$level").so"
done
[[ ${1:-} != library ]] || exit 0

for level in baseline $(wider_levels); do
    publish_command "command-$level" "$level" --runtime "$runtime"
    place "command-$level" "out/lib/libfastoracle-command$(level_suffix "$level").so"
done
place_sqlite command-baseline out/lib/libfastoracle-sqlite.so
# That build of SQLite expects the program to bring libm.
link_launcher linux out/bin/fastoracle gcc '-DLIBRARY_FOLDER="../lib"' -Wl,--no-as-needed -lm
