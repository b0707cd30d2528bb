# What every build script starts from. Source it from the top of the checkout.
# shellcheck shell=bash
set -euo pipefail
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 MSBUILDDISABLENODEREUSE=1 MSBUILDTERMINALLOGGER=off

fail() {
    echo "build.sh: $*" >&2
    exit 2
}

version() { sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' Directory.Build.props; }

need_dotnet() {
    dotnet --list-sdks 2>/dev/null | grep '^1[0-9]\.' >/dev/null ||
        fail "install the .NET 10 SDK, and put dotnet on the PATH: https://dotnet.microsoft.com/download"
}

# need PACKAGE...: installs the Debian packages that are missing, or says how to.
need() {
    local package missing=() as_root=()
    # Without dpkg the packages have other names; a tool that is missing will say so itself.
    command -v dpkg-query >/dev/null || return 0
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo -n)
    echo "Installing ${missing[*]}" >&2
    # Scripts that run side by side take turns, since apt waits for only one of its locks.
    local apt=(flock --close /var/lib/apt "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive
        apt-get -qq -o DPkg::Lock::Timeout=300)
    local install=("${apt[@]}" install -y --no-install-recommends "${missing[@]}")
    "${install[@]}" &>/dev/null && return
    "${apt[@]}" update >/dev/null || true
    "${install[@]}" >/dev/null ||
        fail "some tools are missing. Run: sudo apt-get install ${missing[*]}"
}

# The instruction sets to build beside the baseline, as the x86-64 ABI names them.
wider_levels() {
    [[ $(uname -m) != x86_64 ]] || echo x86-64-v3 x86-64-v4
}

# The widest of those that this CPU runs, or "baseline".
cpu_level() {
    local level=baseline candidate loader
    loader=$(/lib64/ld-linux-x86-64.so.2 --help 2>/dev/null || true)
    for candidate in $(wider_levels); do
        [[ $loader != *"$candidate (supported"* ]] || level=$candidate
    done
    echo "$level"
}

runtime_id() {
    case $(uname -sm) in
        "Linux x86_64") echo linux-x64 ;;
        "Linux aarch64") echo linux-arm64 ;;
        *) fail "this script builds on Linux; docs/platforms.md has the command for $(uname -sm)." ;;
    esac
}

# What a file's name ends in, before its extension, if it was built for that level.
level_suffix() {
    case $1 in
        x86-64-v4) echo -avx512 ;;
        x86-64-v3) echo -avx2 ;;
    esac
}

# The width of the vectors at that level.
vector_bits() {
    case $1 in
        x86-64-v4) echo 512 ;;
        x86-64-v3) echo 256 ;;
        *) echo 128 ;;
    esac
}
