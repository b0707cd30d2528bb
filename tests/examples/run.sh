#!/usr/bin/env bash
# Builds and runs the programs in examples/, the demo, and the examples of the README and the docs.
source build/common.sh
source build/tally.sh
source tests/examples/blocks.sh
source tests/native/common.sh
need g++ python3 python3-networkx gdal-bin pkg-config libyaml-cpp-dev libstb-dev
bash build/all.sh

read -ra readers < <(pkg-config --cflags --libs yaml-cpp stb)

game_loop() {
    compile out game gcc -std=c99 -pedantic examples/game-loop/main.c
    "$scratch/game" | tee >(cat >&2) |
        grep -E '^Arrived after [23][0-9] jumps, 1 by teleporter, .* paused in [1-9].* no route in [1-9]'
}

# The cart lengthens the route. Once it has gone the first route is back, and most of its checks are remembered.
robot() {
    compile out robot g++ -std=c++17 -pedantic examples/robot/main.cpp "${readers[@]}"
    "$scratch/robot" examples/robot/office.yaml -4.5 -2.5 5 -0.5 | tee >(cat >&2) | sed 's/.*: //' | awk '
        { metres[NR] = $1; checks[NR] = $5 + $8 }
        END { exit !(NR == 3 && metres[1] > 10 && metres[2] > metres[1] && metres[3] == metres[1] &&
                     checks[3] > 0 && 4 * checks[3] < checks[1]) }'
    ("$scratch/robot" examples/robot/office.yaml -4.5 -2.5 3.5 -0.5 || true) | grep '^At first: no route'
    cp examples/robot/office.yaml "$scratch"
    ("$scratch/robot" "$scratch/office.yaml" 0 0 1 1 2>&1 || true) | grep '^Cannot read the map .*office.pgm'
}

ros_guide() {
    block docs/ros.md cpp 1 >"$scratch/ros.cpp"
    compile out ros g++ -std=c++17 -pedantic -Iexamples/robot "$scratch/ros.cpp" "${readers[@]}"
    prints_as_shown docs/ros.md cpp "$scratch/ros"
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

# Debian's Python is the one that has Debian's networkx.
command_pages() {
    local checkout=$PWD
    cd "$(mktemp -d -p "$scratch")"
    /usr/bin/python3 -B "$checkout/tests/examples/command_pages.py" "$checkout/out/bin"
}

for name in game_loop robot ros_guide relay_network demo; do
    check "$name" "$name"
done
check "the README's examples" page readme
check "the examples of docs/queries.md" page queries
check "the examples of the command's manual" command_pages
stage "the command's limits" bash tests/examples/limits.sh
