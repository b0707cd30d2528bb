#!/usr/bin/env bash
# Routes across a million generated points, and draws the route.
source build/common.sh
bash build/all.sh

out/bin/fastoracle generate --count 1000000 --seed 1 --output out/demo.csv
out/bin/fastoracle route out/demo.csv --radius 0.005 --from 0 --to 1 --plot out/demo.svg
