#!/usr/bin/env bash
# Builds every package with Windows x64 in it, and tests the zip and the wheel under Wine, against the Linux build.
source build/common.sh
source build/tally.sh

bash build/pack-windows.sh
bash build/pack.sh
stage windows bash tests/windows/run.sh
