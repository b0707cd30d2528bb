#!/usr/bin/env bash
# Runs the parts that are named, one after another, or else the main ones side by side.
# A part is a script that builds what it needs and counts its checks.
source build/common.sh
source build/tally.sh

script_of() {
    case $1 in
        managed) echo build/test-managed.sh ;;
        native | examples | packages | python | games | ompl) echo "tests/$1/run.sh" ;;
        arm64) echo tests/native/run-arm64.sh ;;
        *) fail "no tests are called '$1'. See ./build.sh help" ;;
    esac
}

if (($# == 0)); then
    need_dotnet
    check "the solution builds" dotnet build FastOracle.sln --configuration Debug
    in_background managed bash build/test-managed.sh --no-build
    bash build/all.sh library
    in_background python bash tests/python/run.sh
    stage native bash tests/native/run.sh
    wait
fi
for part; do
    script=$(script_of "$part")
    stage "$part" bash "$script"
done
