"""Times the installed package: measure.py NATIVE_LOOPS [--data DIR] [CASE]...

Each figure compares two things that took turns in this process, on one thread, by the best time of each. The exit
status is 1 for a short figure or a wrong answer.
"""
import argparse
import contextlib
import csv
import ctypes
import struct
import sys
import time
import timeit
from ctypes import c_double, c_int64
from pathlib import Path

import networkx
import numpy as np
from scipy import ndimage, sparse
from scipy.sparse import csgraph
from scipy.spatial import cKDTree
from skimage.graph import route_through_array
from sklearn import datasets, manifold, neighbors

import fastoracle
from fastoracle.sklearn import Isomap

SCAN = "formats/autzen_trim.las"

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


def graph_of(points, radius):
    """With both directions of each hop stored, which scipy searches faster than with directed=False."""
    first, second = cKDTree(points).query_pairs(radius, output_type="ndarray").astype(np.int32).T
    lengths = np.sqrt(sum((axis[first] - axis[second]) ** 2 for axis in points.T.copy()))
    one_way = sparse.csr_matrix((lengths, (first, second)), shape=(len(points),) * 2)
    return one_way + one_way.T


def same_distances(actual, wanted):
    return np.isfinite(wanted).mean() > 0.9 and np.allclose(actual, wanted, rtol=1e-12, atol=0)


def compare(name, target, rounds, ours, theirs, agree=same_distances, peer="scipy"):
    (our_time, their_time), answers = race(rounds, ours, theirs)
    expect(agree(*answers), name)
    figure(f"{name}: times as fast as {peer}", their_time / our_time, ">=", target,
           f"{our_time:.3g} s, {peer} {their_time:.3g} s")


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


def read_las(path):
    """The coordinates in an uncompressed file of LAS 1.0 to 1.3."""
    content = path.read_bytes()
    start, _, _, record_size, count = struct.unpack_from("<IIBHI", content, 96)
    scales, offsets = np.frombuffer(content, "<f8", 6, 131).reshape(2, 3)
    return np.ndarray((count, 3), "<i4", content, start, (record_size, 4)) * scales + offsets


def data_file(name):
    if (path := arguments.data / name).exists():
        return path
    print(f"  skipped, as there is no {path}", flush=True)


def largest_piece(graph):
    labels = csgraph.connected_components(graph, directed=False)[1]
    return np.flatnonzero(labels == np.bincount(labels).argmax())


def scan():
    if not (path := data_file(SCAN)):
        return
    points, count = read_las(path), 10
    graph = graph_with_ties(points, count)
    source = int(largest_piece(graph)[0])
    wanted = csgraph.dijkstra(graph, directed=False, indices=source)

    def with_scipy():
        lengths, near = cKDTree(points).query(points, count + 1)
        rows = lengths.ravel(), near.ravel(), np.arange(0, near.size + 1, count + 1)
        return csgraph.dijkstra(sparse.csr_matrix(rows, shape=graph.shape), directed=False, indices=source)

    compare("one source on a lidar scan", 3, 3,
            lambda: fastoracle.Oracle(points).distances_from(source, neighbors=count, threads=1), with_scipy,
            lambda ours, theirs: same_distances(ours, wanted) and (ours <= theirs + 1e-9).all())


