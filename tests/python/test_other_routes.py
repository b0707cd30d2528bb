"""A tank, alternatives, disjoint routes and the spanning radius, against the definitions and networkx."""
import numpy as np
import pytest
from reference import assert_close, hops, scatter, shortest

from fastoracle import NO_ID, Oracle

RADIUS = 0.2
POINTS = scatter(80)
LENGTHS = hops(POINTS, RADIUS)
DISTANCES = shortest(LENGTHS)
SOURCE, TARGET = np.argmin(POINTS.sum(axis=1)), np.argmax(POINTS.sum(axis=1))
# A row of points, and a station at a dead end beside its middle.
SPUR = [[0, 0], [2, 0], [4, 0], [6, 0], [8, 0], [4, 1]]


def test_a_detour_to_a_station_shows_the_fuel_left():
    oracle = Oracle(SPUR)
    route = oracle.route(0, 4, 2, tank=5, refill={5})
    assert (route.ids.tolist(), route.fuel.tolist(), route.cost) == ([0, 1, 2, 5, 2, 3, 4], [5, 3, 1, 0, 4, 2, 0], 10)
    assert (oracle.route(0, 4, 2, tank=4.9, refill=5).reason, oracle.route(0, 4, 2).fuel.size) == ("tank", 0)
    assert [oracle.least_tank(0, 4, radius, refill=refill) for radius, refill in [(2, [5]), (2, []), (1, [5])]] == [
        5, 8, np.inf]


def test_a_tank_gives_the_best_chain_of_stations():
    oracle, stations = Oracle(POINTS), np.arange(0, len(POINTS), 4)
    least = oracle.least_tank(SOURCE, TARGET, RADIUS, refill=stations)
    stops = [SOURCE, TARGET, *stations]
    legs = DISTANCES[np.ix_(stops, stops)]
    for tank in (0.99 * least, 1.01 * least, 1.5 * least):
        wanted = shortest(np.where(legs <= tank, legs, np.inf))[0, 1]
        assert np.isfinite(wanted) == (tank > least)
        assert_close(oracle.distance(SOURCE, TARGET, RADIUS, tank=tank, refill=stations), wanted)


def test_alternatives_go_through_the_cheapest_points_that_are_apart():
    oracle = Oracle(POINTS)
    routes = oracle.alternatives(SOURCE, TARGET, RADIUS, count=3, apart=0.15)
    assert len(routes) == 3 and routes[0].ids.tolist() == oracle.route(SOURCE, TARGET, RADIUS).ids.tolist()
    for count, route in enumerate(routes[1:], 1):
        earlier = np.concatenate([before.ids for before in routes[:count]])
        apart = route.ids[hops(POINTS, np.inf)[np.ix_(route.ids, earlier)].min(axis=1) >= 0.15]
        assert np.isclose(DISTANCES[SOURCE, apart] + DISTANCES[apart, TARGET], route.cost).any()
        assert route.cost >= routes[count - 1].cost and route.points.tolist() == POINTS[route.ids].tolist()
    assert len(oracle.alternatives(SOURCE, TARGET, RADIUS, apart=0.15, limit=routes[1].cost + 1e-9)) == 2
    by_default, by_tenth = (
        [route.cost for route in oracle.alternatives(SOURCE, TARGET, RADIUS, apart=apart)]
        for apart in (None, routes[0].length / 10))
    assert by_default == by_tenth


def test_disjoint_routes_are_a_flow_of_the_least_cost():
    networkx = pytest.importorskip("networkx")
    source, target = Oracle(POINTS).nearest_many([[0.2, 0.3], [0.7, 0.7]]).ids.tolist()
    graph = networkx.DiGraph()
    graph.add_edges_from((((id, "in"), (id, "out")) for id in range(len(POINTS))), capacity=1)
    for start, end in np.argwhere(np.isfinite(LENGTHS) & (LENGTHS > 0)).tolist():
        graph.add_edge((start, "out"), (end, "in"), capacity=1, weight=round(1e9 * LENGTHS[start, end]))
    flow = networkx.max_flow_min_cost(graph, (source, "out"), (target, "in"))
    routes = Oracle(POINTS).disjoint_routes(source, target, RADIUS, count=None)
    relays = np.concatenate([route.ids[1:-1] for route in routes])
    assert len(routes) == sum(flow[source, "out"].values()) > 2 and len(set(relays)) == len(relays)
    assert sum(route.cost for route in routes) == pytest.approx(networkx.cost_of_flow(graph, flow) / 1e9)
    assert len(Oracle(POINTS).disjoint_routes(source, target, RADIUS)) == 2


@pytest.mark.parametrize("call", [Oracle.alternatives, Oracle.disjoint_routes])
def test_a_list_of_routes_has_free_ends_or_is_empty(call):
    oracle = Oracle([[3, 4], [3, -4.1]])
    routes = call(oracle, [0, 0], [6, 0], 5.5)
    assert [route.ids.tolist() for route in routes] == [[NO_ID, 0, NO_ID], [NO_ID, 1, NO_ID]] and all(routes)
    assert routes[1].points.tolist() == [[0, 0], [3, -4.1], [6, 0]] and call(oracle, 0, 1, 1) == []


def test_the_spanning_radius_is_the_least_at_which_a_piece_holds_the_share():
    def largest_share(radius):
        return np.isfinite(shortest(hops(POINTS, radius))).sum(axis=1).max() / len(POINTS)

    oracle, shares = Oracle(POINTS), [0.95, 0.5, 1]
    radii = oracle.spanning_radius(shares)
    for share, radius in zip(shares, radii):
        assert largest_share(np.nextafter(radius, 0)) < share <= largest_share(radius)
    assert [oracle.spanning_radius(share=0.95), oracle.spanning_radius()] == radii[::2].tolist()


@pytest.mark.parametrize("words, call", [
    ("(?i)tank", lambda o: o.route(0, 4, 2, tank=-1)),
    ("(?i)refill", lambda o: o.route(0, 4, 2, tank=5, refill=[6])),
    ("(?i)tank", lambda o: o.matrix(radius=2, tank=5)),
    ("count", lambda o: o.alternatives(0, 4, 2, count=0)),
    ("apart", lambda o: o.alternatives(0, 4, 2, apart=-1)),
    ("count", lambda o: o.disjoint_routes(0, 4, 2, count=0)),
    ("share", lambda o: o.spanning_radius(95)),
])
def test_bad_input_is_named(words, call):
    with pytest.raises(ValueError, match=words):
        call(Oracle(SPUR))
