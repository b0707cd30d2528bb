#!/usr/bin/env bash
# Builds the sweep's runners and runs it: run.sh [PART[,PART]...]. A part is small, large or a feature.
cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit 2
source build/common.sh
source build/python.sh
need_dotnet
need g++ libnanoflann-dev python3-scipy python3-pandas

work=$PWD/artifacts/sweep
./build.sh >&2
rm -f "$work"/*.whl
build_wheel "$work"
install_package "$work/environment" "$work"/*.whl
g++ -std=c++17 -O3 -march=native -ffp-contract=off -DNDEBUG -Wall -Wextra -Werror -Iout/include \
    perf/sweep/native/*.cpp -Lout/lib -lfastoracle -o "$work/native"
for runner in dotnet games; do
    dotnet build "perf/sweep/$runner" --configuration Release --verbosity quiet --output "$work/$runner" >&2
done

IFS=, read -ra parts <<<"${1:-}"
export LD_LIBRARY_PATH=$PWD/out/lib OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1
"$work/environment/bin/python" perf/sweep/sweep.py "$work" out/bin/fastoracle "${parts[@]}"
