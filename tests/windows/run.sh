#!/usr/bin/env bash
# Tests the zip and the wheel in out/dist/ under Wine, and holds their results to those of the Linux build in out/.
source build/common.sh
source build/tally.sh
source build/windows-python.sh
source tests/native/common.sh
# Without its preloader, Wine fails to start once in about 2,000 times, when a page that it needs is taken at random.
need wine wine64 wine64-preloader gcc-mingw-w64-x86-64-win32 unzip cmake make python3

checkout=$PWD
shared=$(realpath -m "${FASTORACLE_SHARED:-../shared}")
work=$scratch/work
# Wine takes the encoding of file names from the locale. It must not offer to install its .NET or its browser.
export LC_ALL=C.UTF-8 WINEPREFIX=$scratch/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe='
unset DISPLAY WAYLAND_DISPLAY FASTORACLE_MAX_VECTOR_BITS

# A program that hangs fails its check, and the run goes on.
wine() { timeout 300 wine "$@"; }

# A server of this run's own, which stays up between programs.
start_wine() {
    mkdir "$WINEPREFIX"
    wineserver --persistent
    trap 'wineserver --kill; wineserver --wait' EXIT
    wine wineboot --init && wine winecfg -v win10
} </dev/null >"$scratch/wine.log" 2>&1

unpack_zip() {
    unzip -q out/dist/fastoracle-*-win-x64.zip -d "$scratch"
    prefix="$scratch/Program Files Ω 東京"
    mv "$scratch"/fastoracle-*-win-x64 "$prefix"
    export WINEPATH="Z:$prefix/bin"
    mkdir "$work"
}

# compile_for_windows PROGRAM ARGUMENT...: with another compiler and C library than the DLL's, as a host may have.
compile_for_windows() {
    x86_64-w64-mingw32-gcc-win32 -std=c11 -O1 -static "${warnings[@]}" "-I$prefix/include" -Itests/native/c \
        -o "$scratch/$1.exe" "${@:2}"
}

# shellcheck disable=SC2046 # The names have no spaces.
compile_tests() {
    compile out tests gcc -std=c11 tests/native/c/*.c
    compile_for_windows tests $(find tests/native/c -name '*.c' -not -name 'linux_*' | sort) \
        "$prefix/lib/fastoracle.lib" -lwinpthread
    compile_for_windows library tests/native/c/check.c tests/windows/library_test.c
    compile_for_windows console tests/native/c/check.c tests/windows/console_test.c "$prefix/lib/fastoracle.lib"
}

# The widest vectors that both the CPU and Wine allow.
find_widest() {
    local enabled
    compile_for_windows enabled_bits tests/windows/enabled_bits.c
    enabled=$(wine "$scratch/enabled_bits.exe")
    widest=$(vector_bits "$(cpu_level)")
    widest=$((enabled < widest ? enabled : widest))
}

# ---- The zip ----

only_pinned_symbols_are_exported() {
    x86_64-w64-mingw32-objdump -p "$prefix/bin/fastoracle.dll" |
        sed -n '/^\[Ordinal\/Name Pointer\]/,/^$/s/^\s*\[ *[0-9]*\] //p' | sort |
        diff <(sed -n 's/^function \(\w*\).*/\1/p' "$checkout/tests/native/interface/interface.txt" | sort) -
}

