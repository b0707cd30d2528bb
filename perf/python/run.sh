#!/usr/bin/env bash
# The Python package: what a call adds to the native one, and searches and Isomap beside scipy and its kin.
cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit 2
source build/common.sh
source build/python.sh
need python3-scipy python3-sklearn python3-networkx python3-skimage

work=$PWD/artifacts/python-bench
rm -rf "$work"
build_wheel "$work"
install_package "$work/environment" "$work"/*.whl
gcc -std=c11 -O2 -Wall -Wextra -Werror -shared -fPIC -Iout/include perf/python/native_loops.c \
    -Lout/lib -lfastoracle -o "$work/native_loops.so"
export OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1
"$work/environment/bin/python" perf/python/measure.py "$work/native_loops.so" "$@"
