import textwrap

import pytest

PRELUDE = """
import multiprocessing, threading, warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
import numpy as np
import fastoracle

warnings.filterwarnings("ignore", ".*fork", DeprecationWarning)
oracle = fastoracle.Oracle(np.random.default_rng(0).random((3000, 2)))
fork = multiprocessing.get_context("fork")

def rows(given, first):
    return given.matrix(range(first, first + 40), radius=0.05, threads=2).sum()

def inherited(first):
    return rows(oracle, first)

if __name__ == "__main__":
    wanted = [inherited(first) for first in range(6)]
    tasks = [(oracle, first) for first in range(6)]
"""


@pytest.fixture
def run(run_python):
    return lambda main: run_python(PRELUDE + textwrap.indent(textwrap.dedent(main), "    "))


@pytest.mark.parametrize("start", ["fork", "spawn", "forkserver"])
def test_pools_take_an_oracle_inherited_or_pickled(run, start):
    assert run(f"""
        context = multiprocessing.get_context({start!r})
        with context.Pool(2) as pool:
            print(pool.map(inherited, range(6)) == wanted, pool.starmap(rows, tasks) == wanted)
        with ProcessPoolExecutor(2, context) as pool:
            print(list(pool.map(rows, *zip(*tasks))) == wanted)
    """) == "True True\nTrue\n"


def test_a_pool_may_fork_again_after_its_threads_have_pickled(run):
    assert run("""
        with fork.Pool(2, maxtasksperchild=1) as pool:
            returned = pool.apply(fastoracle.Oracle, ([[0], [1]],))
            print(len(returned), pool.starmap(rows, tasks, chunksize=1) == wanted)
    """) == "2 True\n"


def test_a_fork_is_safe_once_the_threads_have_ended(run):
    assert run("""
        import os, time
        before = set(os.listdir("/proc/self/task"))
        with ThreadPoolExecutor(2) as threads:
            list(threads.map(inherited, range(6)))
        while set(os.listdir("/proc/self/task")) - before:  # A thread ends a little after Python has joined it.
            time.sleep(0.001)
        with fork.Pool(2) as pool:
            print(pool.map(inherited, range(6)) == wanted)
    """) == "True\n"


def test_an_unsafe_fork_fails_clearly_and_never_hangs(run):
    assert run("""
        with ThreadPoolExecutor(1) as threads:
            threads.submit(inherited, 0).result()
            with fork.Pool(1) as pool:
                for call in ((inherited, (0,)), (rows, (oracle, 0))):
                    try:
                        pool.apply(*call)
                    except RuntimeError as error:
                        print("spawn" in str(error))
    """) == "True\nTrue\n"


def test_a_child_forked_by_another_thread_obeys_signals(run):
    assert run("""
        import signal, sys

        def child():
            signal.signal(signal.SIGALRM, lambda *_: sys.exit(7))
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            large = fastoracle.Oracle(np.random.default_rng(0).random((200_000, 2)))
            large.distances(np.arange(200_000).reshape(-1, 2), 0.005, method="dijkstra")

        process = fork.Process(target=child)
        thread = threading.Thread(target=process.start)
        thread.start()
        thread.join()
        process.join(60)
        process.kill()
        print(process.exitcode)
    """) == "7\n"
