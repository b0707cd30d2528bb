# The tools that build for Windows x64 on Linux. Source it after common.sh.
# shellcheck shell=bash

[[ $(uname -sm) == "Linux x86_64" ]] || fail "building for Windows needs Linux on x86-64; see docs/platforms.md."
need clang-14 lld-19 gcc-mingw-w64-x86-64-win32

mingw=/usr/x86_64-w64-mingw32
# For the Universal C Runtime, which is part of Windows 10 and which .NET and Python use too. Clang, not gcc, since
# it has Windows's own thread-local storage, where gcc calls a function.
windows_cc=(clang-14 --target=x86_64-w64-mingw32 -D_UCRT -D__MSVCRT_VERSION__=0xE00 -D__USE_MINGW_ANSI_STDIO=0)
# shellcheck disable=SC2034,SC2054 # The scripts that source this use it.
windows_linking=(--ld-path=/usr/bin/ld.lld-19 "-L$(dirname "$(x86_64-w64-mingw32-gcc-win32 -print-libgcc-file-name)")"
    -static -lucrt -Wl,--no-insert-timestamp)
# shellcheck disable=SC2034
for_windows=(--runtime win-x64 "-p:CustomBeforeMicrosoftCommonTargets=$PWD/build/mingw/Mingw.targets"
    "-p:MingwLibraries=$mingw/lib" "-p:CompileC=${windows_cc[*]} -c -std=c11 -O2 -Wall -Wextra -Werror")
