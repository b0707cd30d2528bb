"""Inputs that NumPy would turn into other numbers than their writer meant."""
from collections import deque

import numpy as np
import pandas as pd
import pytest

from fastoracle import Oracle

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

LINE = [[0, 0], [1, 0], [2, 0], [3, 0]]

BOOLEANS = {
    "objects": np.array([False, True], object),
    "objects of numpy's": np.array([np.False_, np.True_], object),
    "a column of objects": pd.Series([False, True], dtype=object),
    "a nullable column": pd.Series([False, True], dtype="boolean"),
    "a categorical column": pd.Series([False, True], dtype="category"),
    "among integers": [3, True],
    "among floats": (3.0, np.True_),
    "in a set": {3, True},
    "alone": True,
    "numpy's alone": np.True_,
}


@pytest.mark.parametrize("kind", BOOLEANS)
def test_booleans_are_never_ids(kind):
    oracle, flags = Oracle(LINE), BOOLEANS[kind]
    before = oracle.to_bytes()
    for call in (
        oracle.remove, oracle.get_point, lambda ids: oracle.move(ids, [9, 9]), lambda ids: oracle.set_costs(ids, 1),
        lambda ids: oracle.route(0, 2, 1, avoid=ids), lambda ids: oracle.matrix(ids, radius=1),
    ):
        with pytest.raises(TypeError, match="not booleans"):
            call(flags)
    assert oracle.to_bytes() == before


@pytest.mark.parametrize("call", [
    lambda oracle: oracle.distance(True, 2, 1),
    lambda oracle: oracle.route(0, np.True_, 1),
    lambda oracle: oracle.distances(pd.DataFrame({"from": [2, 3], "open": [True, False]}), 1),
    lambda oracle: oracle.distances([np.array([True, False]), [2, 3]], 1),
])
def test_booleans_are_never_ends(call):
    with pytest.raises(TypeError, match="not booleans"):
        call(Oracle(LINE))


class Variable:
    """Hands NumPy a masked array, as a netCDF variable does."""

    def __init__(self, masked):
        self.masked = masked

    def __array__(self, dtype=None, copy=None):
        return self.masked


@pytest.mark.parametrize("hold", [list, tuple, deque, Variable, lambda rows: [[0, 0], rows[1], np.array([1, 0])]])
def test_a_mask_survives_whatever_holds_its_rows(hold):
    rows = hold(np.ma.masked_equal([[0, 0], [7, 0], [1, 0]], 7))
    assert Oracle(rows, allow_holes=True).ids.tolist() == [0, 2]
    for call in (Oracle, Oracle(LINE).insert, lambda rows: Oracle(LINE).move([0, 1, 2], rows)):
        with pytest.raises(ValueError, match="NaN"):
            call(rows)
    with pytest.raises(ValueError, match="nan"):
        Oracle(LINE * 2).distances(rows, 1)


def test_a_mask_survives_two_levels_of_lists():
    with pytest.raises(ValueError, match="(?i)box"):
        Oracle(LINE).route(0, 3, 1, keep_out_boxes=[[[5, 5], np.ma.masked_equal([6, 7], 7)]])


@pytest.mark.parametrize("ids", [[0, 1], (0, 1), range(2), np.array([0, 1], "u1"), pd.Series([0, 1])])
def test_what_could_be_ids_or_a_place_is_refused(ids):
    searcher = Oracle(LINE).create_searcher()
    for query in ("distances_from", "distances_to", "start_distances_from", "start_distances_to"):
        with pytest.raises(ValueError, match=r"For ids, use \w+\(\).*write floats: \[0.0, 1.0\]"):
            getattr(searcher, query)(ids, 1)


def test_what_can_only_be_a_place_is_one():
    oracle = Oracle(LINE)
    places = [0.0, 1.0], [-1, 0], [4, 0], [0, 0], pd.Series({"x": 0, "y": 1})
    assert [oracle.distances_from(place, 1)[0] for place in places] == [1, 1, 4, 0, 1]
    assert oracle.distance([0, 1], 3, 1) == 4 and oracle.distance([0, 1], 3, 0.5) == np.inf
