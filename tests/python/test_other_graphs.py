"""Nearest neighbours, axes that wrap, many dimensions, and the queries for analysis."""
import pickle
from concurrent.futures import CancelledError

import numpy as np
import pytest
from reference import RADIUS, assert_close, hops, nearest_hops, scatter, shortest

import fastoracle
from fastoracle import NO_PREDECESSOR, Oracle

PERIODS, WEIGHTS = [0, 1, 0.5], [1, 2, 0.5]


def dense(matrix):
    """With inf where nothing is stored, and 0 from each point to itself."""
    entries, result = matrix.tocoo(), np.full(matrix.shape, np.inf)
    np.fill_diagonal(result, 0)
    result[entries.row, entries.col] = entries.data
    return result


@pytest.mark.parametrize("radius", [None, 0.06])
def test_every_search_takes_neighbours(oracle, points, radius):
    wanted = shortest(np.maximum(nearest_hops(points, 4), hops(points, radius or np.inf)))
    far = int(np.argmax(np.where(np.isfinite(wanted[0]), wanted[0], 0)))
    given = {"neighbors": 4} | ({"radius": radius} if radius else {})
    assert_close(oracle.distance(0, far, **given), wanted[0, far])
    assert_close(oracle.route(0, far, **given).length, wanted[0, far])
    assert_close(oracle.route_nearest([0], [far], **given).length, wanted[0, far])
    assert_close(oracle.distances([[0, far], [1, 2]], **given), wanted[[0, 1], [far, 2]])
    assert_close(oracle.distances_from(0, **given), wanted[0])
    assert_close(oracle.distances_to(0, **given), wanted[0])
    assert_close(oracle.distances_from_nearest([0, 1], **given), wanted[:2].min(axis=0))
    assert_close(oracle.distances_to_nearest([0, 1], **given), wanted[:2].min(axis=0))
    assert_close(oracle.matrix(**given), wanted)
    assert_close(oracle.reach(0, **given).distances, np.sort(wanted[0][np.isfinite(wanted[0])]))
    assert oracle.pieces(**given)[0] == len(np.unique(np.isfinite(wanted), axis=0))


def test_neighbours_are_prepared_and_follow_changes(oracle, points):
    oracle.prepare(neighbors=np.int64(6))
    assert oracle.get_prepared(np.inf).state == "current"
    assert_close(oracle.distances_from(0, neighbors=6), shortest(nearest_hops(points, 6))[0])
    points[1:50] = scatter(49, seed=2)
    oracle.move(range(1, 50), points[1:50])
    assert_close(oracle.distances_from(0, neighbors=6), shortest(nearest_hops(points, 6))[0])


@pytest.mark.parametrize("copy", [
    lambda oracle: oracle, lambda oracle: pickle.loads(pickle.dumps(oracle)),
    lambda oracle: Oracle.from_bytes(oracle.to_bytes()),
], ids=["itself", "pickled", "saved"])
def test_periods_and_weights(copy):
    points = scatter(100, 3) + [0, 1, 0] * np.arange(-50, 50)[:, np.newaxis]
    steps = points[:, np.newaxis] - points
    steps[..., 1:] -= PERIODS[1:] * np.rint(steps[..., 1:] / PERIODS[1:])
    lengths = np.linalg.norm(steps * WEIGHTS, axis=2)
    oracle = copy(Oracle(points, periods=PERIODS, weights=WEIGHTS))
    assert (oracle.periods.tolist(), oracle.weights.tolist()) == (PERIODS, WEIGHTS)
    assert oracle.get_point(range(100)).tolist() == points.tolist()
    assert_close(oracle.matrix(radius=0.3), shortest(np.where(lengths <= 0.3, lengths, np.inf)))


def test_plain_axes_have_no_period_and_a_weight_of_one(oracle):
    assert (oracle.periods.tolist(), oracle.weights.tolist()) == ([0, 0], [1, 1])
    assert (fastoracle.MAX_DIMENSION, fastoracle.MAX_WIDE_DIMENSION) == (16, 4096)


@pytest.mark.parametrize("dimension", [17, fastoracle.MAX_WIDE_DIMENSION])
def test_many_dimensions(dimension):
    points = scatter(30, dimension)
    oracle = Oracle(points[:20])
    oracle.insert(points[20:])
    assert_close(pickle.loads(pickle.dumps(oracle)).matrix(neighbors=3), shortest(nearest_hops(points, 3)))
    assert oracle.nearest_many(points).ids.tolist() == list(range(30))
    seen = {}
    oracle.route(0, 1, np.inf, allow_point=lambda id, point: seen.setdefault(id, point).size)
    assert seen and all(point.tolist() == points[id].tolist() for id, point in seen.items())
    oracle.remove(3)
    assert oracle.ids.tolist() == [0, 1, 2, *range(4, 30)]


def test_the_hops_are_the_graph(oracle, points):
    pytest.importorskip("scipy")
    assert_close(dense(oracle.hops(RADIUS)), hops(points))
    assert_close(dense(oracle.hops(neighbors=4)), nearest_hops(points, 4))


