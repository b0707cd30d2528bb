#!/usr/bin/env python3
"""Measure the command's reading: CSV against pandas, peak memory, loading against building, and a small file.

Usage: measure.py COMMAND [--rows N]    (needs pandas)
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PANDAS = """
import sys, time, pandas
start = time.perf_counter()
pandas.read_csv(sys.argv[1])
print(time.perf_counter() - start)
"""


def run(command: str, *arguments: object) -> tuple[float, int]:
    """Return a run's seconds and its peak resident bytes."""
    quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
    start = time.perf_counter()
    process = os.posix_spawnp(command, [command, *map(str, arguments)], os.environ, file_actions=quiet)
    _, status, usage = os.wait4(process, 0)
    if status != 0:
        sys.exit(f"{command} failed on {arguments}")
    return time.perf_counter() - start, usage.ru_maxrss * 1024


def measure(command: str, rows: int, folder: Path) -> None:
    table, saved, small = folder / "points.csv", folder / "points.oracle", folder / "small.csv"
    run(command, "generate", "--count", rows, "--output", table)
    run(command, "generate", "--count", 1000, "--output", small)
    run(command, "index", table, "--output", saved)

    read = min(run(command, "info", table)[0] for _ in range(2))
    pandas = min(float(subprocess.check_output([sys.executable, "-c", PANDAS, table])) for _ in range(2))
    print(f"reading {rows:,} rows: {read:.2f} s, pandas.read_csv {pandas:.2f} s: {pandas / read:.2f}x as fast")

    query = ["--radius", (20 / rows) ** 0.5, "--from", 0, "--to", 1]
    peak = run(command, "route", table, *query)[1]
    print(f"peak memory of a route: {peak / 1e6:.0f} MB, {peak / (16 * rows):.2f}x the coordinates")

    build = run(command, "nearest", table, "--point", 0)[0]
    load = min(run(command, "nearest", saved, "--point", 0)[0] for _ in range(3))
    print(f"loading {load:.2f} s; reading and building {build:.2f} s: {build / load:.1f}x as fast; "
          f"building alone {build - read:.2f} s: {(build - read) / load:.1f}x")

    times = [run(command, "route", small, "--radius", 0.1, "--from", 0, "--to", 1)[0] for _ in range(21)]
    print(f"a route on 1,000 rows: {1000 * statistics.median(times):.1f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the built command, such as out/bin/fastoracle")
    parser.add_argument("--rows", type=int, default=10_000_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        measure(arguments.command, arguments.rows, Path(folder))


if __name__ == "__main__":
    main()
