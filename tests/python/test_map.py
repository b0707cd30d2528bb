import pickle

import numpy as np
import pytest
from reference import assert_close, hops, shortest

from fastoracle import NO_ID, NO_PREDECESSOR, Oracle

# From 0 to 2 at radius 1.1, the short way is through 1 and the long way through 3, 4 and 5. Point 6 is far off.
FORK = [[0, 0], [1, -0.25], [2, 0], [0, 1], [1, 1], [2, 1], [6, 0]]
SHORT, LONG = [0, 1, 2], [0, 3, 4, 5, 2]
SHAPES = {
    "ball": [0.5, -0.25, 0.25],
    "box": [[0.4, -1], [0.6, 0.5]],
    "polygon": [[-9, -9], [9, -9], [9, 9], [-9, 9], [np.nan, np.nan], [-1, -0.1], [3, -0.1], [3, 2], [-1, 2]],
}


def stops(oracle, **options):
    return oracle.route(0, 2, 1.1, **options).ids.tolist()


@pytest.mark.parametrize("shape", SHAPES)
def test_an_obstacle_blocks_hops_while_it_is_on_and_not_ignored(shape):
    oracle = Oracle(FORK)
    door = oracle.add_obstacle(**{shape: SHAPES[shape]}, layer=3)
    assert (stops(oracle), stops(oracle, ignore_layers=1 << 3)) == (LONG, SHORT)
    assert stops(pickle.loads(pickle.dumps(oracle))) == LONG
    oracle.switch_obstacle(door, False)
    item = oracle.get_map_item(door)
    assert (stops(oracle), item.kind, item.shape, item.layer, item.is_on) == (SHORT, "obstacle", shape, 3, False)
    np.testing.assert_array_equal(item.numbers, SHAPES[shape])
    oracle.switch_obstacle(door, True)
    assert stops(oracle) == LONG
    oracle.remove_obstacle(door)
    assert (stops(oracle), oracle.map_ids.tolist()) == (SHORT, [])


@pytest.mark.parametrize("cells", [
    [[0, 100, 0], [0, 0, 0]], np.asfortranarray([[0, 256, 0], [0, 0, 0]]), [[0, np.nan, 0], [0, 0, 0]],
    np.ma.array(np.zeros((2, 3), bool), mask=[[0, 1, 0], [0, 0, 0]]),
])
def test_a_grid_is_indexed_as_an_image(cells):
    oracle = Oracle(FORK)
    grid = oracle.add_occupancy_grid(cells, [0.25, -0.5], 0.5)
    route, item = oracle.route(0, 1, 1.1), oracle.get_map_item(grid)
    assert (route.reason, route.failed_end, route.obstacle, stops(oracle)) == ("inside-shape", 1, grid, LONG)
    assert (item.numbers.tolist(), item.cells.tolist()) == ([0.25, -0.5, 0.5], [[0, 1, 0], [0, 0, 0]])


def test_a_zone_costs_by_the_length_and_by_its_layers_weight():
    oracle = Oracle([[0, 0], [1, 0]])
    swamp = oracle.add_zone(5, box=[0.5, -1, 2, 1], layer=1)
    assert_close([oracle.distance(0, 1, 1), oracle.distance(0, 1, 1, layer_weights=[9, 0.5])], [3, 2])
    assert (oracle.get_map_item(swamp).kind, oracle.get_map_item(swamp).factor) == ("zone", 5)
    oracle.remove_zone(swamp)
    assert oracle.distance(0, 1, 1) == 1


def test_a_link_shows_in_the_route():
    oracle = Oracle(FORK)
    link = oracle.add_link(3, 6, 0.5)
    route, item = oracle.route(0, 6, 1), oracle.get_map_item(link)
    assert (route.cost, route.links.tolist(), route.reason, route.failed_end) == (1.5, [NO_ID, link], None, None)
    assert (item.kind, item.source, item.target, item.cost, item.shape) == ("link", 3, 6, 0.5, None)
    assert oracle.route(0, 6, 1, limit=1).reason == "limit" and oracle.route(0, 6, 1, avoid=6).reason == "switched-off"
    assert oracle.distances_to([7.0, 0.0], 1)[0] == 2.5
    oracle.switch_link(link, False)
    assert (oracle.route(0, 6, 1).reason, oracle.map_ids.tolist()) == ("cut-off", [link])
    oracle.remove_link(link)
    assert oracle.map_ids.tolist() == []


def test_distances_to_a_target_follow_one_way_links(oracle, points):
    weights = hops(points)
    for source, target in np.random.default_rng(5).integers(300, size=(40, 2)):
        oracle.add_link(source, target, 0.01)
        weights[source, target] = min(weights[source, target], 0.01)
    wanted = shortest(weights)
    assert not np.allclose(wanted[3], wanted[:, 3])
    assert_close(oracle.distances_to(3, 0.09), wanted[:, 3])
    distances, after = oracle.distances_to_nearest({3, 9}, 0.09, return_next_stops=True)
    assert_close(distances, wanted[:, [3, 9]].min(axis=1))
    (moving,) = np.nonzero(after != NO_PREDECESSOR)
    assert len(moving) == np.isfinite(distances).sum() - 2
    assert_close(weights[moving, after[moving]] + distances[after[moving]], distances[moving])
    with pytest.raises(ValueError, match="distances_to_nearest"):
        oracle.distances_to([3, 9], 0.09)


@pytest.mark.parametrize("error, words, call", [
    (TypeError, "exactly one", lambda o: o.add_obstacle()),
    (TypeError, "exactly one", lambda o: o.add_zone(2, ball=[0, 0, 1], box=[0, 0, 1, 1])),
    (ValueError, "'ball' has shape", lambda o: o.add_obstacle(ball=[0, 0])),
    (ValueError, "'box' has shape", lambda o: o.add_obstacle(box=[[0], [0], [1], [1]])),
    (ValueError, "'polygon' has shape", lambda o: o.add_obstacle(polygon=np.ones((2, 3)))),
    (ValueError, "(?i)box", lambda o: o.add_obstacle(box=[1, 1, 0, 0])),
    (ValueError, "factor", lambda o: o.add_zone(0.5, ball=[0, 0, 1])),
    (ValueError, "layer", lambda o: o.add_link(0, 1, 1, layer=32)),
    (ValueError, "cost", lambda o: o.add_link(0, 1, -1)),
    (ValueError, "one id", lambda o: o.add_link([0, 1], 1, 1)),
    (TypeError, "not booleans", lambda o: o.switch_link(False, 0)),
    (ValueError, "7", lambda o: o.remove_zone(7)),
    (ValueError, "2 or 3 axes", lambda o: o.add_occupancy_grid([1, 0], [0], 1)),
    (ValueError, "'low' has shape", lambda o: o.add_occupancy_grid([[1]], [0], 1)),
    (ValueError, "'layer_weights' has shape", lambda o: o.distance(0, 1, 1, layer_weights=2)),
])
def test_a_bad_item_is_named_and_changes_nothing(oracle, error, words, call):
    before = oracle.to_bytes()
    with pytest.raises(error, match=words):
        call(oracle)
    assert oracle.to_bytes() == before
