#!/usr/bin/env bash
# Runs the parts that are named, or the main ones. A part is a script that builds what it needs and counts its checks.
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

(($#)) || set -- managed native python
for part; do
    script=$(script_of "$part")
    stage "$part" bash "$script"
done
