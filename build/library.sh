#!/usr/bin/env bash
# Builds out/lib/libfastoracle.so in one compilation, for this CPU alone, with symbols for a profiler.
source build/common.sh
source build/publish.sh
need_dotnet
need gcc libc6-dev binutils

publish_library library-this-cpu "$(cpu_level)" --runtime "$(runtime_id)" -p:StripSymbols=false
rm -f out/lib/libfastoracle-avx*.so # Or it would load them.
place_library library-this-cpu out
