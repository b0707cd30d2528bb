"""Times each feature through each interface, beside what a user would write instead.

A figure is an interface's processor time over its peer's, on one thread, so below 1 is a gain. C, C++, .NET and Games
stand beside hand-written C++, and Python beside scipy. The peers get their tree, or their graph with the map baked in,
for nothing. The command stands beside a script that reads the table and builds the graph. It has no verb for changing
points or cells, for a veto, for a budget or for single hops.
"""
import argparse
import contextlib
import math
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import in_command
import in_python
import in_scipy
import jobs
import numpy as np

SIZES = {"small": 1_000, "large": 1_000_000}
RUNNERS = ("C", "C++", ".NET", "Games")
INTERFACES = (*RUNNERS, "Python", "command")
# A call is repeated for this long after a run that warms it, and its best time counts. The other runners do the same.
SECONDS_OF_REPEATS = 0.05
# Past this ratio, a gap is worth closing.
GAP = 2


def finite_sum(numbers):
    numbers = np.asarray(0 if numbers is None else numbers, float)
    return numbers[np.isfinite(numbers)].sum()


def measure(call, least_runs):
    """The best seconds, and the first run's answer."""
    times, answers = [], []
    while len(times) < least_runs or sum(times[least_runs - 1:]) < SECONDS_OF_REPEATS:
        started = time.process_time()
        numbers = call()
        times.append(time.process_time() - started)
        answers = answers or [finite_sum(numbers)]
    return min(times), answers[0]


class Runner:
    """A program that reads a call's name and a job's folder from each line, and answers as `measure` does."""

    def __init__(self, stack, *command):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process = stack.enter_context(subprocess.Popen(command, text=True, **pipes))

    def measure(self, call, folder):
        """None if it has no such call."""
        print(call, folder, file=self.process.stdin, flush=True)
        if not (line := self.process.stdout.readline()):
            sys.exit(f"bench: {self.process.args} ended during '{call}'.")
        return tuple(map(float, line.split())) or None


def write(folder, job, graph):
    """Each entry is a file of doubles, but for a saved oracle."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for name, values in (job | {"starts": graph.indptr, "ends": graph.indices, "costs": graph.data}).items():
        (folder / name).write_bytes(values if name == "saved" else np.ascontiguousarray(values, float).data)


def sweep(name, size, runners, command, scratch):
    """Each interface's seconds and its peer's, and the names of those whose answer differs from C's."""
    feature, folder = jobs.FEATURES[name], scratch / "job"
    job, graph = jobs.make(feature, SIZES[size])
    write(folder, job, jobs.compiled_graph(feature, SIZES[size], job, graph))
    results = {who: runner.measure(feature.call, folder) for who, runner in runners.items()}
    results["Python"] = measure(in_python.call_of(feature.call, job), 2)
    with_scipy = in_scipy.call_of(feature.call, job, graph)
    results["scipy"] = with_scipy and measure(with_scipy, 1)
    checked = [*RUNNERS, "Python"] if feature.peers_do_less else list(results)
    if with_scipy and feature.call in in_scipy.FIELD_FOR_EACH_SOURCE:
        results["scipy"] = results["scipy"][0] * len(job["sources"]), None
        checked = [who for who in checked if who != "scipy"]
    wrong = [who for who in checked if results[who] and not math.isclose(results[who][1], results["C"][1])]

    compiled, scripted = (results["peer"] or results["scipy"])[0], (results["scipy"] or results["peer"])[0]
    times = {who: (results[who][0], compiled) for who in RUNNERS} | {"Python": (results["Python"][0], scripted)}
    table = scratch / f"{feature.shape.__name__}-{size}.csv"
    if ran := in_command.run(command, feature.call, job, table, folder):
        times["command"] = ran.seconds, ran.script_seconds + ran.share * scripted
        if ran.answer is not None:
            truth = finite_sum(in_python.call_of(feature.call, ran.job)())
            wrong += [] if math.isclose(ran.answer, truth, rel_tol=in_command.PRECISION) else ["command"]
    return times, wrong


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder of the compiled runners")
    parser.add_argument("command")
    parser.add_argument("parts", nargs="*", help="sizes and features; by default all of each")
    arguments = parser.parse_args()
    if set(arguments.parts) - {*SIZES, *jobs.FEATURES}:
        parser.error(f"the parts are: {' '.join([*SIZES, *jobs.FEATURES])}")
    sizes, names = ([part for part in every if part in arguments.parts] or every for every in (SIZES, jobs.FEATURES))

    rows, is_wrong = [], False
    print(f"  {'':<20}{'C, in ms':>10}" + "".join(f"{who:>9}" for who in INTERFACES))
    with contextlib.ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        runners = {who: Runner(stack, arguments.programs / "native", who) for who in ("C", "C++", "peer")}
        for who, program in ((".NET", "dotnet/FastOracle.Sweep.dll"), ("Games", "games/FastOracle.Sweep.Games.dll")):
            runners[who] = Runner(stack, "dotnet", arguments.programs / program)
        for size in sizes:
            for name in names:
                times, wrong = sweep(name, size, runners, arguments.command, scratch)
                ratios = {who: ours / theirs for who, (ours, theirs) in times.items()}
                cells = "".join(f"{ratios[who]:9.2g}" if who in ratios else f"{'-':>9}" for who in INTERFACES)
                print(f"  {name:<14}{size:<6}{1e3 * times['C'][0]:10.3g}{cells}", *["WRONG:"][:len(wrong)], *wrong,
                      flush=True)
                worst = max(ratios, key=ratios.get)
                remark = " (the peer does less)" if jobs.FEATURES[name].peers_do_less else ""
                rows.append((ratios[worst], f"{name}, {size}, {worst}{remark}", *times[worst]))
                is_wrong |= bool(wrong)

    print("The worst rows, each by its worst interface:")
    for ratio, name, ours, theirs in sorted(rows, reverse=True)[:10]:
        print(f"  {name:<58} {ratio:9.3g}  <= {GAP:<6} {'ok' if ratio <= GAP else 'SHORT':<5}  "
              f"{1e3 * ours:.3g} ms, its peer {1e3 * theirs:.3g} ms")
    return int(is_wrong or max(rows)[0] > GAP)


if __name__ == "__main__":
    sys.exit(main())
