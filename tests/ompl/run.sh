#!/usr/bin/env bash
# Tests the planner for OMPL, against the built library, and the robot example's reader of maps.
source build/common.sh
source build/tally.sh
source tests/native/common.sh
need g++ libompl-dev libyaml-cpp-dev libstb-dev
bash build/all.sh library

# OMPL's pkg-config file is broken on Debian 12.
includes=()
for folder in /usr/include/ompl-* /usr/include/eigen3; do
    includes+=(-isystem "$folder")
done
compile out planner g++ -std=c++17 -pedantic -Wconversion -Wshadow "${includes[@]}" tests/ompl/planner_test.cpp -lompl

an_older_standard_is_named_first() {
    local header
    for header in fastoracle.hpp fastoracle/ompl.hpp; do
        { g++ -std=c++14 -Wfatal-errors -fsyntax-only "${includes[@]}" "out/include/$header" 2>&1 || true; } |
            grep 'error: #error.*need C++17'
    done
}

the_example_reads_maps_as_ros_does() {
    g++ -std=c++17 -isystem /usr/include/stb tests/ompl/ros_map_test.cpp -o "$scratch/ros_map" -lyaml-cpp
    cd "$scratch" && ./ros_map
}

check "the robot example reads maps as ROS does" the_example_reads_maps_as_ros_does
check "a standard below C++17 is refused by name" an_older_standard_is_named_first
run_tests ompl . "$scratch/planner"
