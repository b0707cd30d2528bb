from concurrent.futures import CancelledError

import numpy as np
import pytest
from reference import RADIUS, assert_close, hops, scatter, scipy_dijkstra, shortest

import fastoracle
from fastoracle import Oracle


@pytest.fixture
def far(expected):
    """The ends of the longest route."""
    return tuple(map(int, np.unravel_index(np.argmax(np.where(np.isinf(expected), 0, expected)), expected.shape)))


def test_distances_match_the_reference(oracle, expected):
    pairs = np.random.default_rng(2).integers(300, size=(200, 2))
    wanted = expected[pairs[:, 0], pairs[:, 1]]
    assert np.isinf(wanted).any() and np.isfinite(wanted).any()
    assert_close(oracle.distances(pairs, RADIUS), wanted)
    assert_close([oracle.distance(a, b, RADIUS) for a, b in pairs], wanted)
    assert type(oracle.distance(0, 1, RADIUS)) is float
    assert oracle.distances([], RADIUS).shape == (0,)


@pytest.mark.parametrize("method", ["auto", "corridor", "astar", "dijkstra", "wang-xue", "paper"])
def test_each_method_finds_the_route(oracle, points, expected, far, method):
    route = oracle.route(*far, RADIUS, method=method)
    assert route and (route.status, route.proof) == ("found", "proven")
    assert (route.ids[0], route.ids[-1]) == far
    assert_close(hops(points)[route.ids[:-1], route.ids[1:]].sum(), expected[far])
    assert_close([route.length, route.cost, route.lower_bound], [expected[far]] * 3)


def test_a_result_outlives_the_next_query_and_its_oracle(oracle, far):
    route = oracle.route(*far, RADIUS)
    before = route.ids.tolist()
    oracle.route(*far[::-1], RADIUS)
    oracle.close()
    assert route.ids.tolist() == before and route.ids.flags.writeable


def test_no_route_says_what_would_help():
    oracle = Oracle([[0], [1], [4], [5]])
    route = oracle.route(0, 3, 1)
    assert not route and (route.status, route.length, route.ids.size) == ("unreachable", np.inf, 0)
    assert oracle.route(0, 3, 1, partial=True).ids.tolist() == [0, 1]
    assert oracle.connecting_radius(0, 3) == fastoracle.Gap(3, 1, 2, False)
    assert Oracle([[0.3], [0.4]]).connecting_radius(0, 1, 0.1).misses_by_rounding


@pytest.mark.parametrize("sources", [None, 7, [7], [9, 3, 9]])
def test_a_matrix_is_shaped_as_scipy_shapes_it(oracle, points, sources):
    wanted, wanted_before = scipy_dijkstra(hops(points), indices=sources, return_predecessors=True)
    distances, before = oracle.matrix(sources, radius=RADIUS, return_predecessors=True)
    assert_close(distances, wanted)
    assert_close(oracle.matrix(sources, None, RADIUS), wanted)
    np.testing.assert_array_equal(before, wanted_before, strict=True)


def test_a_matrix_takes_chosen_targets(oracle, expected):
    assert_close(oracle.matrix([1, 2, 3], [5, 4], RADIUS), expected[np.ix_([1, 2, 3], [5, 4])])
    assert_close(oracle.matrix(None, 5, RADIUS), expected[:, 5])
    assert oracle.matrix([], None, RADIUS).shape == (0, 300)


def test_arrays_by_id_keep_a_place_for_free_ids(oracle, points):
    oracle.remove([0, 17, 299])
    weights = hops(points)
    weights[[0, 17, 299], :] = weights[:, [0, 17, 299]] = np.inf
    wanted, wanted_before = scipy_dijkstra(weights, return_predecessors=True)
    wanted[[0, 17, 299], [0, 17, 299]] = np.inf
    distances, before = oracle.matrix(radius=RADIUS, return_predecessors=True)
    assert_close(distances, wanted)
    np.testing.assert_array_equal(before, wanted_before)
    assert_close(oracle.matrix([5, 4], radius=RADIUS), wanted[[5, 4]])
    assert_close(oracle.distances_from(5, RADIUS), wanted[5])


def test_a_matrix_drops_into_scikit_learn():
    manifold, decomposition = pytest.importorskip("sklearn.manifold"), pytest.importorskip("sklearn.decomposition")
    points = scatter(200, 3) * [3, 1, 0.1]
    wanted = manifold.Isomap(n_neighbors=None, radius=0.5, eigen_solver="dense").fit_transform(points)
    kernel = -0.5 * Oracle(points).matrix(radius=0.5) ** 2
    actual = decomposition.KernelPCA(2, kernel="precomputed", eigen_solver="dense").fit_transform(kernel)
    np.testing.assert_allclose(actual, wanted, atol=1e-9)


