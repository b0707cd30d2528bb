#!/usr/bin/env bash
# Runs the experiments named, or all of them, and rewrites their tables and plots in docs/experiments.md.
set -euo pipefail
cd "$(dirname "$0")/../.."
exec dotnet run --configuration Release --project perf/experiments -- docs/experiments.md "$@"
