#!/usr/bin/env bash
# The one entry to the build. Run `./build.sh help`.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")"

usage() {
    cat <<'END'
usage: ./build.sh [JOB]

  (none)          build the library and the command into out/, at every vector width
  demo            build, then route across a million points and draw out/demo.svg
  test [PART]...  run the tests: managed, native and python; or any of examples packages games ompl arm64
  lint            run the formatters, the linters and the type checks
  pack            build the packages into out/dist/
  library         build only the library, for this CPU alone and with symbols: quick, but not to ship
  arm64           cross-build the library for linux-arm64 into out/arm64/
  windows         cross-build a zip and a wheel for Windows x64 into out/dist/, and test them under Wine
  bench           time the library beside its peers
  experiments     reproduce the paper's analysis
  fuzz            fuzz the readers, the saved format and the C calls
END
}

job=${1:-all}
shift || true
case $job in
    all | demo | test | lint | pack | library | arm64 | windows) exec bash "build/$job.sh" "$@" ;;
    bench) exec bash perf/run.sh "$@" ;;
    experiments) exec bash perf/experiments/run.sh "$@" ;;
    fuzz) exec bash tests/fuzz/run.sh "$@" ;;
    help | -h | --help) usage ;;
    *)
        usage >&2
        exit 2
        ;;
esac
