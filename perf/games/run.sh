#!/usr/bin/env bash
# run.sh LIBRARY_DIR: times a line of sight through the games package, with the libfastoracle.so that is there.
cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit 2
source build/common.sh
need_dotnet

dotnet build perf/games --configuration Release --verbosity quiet >&2
export LD_LIBRARY_PATH=$1${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
dotnet run --project perf/games --configuration Release --no-build
