# Runs checks and counts them. Source it after common.sh. The script that sourced it first prints the total.
# shellcheck shell=bash

# The SDK's tools and the tests spend much of their short lives in the JIT, which each of these features slows.
export DOTNET_TieredPGO=0 DOTNET_EnableWriteXorExecute=0

if [[ -z ${TALLY:-} ]]; then
    TALLY=$(mktemp -d)
    export TALLY
    touch "$TALLY/counts" "$TALLY/failures"
    trap close_tally EXIT
    trap 'exit 130' HUP INT TERM # A run that is cut short must not end on a clean count.
fi
# A folder outside the checkout, for this script's own files.
scratch=$(mktemp -d -p "$TALLY")

# count NAME PASSED FAILED SKIPPED
count() {
    echo "$2 $3 $4" >>"$TALLY/counts"
    (($3 == 0)) || echo "FAILED: $1" >>"$TALLY/failures"
}

skip() {
    echo "skip  $1"
    count "$1" 0 0 1
}

# check NAME COMMAND...: one test. Its output is shown if it fails, and stays in $scratch/output.
# A function stops at its first failing command.
check() {
    local name=$1 started=$SECONDS
    shift
    ("$@") >"$scratch/output" 2>&1 &
    if wait $!; then
        echo "ok    $name ($((SECONDS - started)) s)"
        count "$name" 1 0 0
    else
        echo "FAIL  $name"
        tail -n 40 "$scratch/output" | sed 's/^/      /'
        count "$name" 0 1 0
    fi
}

# count_pytest COMMAND...: runs pytest, which leaves a report in the current folder, and counts its tests.
count_pytest() {
    local status=0 tests failed skipped
    "$@" --quiet --junit-xml report.xml || status=$?
    [[ -e report.xml ]] || { count "pytest left no report" 0 1 0 && return; }
    reported() { sed -n "s/.*<testsuite [^>]*\b$1=\"\([0-9]*\)\".*/\1/p" report.xml; }
    tests=$(reported tests) failed=$(($(reported failures) + $(reported errors))) skipped=$(reported skipped)
    count pytest $((tests - failed - skipped)) $((failed ? failed : status != 0)) "$skipped"
}

# stage NAME COMMAND...: runs a script that counts its own checks. If it breaks off, that is a failure too.
stage() {
    local name=$1 started=$SECONDS
    shift
    echo "== $name"
    "$@" || count "$name stopped early" 0 1 0
    echo "== $name took $((SECONDS - started)) s"
}

# in_background NAME PROGRAM...: a stage that runs beside what follows, and shows its output when it ends.
# Only one stage at a time may have dotnet restore or build the checkout's projects, since they share artifacts/obj/.
in_background() {
    echo "== $1 goes on in the background"
    (
        log=$(mktemp -p "$scratch")
        trap 'flock "$TALLY" cat "$log"' EXIT
        # The shell has what runs in the background ignore Ctrl-C.
        (stage "$1" env --default-signal=INT "${@:2}") >"$log" 2>&1
    ) &
}

close_tally() {
    local status=$? passed failed skipped
    wait
    ((status == 0)) || count "the run stopped early" 0 1 0
    read -r passed failed skipped < <(awk '{ p += $1; f += $2; s += $3 } END { print p+0, f+0, s+0 }' "$TALLY/counts")
    cat "$TALLY/failures"
    rm -rf "$TALLY"
    ((skipped == 0)) || echo "$skipped could not run here"
    echo "$passed passed, $failed failed"
    exit $((failed > 0 || passed == 0))
}
