#!/usr/bin/env bash
# Cross-builds out/windows/: the library and the command, at every vector width. `library` leaves the command out.
source build/common.sh
source build/publish.sh
source build/mingw.sh
need_dotnet
prefix=out/windows

publish_library windows-library-baseline baseline "${for_windows[@]}"
place windows-library-baseline $prefix/bin/fastoracle.dll
install -D --compare --mode 644 -t $prefix/lib artifacts/native/windows-library-baseline/bin/fastoracle.lib
place_headers $prefix
for level in $(wider_levels); do
    publish_core "windows-library-$level" "$level" "${for_windows[@]}"
    place "windows-library-$level" "$prefix/bin/fastoracle$(level_suffix "$level").dll"
done
[[ ${1:-} != library ]] || exit 0

for level in baseline $(wider_levels); do
    publish_command "windows-command-$level" "$level" "${for_windows[@]}"
    place "windows-command-$level" "$prefix/bin/fastoracle-command$(level_suffix "$level").dll"
done
place_sqlite windows-command-baseline $prefix/bin/fastoracle-sqlite.dll
# Its stack is Linux's 8 MB, where Windows would give 1.
link_launcher windows $prefix/bin/fastoracle.exe "${windows_cc[@]}" "${windows_linking[@]}" -municode \
    -Wl,--stack,8388608
