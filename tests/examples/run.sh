#!/usr/bin/env bash
# Builds and runs the programs in examples/, the demo, and the examples of the README and docs/queries.md.
source build/common.sh
source build/tally.sh
source tests/native/common.sh
need g++ python3
bash build/all.sh

game_loop() {
    compile out game gcc -std=c99 -pedantic examples/game-loop/main.c
    "$scratch/game" | tee >(cat >&2) |
        grep -E '^Arrived after [23][0-9] jumps, 1 by teleporter, .* paused in [1-9].* no route in [1-9]'
}

# The straight swing is 2.8 radians, and hits a post.
robot() {
    compile out robot g++ -std=c++17 -pedantic examples/robot/main.cpp
    "$scratch/robot" | tee >(cat >&2) | grep -E '^Path of [0-9]+ poses, [34]\.[0-9]+ radians .* [1-9][0-9]* vetoed'
}

relay_network() {
    dotnet run --project examples/relay-network >"$scratch/relays"
    diff "$scratch/relays" - <<'END'
Shortest: Harbour > Mill > Bridge > Quarry > Farm > Village, 50.0 km
Fewest hops: Harbour > Tower > Ridge > Village, 52.9 km
With a stronger Tower: Harbour > Tower > Village, 52.2 km
Island needs a range of 25 km, from Village
END
}

demo() {
    rm -f out/demo.svg
    ./build.sh demo
    grep '</svg>' out/demo.svg
}

# page NAME: runs a page's examples in an empty folder.
page() {
    local script=$PWD/tests/examples/pages.py
    cd "$(mktemp -d -p "$scratch")"
    python3 "$script" "$1"
}

for name in game_loop robot relay_network demo; do
    check "$name" "$name"
done
check "the README's examples" page readme
check "the examples of docs/queries.md" page queries
stage "the command's limits" bash tests/examples/limits.sh
