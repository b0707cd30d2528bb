#!/usr/bin/env bash
# Routes across a million generated points, and draws the route.
source build/common.sh
bash build/all.sh

out/bin/fastoracle --version
out/bin/fastoracle generate --count 1000000 --shape lakes --seed 1 --output out/demo.csv
out/bin/fastoracle route out/demo.csv --radius 0.005 --from 0 --to 1 --plot out/demo.svg > out/demo.txt
head -n 5 out/demo.txt
echo "..."
tail -n 7 out/demo.txt
echo "Every stop is in out/demo.txt, and the picture is out/demo.svg."
