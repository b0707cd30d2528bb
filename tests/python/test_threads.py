import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait

import numpy as np
import pytest
from reference import RADIUS, assert_close, scatter

from fastoracle import Cancellation, Oracle

# Hours of work, in little memory.
ENDLESS = """
    import signal, threading
    import numpy as np
    import fastoracle

    random = np.random.default_rng(0)
    oracle = fastoracle.Oracle(random.random((200_000, 2)))
    pairs = random.integers(200_000, size=(500_000, 2))

    def endless(**options):
        oracle.distances(pairs, 0.005, method="dijkstra", **options)
"""


@pytest.mark.parametrize("shares_a_searcher", [False, True])
def test_threads_share_an_oracle_or_a_searcher(oracle, expected, shares_a_searcher):
    asked = oracle.create_searcher() if shares_a_searcher else oracle

    def row(source):
        routes = [asked.route(source, target, RADIUS) for target in range(300)]
        assert all(route.ids[[0, -1]].tolist() == [source, target] for target, route in enumerate(routes) if route)
        return [route.length for route in routes]

    with ThreadPoolExecutor(6) as pool:
        assert_close(list(pool.map(row, range(24))), expected[:24])


def test_queries_and_saves_go_on_while_points_are_inserted(oracle, expected):
    def grow():
        for step in range(3000):
            oracle.insert([10 + step, 0])

    with ThreadPoolExecutor(1) as pool:
        growing = pool.submit(grow)
        while True:
            distances = oracle.distances_from(3, RADIUS)
            assert_close(distances[:300], expected[3])
            assert np.isinf(distances[300:]).all() and len(distances) <= oracle.id_bound
            assert len(Oracle.from_bytes(oracle.to_bytes())) >= len(distances)
            if growing.done():
                break
    assert growing.result() is None and len(oracle) == 3300


def test_an_insert_just_before_a_query_gets_its_place(oracle, expected, monkeypatch):
    ask, late = oracle._ask, [[5, 5]]
    monkeypatch.setattr(oracle, "_ask", lambda *call: (late and oracle.insert(late.pop()), ask(*call))[1])
    assert_close(oracle.distances_from(3, RADIUS), np.append(expected[3], np.inf))


@pytest.mark.parametrize("ends", [(3, None), (None, 3), (None, None)])
def test_a_removal_just_before_a_matrix_leaves_a_gap(oracle, monkeypatch, ends):
    ask, late = oracle._ask, [7]
    monkeypatch.setattr(oracle, "_ask", lambda *call: (late and oracle.remove(late.pop()), ask(*call))[1])
    found = oracle.matrix(*ends, RADIUS)
    assert np.isinf(found[7]).all() and found.tolist() == oracle.matrix(*ends, RADIUS).tolist()


@pytest.mark.parametrize("through_a_searcher", [False, True])
def test_a_matrix_of_every_id_goes_on_while_points_come_and_go(oracle, expected, through_a_searcher):
    asked, stop = oracle.create_searcher() if through_a_searcher else oracle, threading.Event()
    passing = oracle.insert([[10 + step, 0] for step in range(50)])

    def churn():
        while not stop.is_set():
            for id in passing:
                oracle.remove(id)
                oracle.insert([10 + id, 0])

    with ThreadPoolExecutor(1) as pool:
        churning = pool.submit(churn)
        try:
            for _ in range(200):
                assert_close(asked.matrix(3, None, RADIUS), np.append(expected[3], [np.inf] * 50))
                with pytest.raises(ValueError, match="999"):
                    asked.matrix(999, None, RADIUS)
        finally:
            stop.set()
    churning.result()


def test_a_callback_that_removes_is_refused_while_another_removal_waits(oracle):
    def remove_too(*hop):
        waiting.append(pool.submit(oracle.remove, 5))
        wait(waiting, timeout=0.1)
        oracle.remove(6)

    waiting = []
    with ThreadPoolExecutor(1) as pool, pytest.raises(RuntimeError):
        oracle.route(0, 1, 2, allow_hop=remove_too)
    assert 5 not in oracle and 6 in oracle


def test_another_thread_runs_during_a_call_and_can_cancel_it(run_python):
    assert run_python(ENDLESS + """
    from concurrent.futures import CancelledError
    cancellation = fastoracle.Cancellation()
    threading.Timer(0.3, cancellation.cancel).start()
    try:
        endless(cancellation=cancellation)
    except CancelledError:
        print(cancellation.cancelled)
    """) == "True\n"


def test_a_cancelled_prepare_leaves_nothing():
    oracle, cancellation = Oracle(scatter(50_000)), Cancellation()
    cancellation.cancel()
    for options in ({"cancellation": cancellation}, {"progress": lambda fraction: False}):
        with pytest.raises(CancelledError):
            oracle.prepare(0.02, **options)
        assert oracle.get_prepared(0.02).state == "none"


@pytest.mark.parametrize("options", ["threads=1", "threads=2", "allow_hop=lambda *hop: True", "progress=float"])
def test_ctrl_c_ends_a_call_and_the_oracle_lives_on(run_python, options):
    assert run_python(ENDLESS + f"""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    before = oracle.distance(0, 1, 0.005)
    try:
        threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
        endless({options})
    except KeyboardInterrupt:
        print(oracle.distance(0, 1, 0.005) == before, oracle.insert([0, 0]))
    """) == "True 200000\n"


@pytest.mark.parametrize("options", ["", "progress=float"])
def test_python_exits_while_a_daemon_thread_is_in_a_call(run_python, options):
    assert run_python(ENDLESS + f"""
    import time
    threading.Thread(target=lambda: endless({options}), daemon=True).start()
    time.sleep(0.3)

    class SlowToGo:
        def __del__(self, sleep=threading.Event().wait):
            sleep(0.2)

    import json
    json.lingering = SlowToGo()
    print("done")
    """) == "done\n"


def test_closing_waits_for_a_running_call(oracle):
    inside, closed = threading.Event(), threading.Event()

    def linger(*hop):
        inside.set()
        return not closed.wait(0.1)

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(oracle.route, 0, 1, 2, allow_hop=linger)
        assert inside.wait(60)
        oracle.close()
        closed.set()
        assert running.result().ids.tolist() == [0, 1]
