# Builds the Python package, and installs it. Source it after common.sh.
# shellcheck shell=bash

# Debian's own, which has Debian's NumPy.
python=${PYTHON:-/usr/bin/python3}

# build_wheel FOLDER
build_wheel() {
    need python3-dev
    mkdir -p "$1"
    "$python" native-exports/bindings/python/wheel_backend.py "$1"
}

# install_package ENVIRONMENT SOURCE: makes a virtual environment, and has pip install from a wheel or a URL there.
install_package() {
    need python3-venv python3-pip python3-numpy
    "$python" -m venv --clear --system-site-packages --without-pip "$1"
    (cd "$1" && bin/python -m pip install --quiet --no-index --no-cache-dir --disable-pip-version-check "$2")
}
