"""Times the installed package: measure.py NATIVE_LOOPS [CASE]...

Each figure compares two things that took turns in this process, on one thread, by the best time of each. The exit
status is 1 for a short figure or a wrong answer.
"""
import contextlib
import ctypes
import sys
import time
import timeit
from ctypes import c_double, c_int64

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import cKDTree

import fastoracle

faults = []


def figure(name, value, sign, target, detail):
    reached = value >= target if sign == ">=" else value <= target
    print(f"  {name:<58} {value:9.4g}  {sign} {target:<6g} {'ok' if reached else 'SHORT':<5}  {detail}", flush=True)
    if not reached:
        faults.append(name)


def expect(holds, name):
    if not holds:
        print(f"  WRONG: {name}", flush=True)
        faults.append(name)


def race(rounds, *runners):
    """The best time of each, and the last answer of each."""
    best, answers = [np.inf] * len(runners), [None] * len(runners)
    for _ in range(rounds):
        for number, run in enumerate(runners):
            answers[number] = None
            started = time.perf_counter()
            answers[number] = run()
            best[number] = min(best[number], time.perf_counter() - started)
    return best, answers


def plane(count, neighbours):
    """Uniform points in the unit square, and the radius that gives each about so many neighbours."""
    return np.random.default_rng(1).random((count, 2)), float(np.sqrt(neighbours / (np.pi * count)))


def address(array):
    return ctypes.c_void_p(array.ctypes.data)


@contextlib.contextmanager
def native_loops(points):
    loops = ctypes.CDLL(sys.argv[1])
    loops.distance.restype = loops.limited_distance.restype = loops.route.restype = c_double
    expect(loops.start(address(points), c_int64(len(points))) == 0, "the native oracle")
    yield loops
    loops.stop()


def call():
    """A route of a few hops among few points, so that the native time hides nothing."""
    points, radius = plane(200, 20)
    oracle, repeats = fastoracle.Oracle(points), 5000
    target, place = int(oracle.nearest(points[0], 40).ids[-1]), points[7].copy()
    names = {"oracle": oracle, "target": target, "radius": radius, "place": place}
    query = c_int64(repeats), c_int64(0), c_int64(target), c_double(radius)
    with native_loops(points) as loops:
        for name, statement, native in [
            ("distance", "oracle.distance(0, target, radius)", lambda: loops.distance(*query)),
            ("distance, with an option", "oracle.distance(0, target, radius, limit=10)",
             lambda: loops.limited_distance(*query)),
            ("route", "oracle.route(0, target, radius).length", lambda: loops.route(*query)),
            ("move", "oracle.move(7, place)", lambda: loops.move(c_int64(repeats), c_int64(7), address(place))),
        ]:
            timer = timeit.Timer(statement, globals=names)
            times, (_, answer) = race(15, lambda: timer.timeit(repeats), native)
            expect((eval(statement, names) or 0) == answer < np.inf, name)
            python, c = (1e6 * seconds / repeats for seconds in times)
            figure(f"{name}: microseconds added", python - c, "<=", 5, f"Python {python:.2f} us, C {c:.2f} us")


def batch():
    points, radius = plane(20_000, 30)
    oracle = fastoracle.Oracle(points)
    pairs = np.random.default_rng(2).integers(len(points), size=(1000, 2))
    wanted = np.empty(len(pairs))
    with native_loops(points) as loops:
        (python, c), (actual, status) = race(
            15,
            lambda: oracle.distances(pairs, radius, threads=1),
            lambda: loops.distances(address(pairs), c_int64(len(pairs)), c_double(radius), address(wanted)))
    expect(status == 0 and np.array_equal(actual, wanted), "the batch")
    figure("1,000 pairs: Python's time over C's", python / c, "<=", 1.03,
           f"Python {1e3 * python:.1f} ms, C {1e3 * c:.1f} ms")


def graph_of(points, radius):
    """With both directions of each hop stored, which scipy searches faster than with directed=False."""
    first, second = cKDTree(points).query_pairs(radius, output_type="ndarray").astype(np.int32).T
    lengths = np.sqrt(sum((axis[first] - axis[second]) ** 2 for axis in points.T.copy()))
    one_way = sparse.csr_matrix((lengths, (first, second)), shape=(len(points),) * 2)
    return one_way + one_way.T


def compare(name, target, rounds, ours, theirs):
    (our_time, their_time), (actual, wanted) = race(rounds, ours, theirs)
    expect(np.isfinite(wanted).mean() > 0.9 and np.allclose(actual, wanted, rtol=1e-12, atol=0), name)
    figure(f"{name}: times as fast as scipy", their_time / our_time, ">=", target,
           f"{our_time:.3f} s, scipy {their_time:.3f} s")


def one_source(neighbours, target):
    """Building scipy's graph, and our index, is not timed. At 150 neighbours the graph takes 5 GB to build."""
    points, radius = plane(1_000_000, neighbours)
    oracle, graph = fastoracle.Oracle(points), graph_of(points, radius)
    compare(f"one source, {graph.nnz / len(points):.0f} neighbours", target, 2,
            lambda: oracle.distances_from(0, radius), lambda: csgraph.dijkstra(graph, indices=0))


def swiss_roll():
    """From the points: both sides' set-up is timed."""
    random, count, radius = np.random.default_rng(1), 5000, 2.45
    angle = 1.5 * np.pi * random.uniform(1, 3, count)
    points = np.column_stack([angle * np.cos(angle), random.uniform(0, 21, count), angle * np.sin(angle)])
    compare(f"full matrix, {graph_of(points, radius).nnz / count:.0f} neighbours", 5, 1,
            lambda: fastoracle.Oracle(points).matrix(radius=radius, threads=1),
            lambda: csgraph.dijkstra(graph_of(points, radius)))


CASES = {
    "call": call,
    "batch": batch,
    "source-12": lambda: one_source(12, 3),
    "source-150": lambda: one_source(150, 10),
    "swiss-roll": swiss_roll,
}


def main(names):
    if not set(names) <= set(CASES):
        print(f"bench: the cases are: {' '.join(CASES)}", file=sys.stderr)
        return 2
    for name in names or CASES:
        CASES[name]()
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[2:]))
