#!/usr/bin/env bash
# Tests the tests: plants each fault of faults.txt in a copy of the engine, one at a time, and fails unless the
# tests named there catch it.
#
#   tests/faults/run.sh [NUMBER]...    those faults, counted from 1; the default is all
#   tests/faults/run.sh --check        builds nothing, and fails unless each fault's text is in its file just once
cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
source build/common.sh

copy=artifacts/faults
tests=$copy/artifacts/bin/FastOracle.Tests/release
mapfile -t lines < <(grep -v '^\(#\|$\)' tests/faults/faults.txt)
((${#lines[@]} % 4 == 0)) || fail "tests/faults/faults.txt must have four lines for each fault."
total=$((${#lines[@]} / 4))

# read_fault NUMBER: sets what, file, filter, right and wrong.
read_fault() {
    if [[ ! $1 =~ ^[1-9][0-9]*$ ]] || (($1 > total)); then
        fail "there is no fault '$1': they run from 1 to $total."
    fi
    local at=$((4 * ($1 - 1)))
    what=${lines[at]} file=src/FastOracle/${lines[at + 1]% *} filter=${lines[at + 1]#* }
    right=${lines[at + 2]#- } wrong=${lines[at + 3]#+ }
}

# all_fit NUMBER...
all_fit() {
    local number text status=0
    for number; do
        read_fault "$number"
        text=$(cat "$file") || true
        if [[ $text != *"$right"* || $text == *"$right"*"$right"* ]]; then
            echo "fault $number: $file must hold just once: $right"
            status=1
        fi
    done
    return "$status"
}

# The copy is built in Release: with no assertions, it is the tests themselves that must notice.
build() { dotnet build "$copy/$1" --configuration Release -p:RunAnalyzers=false -p:TreatWarningsAsErrors=false; }

# run_tests SECONDS FILTER: a fault may make a search loop for ever, and take all the machine's memory as it does.
run_tests() (
    ulimit -d $((4 << 20)) # 4 GB, in kilobytes. The run with no fault planted shows that it is enough.
    timeout "$1" dotnet test "$tests/FastOracle.Tests.dll" --filter "$2" -- NUnit.StopOnError=true
)

# Plants the fault that was last read.
is_caught() {
    local text
    text=$(<"$file")
    printf '%s\n' "${text/"$right"/"$wrong"}" >"$copy/$file"
    if ! build src/FastOracle; then
        cp "$file" "$copy/$file"
        fail "the fault does not build."
    fi
    cp "$copy/artifacts/bin/FastOracle/release/FastOracle.dll" "$tests"
    cp "$file" "$copy/$file"
    if run_tests 60 "$filter"; then
        fail "the fault survived $filter."
    fi
}

numbers=("$@")
[[ ${1:---check} != --check ]] || mapfile -t numbers < <(seq "$total")
all_fit "${numbers[@]}" || exit
[[ ${1:-} != --check ]] || exit 0

source build/tally.sh
need_dotnet
mkdir -p "$copy"
rm -rf "$copy/src" "$copy/tests"
tar -c Directory.* FastOracle.sln LICENSE src/FastOracle tests/FastOracle.Tests \
    tests/FastOracle.Formats.Tests/SharedFiles.cs | tar -x -C "$copy"
find "$copy/src" -type f -exec touch {} +
build tests/FastOracle.Tests >"$copy/log" || fail "the copy does not build: see $copy/log"

# Tests that fail anyway would seem to catch everything.
filters=$(for number in "${numbers[@]}"; do read_fault "$number" && echo "$filter"; done | sort -u | paste -sd '|')
run_tests 900 "$filters" >"$copy/log" 2>&1 || fail "the tests fail with no fault planted: see $copy/log"

for number in "${numbers[@]}"; do
    read_fault "$number"
    check "fault $number is caught: $what" is_caught
done
