"""Times the installed package: measure.py NATIVE_LOOPS [--data DIR] [CASE]...

Each figure compares two things that took turns in this process, on one thread, by the best time of each. The exit
status is 1 for a short figure or a wrong answer.
"""
import argparse
import contextlib
import ctypes
import struct
import sys
import time
import timeit
from ctypes import c_double, c_int64
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import cKDTree
from sklearn import datasets, manifold, neighbors

import fastoracle
from fastoracle.sklearn import Isomap

faults = []
arguments = argparse.Namespace()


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
    loops = ctypes.CDLL(arguments.native_loops)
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


def graph_of(points, radius, period=None):
    """With both directions of each hop stored, which scipy searches faster than with directed=False."""
    first, second = cKDTree(points, boxsize=period).query_pairs(radius, output_type="ndarray").astype(np.int32).T
    steps = (axis[first] - axis[second] for axis in points.T.copy())
    lengths = np.sqrt(sum((step - period * np.rint(step / period) if period else step) ** 2 for step in steps))
    one_way = sparse.csr_matrix((lengths, (first, second)), shape=(len(points),) * 2)
    return one_way + one_way.T


def same_distances(actual, wanted):
    return np.isfinite(wanted).mean() > 0.9 and np.allclose(actual, wanted, rtol=1e-12, atol=0)


def compare(name, target, rounds, ours, theirs, agree=same_distances, peer="scipy"):
    (our_time, their_time), answers = race(rounds, ours, theirs)
    expect(agree(*answers), name)
    figure(f"{name}: times as fast as {peer}", their_time / our_time, ">=", target,
           f"{our_time:.3f} s, {peer} {their_time:.3f} s")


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


def graph_with_ties(points, count):
    """Each point's `count` nearest, and all that are as near, of which scipy and scikit-learn keep only some."""
    near = cKDTree(points).query(points, 3 * count)[1]
    lengths = np.sqrt(sum((axis[near] - axis[:, np.newaxis]) ** 2 for axis in points.T))
    rows, ranks = np.nonzero(lengths <= np.sort(lengths)[:, [count]])
    expect(ranks.max() < near.shape[1] - 1, "the reference has room for every tie")
    return sparse.csr_matrix((lengths[rows, ranks], (rows, near[rows, ranks])), shape=(len(points),) * 2)


def digits():
    """scikit-learn's side is what its Isomap does. Pixels are whole numbers, so neighbours tie."""
    points, count = datasets.load_digits().data, 10
    wanted = csgraph.dijkstra(graph_with_ties(points, count), directed=False)
    compare("the digits' full matrix", 5, 3,
            lambda: fastoracle.Oracle(points).matrix(neighbors=count, threads=1),
            lambda: csgraph.shortest_path(neighbors.kneighbors_graph(points, count, mode="distance"), directed=False),
            lambda ours, theirs: same_distances(ours, wanted) and (ours <= theirs + 1e-9).all(), "scikit-learn")


def isomap():
    """Fits 3,000 points, and transforms as many others."""
    fitted, others = np.split(datasets.make_swiss_roll(6000, random_state=1)[0], 2)

    def embed(kind):
        model = kind(n_neighbors=10, n_jobs=1)
        return np.vstack([model.fit_transform(fitted), model.transform(others)])

    compare("Isomap's fit and transform", 3, 2, lambda: embed(Isomap), lambda: embed(manifold.Isomap),
            lambda ours, theirs: np.allclose(ours * np.sign(np.sum(ours * theirs, axis=0)), theirs, atol=1e-6),
            "scikit-learn")


def space(count, neighbours):
    """As `plane`, in the unit cube."""
    return np.random.default_rng(1).random((count, 3)), float(np.cbrt(3 * neighbours / (4 * np.pi * count)))


def periodic():
    points, radius = space(100_000, 30)
    compare("one source in a periodic box", 5, 3,
            lambda: fastoracle.Oracle(points, periods=[1, 1, 1]).distances_from(0, radius, threads=1),
            lambda: csgraph.dijkstra(graph_of(points, radius, period=1), indices=0))


def read_las(path):
    """The coordinates in an uncompressed file of LAS 1.0 to 1.3."""
    content = path.read_bytes()
    start, _, _, record_size, count = struct.unpack_from("<IIBHI", content, 96)
    scales, offsets = np.frombuffer(content, "<f8", 6, 131).reshape(2, 3)
    return np.ndarray((count, 3), "<i4", content, start, (record_size, 4)) * scales + offsets


def scan():
    path, count = arguments.data / "formats/autzen_trim.las", 10
    if not path.exists():
        print(f"  skipped: one source on a lidar scan, as there is no {path}", flush=True)
        return
    points = read_las(path)
    graph = graph_with_ties(points, count)
    labels = csgraph.connected_components(graph, directed=False)[1]
    source = int(np.argmax(labels == np.bincount(labels).argmax()))
    wanted = csgraph.dijkstra(graph, directed=False, indices=source)

    def with_scipy():
        lengths, near = cKDTree(points).query(points, count + 1)
        rows = lengths.ravel(), near.ravel(), np.arange(0, near.size + 1, count + 1)
        return csgraph.dijkstra(sparse.csr_matrix(rows, shape=graph.shape), directed=False, indices=source)

    compare("one source on a lidar scan", 3, 3,
            lambda: fastoracle.Oracle(points).distances_from(source, neighbors=count, threads=1), with_scipy,
            lambda ours, theirs: same_distances(ours, wanted) and (ours <= theirs + 1e-9).all())


def hops():
    """scipy's side stops at its fastest form, unsorted triples, which hold each point's 0 to itself too."""
    points, radius = space(100_000, 30)

    def with_scipy():
        tree = cKDTree(points)
        return tree.sparse_distance_matrix(tree, radius, output_type="coo_matrix")

    compare("the matrix of hops", 1, 3, lambda: fastoracle.Oracle(points).hops(radius, threads=1), with_scipy,
            lambda ours, theirs: ours.nnz == theirs.nnz - len(points) and abs(ours - theirs).max() < 1e-15)


def within():
    """scipy's side gives each pair once, in no order and with no length. Ours lists each twice, so half is par."""
    points, radius = space(100_000, 30)

    def agree(lists, pairs):
        rows = np.repeat(np.arange(len(lists)), np.diff(lists.starts))
        return np.array_equal(np.sort((rows * len(points) + lists.ids)[rows < lists.ids]),
                              np.sort(pairs @ [len(points), 1]))

    compare("the points within a radius of each", 0.5, 3,
            lambda: fastoracle.Oracle(points).within_many(points, radius, threads=1),
            lambda: cKDTree(points).query_pairs(radius, output_type="ndarray"), agree)


CASES = {
    "call": call,
    "batch": batch,
    "source-12": lambda: one_source(12, 3),
    "source-150": lambda: one_source(150, 10),
    "swiss-roll": swiss_roll,
    "digits": digits,
    "isomap": isomap,
    "periodic": periodic,
    "scan": scan,
    "hops": hops,
    "within": within,
}


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("native_loops")
    parser.add_argument("--data", type=Path, default="../shared/data", help="holds formats/autzen_trim.las")
    parser.add_argument("cases", nargs="*")
    names = parser.parse_intermixed_args(namespace=arguments).cases
    if not set(names) <= set(CASES):
        print(f"bench: the cases are: {' '.join(CASES)}", file=sys.stderr)
        return 2
    for name in names or CASES:
        CASES[name]()
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
