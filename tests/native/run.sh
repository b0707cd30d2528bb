#!/usr/bin/env bash
# Tests the built library from C and C++, at each vector width that this CPU has.
source build/common.sh
source build/tally.sh
source tests/native/common.sh
need g++ python3 qemu-user
bash build/all.sh library

pinned=tests/native/interface/interface.txt
pinned_functions() { sed -n 's/^function \(\w*\).*/\1/p' "$pinned" | sort; }

header_is_as_pinned() { python3 tests/native/interface/describe_header.py out/include/fastoracle.h | diff "$pinned" -; }

header_is_c99_and_cpp() {
    gcc -std=c99 -pedantic "${warnings[@]}" -fsyntax-only out/include/fastoracle.h
    g++ -std=c++17 -pedantic -Wconversion -Wshadow "${warnings[@]}" -fsyntax-only out/include/fastoracle.hpp
}

only_pinned_symbols_are_exported() {
    local level
    nm -D --defined-only -j out/lib/libfastoracle.so | sort | diff <(pinned_functions) -
    for level in $(wider_levels); do
        nm -D --defined-only -j "out/lib/libfastoracle$(level_suffix "$level").so" | diff <(echo fastoracle_core) -
    done
    readelf -d out/lib/libfastoracle.so | grep -F "soname: [libfastoracle.so.${EXPECTED_VERSION%%.*}]"
}

every_export_is_called() { nm -D --undefined-only -j "$scratch/tests" | grep ^fo_ | sort | diff <(pinned_functions) -; }

compile out tests gcc -std=c11 tests/native/c/*.c
# Without -no-pie, older sanitizers crash now and then on kernels that randomise addresses widely.
compile out wrapper g++ -std=c++17 -no-pie -fsanitize=address,undefined -fno-sanitize-recover=all \
    tests/native/wrapper_test.cpp tests/native/c/check.c
gcc -std=c11 "${warnings[@]}" -Iout/include tests/native/reload.c -o "$scratch/reload" -ldl -pthread

for name in header_is_as_pinned header_is_c99_and_cpp only_pinned_symbols_are_exported every_export_is_called; do
    check "$name" "$name"
done

widest=$(vector_bits "$(cpu_level)")
export EXPECTED_VECTOR_BITS=$widest
run_tests "$widest bits" . "$scratch/tests"
run_tests "C++" . "$scratch/wrapper"
check "dlclose and loading again" timeout 60 "$scratch/reload" out/lib/libfastoracle.so

[[ $(uname -m) == x86_64 ]] || exit 0
((widest == 512)) || skip "512 bits: this CPU has no AVX-512"
for narrower in 256:AVX512F 128:AVX2; do
    EXPECTED_VECTOR_BITS=${narrower%:*}
    ((EXPECTED_VECTOR_BITS < widest)) || continue
    narrowed=(env "GLIBC_TUNABLES=glibc.cpu.hwcaps=-${narrower#*:}" "$scratch/tests")
    run_tests "$EXPECTED_VECTOR_BITS bits" 'width|reference|either_end|floating_point|256_kb' "${narrowed[@]}"
    check "$EXPECTED_VECTOR_BITS bits: the same results" same_results "${narrowed[@]}"
done
check "the oldest x86-64, emulated: the same results" \
    same_results env EMULATED=1 qemu-x86_64 -cpu qemu64 "$scratch/tests"
stage "choosing a width" bash tests/native/widths.sh