def matrix(name, points, graph, **options):
    """We start from the points. scipy has its graph, and its time for a fortieth of the rows is scaled to them all."""
    sources, targets = np.random.default_rng(1).choice(largest_piece(graph), (2, 1000))
    timed = sources[:len(sources) // 40]
    (ours, theirs), (actual, wanted) = race(
        2, lambda: fastoracle.Oracle(points).matrix(sources, targets, threads=1, **options),
        lambda: csgraph.dijkstra(graph, indices=timed)[:, targets])
    theirs *= len(sources) / len(timed)
    expect(same_distances(actual[:len(timed)], wanted), name)
    figure(f"1,000 by 1,000 {name}: times as fast as scipy", theirs / ours, ">=", 20,
           f"{ours:.3g} s, scipy {theirs:.3g} s")


def towns_matrix():
    """As flat 3-D points, with hops of 30 km."""
    if path := data_file("cities.csv"):
        with path.open(encoding="utf-8") as table:
            places = [[float(row["latitude"]), float(row["longitude"])] for row in csv.DictReader(table)]
        north, east = np.radians(places).T
        points = fastoracle.EARTH_RADIUS_KM * np.column_stack(
            [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
        matrix("among the towns", points, graph_of(points, 30), radius=30)


def scan_matrix():
    if path := data_file(SCAN):
        one_way = graph_with_ties(points := read_las(path), 10)
        matrix("on a lidar scan", points, one_way.maximum(one_way.T), neighbors=10)


def disjoint():
    """We start from the points, and networkx has its graph. It is small, as networkx's time grows faster than that."""
    (points, radius), scale = plane(10_000, 12), 1e9  # Its simplex method needs whole costs.
    hops = graph_of(points, radius).tocoo()
    source, target = cKDTree(points).query([[0.2, 0.2], [0.8, 0.8]])[1].tolist()
    graph = networkx.DiGraph()  # A relay's hops arrive at its id, and leave from that id's complement.
    graph.add_edges_from(((id, ~id) for id in range(len(points))), capacity=1)
    costs = np.rint(scale * hops.data).astype(int)
    graph.add_weighted_edges_from(zip((~hops.row).tolist(), hops.col.tolist(), costs.tolist()), capacity=1)
    graph.add_nodes_from([(~source, {"demand": -2}), (target, {"demand": 2})])
    compare("two disjoint routes", 20, 1, lambda: fastoracle.Oracle(points).disjoint_routes(source, target, radius),
            lambda: networkx.min_cost_flow_cost(graph),
            lambda routes, cost: abs(sum(route.cost for route in routes) - cost / scale) < 1e-6, "networkx")


def within():
    """`query_pairs` gives each pair once, in no order and with no length. We list each twice, nearest first."""
    points, radius = space(100_000, 30)

    def ours():
        return fastoracle.Oracle(points).within_many(points, radius, threads=1)

    def with_lengths():
        tree = cKDTree(points)
        return tree.sparse_distance_matrix(tree, radius, output_type="ndarray")

    def agree(lists, pairs):
        rows = np.repeat(np.arange(len(lists)), np.diff(lists.starts))
        return np.array_equal(np.sort((rows * len(points) + lists.ids)[rows < lists.ids]),
                              np.sort(pairs @ [len(points), 1]))

    compare("within_many", 1 / 1.5, 3, ours, lambda: cKDTree(points).query_pairs(radius, output_type="ndarray"), agree,
            "query_pairs")
    compare("within_many", 1, 3, ours, with_lengths,
            lambda lists, triples: np.isclose(lists.distances.sum(), triples["v"].sum()), "sparse_distance_matrix")


def get_point():
    for count in (100_000, 1_000_000):
        points, _ = plane(count, 1)
        oracle, ids = fastoracle.Oracle(points), np.random.default_rng(2).integers(count, size=count)
        compare(f"get_point of {count:,} ids", 0.5, 7, lambda: oracle.get_point(ids), lambda: points[ids],
                np.array_equal, "NumPy")


def raster():
    """A least-cost path from corner to corner, from the array to the answer."""
    side = 2000
    noise = np.random.default_rng(1).random((side, side))
    hills = ndimage.gaussian_filter(noise, 20)

    def ours(costs):
        oracle = fastoracle.Oracle(np.indices((side, side), dtype=float)[::-1].reshape(2, -1).T)
        oracle.add_cost_grid(costs, (-0.5, -0.5), 1)
        return oracle.route(0, side * side - 1, 1.5).cost

    for name, costs in ("noise", 1 + 99 * noise), ("hills", 1 + 9 * (hills - hills.min()) / np.ptp(hills)):
        (own, theirs), answers = race(
            2, lambda: ours(costs), lambda: route_through_array(costs, (0, 0), (side - 1, side - 1))[1])
        expect(np.isclose(*answers, rtol=1e-11), f"the raster of {name}")
        figure(f"raster of {name}: speed over route_through_array", theirs / own, ">=", 1,
               f"{own:.2f} s against {theirs:.2f} s")


CASES = {
    "raster": raster,
    "call": call,
    "source-12": lambda: one_source(12, 3),
    "source-150": lambda: one_source(150, 10),
    "swiss-roll": swiss_roll,
    "digits": digits,
    "isomap": isomap,
    "scan": scan,
    "towns-matrix": towns_matrix,
    "scan-matrix": scan_matrix,
    "disjoint": disjoint,
    "within": within,
    "get-point": get_point,
}


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("native_loops")
    parser.add_argument("--data", type=Path, default="../shared/data", help=f"holds cities.csv and {SCAN}")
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
