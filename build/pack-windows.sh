#!/usr/bin/env bash
# Builds the zip and the wheel for Windows x64 into out/dist/.
source build/common.sh
source build/archive.sh
source build/mingw.sh
source build/windows-python.sh
need python3 zip
bash build/win-x64.sh
name=fastoracle-$(version)-win-x64
stage=artifacts/pack-windows
rm -rf $stage out/dist/*win-x64.zip out/dist/*win_amd64.whl
mkdir -p out/dist $stage

pack_zip() {
    cp -a out/windows "$stage/$name"
    complete_archive "$stage/$name" "$(echo bin/fastoracle{,-avx2,-avx512}.dll)" --windows
    (cd $stage && zip --quiet --recurse-paths -X "$OLDPWD/out/dist/$name.zip" "$name")
}

# On Python's stable ABI, so one wheel serves 3.11 and every later version.
pack_wheel() {
    need_windows_python
    "${windows_cc[@]}" -std=c11 -O2 -s -shared -Wall -Wextra -Werror -DPy_LIMITED_API=0x030b0000 -DMS_WIN64 \
        -isystem "$windows_python/include" -Iout/windows/include native-exports/bindings/python/extension/*.c \
        build/mingw/clock.c out/windows/lib/fastoracle.lib "$windows_python/libs/python3.lib" \
        "${windows_linking[@]}" -o $stage/_native.pyd
    python3 native-exports/bindings/python/wheel_backend.py out/dist \
        $stage/_native.pyd out/windows/bin/fastoracle{,-avx2,-avx512}.dll
}

pack_zip
! can_have_windows_python || pack_wheel
