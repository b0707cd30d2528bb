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
    publish_library "library-$level" "$level" --runtime "$runtime" -p:Auxiliary=true
    place "library-$level" "out/lib/glibc-hwcaps/$level/libfastoracle-simd.so"
done
[[ ${1:-} != library ]] || exit 0

sources=$(fingerprint src)
for level in baseline $(wider_levels); do
    folder=out/lib/glibc-hwcaps/$level
    [[ $level != baseline ]] || folder=out/lib
    publish "command-$level" src/FastOracle.Cli/FastOracle.Cli.csproj "$level" "$sources" --runtime "$runtime"
    place "command-$level" "$folder/libfastoracle-command.so"
done
mkdir -p out/bin
gcc -O2 -Wall -Wextra -Werror src/FastOracle.Cli/launcher.c -o out/bin/fastoracle \
    -Lout/lib -lfastoracle-command "-Wl,-rpath,\$ORIGIN/../lib"
