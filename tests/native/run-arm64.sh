#!/usr/bin/env bash
# Cross-builds the library and the C tests for linux-arm64, and runs them under qemu-user.
source build/common.sh
source build/tally.sh
source tests/native/common.sh
if [[ $(uname -m) != x86_64 ]]; then
    skip "arm64 under emulation: the native tests run on this processor itself"
    exit 0
fi
need qemu-user
bash build/all.sh library
bash build/arm64.sh

compile out tests gcc -std=c11 tests/native/c/*.c
compile out/arm64 tests-arm64 aarch64-linux-gnu-gcc -std=c11 tests/native/c/*.c
emulated=(qemu-aarch64 -L /usr/aarch64-linux-gnu "$scratch/tests-arm64")
export EXPECTED_VECTOR_BITS=128 EMULATED=1

# Left out: tests that would measure the emulator's memory and threads, the longest loops, and the one that runs last.
left_out='memory_flat|garbage|too_many|addresses|forked_child|may_fail_(?!in_a_small)|more_sizes|'$repeatable
run_tests arm64 "^(?!.*($left_out))" "${emulated[@]}"
check "arm64: the same results as x86-64" same_results "${emulated[@]}"