def test_distances_from_one_source(oracle, points, far):
    wanted, wanted_before = scipy_dijkstra(hops(points), indices=far[0], return_predecessors=True)
    distances, before = oracle.distances_from(far[0], RADIUS, return_predecessors=True)
    assert_close(distances, wanted)
    np.testing.assert_array_equal(before, wanted_before, strict=True)
    assert_close(oracle.distances_from(points[far[0]], RADIUS), wanted)


def test_reach_and_the_nearest_of_several(oracle, points, expected):
    nearest = expected[[3, 4]].min(axis=0)
    found = oracle.reach([3, 4], RADIUS, limit=0.3)
    ids, distances, before = found.ids, found.distances, found.predecessors
    assert ids[2:].tolist() == np.argsort(nearest)[2:(nearest <= 0.3).sum()].tolist() != []
    assert_close(distances, nearest[ids])
    assert before[:2].tolist() == [fastoracle.NO_PREDECESSOR] * 2
    assert_close(nearest[before[2:]] + hops(points)[before[2:], ids[2:]], distances[2:])
    assert_close(oracle.route_nearest([3, 4], range(10, 40), RADIUS).length, nearest[10:40].min())


@pytest.mark.parametrize("scale", [1, 100])
@pytest.mark.parametrize("power", [1, 2, 2.5])
def test_a_hop_costs_a_power_of_its_length(points, scale, power):
    oracle, radius = Oracle(scale * points), scale * 0.2
    lengths = hops(scale * points, radius)
    wanted = shortest(lengths ** power)
    assert_close(oracle.matrix(radius=radius, power=power), wanted)
    assert_close(oracle.distances_from(3, radius, power=power), wanted[3])
    route = oracle.route(3, 7, radius, power=power)
    assert_close([route.cost, route.length], [wanted[3, 7], lengths[route.ids[:-1], route.ids[1:]].sum()])


def test_pieces_match_scipy(oracle, points):
    csgraph = pytest.importorskip("scipy.sparse.csgraph")
    wanted_count, wanted = csgraph.connected_components(np.isfinite(hops(points)))
    count, labels = oracle.pieces(RADIUS)
    assert (count, labels.tolist()) == (wanted_count, wanted.tolist())


def test_what_the_index_knows(oracle, points):
    offsets = points - [0.5, 0.4]
    lengths = np.hypot(*offsets.T)
    found = oracle.nearest([0.5, 0.4], 5)
    ids, distances = found.ids, found.distances
    assert found.predecessors.size == 0
    assert ids.tolist() == np.argsort(lengths)[:5].tolist()
    assert_close(distances, lengths[ids])
    assert sorted(oracle.within([0.5, 0.4], 0.2).ids) == np.flatnonzero(lengths <= 0.2).tolist()
    for axes in (None, np.asfortranarray([[0.6, 0.8], [-0.8, 0.6]])):
        inside = (abs(offsets if axes is None else offsets @ axes.T) <= [0.3, 0.1]).all(axis=1)
        assert oracle.in_box([0.5, 0.4], [0.3, 0.1], axes).tolist() == np.flatnonzero(inside).tolist()
    assert_close(oracle.hop_length([0.5, 0.4], 9), lengths[9])


def test_the_sphere():
    oracle = Oracle([[0, 0], [0, 90], [90, 0]], sphere_radius=fastoracle.EARTH_RADIUS_KM)
    assert oracle.distance(0, 2, 11_000) == pytest.approx(np.pi / 2 * 6371.0088)
    assert oracle.sphere_radius == 6371.0088


# A straight way 0, 1, 2, 3 in hops of 2, and a way over 4 in two hops of 13 ** 0.5.
FORK = [[0, 0], [2, 0], [4, 0], [6, 0], [3, 2]]


@pytest.mark.parametrize("radius, options, stops", [
    (3.7, {}, [0, 1, 2, 3]),
    (3.7, {"limit": None, "avoid": [], "keep_out_boxes": []}, [0, 1, 2, 3]),
    (3.7, {"fewest_hops": True}, [0, 4, 3]),
    (3.7, {"hop_cost": 2}, [0, 4, 3]),
    (3.7, {"via": 4}, [0, 4, 3]),
    (3.7, {"avoid": {1, 2}}, [0, 4, 3]),
    (3.7, {"keep_out_spheres": [[3, 0, 0.1], [1, 0, 0.1], [5, 0, 0.1]]}, [0, 4, 3]),
    (3.7, {"keep_out_spheres": [3, -0.5, 0.1], "clearance": 1}, [0, 4, 3]),
    (3.7, {"keep_out_boxes": [[[1, -1], [5, 0.1]]]}, [0, 4, 3]),
    (3.7, {"keep_out_boxes": [[9, 9, 10, 10], [1, -1, 5, 0.1]]}, [0, 4, 3]),
    (3.7, {"allow_hop": lambda a, b, p, q: 4 in (a, b)}, [0, 4, 3]),
    (3.7, {"limit": 5.9}, []),
    (2, {"first_hop_range": 3}, [0, 3]),
    (2, {"method": "paper", "paper_constant": 2}, [0, 1, 2, 3]),
])
def test_each_option_reaches_the_library(radius, options, stops):
    assert Oracle(FORK).route(0, 3, radius, **options).ids.tolist() == stops


