#!/usr/bin/env bash
# Cross-builds the library for linux-arm64 into out/arm64/.
source build/common.sh
source build/publish.sh
need_dotnet
need gcc-aarch64-linux-gnu libc6-dev-arm64-cross

publish_library library-arm64 baseline --runtime linux-arm64 \
    -p:CppCompilerAndLinker=aarch64-linux-gnu-gcc -p:ObjCopyName=aarch64-linux-gnu-objcopy
place_library library-arm64 out/arm64
