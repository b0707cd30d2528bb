# A Python for Windows, whose headers build the wheel and which tests it under Wine. Source it after common.sh.
# shellcheck shell=bash

windows_python=$PWD/artifacts/windows-python

# Debian has no such package, so it comes from conda-forge. False, with the reason, on a machine without micromamba.
can_have_windows_python() {
    command -v micromamba >/dev/null || [[ -e $windows_python/installed ]] || {
        echo "No Windows wheel: it needs micromamba on the PATH, to fetch a Python for Windows. The zip does not." >&2
        return 1
    }
}

need_windows_python() {
    local packages=(python=3.11 numpy=2.4 pytest=9 pip) log=$windows_python.log
    [[ $(cat "$windows_python/installed" 2>/dev/null) != "${packages[*]}" ]] || return 0
    echo "Installing Python for Windows" >&2
    rm -rf "$windows_python"
    mkdir -p artifacts
    CONDA_OVERRIDE_WIN=10 micromamba create --yes --prefix "$windows_python" --platform win-64 \
        --channel conda-forge "${packages[@]}" >"$log" 2>&1 ||
        { cat "$log" >&2 && fail "micromamba could not install Python for Windows."; }
    # On Linux, micromamba puts the pure Python packages where Linux would look for them.
    cp -RT "$windows_python"/lib/python3.11/site-packages "$windows_python/Lib/site-packages"
    rm -rf "${windows_python:?}/lib"
    echo "${packages[*]}" >"$windows_python/installed"
}
