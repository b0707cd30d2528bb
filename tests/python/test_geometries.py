"""Objects from a GIS mean what a GIS draws."""
from types import SimpleNamespace

import geopandas
import numpy as np
import pandas as pd
import pytest
from shapely.geometry import GeometryCollection, LineString, MultiPoint, MultiPolygon, Point, Polygon, box, mapping

from fastoracle import EARTH_RADIUS_KM, Oracle

CITIES = [[38.72, -9.14], [40.42, -3.70], [44.84, -0.58]]
POINTS = [Point(longitude, latitude) for latitude, longitude in CITIES]
FRAME = geopandas.GeoDataFrame({"name": ["Lisbon", "Madrid", "Bordeaux"]}, geometry=POINTS, crs=4326)
UTM = 25830


def on_earth(points):
    return Oracle(points, sphere_radius=EARTH_RADIUS_KM)


def points_of(oracle):
    return oracle.get_point(oracle.ids).tolist()


def is_blocked(oracle, x, y):
    return oracle.route(Point(x, y), Point(x, y), 0).reason == "inside-shape"


@pytest.mark.parametrize("points", [
    POINTS, MultiPoint(POINTS), LineString(POINTS).coords, FRAME, FRAME.geometry, FRAME.geometry.values,
    FRAME.__geo_interface__, np.asarray(FRAME.geometry.values), [mapping(point) for point in POINTS],
], ids=lambda points: type(points).__name__)
def test_points_have_the_longitude_first(points):
    oracle = on_earth(points)
    oracle.move(oracle.insert(points), points)
    assert points_of(oracle) == 2 * CITIES and oracle.nearest_many(points).distances.tolist() == [0, 0, 0]


def test_a_point_is_a_place():
    oracle = on_earth(CITIES)
    for madrid in (POINTS[1], Point(-3.70, 40.42, 667), POINTS[1].coords, FRAME.iloc[1], [*FRAME.itertuples()][1]):
        assert oracle.distance(madrid, 1, 1) == oracle.distances_to(madrid, 1)[1] == 0
        assert oracle.nearest(madrid).distances.tolist() == [0]


def test_the_reference_system_tells_the_space():
    assert Oracle(FRAME).distance(0, 1, 600) == pytest.approx(503.1, abs=0.5)
    assert Oracle(FRAME.to_crs(UTM)).distance(0, 1, 600_000) == pytest.approx(504_000, rel=0.01)
    for flat in (Oracle(POINTS), Oracle(FRAME, sphere_radius=0)):
        assert points_of(flat) == np.fliplr(CITIES).tolist()
    unstated = geopandas.GeoDataFrame(CITIES, columns=["lat", "lon"], geometry=POINTS)
    assert Oracle(unstated).sphere_radius == EARTH_RADIUS_KM
    assert points_of(Oracle(geopandas.GeoSeries([Point(1, 2, 3)]))) == [[1, 2, 3]]


def test_a_missing_point_is_a_hole_or_an_error():
    column = geopandas.GeoSeries([POINTS[0], None, POINTS[2]], crs=4326)
    for points in (column, column.__geo_interface__):
        assert Oracle(points, allow_holes=True).ids.tolist() == [0, 2]
        with pytest.raises(ValueError, match="NaN"):
            Oracle(points)


FRAMED = Polygon(box(-170, 10, 170, 70).exterior, [box(-20, 30, 60, 50).exterior])
OVERLAPPING = [box(0, 0, 40, 40), box(20, 20, 80, 60)]


@pytest.mark.parametrize("sphere_radius", [0, EARTH_RADIUS_KM])
@pytest.mark.parametrize("given, parts", [
    (box(-180, -90, 180, -60), None),
    (FRAMED, None),
    (SimpleNamespace(__geo_interface__=mapping(FRAMED)), [FRAMED]),
    ({"type": "Feature", "geometry": mapping(FRAMED)}, [FRAMED]),
    (FRAMED.exterior.coords, [Polygon(FRAMED.exterior)]),
    (MultiPolygon(OVERLAPPING), OVERLAPPING),
    (GeometryCollection(OVERLAPPING), OVERLAPPING),
    (geopandas.GeoDataFrame(geometry=[*OVERLAPPING, None]), OVERLAPPING),
    (geopandas.GeoDataFrame({"id": [7]}, geometry=[FRAMED]).iloc[0], [FRAMED]),
    (OVERLAPPING, OVERLAPPING),
], ids=range(10))
def test_inside_is_what_shapely_finds_inside(sphere_radius, given, parts):
    oracle = Oracle([[0, 0]], sphere_radius=sphere_radius)
    assert oracle.get_map_item(oracle.add_obstacle(polygon=given)).shape == "geometry"
    places = np.mgrid[-175:180:10, -85:90:10].reshape(2, -1).T.tolist()
    wanted = [any(part.contains(Point(place)) for part in parts or [given]) for place in places]
    assert [is_blocked(oracle, *place) for place in places] == wanted and any(wanted)