only_windows_own_libraries_are_needed() {
    x86_64-w64-mingw32-objdump -p "$prefix"/bin/* | sed -n 's/^\s*DLL Name: //p' | sort -u >"$scratch/needed"
    grep -i kernel32 "$scratch/needed"
    awk 'tolower($0) ~ /^(lib|vcruntime|msvc)/ { print; exit 1 }' "$scratch/needed"
}

# prints EXPECTED COMMAND...
prints() { diff <(echo "$1") <("${@:2}" | tr -d '\r'); }

an_installed_program_keeps_its_widths() {
    cmake -S "$checkout/tests/packages/installed" -B build -DCMAKE_SYSTEM_NAME=Windows "-DCMAKE_PREFIX_PATH=$prefix" \
        -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc-win32
    cmake --build build
    cmake --install build --prefix installed
    prints "$widest" env -u WINEPATH wine installed/width.exe
}

# The PATH still leads to the whole package.
the_library_works_alone_and_beside_a_damaged_core() {
    rm installed/fastoracle-avx*.dll
    prints 128 wine installed/width.exe
    echo "not a library" >installed/fastoracle-avx2.dll
    prints 128 wine installed/width.exe
}

the_command_says_what_it_lacks() {
    local status=0
    mkdir alone && cp "$prefix/bin/fastoracle.exe" alone
    wine alone/fastoracle.exe --version 2>message || status=$?
    ((status == 2))
    grep 'cannot load fastoracle-command.dll' message
}

# as_on_linux ARGUMENT...: the command gives the same bytes and the same status on both systems.
as_on_linux() {
    local on_linux=0 on_windows=0
    "$checkout/out/bin/fastoracle" "$@" >linux.out || on_linux=$?
    wine "$prefix/bin/fastoracle.exe" "$@" >windows.out || on_windows=$?
    cmp linux.out windows.out
    ((on_linux < 2 && on_windows == on_linux))
    test -s linux.out
}

the_command_gives_linuxs_results() {
    local points='Łódź 東京 🛰.csv'
    as_on_linux --version
    as_on_linux generate --count 20000 --shape lakes --seed 1
    cp linux.out "$points"
    as_on_linux route "$points" --radius 0.02 --from 0 --to 1 --format csv
    # The second replaces the first, and each system opens what the other saved.
    "$checkout/out/bin/fastoracle" index "$points" --output é.oracle
    as_on_linux matrix é.oracle --radius 0.02 --from 0 --from 5 --to 1 --to 2
    wine "$prefix/bin/fastoracle.exe" index "$points" --radius 0.02 --output é.oracle
    as_on_linux route é.oracle --radius 0.02 --from 0 --to 1 --format csv
    cp "$checkout/tests/FastOracle.Formats.Tests/Files/sites.gpkg" é.gpkg
    as_on_linux info é.gpkg --json
}

the_command_does_not_write_over_its_points_in_another_case() {
    local status=0
    printf 'x,y\n0,0\n' | tee points.csv >before
    wine "$prefix/bin/fastoracle.exe" index points.csv --output POINTS.CSV || status=$?
    ((status == 2))
    cmp before points.csv
}

the_command_ignores_settings_for_another_dotnet_program() {
    printf 'x,y\n0,0\n' >points.csv
    DOTNET_GCHeapHardLimit=100000 DOTNET_GCRegionSize=300000 as_on_linux info points.csv --json
}

the_command_gives_linuxs_routes_on_real_data() {
    local file radius from to routes=0
    while IFS=, read -r file radius from to _; do
        echo "$file $radius $from $to"
        as_on_linux route "$shared/data/$file" --radius "$radius" --from "$from" --to "$to" --json </dev/null
        routes=$((routes + 1))
    done < <(tail -n +2 "$shared/data/answers.csv")
    ((routes > 0))
}

test_zip() {
    local name bits pattern=.
    for bits in 512 256 128; do
        ((bits <= widest)) || { skip "$bits bits: this CPU or Wine lacks them" && continue; }
        export FASTORACLE_MAX_VECTOR_BITS=$bits EXPECTED_VECTOR_BITS=$bits
        run_tests "$bits bits" "$pattern" wine "$scratch/tests.exe"
        pattern='width|reference|either_end|floating_point|256_kb' # The rest do not depend on the width.
        check "$bits bits: the same results as Linux" same_results wine "$scratch/tests.exe"
        check "$bits bits: the command gives Linux's results" the_command_gives_linuxs_results
    done
    unset FASTORACLE_MAX_VECTOR_BITS
    EXPECTED_VECTOR_BITS=$widest
    run_tests library . wine "$scratch/library.exe"
    run_tests console . wine "$scratch/console.exe"
    for name in only_pinned_symbols_are_exported only_windows_own_libraries_are_needed \
        an_installed_program_keeps_its_widths the_library_works_alone_and_beside_a_damaged_core \
        the_command_says_what_it_lacks the_command_does_not_write_over_its_points_in_another_case \
        the_command_ignores_settings_for_another_dotnet_program; do
        check "$name" "$name"
    done
    check "the zip is complete" python3 "$checkout/tests/packages/complete.py" "$checkout"/out/dist/*win-x64.zip
    if [[ -e $shared/data/answers.csv ]]; then
        check "the command gives Linux's routes on real data" the_command_gives_linuxs_routes_on_real_data
    else
        skip "routes on real data: $shared/data is absent"
    fi
}

# ---- The wheel ----

# With the C library that came with it, since NumPy calls functions that Wine's lacks, and without the zip on the PATH.
# Under Wine, Python accepts only pipes for its standard streams.
python_exe() {
    : | WINEDLLOVERRIDES="$WINEDLLOVERRIDES;ucrtbase=n,b" WINEPATH="Z:$windows_python/Library/bin" PYTHONUTF8=1 \
        PYTHONDONTWRITEBYTECODE=1 PYTHONPATH="Z:$work/site;Z:$checkout/tests/windows" \
        timeout 900 wine "$windows_python/python.exe" "$@" 2>&1 | cat
}

pip_installs_the_wheel() {
    python_exe -m pip install --no-index --no-deps --no-cache-dir --disable-pip-version-check --target site \
        "Z:$(echo "$checkout"/out/dist/*win_amd64.whl)"
    prints "$widest" python_exe -c 'import fastoracle; print(fastoracle.vector_bits())'
}

test_wheel() {
    check "pip installs the wheel, with the widest vectors" pip_installs_the_wheel
    check "the wheel is complete" python3 "$checkout/tests/packages/complete.py" "$checkout"/out/dist/*win_amd64.whl
    # These need fork, gcc or mypy, or test the checkout and not the wheel.
    local left_out='test_processes or test_header or test_generator or type_checker'
    count_pytest python_exe -m pytest -p absent_packages -k "not ($left_out)" "Z:$checkout"/tests/{python,windows}
}

# A subshell, so that the trap that stops Wine does not replace the tally's.
(
    start_wine || { cat "$scratch/wine.log" && fail "Wine did not start."; }
    unpack_zip
    compile_tests
    find_widest
    cd "$work"
    test_zip
    if can_have_windows_python; then
        test_wheel
    else
        skip "the wheel for Windows: micromamba is absent"
    fi
)
