#!/usr/bin/env bash
# Runs the NUnit projects that are named, or all under tests/, in Debug, so that the engine's assertions are on.
# With --no-build as the first argument, it runs what is already built.
source build/common.sh
source build/tally.sh
need_dotnet

# total WORD: that figure from the runner's closing line.
total() { sed -n "s/^\(Passed\|Failed\|Skipped\)!.* $1: *\([0-9]*\),.*/\2/p" "$scratch/log" | tail -n 1; }

flags=(--configuration Debug)
[[ ${1:-} != --no-build ]] || { flags+=("$1") && shift; }
projects=("$@")
(($#)) || mapfile -t projects < <(grep -rl --include '*.csproj' NUnit3TestAdapter tests | sort)
for project in "${projects[@]}"; do
    status=0
    dotnet test "$project" "${flags[@]}" --blame-hang-timeout 10m --blame-hang-dump-type none \
        --results-directory "$scratch" </dev/null 2>&1 | tee "$scratch/log" || status=$?
    passed=$(total Passed) failed=$(total Failed) skipped=$(total Skipped)
    # A project that did not build, crashed or ran nothing has failed.
    ((${failed:-0} > 0 || (status == 0 && ${passed:-0} > 0))) || failed=1
    count "$project" "${passed:-0}" "$failed" "${skipped:-0}"
done