def test_the_hops_keep_their_zeros_and_count_a_link_once():
    pytest.importorskip("scipy")
    oracle = Oracle([[0, 0], [0, 0], [np.nan, 0], [2, 0], [9, 0]], allow_holes=True)
    oracle.add_link(0, 3, 1)
    oracle.add_link(3, 4, 5)
    graph = oracle.hops(2, power=2)
    entries = graph.tocoo()
    assert (graph.format, graph.shape) == ("csr", (5, 5))
    assert sorted(zip(entries.row, entries.col, entries.data)) == [
        (0, 1, 0), (0, 3, 1), (1, 0, 0), (1, 3, 4), (3, 0, 4), (3, 1, 4), (3, 4, 5)]
    assert Oracle(np.empty((0, 2))).hops(1).shape == (0, 0)


def test_look_ups_for_many_places(oracle, points):
    places = scatter(40, seed=2) * 1.3
    lengths = np.linalg.norm(places[:, np.newaxis] - points, axis=2)
    nearest, within = oracle.nearest_many(places, 3), oracle.within_many(places, RADIUS, threads=2)
    assert nearest.ids.reshape(40, 3).tolist() == np.argsort(lengths)[:, :3].tolist()
    assert len(within) == 40 and 0 in np.diff(within.starts)
    for found, row in zip(within, lengths, strict=True):
        assert found.ids.tolist() == np.argsort(row)[:np.sum(row <= RADIUS)].tolist()
        assert_close(found.distances, row[found.ids])
    assert nearest[-1].ids.tolist() == oracle.nearest(places[-1], 3).ids.tolist()
    assert len(oracle.within_many([], RADIUS)) == 0
    with pytest.raises(IndexError):
        nearest[40]
    cancellation = fastoracle.Cancellation()
    cancellation.cancel()
    with pytest.raises(CancelledError):
        oracle.within_many(points, 1, cancellation=cancellation)


def test_hop_counts_and_the_nearest_source(oracle, points, expected):
    starts = np.array([3, 100, 200])
    distances, before, counts, sources = oracle.distances_from_nearest(
        starts, RADIUS, return_predecessors=True, return_hops=True, return_sources=True)
    reached = np.isfinite(distances)
    later = reached & (distances > 0)
    assert_close(distances, expected[starts].min(axis=0))
    assert not reached.all()
    assert sources.tolist() == np.where(reached, starts[expected[starts].argmin(axis=0)], NO_PREDECESSOR).tolist()
    assert (counts[later] == counts[before[later]] + 1).all() and (counts[starts] == 0).all()
    assert (counts[~reached] == -1).all() and (before[~later] == NO_PREDECESSOR).all()
    assert oracle.distances_from_nearest(starts, RADIUS, return_sources=True)[1].tolist() == sources.tolist()

    found = oracle.reach(starts, RADIUS)
    assert (found.hops.tolist(), found.sources.tolist()) == (counts[found.ids].tolist(), sources[found.ids].tolist())
    assert oracle.nearest(points[0]).hops.size == 0


def test_hop_counts_from_one_source():
    oracle = Oracle([[0], [1], [2], [9]])
    assert oracle.distances_from(1, 1, return_hops=True)[1].tolist() == [1, 0, 1, -1]
    distances, before, counts = oracle.distances_from([-0.5], 1, return_predecessors=True, return_hops=True)
    assert distances.tolist() == [0.5, 1.5, 2.5, np.inf]
    assert (before.tolist(), counts.tolist()) == ([NO_PREDECESSOR, 0, 1, NO_PREDECESSOR], [1, 2, 3, -1])


def test_a_limit_on_hops(oracle, points):
    costs = hops(points, 0.2) ** 2
    wanted = costs[0]
    for _ in range(2):
        wanted = (wanted[:, np.newaxis] + costs).min(axis=0)
    assert_close(oracle.distances_from(0, 0.2, power=2, max_hops=3), wanted)
    assert oracle.route(0, 1, 2, max_hops=0).reason == "limit"


def test_the_connecting_radius_of_sets(oracle, points):
    left, right = np.flatnonzero(points[:, 0] < 0.1), np.flatnonzero(points[:, 0] > 0.9)
    gap = oracle.connecting_radius_of_sets(left, right)
    for radius, connects in (gap.radius, True), (np.nextafter(gap.radius, 0), False):
        assert np.isfinite(shortest(hops(points, radius))[np.ix_(left, right)]).any() == connects
    assert oracle.hop_length(gap.source, gap.target) == gap.radius


def test_farthest_points(oracle, points):
    distances, picked = shortest(nearest_hops(points, 8)), [5]
    while len(picked) < 10:
        picked.append(distances[picked].min(axis=0).argmax())
    found = oracle.farthest_points(5, 10, neighbors=8)
    assert found.ids.tolist() == picked
    assert_close(found.distances, [np.inf, *(distances[picked[:n], picked[n]].min() for n in range(1, 10))])
