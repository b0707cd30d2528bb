#!/usr/bin/env bash
# Installs the Python package outside the checkout, from its wheel and from a git URL, and tests what was installed.
source build/common.sh
source build/tally.sh
source build/python.sh
need git binutils mypy python3-pytest python3-scipy python3-sklearn python3-distributed
need python3-pandas python3-matplotlib python3-geopandas python3-networkx

checkout=$PWD
release=$(version)
widest=$(vector_bits "$(cpu_level)")
export PYTHONDONTWRITEBYTECODE=1 OPENBLAS_NUM_THREADS=1
export PROJ_DATA=/usr/share/proj # Debian's pyproj looks for it in the virtual environment.

# works ENVIRONMENT VECTOR_BITS [VARIABLE=VALUE]: with an empty environment, so with no .NET in sight.
works() {
    cd "$(mktemp -d -p "$scratch")"
    env -i "${@:3}" "$scratch/$1/bin/python" - "$release" "$2" <"$checkout/tests/python/installed.py"
}

the_wheel_holds_every_width() {
    local level
    "$python" -m zipfile --list "$scratch"/dist/*.whl >"$scratch/listing"
    for level in $(wider_levels); do
        grep "fastoracle/lib/libfastoracle$(level_suffix "$level").so" "$scratch/listing"
    done
    works wheel 128 GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2
}

# With another installation first on the search path.
the_wheel_loads_its_own_engine() { works wheel "$widest" "LD_LIBRARY_PATH=$checkout/out/lib"; }

# Of a copy of the checkout, so that uncommitted work is tested too. The compiled libraries go with it, and are used
# only if the copy's sources have the fingerprint that they were compiled from.
from_a_git_url() {
    git init --quiet "$scratch/repository"
    local add=(git --git-dir "$scratch/repository/.git" --work-tree "$checkout" add)
    "${add[@]}" --all
    "${add[@]}" --force artifacts/native/library-*/{library,stamp} artifacts/obj/FastOracle.Native/project.assets.json
    git -C "$scratch/repository" -c user.name=test -c user.email=test@localhost commit --quiet --no-gpg-sign -m Copy
    install_package "$scratch/git" "git+file://$scratch/repository"
    rm -rf "$scratch/repository"
    works git "$widest"
}

build_wheel "$scratch/dist"
install_package "$scratch/wheel" "$scratch"/dist/*.whl
check "the wheel works alone, on the widest vectors" works wheel "$widest"
check "the wheel holds every width" the_wheel_holds_every_width
check "the wheel loads its own engine" the_wheel_loads_its_own_engine
(cd "$scratch" && count_pytest wheel/bin/python -m pytest "$checkout/tests/python")
check "pip installs from a git URL, with the widest vectors" from_a_git_url
