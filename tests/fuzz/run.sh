#!/usr/bin/env bash
# Fuzzes under AFL++, guided by coverage, and fails if anything crashed or hung.
#
#   ./build.sh fuzz [SECONDS [TARGET]...]    60 s for each of: readers saved forged calls
#
# "forged" is the saved format with its checksums repaired. Each run goes on from the inputs that the last one kept.
cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit
source build/common.sh
need_dotnet
need afl++

seconds=${1:-60}
[[ $seconds =~ ^[1-9][0-9]*$ ]] || fail "usage: ./build.sh fuzz [SECONDS [TARGET]...]"
targets=("${@:2}")
((${#targets[@]})) || targets=(readers saved forged calls)
home=artifacts/fuzz
plain=artifacts/bin/FastOracle.Fuzz/debug

# Debug, so that a failed assertion is a crash. The plain build writes the seeds and replays what is found.
dotnet build tests/fuzz --configuration Debug --verbosity quiet
version=$(sed -n 's/.*"SharpFuzz" Version="\([^"]*\)".*/\1/p' Directory.Packages.props)
tools=$home/sharpfuzz-$version
[[ -x $tools/sharpfuzz ]] || dotnet tool install SharpFuzz.CommandLine --version "$version" --tool-path "$tools"
rm -rf "$home/instrumented"
cp -r "$plain" "$home/instrumented"
for assembly in FastOracle FastOracle.Formats FastOracle.Native; do
    DOTNET_ROOT=$(dirname "$(readlink -f "$(command -v dotnet)")") "$tools/sharpfuzz" "$home/instrumented/$assembly.dll"
done

export AFL_SKIP_BIN_CHECK=1 AFL_SKIP_CPUFREQ=1 AFL_NO_AFFINITY=1 AFL_NO_UI=1 AFL_FAST_CAL=1 AFL_DISABLE_TRIM=1
export AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1 AFL_MAP_SIZE=65536
# Instrumented code on a second thread would scramble the coverage, so batches default to one.
export DOTNET_PROCESSOR_COUNT=1
status=0
for target in "${targets[@]}"; do
    inputs=$home/$target/inputs results=$home/$target/results
    mkdir -p "$inputs"
    dotnet "$plain/FastOracle.Fuzz.dll" seed "$target" "$inputs"
    # AFL++ would only skip an input that fails from the start.
    dotnet "$plain/FastOracle.Fuzz.dll" replay "$target" "$inputs"/* || fail "an input in $inputs fails"
    rm -rf "$results"
    afl-fuzz -i "$inputs" -o "$results" -t 20000 -G 16384 -V "$seconds" -- \
        dotnet "$home/instrumented/FastOracle.Fuzz.dll" fuzz "$target" >"$home/$target/log" 2>&1 ||
        fail "afl-fuzz failed: see $home/$target/log"
    for input in "$results"/default/queue/id*; do
        [[ $input == *,orig:* ]] || cp "$input" "$inputs/$(sha256sum <"$input" | cut -c 1-16)"
    done
    mapfile -t finds < <(find "$results"/default/{crashes,hangs} -name 'id*')
    echo "$target: $(awk '/^(execs_done|edges_found|stability)/ { printf "%s %s, ", $1, $3 }' \
        "$results/default/fuzzer_stats")finds ${#finds[@]}"
    if ! awk '/^stability/ { exit !($3 + 0 >= 80) }' "$results/default/fuzzer_stats"; then
        echo "  Its coverage differs between runs of one input, so the fuzzer was led by noise."
        status=1
    fi
    if ((${#finds[@]})); then
        echo "  To see one: dotnet $plain/FastOracle.Fuzz.dll replay $target '${finds[0]}'"
        status=1
    fi
done
exit "$status"
