"""Work in frames: distances in slices, a veto that changes its mind, reserved memory, and giving way."""
import gc
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait

import numpy as np
import pytest
from reference import RADIUS, assert_close, scatter

from fastoracle import Cancellation, Oracle

# From 0 to 2 at radius 1.1, the short way is through 1 and the long way, of length 4, through 3, 4 and 5.
FORK = [[0, 0], [1, -0.25], [2, 0], [0, 1], [1, 1], [2, 1]]


@pytest.mark.parametrize("query, end, stops", [
    ("distances_from", [0.5, 0.5], "return_predecessors"),
    ("distances_to", [0.5, 0.5], "return_next_stops"),
    ("distances_to_nearest", [1, 2, 3], "return_next_stops"),
])
def test_distances_in_slices_equal_those_of_one_call(oracle, query, end, stops):
    def options():
        return {"allow_hop": lambda source, target, *_: source % 5 != 3 or source < target, "avoid": [7, 8]}

    distances, neighbours = getattr(oracle, query)(end, RADIUS, **options(), **{stops: True})
    searcher = oracle.create_searcher()
    getattr(searcher, f"start_{query}")(end, RADIUS, **options())
    gc.collect()
    assert searcher.resume_distances(1) is None
    with pytest.raises(ValueError, match="budget"):
        searcher.resume_distances(-1)
    with pytest.raises(RuntimeError, match="paused"):
        searcher.resume()
    while (field := searcher.resume_distances(5)) is None:
        searcher.hop_length(0, 1)
    assert_close(field.distances, distances)
    assert field.proof == "proven" and np.array_equal(field.stops, neighbours)
    with pytest.raises(RuntimeError, match="no started distances"):
        searcher.resume_distances()


def test_started_distances_go_stale_are_cancelled_and_are_abandoned():
    oracle = Oracle(FORK)
    searcher, cancellation = oracle.create_searcher(), Cancellation()
    searcher.start_distances_from(0, 1)
    oracle.insert([9, 9])
    field = searcher.resume_distances()
    assert field.proof == "stale" and len(field.distances) == len(FORK)
    searcher.start_distances_from(0, 1, cancellation=cancellation)
    cancellation.cancel()
    with pytest.raises(CancelledError):
        searcher.resume_distances()
    for abandon in (lambda: searcher.distance(0, 2, 1), lambda: searcher.reserve(0)):
        searcher.start_distances_from(0, 1)
        abandon()
        with pytest.raises(RuntimeError, match="no started distances"):
            searcher.resume_distances()


def test_a_paused_search_asks_its_veto_again_once_it_forgets():
    searcher, closed = Oracle(FORK).create_searcher(), set()
    assert searcher.route(0, 2, 1.1, budget=1, allow_hop=lambda _, to, *__: to not in closed).status == "paused"
    closed.add(1)
    searcher.forget_verdicts()
    route = searcher.resume()
    assert route.proof == "stale" or (route.proof, route.length) == ("valid", 4)
    searcher.start_distances_from(0, 1.1, allow_hop=lambda _, to, *__: to not in closed)
    searcher.forget_verdicts()
    field = searcher.resume_distances()
    assert field.proof == "stale" and field.distances[2] == 4


def test_a_route_to_the_nearest_starts_anywhere_and_goes_on_after_a_pause(oracle):
    def options():
        return {"allow_hop": lambda source, target, *_: source % 5 != 3 or source < target}

    searcher, targets = oracle.create_searcher(), oracle.within([1, 1], 0.15).ids
    for source in ([0.3, 0.3], oracle.nearest([0.3, 0.3]).ids[0]):
        wanted = min(oracle.distance(source, target, 0.15, **options()) for target in targets)
        route = searcher.route_to_nearest(source, targets, 0.15, budget=1, **options())
        assert route.status == "paused"
        gc.collect()
        assert searcher.resume().length == pytest.approx(wanted, rel=1e-12) != np.inf


def test_a_searcher_reserves_memory_and_gives_it_back(oracle):
    searcher = oracle.create_searcher()
    bare = oracle.bytes_in_use
    searcher.reserve(1 << 20)
    assert oracle.bytes_in_use >= bare + (1 << 20)
    searcher.reserve(0)
    assert oracle.bytes_in_use == bare
    with pytest.raises(ValueError, match="'bytes' is -1"):
        searcher.reserve(-1)


def test_a_prepare_that_gives_way_lets_a_change_and_closing_through():
    oracle = Oracle(scatter(50_000))

    def is_done_while_preparing(change):
        tasks, done = [], []

        def report(_):
            tasks[:] = tasks or [pool.submit(change)]
            done[:] = wait(tasks, timeout=0.05).done

        with ThreadPoolExecutor(1) as pool:
            oracle.prepare(0.01, give_way=True, progress=report)
        return done and done[0].exception() is None

    assert is_done_while_preparing(lambda: oracle.add_obstacle(ball=[0.5, 0.5, 0.1]))
    with pytest.raises(ValueError, match="closed"):
        is_done_while_preparing(oracle.close)
