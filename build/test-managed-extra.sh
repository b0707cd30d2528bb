#!/usr/bin/env bash
# Runs the NUnit tests in the ways that the default run leaves out. They must have been built, in Debug.
source build/common.sh
source build/tally.sh

# passes_with WORD PROJECT FILTER: no test that the filter picks fails, and the runner counts some under that word.
passes_with() {
    dotnet test "$2" --configuration Debug --no-build --filter "$3" </dev/null | tee "$scratch/log"
    grep -qE "^(Passed|Skipped)!.* $1: *[1-9]" "$scratch/log"
}

skips_without_shared_data() { FASTORACLE_SHARED=$scratch/absent passes_with Skipped "$1" TestCategory=Shared; }

# options_among_many_points SEEDS: the first so many of 40. Each takes about six seconds.
options_among_many_points() {
    passes_with Passed tests/FastOracle.Tests \
        "$(seq --format 'Name=Options_together_among_many_points\(%g\)' --separator '|' 1 "$1")"
}

for project in tests/FastOracle{,.Formats,.Cli}.Tests; do
    check "$project skips what needs the shared data" skips_without_shared_data "$project"
done
check "options together among many points" options_among_many_points 12
