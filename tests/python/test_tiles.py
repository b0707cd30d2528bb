"""Grids that change, single hops, smoothing, snapping and filling."""
import pickle
from concurrent.futures import CancelledError

import numpy as np
import pytest
from reference import RADIUS, assert_close, hops

from fastoracle import EARTH_RADIUS_KM, NO_ID, Oracle

ROW = [[0.5, 0.5], [1.5, 0.5], [2.5, 0.5]]


def walled():
    """No points yet, and a wall at x = 5 with a gap from y = 7 to 8."""
    oracle = Oracle(np.empty((0, 2)))
    oracle.add_obstacle(box=[[4.5, -1], [5.5, 7]])
    oracle.add_obstacle(box=[[4.5, 8], [5.5, 11]])
    return oracle


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int8, np.int64, np.float32])
def test_a_block_of_cells_goes_where_numpy_puts_it(dtype):
    random, oracle = np.random.default_rng(1), Oracle([[0, 0, 0]])
    for shape, low, size in [((5, 7), (3, 1), (2, 4)), ((3, 4, 5), (2, 1, 0), (2, 3, 1))]:
        cells, block = random.random(shape) < 0.5, (random.random(size) < 0.5).astype(dtype, order="F")
        grid = oracle.add_occupancy_grid(cells, [0] * len(shape), 1)
        oracle.set_cells(grid, low, block)
        cells[tuple(slice(first, first + count) for first, count in zip(low[::-1], size))] = block
        np.testing.assert_array_equal(oracle.get_map_item(grid).cells, cells)


@pytest.mark.parametrize("rock", [1, True, 256, 0.5, np.nan, [[-1]], np.ma.array([[0]], mask=True)])
def test_one_cell_is_filled_and_dug(rock):
    oracle = Oracle(ROW)
    grid = oracle.add_occupancy_grid(np.zeros((2, 3)), [0, 0], 1)
    oracle.set_cells(grid, (1, 0), rock)
    assert not oracle.route(0, 2, 1)
    oracle.set_cells(grid, (1, 0), 0)
    assert oracle.distance(0, 2, 1) == 2


def test_a_cost_grid_prices_each_cell():
    oracle = Oracle(ROW)
    grid = oracle.add_cost_grid([[1, 3, 5], [9, 9, 9]], [0, 0], 1, layer=2)
    assert_close([oracle.distance(0, 2, 1), oracle.distance(0, 2, 1, ignore_layers=4)], [6, 2])
    oracle.set_cells(grid, (1, 0), [[1.5, 2]])
    oracle.set_cells(grid, (0, 1), np.uint8(7))
    assert_close(oracle.distance(0, 2, 1), 3)
    item = pickle.loads(pickle.dumps(oracle)).get_map_item(grid)
    assert (item.kind, item.shape, item.factor, item.numbers.tolist()) == ("zone", "grid", None, [0, 0, 1])
    assert item.cells.tolist() == [[1, 1.5, 2], [7, 9, 9]]
    oracle.remove_zone(grid)
    assert oracle.distance(0, 2, 1) == 2


def test_hop_costs_take_ids_or_places_on_either_side(oracle, points):
    wanted = hops(points, 0.4)
    sources, targets = np.random.default_rng(1).integers(len(points), size=(2, 500))
    for starts in (sources, sources.tolist(), points[sources], points[sources].tolist()):
        for ends in (targets, points[targets]):
            assert_close(oracle.hop_costs(starts, ends, 0.4), wanted[sources, targets])
    for one in (7, np.int32(7), [7], points[7], tuple(points[7]), points[7:8]):
        assert_close(oracle.hop_costs(one, targets, 0.4), wanted[7, targets])
        assert_close(oracle.hop_costs(sources, one, 0.4), wanted[sources, 7])
        assert oracle.hop_costs(one, [], 0.4).shape == oracle.hop_costs([], one, 0.4).shape == (0,)
    assert_close(oracle.hop_costs([0, 1], [2, 3], np.inf, power=2), hops(points, np.inf)[[0, 1], [2, 3]] ** 2)
    assert_close(oracle.hop_costs([0.0, 0.0], [3.0, 4.0], np.inf), 5)


def test_hop_costs_match_named_places_to_the_axes():
    pd = pytest.importorskip("pandas")
    oracle = Oracle(pd.DataFrame({"x": [0, 3], "y": [0, 4]}))
    assert oracle.hop_costs(pd.Series({"y": 4, "x": 3}), pd.Series([0, 1]), 9).tolist() == [5, 0]
    assert oracle.hop_costs(pd.DataFrame({"y": [4, 0], "x": [3, 0]}), 1, 9).tolist() == [0, 5]


