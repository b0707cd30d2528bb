#!/usr/bin/env bash
# Tests the tests: plants each fault of faults.txt in a copy of the engine, one at a time, and fails unless the
# tests named there catch it.
#
#   tests/faults/run.sh [NUMBER]...    0 is the engine as it is, which must pass; the default is 0 and every fault
cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
source build/common.sh
need_dotnet

copy=artifacts/faults
mapfile -t lines < <(grep -v '^\(#\|$\)' tests/faults/faults.txt)
numbers=("$@")
((${#numbers[@]})) || mapfile -t numbers < <(seq 0 $((${#lines[@]} / 4)))

# The copy is built in Release: with no assertions, it is the tests themselves that must notice.
build() { dotnet build "$copy/$1" --configuration Release -p:RunAnalyzers=false -p:TreatWarningsAsErrors=false; }

mkdir -p "$copy"
rm -rf "$copy/src" "$copy/tests"
tar -c Directory.* FastOracle.sln LICENSE src/FastOracle tests/FastOracle.Tests | tar -x -C "$copy"
find "$copy/src" -type f -exec touch {} +
build tests/FastOracle.Tests >"$copy/log" || fail "the copy does not build: see $copy/log"
tests=$copy/artifacts/bin/FastOracle.Tests/release

status=0
for number in "${numbers[@]}"; do
    at=$((4 * (number - 1))) what="no fault" file=src/FastOracle/AssemblyInfo.cs filter=FastOracle
    if ((number > 0)); then
        what=${lines[at]} file=src/FastOracle/${lines[at + 1]% *} filter=${lines[at + 1]#* }
        right=${lines[at + 2]#- } wrong=${lines[at + 3]#+ }
        text=$(<"$file")
        [[ $text == *"$right"* && $text != *"$right"*"$right"* ]] || fail "$file must hold just once: $right"
        printf '%s\n' "${text/"$right"/"$wrong"}" >"$copy/$file"
    fi
    build src/FastOracle >"$copy/log" || fail "fault $number does not build: see $copy/log"
    cp "$copy/artifacts/bin/FastOracle/release/FastOracle.dll" "$tests"
    cp "$file" "$copy/$file"

    # A fault may make a search loop for ever.
    result=0
    timeout $((number > 0 ? 60 : 600)) dotnet test "$tests/FastOracle.Tests.dll" --filter "$filter" \
        -- NUnit.StopOnError=true >"$copy/$number.log" 2>&1 || result=$?
    catcher=$(sed -n 's/^ *Failed \([A-Za-z0-9_]*\).* \[.*\]$/\1/p' "$copy/$number.log" | sed -n 1p)
    if ((number == 0)); then
        ((result == 0)) || fail "the tests fail with no fault planted: see $copy/0.log"
        echo "0. $what: the tests pass"
    elif ((result == 0)); then
        echo "$number. $what: SURVIVED"
        status=1
    else
        echo "$number. $what: caught by ${catcher:-a crash or a hang}"
    fi
done
exit "$status"
