"""A route's places, and the line that it is to a GIS."""
import pickle

import geopandas
import numpy as np
import pandas as pd
import pyproj
import pytest
from shapely.geometry import Point, shape

from fastoracle import EARTH_RADIUS_KM, Oracle

LINE = [[x, 1] for x in range(200)]


def direct(*places):
    oracle = Oracle(places, sphere_radius=EARTH_RADIUS_KM)
    return oracle.route(0, len(places) - 1, np.inf, via=range(1, len(places) - 1))


def test_points_are_the_places_of_the_stops_when_the_route_was_found():
    oracle = Oracle(LINE[:3])
    routes = [oracle.route([-1, 1], [3, 1], 1), oracle.route_to_nearest([-1, 1], [1, 2], 1),
              oracle.route_nearest([0, 1], [2], 1), oracle.route([-5, 1], [3, 1], 1, partial=True),
              oracle.route([-1, 1], [9, 1], 1, partial=True), oracle.route(0, 2, 0.5)]
    oracle.move(1, [7, 7])
    oracle.close()
    wanted = [[-1, 0, 1, 2, 3], [-1, 0, 1], [1, 2], [-5], [-1, 0, 1, 2], []]
    assert [route.points.tolist() for route in pickle.loads(pickle.dumps(routes))] == [
        [[x, 1] for x in stops] for stops in wanted]
    assert routes[-1].points.shape == (0, 2)


def test_a_resumed_route_has_its_free_ends():
    searcher = Oracle(LINE).create_searcher()
    assert searcher.route([-1, 1], [200, 1], 1, budget=10).status == "paused"
    assert searcher.resume().points.tolist() == [[-1, 1], *LINE, [200, 1]]


def test_a_route_goes_back_into_the_frames_reference_system():
    places = [Point(500_000 + 900 * step, 4_000_000 + 100 * (step % 2)) for step in range(4)]
    route = Oracle(geopandas.GeoSeries(places, crs=25830)).route(0, 3, 1000)
    assert list(shape(route).coords) == [(place.x, place.y) for place in places]
    assert geopandas.GeoSeries([shape(route)], crs=25830).length[0] == pytest.approx(route.length)


@pytest.mark.parametrize("columns, wanted", [
    (["x"], (1, 0)), (["northing", "easting"], (2, 1)), (["z", "x", "y"], (2, 3, 1)), (["a", "b", "c", "d"], (1, 2)),
])
def test_x_comes_first(columns, wanted):
    oracle = Oracle(pd.DataFrame([[1, 2, 3, 4][:len(columns)]], columns=columns))
    assert list(shape(oracle.route(0, 0, 1)).coords) == [wanted, wanted]


def test_no_route_is_an_empty_line():
    assert shape(Oracle(LINE).route(0, 1, 0.5)).is_empty


@pytest.mark.parametrize("places, parts", [
    ([[38.72, -9.14], [40.42, -3.70], [60, 100]], 1),
    ([[-40, -60], [40, 60]], 1),
    ([[50, 130], [50, -130]], 2),
    ([[50, 130], [55, 230], [20, -190]], 3),
    ([[10, 180], [12, -170]], 1),
    ([[12, 170], [10, -180], [14, 160]], 2),
    ([[80, 10], [80, -171]], 2),
])
def test_on_the_earth_the_line_follows_great_circles(places, parts):
    route = direct(*places)
    lines = [np.array(line.coords) for line in getattr(shape(route), "geoms", [shape(route)])]
    assert len(lines) == parts and all(np.abs(line[:, 0]).max() <= 180 for line in lines)
    assert [lines[0][0, 1], lines[-1][-1, 1]] == [places[0][0], places[-1][0]]
    earth = pyproj.Geod(a=EARTH_RADIUS_KM, f=0)
    assert sum(earth.line_length(*line.T) for line in lines) == pytest.approx(route.length, rel=1e-8)
    # A stroke that is d away from an arc of length s is longer by about 2 * d * d / s.
    for line in lines:
        start, middle, end = line[:-1].T, (line[:-1] + line[1:]).T / 2, line[1:].T
        whole, first, second = (earth.inv(*a, *b)[2] for a, b in [(start, end), (start, middle), (middle, end)])
        assert np.sqrt(np.abs(first + second - whole) * whole / 2).max() < 0.011


def test_a_hop_that_wraps_is_two_halves():
    oracle = Oracle([[8, 0, 350], [9, 0, 10], [1, 2, 10]], periods=[10, 0, 360], weights=[1, 1, 0.01])
    for twin in (oracle, Oracle.from_bytes(oracle.to_bytes()), pickle.loads(pickle.dumps(oracle))):
        assert twin.route(0, 2, 3).__geo_interface__ == {
            "type": "MultiLineString", "coordinates": [[[8, 0], [9, 0], [10, 1]], [[0, 1], [1, 2]]]}