def test_hop_costs_check_a_route(oracle):
    route = max((oracle.route(0, target, RADIUS) for target in range(20)), key=lambda route: len(route.ids))
    assert_close(oracle.hop_costs(route.ids[:-1], route.ids[1:], RADIUS).sum(), route.cost)
    oracle.add_obstacle(ball=[*route.points[1:3].mean(axis=0), 1e-6])
    assert np.flatnonzero(oracle.hop_costs(route.points[:-1], route.points[1:], RADIUS) == np.inf).tolist() == [1]


def test_a_filled_map_gives_a_smooth_route_through_its_gap():
    oracle = walled()
    ids = oracle.fill([0, 0], [10, 10], 1, clearance=0.3)
    assert ids.tolist() == oracle.ids.tolist() and 100 < len(ids) < 400
    plain, smooth = (oracle.route([1, 1], [9, 1], 2, clearance=0.3, smooth=smooth) for smooth in (False, True))
    assert 2 * np.hypot(3.5, 6.3) + 1 < smooth.length <= plain.length and len(smooth.ids) < len(plain.ids)
    assert_close(oracle.hop_costs(smooth.points[:-1], smooth.points[1:], np.inf, clearance=0.3).sum(), smooth.cost)
    assert not oracle.route([1, 1], [9, 1], 2, clearance=0.6)


def test_the_earth_is_filled_with_the_latitude_first():
    oracle = Oracle(np.empty((0, 2)), sphere_radius=EARTH_RADIUS_KM)
    points = oracle.get_point(oracle.fill([10, 100], [20, 110], 100))
    assert len(points) > 100 and (np.abs(points - [15, 105]) <= 5 + 1e-9).all()


def test_a_cancelled_fill_adds_nothing():
    oracle = walled()
    with pytest.raises(CancelledError):
        oracle.fill([0, 0], [10, 10], 0.005, progress=lambda fraction: False)
    assert len(oracle) == 0


def test_a_stuck_end_snaps_to_the_nearest_free_point():
    oracle = Oracle(ROW)
    oracle.add_obstacle(ball=[0, 0.5, 0.2])
    assert oracle.route([0, 0.5], [3, 0.5], 1, snap=0.4).reason == "inside-shape"
    route = oracle.route([0, 0.5], [3, 0.5], 1, snap=2.0)
    assert (route.ids.tolist(), route.points.tolist()) == ([0, 1, 2, NO_ID], [*ROW, [3, 0.5]])


@pytest.mark.parametrize("error, words, call", [
    (ValueError, "grid", lambda o: o.set_cells(0, (2, 0), [[1, 1]])),
    (ValueError, "grid", lambda o: o.set_cells(0, (-1, 0), 1)),
    (ValueError, "2 axes", lambda o: o.set_cells(0, (0, 0, 0), [[1]])),
    (ValueError, "2 axes", lambda o: o.set_cells(0, (0, 0), [1, 1])),
    (ValueError, "whole", lambda o: o.set_cells(0, (0.5, 0), 1)),
    (ValueError, "7", lambda o: o.set_cells(7, (0, 0), 1)),
    (ValueError, "0.5", lambda o: o.set_cells(1, (0, 0), [[2, 0.5]])),
    (ValueError, "NaN", lambda o: o.set_cells(1, (0, 0), np.nan)),
    (ValueError, "NaN", lambda o: o.add_cost_grid(np.ma.array([[2]], mask=True), [0, 0], 1)),
    (ValueError, "2 or 3 axes", lambda o: o.add_cost_grid([2], [0], 1)),
    (ValueError, "spacing", lambda o: o.fill([0, 0], [1, 1], 1e-6)),
    (ValueError, "spacing", lambda o: o.fill([0, 0], [1, 1], np.nan)),
    (ValueError, "'high'", lambda o: o.fill([0, 0], [1], 1)),
    (ValueError, "(?i)snap", lambda o: o.route([0, 0], 1, 1, snap=-1)),
    (ValueError, "as many", lambda o: o.hop_costs([0, 1], [0, 1, 2], 1)),
    (ValueError, "integer ids", lambda o: o.hop_costs([0.0, 1.0, 2.0], 0, 1)),
    (ValueError, "could be ids", lambda o: o.hop_costs((0, 0), (2, 1), 9)),
    (ValueError, "could be ids", lambda o: o.hop_costs([0, 0], [2.5, 1], 9)),
    (ValueError, "could be ids", lambda o: o.hop_costs([0.5, 0], [2, 1], 9)),
    (ValueError, "3", lambda o: o.hop_costs([0, 3], 0, 1)),
    (TypeError, "booleans", lambda o: o.hop_costs([True, False], 0, 1)),
])
def test_bad_input_is_named_and_changes_nothing(error, words, call):
    oracle = Oracle(ROW)
    oracle.add_occupancy_grid(np.zeros((2, 3)), [0, 0], 1)
    oracle.add_cost_grid(np.ones((2, 3)), [0, 0], 1)
    before = oracle.to_bytes()
    with pytest.raises(error, match=words):
        call(oracle)
    assert oracle.to_bytes() == before
