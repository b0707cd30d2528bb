# Builds and runs the C tests, for any processor. Source it after build/common.sh and build/tally.sh.
# shellcheck shell=bash
# shellcheck disable=SC2154 # tally.sh sets scratch.

EXPECTED_VERSION=$(version)
export EXPECTED_VERSION SCRATCH_FILE=$scratch/saved.oracle
# No fused multiply-add: the reference must round as the library does.
warnings=(-Wall -Wextra -Werror -ffp-contract=off)
repeatable=workouts_repeat_on_any_number_of_threads

# compile PREFIX PROGRAM COMPILER ARGUMENT...: links against the library under PREFIX.
compile() {
    "${@:3}" -O1 -g -D_GNU_SOURCE "${warnings[@]}" -o "$scratch/$2" \
        "-I$1/include" "-L$1/lib" "-Wl,-rpath,$PWD/$1/lib" -lfastoracle -lm -pthread
}

# run_tests LABEL PATTERN COMMAND...: runs each of the program's tests whose name matches, in a process of its own.
run_tests() {
    local label=$1 names name
    names=$("${@:3}" | grep -P "$2")
    for name in $names; do
        check "$label: $name" timeout "${TEST_SECONDS:-300}" "${@:3}" "$name"
    done
}

# same_results COMMAND...: the command's workouts give the hashes that this CPU's widest vectors give.
same_results() {
    env -u EMULATED "$scratch/tests" "$repeatable" >"$scratch/expected"
    "$@" "$repeatable" | diff "$scratch/expected" -
}
