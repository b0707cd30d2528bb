#!/usr/bin/env bash
# Builds and runs the benchmarks. Run `./build.sh bench --help`.
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 2
source build/common.sh

programs=$PWD/artifacts/peers
scale=1 seed=1 data=../shared/data library='' build_only='' jobs=()

comparisons() { basename -s .cpp perf/peers/*.cpp; }

# The benchmarks that have a script of their own.
scripts() {
    [[ ! -f perf/python/run.sh ]] || echo python
    [[ ! -f perf/sweep/run.sh ]] || echo sweep
    [[ ! -f perf/games/run.sh ]] || echo games
    [[ ! -f perf/reading/measure.py ]] || echo reading
}

usage() {
    cat <<'END'
usage: ./build.sh bench [OPTION]... [NAME[:CASE]]...

Each line is a figure, its target, and ok or SHORT. The exit status is 1 for a short figure or a wrong answer.
Without a name it runs routes. A CASE, as in hard:spiral, runs one part; an unknown one lists them.

END
    local name
    for name in $(comparisons); do
        printf '  %-10s %s\n' "$name" "$(sed -n '1s|^// ||p' "perf/peers/$name.cpp")"
    done
    cat <<'END'
  python     What a call from Python adds, and distances and matrices against scipy.
  games      A line of sight through the games package, against a walk along the grid.
  sweep      Every feature through every interface, beside what a user would write. A CASE is as small,route,tank.
  reading    The command: reading CSV against pandas, peak memory, loading against building, and a small file.
  kernels    The vector kernels and the queries at each width, under BenchmarkDotNet. A CASE is part of a name.
  worth      Each search and cache, switched off in turn. A CASE is part of a name.
  all        Everything but huge, kernels and worth.

Options for the comparisons with C++ peers:
  --scale F      multiply the numbers of generated points by F; for planner, the second that a run may take
  --seed N       draw other points and pairs
  --data DIR     where cities.csv (latitude, longitude) and stars.csv (x, y, z) are; ../shared/data by default
  --library DIR  time the libfastoracle.so that is there, and do not build one
  --plot FILE    where planner draws cost against time, as SVG
  --build-only   compile, and run nothing
END
}

# Builds the library unless it is newer than all of its source.
refresh_library() {
    library=$PWD/out/lib
    local built=$library/libfastoracle.so
    if [[ ! -e $built || -n $(find -H src/FastOracle native-exports -name '*.cs' -newer "$built" -print -quit) ]]; then
        ./build.sh library >&2
    fi
}

is_comparison() { [[ -f perf/peers/$1.cpp ]]; }

run() {
    local name=$1 case=$2
    if is_comparison "$name"; then
        LD_LIBRARY_PATH=$library${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH} "$programs/$name" "$scale" "$seed" "$data" "$case"
    elif [[ $name == kernels ]]; then
        dotnet run --project perf/FastOracle.Benchmarks --configuration Release --no-build -- --filter "*$case*"
    elif [[ $name == worth ]]; then
        dotnet run --project perf/FastOracle.Benchmarks --configuration Release --no-build -- worth "$case"
    elif [[ $name == games ]]; then
        [[ -n $library ]] || refresh_library
        bash perf/games/run.sh "$library"
    elif [[ $name == reading ]]; then
        need python3-pandas
        [[ -x out/bin/fastoracle ]] || ./build.sh >&2 || return
        /usr/bin/python3 perf/reading/measure.py out/bin/fastoracle
    elif [[ $name == sweep ]]; then
        bash perf/sweep/run.sh "$case"
    else
        bash perf/python/run.sh --data "$data" ${case:+"$case"}
    fi
}

while (($#)); do
    case $1 in
        --scale | --seed | --data | --library | --plot) (($# > 1)) || fail "$1 needs a value." ;;&
        --scale) [[ $2 =~ ^[0-9]*\.?[0-9]+$ ]] || fail "--scale takes a number, not '$2'." ;;&
        --seed) [[ $2 =~ ^[0-9]+$ ]] || fail "--seed takes a whole number, not '$2'." ;;&
        --data | --library) [[ -d $2 ]] || fail "$1 takes a folder, and '$2' is not one." ;;&
        --plot) [[ -d $(dirname "$2") ]] || fail "--plot takes a file in a folder that exists, not '$2'." ;;&
        --scale) scale=$2 && shift ;;
        --seed) seed=$2 && shift ;;
        --data) data=$(realpath "$2") && shift ;;
        --library) library=$(realpath "$2") && shift ;;
        --plot) export BENCH_PLOT=$2 && shift ;;
        --build-only) build_only=yes ;;
        -h | --help) usage && exit ;;
        all) mapfile -t -O "${#jobs[@]}" jobs < <(comparisons | grep -vx huge && scripts) ;;
        *) jobs+=("$1") ;;
    esac
    shift
done
((${#jobs[@]})) || jobs=(routes)

targets=() has_kernels=''
for job in "${jobs[@]}"; do
    name=${job%%:*}
    if is_comparison "$name"; then
        targets+=("$programs/$name")
    elif [[ $name == kernels || $name == worth ]]; then
        has_kernels=yes
    elif ! grep -qxF -- "$name" <(scripts); then
        fail "there is no benchmark or option '$name'. Run: ./build.sh bench --help"
    fi
done

if ((${#targets[@]})); then
    need g++ make libboost-dev libnanoflann-dev
    [[ " ${targets[*]} " != *"/planner "* ]] || need libompl-dev libeigen3-dev
    [[ -n $library ]] || refresh_library
    make --silent --directory perf/peers --jobs "$(nproc)" OUT="$programs" LIBRARY="$library" "${targets[@]}"
fi
if [[ -n $has_kernels ]]; then
    need_dotnet
    dotnet build perf/FastOracle.Benchmarks --configuration Release --verbosity quiet >&2
fi
[[ -z $build_only ]] || exit 0

status=0
for job in "${jobs[@]}"; do
    echo "$job"
    IFS=: read -r name case <<<"$job"
    run "$name" "$case" || status=$(($? > status ? $? : status))
done
exit "$status"
