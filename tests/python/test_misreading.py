"""Inputs that NumPy would turn into other numbers than their writer meant."""
from collections import deque, namedtuple

import numpy as np
import pandas as pd
import pytest

from fastoracle import EARTH_RADIUS_KM, Oracle

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

LINE = [[0, 0], [1, 0], [2, 0], [3, 0]]
CITIES = pd.DataFrame({"lat": [38.72, 40.42, 44.84], "lon": [-9.14, -3.70, -0.58]})
SWAPPED = CITIES[["lon", "lat"]]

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


def on_earth(points):
    return Oracle(points, sphere_radius=EARTH_RADIUS_KM)


@pytest.mark.parametrize("longitude, latitude", [
    ("lon", "lat"), ("LONG", "LAT"), ("lng", "Lat"), ("pickup_longitude", "pickup_latitude"),
    ("decimalLongitude", "decimalLatitude"), ("Longitude (deg)", "Latitude (deg)"), ("lon", "y"), ("east", "lat"),
])
def test_named_columns_come_in_either_order(longitude, latitude):
    frame = CITIES.set_axis([latitude, longitude], axis=1)
    for given in (frame, frame[[longitude, latitude]]):
        assert on_earth(given).get_point(range(3)).tolist() == CITIES.values.tolist()


@pytest.mark.parametrize("rows", [
    SWAPPED, list(SWAPPED.itertuples(index=False)), [row for _, row in SWAPPED.iterrows()],
], ids=["frame", "named tuples", "series"])
def test_labels_count_in_every_change(rows):
    oracle = on_earth(rows)
    oracle.move(oracle.insert(rows), rows)
    oracle.insert(rows)
    assert oracle.get_point(range(9)).tolist() == 3 * CITIES.values.tolist()


@pytest.mark.parametrize("madrid", [SWAPPED.iloc[1], namedtuple("Place", "lon lat")(-3.70, 40.42)])
def test_labels_count_in_every_query(madrid):
    oracle = on_earth(CITIES)
    for asked in (oracle, oracle.create_searcher()):
        assert asked.distance(madrid, 1, 1) == asked.distances_from(madrid, 1)[1] == asked.hop_length(1, madrid) == 0
        assert asked.nearest(madrid).distances.tolist() == [0] and asked.within(madrid, 1).ids.tolist() == [1]
        assert asked.route(0, 2, 600) and not asked.route(0, 2, 600, keep_out_spheres=SWAPPED[1:2].assign(km=10))
    oracle.move(0, madrid)
    assert oracle.get_point(0).tolist() == [40.42, -3.70]


def test_labels_that_do_not_tell_are_not_trusted():
    assert Oracle(SWAPPED).get_point(0).tolist() == [-9.14, 38.72]
    assert on_earth(CITIES.set_axis(["along", "plateau"], axis=1)).get_point(0).tolist() == [38.72, -9.14]
    with pytest.warns(UserWarning, match="x is read as the latitude"):
        on_earth(SWAPPED.set_axis(["x", "y"], axis=1))
    with pytest.raises(ValueError, match="one latitude and one longitude"):
        on_earth(CITIES.set_axis(["from_lat", "to_lat"], axis=1))


@pytest.mark.parametrize("ids", [[0, 1], (0, 1), range(2), np.array([0, 1], "u1"), pd.Series([0, 1])])
def test_ids_that_are_read_as_a_place_get_a_warning(ids):
    oracle = Oracle(LINE)
    with pytest.warns(UserWarning, match=r"matrix\(\) or reach\(\)") as caught:
        assert oracle.distances_from(ids, 1).tolist() == [1, 2, 3, 4]
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(UserWarning, match="'target'.*route_nearest"):
        assert not oracle.route(3, ids, 0.5)
    with pytest.warns(UserWarning, match=r"'source'.*distances\(\)"):
        assert oracle.distance(ids, 3, 0.5) == np.inf


def test_a_plain_place_gets_no_warning():
    oracle = Oracle(LINE)
    assert [oracle.distances_from(place, 1)[0] for place in ([0.0, 1.0], [-1, 0], [4, 0])] == [1, 1, 4]
    assert oracle.distance([0, 1], 3, 1) == 4 and oracle.distance([0.0, 1.0], 3, 0.5) == np.inf