def test_what_is_stored_with_points():
    oracle = Oracle(FORK)
    oracle.set_categories([1, 2], 1 << 31)
    assert oracle.route(0, 3, 3.7, avoid_categories=1 << 31).ids.tolist() == [0, 4, 3]
    oracle.set_costs([1, 2], [0.25, 0.5])
    route = oracle.route(0, 3, 3.7)
    assert (route.length, route.cost) == (6, 6.75)
    oracle.set_ranges(0, 3)
    assert oracle.route(0, 3, 2).ids.tolist() == [0, 3]


def test_ends_may_lie_anywhere():
    assert Oracle(FORK).route([-1, 0], (7, 0), 2).ids.tolist() == [fastoracle.NO_ID, 0, 1, 2, 3, fastoracle.NO_ID]


def test_a_tolerance_comes_with_its_proof():
    oracle = Oracle(scatter(20_000))
    routes = [oracle.route(0, target, 0.012, tolerance=0.2) for target in range(1, 20)]
    for target, route in enumerate(routes, 1):
        best = oracle.distance(0, target, 0.012)
        assert route.lower_bound - 1e-12 <= best <= route.length + 1e-12 <= 1.2 * route.lower_bound + 2e-12
    assert any(route.lower_bound < 0.999 * route.length for route in routes)


def test_the_veto_sees_the_points_and_may_keep_them(oracle, points, far):
    asked = []
    oracle.route(*far, RADIUS, allow_hop=lambda *hop: asked.append(hop) or True)
    assert asked
    for a, b, p, q in asked:
        assert (p.tolist(), q.tolist()) == (points[a].tolist(), points[b].tolist())


def test_a_route_pauses_and_keeps_its_veto(oracle, points):
    weights = hops(points, 0.15)
    weights[:, 1::7] = np.inf
    with oracle.create_searcher() as searcher:
        slices = [searcher.route(0, 2, 0.15, budget=1, allow_hop=lambda a, b, p, q: b % 7 != 1)]
        with pytest.raises(ValueError, match="budget"):
            searcher.resume(-1)
        assert searcher.hop_length(0, 0) == 0
        while slices[-1].status == "paused":
            slices.append(searcher.resume(1))
        assert len(slices) > 2
        assert_close(slices[-1].length, shortest(weights)[0, 2])
        with pytest.raises(RuntimeError, match="no paused query"):
            searcher.resume()


def test_a_paused_route_notices_changes(oracle, far):
    searcher = oracle.create_searcher()
    assert searcher.route(*far, RADIUS, budget=1).status == "paused"
    oracle.remove(far[1])
    assert searcher.resume().proof == "stale"


def test_a_searcher_tells_its_work(oracle, far):
    searcher = oracle.create_searcher()
    stops = len(searcher.route(*far, RADIUS, method="dijkstra").ids)
    work = searcher.statistics
    assert work.method == "dijkstra" and work.passes >= 1
    assert stops <= work.points_scanned < work.hops_tested


def test_progress_reports_and_cancels():
    oracle, fractions = Oracle(scatter(3000)), []
    oracle.matrix(range(500), radius=0.05, progress=fractions.append, threads=1)
    assert fractions == sorted(fractions) and 0 < fractions[-1] <= 1
    with pytest.raises(CancelledError):
        oracle.matrix(range(500), radius=0.05, progress=lambda fraction: False, threads=1)


@pytest.mark.parametrize("callback", ["progress", "allow_hop"])
def test_an_exception_in_a_callback_comes_out_of_the_call(callback):
    oracle, calls = Oracle(scatter(3000)), []

    def fail(*arguments):
        calls.append(arguments)
        raise KeyError("mine")

    before = oracle.distance(0, 1, 0.05)
    with pytest.raises(KeyError, match="mine"):
        oracle.matrix(radius=0.05, **{callback: fail})
    assert len(calls) == 1 and oracle.distance(0, 1, 0.05) == before


def test_a_callback_may_ask_another_oracle_but_not_its_own():
    oracle, walls = Oracle(FORK), Oracle([[2, 0], [4, 0]])

    def is_clear(a, b, p, q):
        return not walls.route(q, 0, 2, first_hop_range=0.1, allow_hop=lambda *hop: True)

    assert oracle.route(0, 3, 3.7, allow_hop=is_clear).ids.tolist() == [0, 4, 3]
    with pytest.raises(RuntimeError, match="callback"):
        oracle.route(0, 3, 3.7, allow_hop=lambda *hop: oracle.distance(0, 1, 2))
