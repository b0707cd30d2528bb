#!/usr/bin/env bash
# Tests the tests: plants each fault of faults.txt in a copy of the engine, one at a time, and fails unless the
# tests named there catch it.
#
#   tests/faults/run.sh [NUMBER]...    those faults, counted from 1; the default is all
#   tests/faults/run.sh --check        builds nothing, and fails unless each fault's text is in its file just once
cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
source build/common.sh

most_seconds=90 # for the tests of one fault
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
build() {
    dotnet build "$copy/$1" --configuration Release -p:TreatWarningsAsErrors=false -p:DebugType=none \
        -p:EmbedAllSources=false -p:GenerateDocumentationFile=false -p:ProduceReferenceAssembly=false "${@:2}"
}

# run_tests SECONDS FILTER: a fault may make a search loop for ever, and take all the machine's memory as it does.
# The seconds are those of the processor, so that the limit does not depend on what else the machine is doing.
run_tests() (
    ulimit -t "$1" -d $((4 << 20)) # 4 GB, in kilobytes.
    timeout $((5 * $1)) dotnet test "$tests/FastOracle.Tests.dll" --filter "$2" --logger 'console;verbosity=normal' \
        -- NUnit.StopOnError=true
)

# tests_that OUTCOME: the names of those that the last check's output has as Passed or Failed.
tests_that() { sed -n "s/^  $1 \(.*\) \[[^[]*\]$/\1/p" "$scratch/output"; }

# Plants the fault that was last read.
is_caught() {
    local text
    text=$(<"$file")
    printf '%s\n' "${text/"$right"/"$wrong"}" >"$copy/$file"
    if ! build src/FastOracle --no-restore; then
        cp "$file" "$copy/$file"
        fail "the fault does not build."
    fi
    cp "$copy/artifacts/bin/FastOracle/release/FastOracle.dll" "$tests"
    cp "$file" "$copy/$file"
    if run_tests $most_seconds "$filter"; then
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

cp "$tests/FastOracle.dll" "$scratch/sound.dll"

# For each fault, the test that failed. There is none if the fault ended the run, or made it reach a limit.
catchers=()
for number in "${numbers[@]}"; do
    read_fault "$number"
    check "fault $number is caught: $what" is_caught
    catchers[number]=$(tests_that Failed | sed -n 1p)
    echo "      by ${catchers[number]:-a crash or a limit}"
done

# Tests that fail anyway, or reach a limit anyway, would seem to catch everything.
cp "$scratch/sound.dll" "$tests/FastOracle.dll"
names=$(printf '%s\n' "${catchers[@]}" | sort -u | sed -n 's/[\\()&|=!~]/\\&/g; s/^./Name=&/p' | paste -sd '|')
[[ -z $names ]] || check "the tests that caught them pass with no fault" run_tests $((10 * most_seconds)) "$names"
passed=$(tests_that Passed)
for number in "${numbers[@]}"; do
    read_fault "$number"
    if [[ -z ${catchers[number]} ]] || ! grep -qxF -- "${catchers[number]}" <<<"$passed"; then
        check "all of $filter passes without fault $number" run_tests $most_seconds "$filter"
    fi
done
