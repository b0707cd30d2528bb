import os
import signal
from concurrent.futures import CancelledError

import distributed
import numpy as np
import pytest
from reference import RADIUS, assert_close, hops, scatter, shortest

from fastoracle import Oracle
from fastoracle.dask import DistributedOracle


class Logged(Oracle):
    """Notes each process that unpickles it, and each that it serves. The first to meet the fatal source dies."""

    def __init__(self, points, folder, fatal_source=None):
        super().__init__(points)
        self.folder, self.fatal_source = folder, fatal_source

    def __setstate__(self, state):
        super().__setstate__(state)
        self.note("arrivals")

    def note(self, log):
        with open(self.folder / log, "a") as file:
            print(os.getpid(), file=file)

    def read(self, log):
        return (self.folder / log).read_text().split()

    def serve(self, sources):
        self.note("tasks")
        if self.fatal_source in sources and not (self.folder / "deaths").exists():
            self.note("deaths")
            os.kill(os.getpid(), signal.SIGKILL)

    def distances(self, pairs, radius, **options):
        self.serve(pairs[:, 0])
        return super().distances(pairs, radius, **options)

    def matrix(self, sources, targets, radius, **options):
        self.serve(sources)
        return super().matrix(sources, targets, radius, **options)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1", dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0", local_directory=tmp_path_factory.mktemp("dask"),
    ) as local, distributed.Client(local) as client:
        yield client


@pytest.fixture
def client(cluster):
    cluster.wait_for_workers(2, timeout=120)
    return cluster


def test_answers_and_shapes_are_the_oracles_own(client, oracle):
    oracle.remove(5)
    pairs = np.random.default_rng(2).integers(6, 300, size=(500, 2))
    options = {"avoid": [7, 8], "hop_cost": 0.01, "allow_hop": lambda a, b, p, q: (a + b) % 5}
    with DistributedOracle(client, oracle) as spread:
        assert_close(spread.distances(pairs, RADIUS, **options), oracle.distances(pairs, RADIUS, **options))
        assert spread.distances([], RADIUS).shape == (0,)
        for ends in ((None, None), (3, None), ([3, 1], [9])):
            assert_close(spread.matrix(*ends, RADIUS), oracle.matrix(*ends, RADIUS))
        np.testing.assert_array_equal(
            spread.matrix(radius=RADIUS, return_predecessors=True)[1],
            oracle.matrix(radius=RADIUS, return_predecessors=True)[1], strict=True)


def test_neighbours_and_periods_reach_the_workers(client, points):
    oracle = Oracle(points, periods=[1, 0], weights=[1, 2])
    with DistributedOracle(client, oracle) as spread:
        assert_close(spread.matrix(neighbors=5), oracle.matrix(neighbors=5))
        assert_close(spread.distances([[0, 1]], neighbors=5), oracle.distances([[0, 1]], neighbors=5))
        with pytest.raises(ValueError, match="'verdicts' belong to the client"):
            spread.matrix(neighbors=5, allow_point=lambda id, point: True, verdicts=oracle.create_verdicts())


def test_each_worker_gets_the_oracle_once_and_gives_it_back(client, points, expected, tmp_path):
    oracle = Logged(points, tmp_path)
    with DistributedOracle(client, oracle) as spread:
        for _ in range(2):
            assert_close(spread.matrix(radius=RADIUS, chunk_size=10), expected)
    workers = sorted(map(str, client.run(os.getpid).values()))
    assert sorted(pid for pid in oracle.read("arrivals") if pid != str(os.getpid())) == workers
    assert sorted(set(oracle.read("tasks"))) == workers and len(oracle.read("tasks")) == 60
    held = client.run(lambda dask_worker: [name for name in dask_worker.plugins if "fastoracle" in name])
    assert list(held.values()) == [[], []]
    with pytest.raises(ValueError, match="closed"):
        spread.distances([[0, 1]], RADIUS)


def test_errors_progress_and_cancelling(client, oracle):
    with DistributedOracle(client, oracle) as spread:
        with pytest.raises(ValueError, match="300"):
            spread.distances([[0, 1], [0, 300]], RADIUS)
        with pytest.raises(CancelledError):
            spread.matrix(radius=RADIUS, progress=lambda fraction: False)
        fractions = []
        spread.matrix(radius=RADIUS, chunk_size=75, progress=fractions.append)
        assert fractions == [0.25, 0.5, 0.75, 1]


@pytest.mark.parametrize("query", ["matrix", "distances"])
def test_a_worker_killed_half_way_loses_nothing(client, tmp_path, query):
    points = scatter(200)
    wanted = shortest(hops(points, 0.12))
    oracle = Logged(points, tmp_path, fatal_source=100)
    with DistributedOracle(client, oracle) as spread:
        if query == "matrix":
            actual = spread.matrix(radius=0.12, chunk_size=5)
        else:
            actual = spread.distances(np.argwhere(np.ones((200, 200))), 0.12, chunk_size=1000).reshape(200, 200)
        assert_close(actual, wanted)
        (dead,) = oracle.read("deaths")
        assert dead in oracle.read("tasks") and len(oracle.read("tasks")) > 40

        client.wait_for_workers(2, timeout=120)
        assert_close(spread.matrix(radius=0.12, chunk_size=5), wanted)
        assert set(map(str, client.run(os.getpid).values())) <= set(oracle.read("arrivals")) - {dead}
