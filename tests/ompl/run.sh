#!/usr/bin/env bash
# Tests the planner for OMPL, against the built library.
source build/common.sh
source build/tally.sh
source tests/native/common.sh
need g++ libompl-dev
bash build/all.sh library

# OMPL's pkg-config file is broken on Debian 12.
includes=()
for folder in /usr/include/ompl-* /usr/include/eigen3; do
    includes+=(-isystem "$folder")
done
compile out planner g++ -std=c++17 -pedantic -Wconversion -Wshadow "${includes[@]}" tests/ompl/planner_test.cpp -lompl
run_tests ompl . "$scratch/planner"
