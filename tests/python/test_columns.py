"""Frames, their rows and named tuples are read by the names of their columns, or refused."""
import pickle
from collections import namedtuple

import numpy as np
import pandas as pd
import pytest

from fastoracle import EARTH_RADIUS_KM, Oracle

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CITIES = pd.DataFrame({"lat": [38.72, 40.42, 44.84], "lon": [-9.14, -3.70, -0.58]})
SWAPPED = CITIES[["lon", "lat"]]
LISBON_TO_MADRID = pytest.approx(503.1, abs=0.5)
SITES = pd.DataFrame({"x": [0.0, 4, 8], "y": [1.0, 4, 1]})


def on_earth(points):
    return Oracle(points, sphere_radius=EARTH_RADIUS_KM)


def points_of(oracle):
    return oracle.get_point(oracle.ids).tolist()


@pytest.mark.parametrize("longitude, latitude", [
    ("lon", "lat"), ("LONG", "LAT"), ("lng", "Lat"), ("pickup_longitude", "pickup_latitude"),
    ("decimalLongitude", "decimalLatitude"), ("Longitude (deg E)", "Latitude (deg N)"), ("INTPTLONG", "INTPTLAT"),
    ("londeg", "latdeg"), ("Längengrad", "Breitengrad"), ("Долгота", "Широта"), ("lon1", "lat1"),
])
def test_a_latitude_and_a_longitude_are_on_the_earth(longitude, latitude):
    frame = CITIES.set_axis([latitude, longitude], axis=1)
    wide = frame.assign(name=["Lisbon", "Madrid", "Bordeaux"], height=7)[["name", longitude, "height", latitude]]
    for given in (frame, frame[[longitude, latitude]], wide, [row for _, row in wide.iterrows()]):
        oracle = Oracle(given)
        assert points_of(oracle) == CITIES.values.tolist() and oracle.distance(0, 1, 600) == LISBON_TO_MADRID
        assert oracle.nearest_many(given).ids.tolist() == oracle.nearest_many(SWAPPED).ids.tolist() == [0, 1, 2]


def test_a_sphere_radius_has_the_last_word():
    flat = Oracle(SWAPPED, sphere_radius=0)
    assert points_of(flat) == SWAPPED.values.tolist() and flat.nearest(CITIES.iloc[1]).distances.tolist() == [0]
    assert Oracle(SWAPPED, sphere_radius=1).hop_length(0, 1) * EARTH_RADIUS_KM == LISBON_TO_MADRID


@pytest.mark.parametrize("longitude, latitude", [
    ("x", "y"), ("X", "Y"), ("POINT_X", "POINT_Y"), ("xcoord", "ycoord"), ("cx", "cy"), ("east", "north"),
    ("lon", "y"), ("east", "lat"), ("lon", "other"),
])
def test_on_a_sphere_x_is_the_longitude(longitude, latitude):
    frame = SWAPPED.set_axis([longitude, latitude], axis=1)
    for given in (frame, frame[[latitude, longitude]]):
        assert points_of(on_earth(given)) == CITIES.values.tolist()
        for oracle in (Oracle(CITIES), on_earth(CITIES.values)):
            assert oracle.nearest_many(given).distances.tolist() == [0, 0, 0]


def test_names_that_tell_nothing_keep_their_order():
    frame = CITIES.set_axis(["along", "plateau"], axis=1)
    assert Oracle(frame).sphere_radius == 0 and points_of(on_earth(frame)) == CITIES.values.tolist()
    assert on_earth(frame).nearest_many(frame[["plateau", "along"]]).distances.tolist() == [0, 0, 0]


@pytest.mark.parametrize("columns, options, words", [
    (["lat", "lgn"], {}, "sphere_radius"),
    (["lat", "lon", "x", "y"], {}, "sphere_radius"),
    (["from_lat", "from_lon", "to_lat", "to_lon"], {}, "one latitude and one longitude.*sphere_radius=0"),
    (["from_lat", "to_lat"], {"sphere_radius": 1}, "one latitude and one longitude"),
    (["lat_rad", "lon_rad"], {}, "in degrees"),
    (["x", "y", "z"], {"sphere_radius": 1}, "one latitude and one longitude"),
    (["lat", "lon"], {"weights": [1, 2]}, "sphere_radius=0"),
    (["id", "x", "y"], {}, "'id', which seems to number the rows"),
    (["Unnamed: 0", "a", "b"], {}, "number the rows"),
    (["x", "y", "nodeId"], {}, "number the rows"),
])
def test_columns_that_leave_a_doubt_are_refused(columns, options, words):
    with pytest.raises(ValueError, match=words):
        Oracle(pd.DataFrame(np.ones((3, len(columns))), columns=columns), **options)


@pytest.mark.parametrize("rows", [
    SWAPPED, list(SWAPPED.itertuples(index=False)), [row for _, row in SWAPPED.iterrows()],
], ids=["frame", "named tuples", "series"])
def test_labels_count_in_every_change(rows):
    oracle = Oracle(rows)
    oracle.move(oracle.insert(rows), rows)
    oracle.insert(rows)
    assert oracle.get_point(range(9)).tolist() == 3 * CITIES.values.tolist()