def test_a_line_is_a_wall_with_no_inside():
    oracle = on_earth([[5, 8], [2, 9], [5, 12]])
    oracle.add_obstacle(polygon=LineString([(0, 0), (10, 0), (10, 10)]))
    assert oracle.route(0, 1, 1000) and not oracle.route(0, 2, 1000)


def test_a_zone_counts_once_where_its_parts_overlap():
    oracle = Oracle([[-10, 30], [90, 30]])
    oracle.add_zone(2, polygon=MultiPolygon(OVERLAPPING))
    assert oracle.distance(0, 1, 100) == pytest.approx(180)


def test_verdicts_forget_a_geometry():
    oracle = on_earth(CITIES)
    with oracle.create_verdicts() as verdicts:
        oracle.route(0, 2, 600, allow_hop=lambda *hop: True, verdicts=verdicts)
        known = len(verdicts)
        verdicts.forget(polygon=box(38, -10, 39, -9))
        assert len(verdicts) == known
        verdicts.forget(polygon=box(-10, 38, -9, 39))
        assert len(verdicts) < known


@pytest.mark.parametrize("columns", [["northing", "easting"], ["lat", "lon"], ["y", "x", "z"]])
def test_a_geometry_follows_the_axes_of_flat_points(columns):
    oracle = Oracle(pd.DataFrame([[5, 1, 0][:len(columns)]], columns=columns), sphere_radius=0)
    assert oracle.hop_length(Point([1, 5, 0][:len(columns)]), 0) == 0
    oracle.add_obstacle(polygon=box(0, 4, 2, 6))
    assert oracle.route(0, [9.0] * len(columns), 99).reason == "inside-shape"


SPAIN = geopandas.GeoSeries([box(-6, 38, -2, 42)], crs=4326)
PROJECTED = FRAME.to_crs(UTM)


@pytest.mark.parametrize("error, words, call", [
    (ValueError, "to_crs", lambda: on_earth(PROJECTED)),
    (ValueError, "not degrees", lambda: Oracle(FRAME.set_crs(4807, allow_override=True))),
    (ValueError, "to_crs", lambda: Oracle(FRAME).nearest_many(PROJECTED)),
    (ValueError, "to_crs", lambda: Oracle(PROJECTED).add_obstacle(polygon=SPAIN.to_crs(3857))),
    (ValueError, "to_crs", lambda: on_earth(CITIES).add_obstacle(polygon=[SPAIN.to_crs(UTM)])),
    (ValueError, "points are flat", lambda: Oracle(CITIES).add_obstacle(polygon=SPAIN)),
    (ValueError, "different reference systems", lambda: Oracle(PROJECTED).add_zone(2, polygon=SPAIN[0])),
    (ValueError, "different reference systems", lambda: Oracle(POINTS).add_obstacle(polygon=SPAIN.to_crs(UTM)[0])),
    (ValueError, "in degrees", lambda: Oracle(FRAME).add_obstacle(polygon=SPAIN.to_crs(UTM)[0])),
    (ValueError, "needs an area", lambda: Oracle(FRAME).add_zone(2, polygon=LineString(POINTS))),
    (ValueError, "finite", lambda: Oracle(FRAME).add_obstacle(polygon=LineString([(0, 0), (np.inf, np.inf)]))),
    (ValueError, "(?i)geometry", lambda: Oracle(FRAME).add_obstacle(polygon=Polygon())),
    (TypeError, "no geometry", lambda: Oracle(FRAME).add_obstacle(polygon={"type": "Circle"})),
    (TypeError, "Polygon, but must hold points", lambda: Oracle(SPAIN)),
    (TypeError, "add_obstacle", lambda: Oracle(POINTS).route(0, 1, 9, keep_out_boxes=[SPAIN[0]])),
])
def test_what_would_be_misread_is_refused(error, words, call):
    with pytest.raises(error, match=words):
        call()


def test_a_shape_far_larger_than_the_points_is_taken():
    oracle = Oracle(POINTS)
    oracle.add_obstacle(polygon=box(-5, -1e7, 1e7, 1e7))
    assert [is_blocked(oracle, point.x, point.y) for point in POINTS] == [False, True, True]
