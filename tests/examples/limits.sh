#!/usr/bin/env bash
# Runs the built command against limits: on its address space, and on the work of finding a connecting radius.
source build/common.sh
source build/tally.sh

program=$PWD/out/bin/fastoracle
cd "$scratch"
"$program" generate --count 30000 --shape uniform --seed 1 --output points.csv

# ends_well FIRST STEP LAST ARGUMENT...: under each limit, in MB, the command gives its usual output or says that
# memory is short. It must do each at least once, and work under the last.
ends_well() {
    local limit status refusals=0
    "$program" "${@:4}" >expected
    for limit in $(seq "$1" "$2" "$3"); do
        status=0
        timeout 60 prlimit --as=$((limit << 20)) "$program" "${@:4}" >result 2>messages || status=$?
        echo "$limit MB: status $status, $(<messages)"
        if ((status == 0)); then
            cmp expected result
        else
            ((status == 2))
            [[ $(<messages) == "fastoracle: There is not enough memory"* ]]
            refusals=$((refusals + 1))
        fi
    done
    ((refusals > 0 && status == 0))
}

# The command waits for input, and then has no room for the thread that handles a signal.
ends_well_when_interrupted() {
    python3 - "$program" <<'END'
import resource, signal, subprocess, sys
command = subprocess.Popen(
    ["prlimit", f"--as={100 << 20}", sys.argv[1], "info", "-"], stdin=subprocess.PIPE, stderr=subprocess.PIPE,
    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
command.stdin.write(b"1,2\n" * 100_000)  # More than a pipe holds, so the command has started by the end of it.
command.stdin.flush()
while open(f"/proc/{command.pid}/stat").read().split()[2] == "R":
    pass
resource.prlimit(command.pid, resource.RLIMIT_AS, (0, 0))
command.send_signal(signal.SIGINT)
assert command.wait(60) == 2
assert command.stderr.read().startswith(b"fastoracle: There is not enough memory.")
END
}

# no_route ARGUMENT...
no_route() {
    local status=0
    "$program" route "$@" >result 2>messages || status=$?
    cat messages
    ((status == 1))
}

# A wall that is not convex cuts the points in half, so every pair across it has to be tried.
"$program" generate --count 6000 --shape uniform --seed 1 --output few.csv
echo '{"type":"LineString","coordinates":[[0.5,-1],[0.45,0.3],[0.55,0.7],[0.5,2]]}' >wall.json
across_a_wall=(few.csv --radius 0.05 --from-at "0.1,0.5" --to-at "0.9,0.5" --keep-out wall.json)

gives_up_across_a_wall() {
    no_route "${across_a_wall[@]}" --json --partial --plot plot.svg
    diff messages - <<'END'
fastoracle: No route from (0.1, 0.5) to (0.9, 0.5) at --radius 0.05.
fastoracle: Gave up on the least radius that gives one, as that is too much work. Add --find-radius to wait for it.
END
    python3 -m json.tool result >/dev/null
    grep -F '"connecting_radius":null,"gave_up_on_radius":true' result
    grep -F '</svg>' plot.svg
}

goes_on_when_asked() {
    no_route "${across_a_wall[@]}" --find-radius
    grep -Fx 'fastoracle: No radius gives one.' messages
}

# finds_the_radius SHAPE DIMENSION PLACE: the search has to take in every point, and has the allowance of a map.
finds_the_radius() {
    "$program" generate --count 200000 --shape "$1" --dimension "$2" --seed 1 --output many.csv
    no_route many.csv --radius 0 --from 0 --to-at "$3" --keep-out-sphere "${3//3/-9},1"
    grep -F 'The least that connects them is' messages
}

check "route, under limits on address space" ends_well 8 1 100 route points.csv --radius 0.03 --from 0 --to 1
check "threads, under those limits" ends_well 60 4 120 \
    matrix points.csv --radius 0.02 --from "$(seq -s , 0 39)" --to 40,41 --threads 64
check "a full managed heap, under those limits" ends_well 70 7 140 \
    matrix points.csv --radius 0 --from "$(seq -s , 0 79)"
check "index, under those limits" ends_well 60 10 170 index points.csv --radius 0.01 --output points.oracle
check "settings that are meant for another .NET program" \
    env DOTNET_GCHeapHardLimit=100000 DOTNET_GCRegionSize=300000 "$program" info points.csv
check "Ctrl-C, with no address space left" ends_well_when_interrupted
check "route gives up on the radius across a wall" gives_up_across_a_wall
check "--find-radius does not" goes_on_when_asked
check "route finds the radius among clusters" finds_the_radius clusters 2 3,3
check "route finds the radius in space" finds_the_radius uniform 3 3,3,3
