"""What differs on Windows, beside the tests in tests/python/ that need neither fork nor a package that is absent."""
import multiprocessing
from pathlib import Path

import numpy as np

import fastoracle


def rows(oracle, first):
    return oracle.matrix(range(first, first + 10), radius=0.05, threads=2).tolist()


def test_a_pool_of_processes_takes_an_oracle():
    oracle = fastoracle.Oracle(np.random.default_rng(0).random((1000, 2)))
    tasks = [(oracle, first) for first in range(4)]
    with multiprocessing.Pool(2) as pool:
        assert pool.starmap(rows, tasks) == [rows(*task) for task in tasks]


def test_a_path_may_have_any_characters(tmp_path):
    fastoracle.Oracle([[0], [1]]).save(tmp_path / "Łódź 東京 🛰")
    assert [path.name for path in tmp_path.iterdir()] == ["Łódź 東京 🛰"]
    assert len(fastoracle.Oracle.load(Path(tmp_path, "Łódź 東京 🛰"))) == 2