@pytest.mark.parametrize("madrid", [SWAPPED.iloc[1], namedtuple("Place", "lon lat")(-3.70, 40.42)])
def test_labels_count_in_every_query(madrid):
    oracle = Oracle(CITIES)
    for asked in (oracle, oracle.create_searcher()):
        assert asked.distance(madrid, 1, 1) == asked.distances_from(madrid, 1)[1] == asked.hop_length(1, madrid) == 0
        assert asked.nearest(madrid).distances.tolist() == [0] and asked.within(madrid, 1).ids.tolist() == [1]
        assert asked.route(0, 2, 600) and not asked.route(0, 2, 600, keep_out_spheres=SWAPPED[1:2].assign(km=10))
    oracle.move(0, madrid)
    assert oracle.get_point(0).tolist() == [40.42, -3.70]


@pytest.mark.parametrize("own, other", [
    (["x", "y"], ["x", "y"]), (["x", "y"], ["POINT_X", "POINT_Y"]), (["u", "v"], ["u", "v"]), (["u", "v"], ["U", "V"]),
    ([0, 1], [0, 1]), ([1, 0], [1, 0]),
])
def test_flat_frames_are_matched_by_name(own, other):
    def turned(*rows, **more):
        return pd.DataFrame(rows, columns=other).assign(**more).iloc[:, ::-1]

    made = Oracle(SITES.set_axis(own, axis=1))
    oracle = pickle.loads(pickle.dumps(made))
    for asked in (made, oracle, oracle.create_searcher()):
        assert asked.hop_length(turned([0, 1]).iloc[0], 0) == 0
        assert asked.within_many(turned([8, 1], [0, 1], name="a"), 0).ids.tolist() == [2, 0]
        assert asked.in_box(turned([8, 1]).iloc[0], turned([9, 1]).iloc[0]).size == 2
        assert asked.route(0, 2, 9, keep_out_spheres=turned([4, 1], radius=0.5)).ids.tolist() == [0, 1, 2]
        assert asked.route(0, 2, 9, keep_out_boxes=[turned([3, 0], [5, 2])]).ids.tolist() == [0, 1, 2]
    oracle.move([0], turned([5, 6]))
    oracle.insert(turned([7, 8]))
    assert oracle.get_point([0, 3]).tolist() == [[5, 6], [7, 8]]
    for id, numbers in {
        oracle.add_obstacle(ball=turned([1, 2], r=3).iloc[0]): [1, 2, 3],
        oracle.add_obstacle(box=turned([1, 2], [3, 4])): [[1, 2], [3, 4]],
        oracle.add_zone(2, polygon=turned([1, 2], [3, 4], [0, 9])): [[1, 2], [3, 4], [0, 9]],
        oracle.add_occupancy_grid([[1]], turned([1, 2]).iloc[0], 5): [1, 2, 5],
    }.items():
        assert oracle.get_map_item(id).numbers.tolist() == numbers


def test_periods_and_weights_are_matched_by_name():
    oracle = Oracle(SITES, periods=pd.Series({"y": 0, "x": 10}), weights=pd.Series({"y": 2, "x": 1}))
    assert (oracle.periods.tolist(), oracle.weights.tolist()) == ([10, 0], [1, 2])


def test_a_box_in_one_row_is_matched_by_name():
    oracle = Oracle(SITES)
    for box in ({"xmin": 3, "xmax": 5, "ymin": 0, "ymax": 2}, {"miny": 0, "minx": 3, "maxy": 2, "maxx": 5}):
        assert oracle.route(0, 2, 9, keep_out_boxes=pd.DataFrame([box])).ids.tolist() == [0, 1, 2]
        id = oracle.add_zone(1, box=pd.Series(box))
        assert oracle.get_map_item(id).numbers.tolist() == [[3, 0], [5, 2]]
    with pytest.raises(ValueError, match="'min' and a 'max'"):
        oracle.add_obstacle(box=pd.Series({"left": 3, "right": 5, "top": 0, "bottom": 2}))


@pytest.mark.parametrize("points, columns", [
    (SITES, ["a", "b"]), (SITES, ["x", "b"]), (SITES, ["x", "y", "z"]), (SITES, ["x", "x", "y"]),
    (SITES, ["lon", "lat"]), (CITIES, ["a", "b"]), (SITES.values, ["y", "x"]), (SITES.values, ["lon", "lat"]),
])
def test_a_frame_that_does_not_match_is_refused(points, columns):
    oracle, frame = Oracle(points), pd.DataFrame(np.ones((1, len(columns))), columns=columns)
    for call in (oracle.insert, oracle.nearest_many, lambda rows: oracle.route(rows.iloc[0], 0, 9)):
        with pytest.raises(ValueError, match="has the columns.*plain array"):
            call(frame)
    assert len(oracle) == 3


def test_without_names_on_one_side_the_order_counts():
    for points, place in [(SITES.values, SITES.iloc[1]), (SITES, pd.Series([4, 4])), (SITES, [4, 4])]:
        assert Oracle(points).hop_length(place, 0) == 5
