import numpy as np
import pytest

from fastoracle import Oracle

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("agg")
draw = pytest.importorskip("fastoracle.plot").draw

NAN = [np.nan, np.nan]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    matplotlib.pyplot.close("all")


def line(ax, gid):
    (points,) = (artist.get_xydata() for artist in ax.lines if artist.get_gid() == gid)
    return points


def is_painted(ax, *place):
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())
    x, y = ax.transData.transform(place).astype(int)
    return bool((pixels[len(pixels) - y, x, :3] < 250).any())


def test_each_shape_is_painted_where_it_blocks():
    oracle = Oracle([[-1, -1], [21, 11]])
    oracle.add_obstacle(polygon=[[0, 0], [6, 0], [6, 6], [0, 6], NAN, [2, 2], [4, 2], [4, 4], [2, 4]])
    oracle.add_obstacle(box=[[8, 0], [10, 4]])
    oracle.add_obstacle(ball=[9, 8, 2])
    oracle.add_occupancy_grid([[0, 1, 0], [0, 0, 1]], [12, 0], 2)
    ax = draw(oracle)
    places = np.mgrid[0.5:20, 0.5:10].reshape(2, -1).T[::3]
    blocked = [oracle.route(place, 0, 1).reason == "inside-shape" for place in places]
    assert [is_painted(ax, *place) for place in places] == blocked and 15 < sum(blocked) < 40


@pytest.mark.parametrize("sphere_radius", [0, 1])
def test_a_geometry_is_painted_as_a_gis_draws_it(sphere_radius):
    def square(x, y, size):
        return [[x, y], [x + size, y], [x + size, y + size], [x, y + size]]

    oracle = Oracle([[-5, -5], [80, 80]], sphere_radius=sphere_radius)
    parts = [[square(0, 40, 30), square(10, 50, 10)], [square(25, 35, 10)]]
    oracle.add_obstacle(polygon={"type": "MultiPolygon", "coordinates": parts})
    ax = draw(oracle)
    assert [is_painted(ax, *place) for place in [(5, 45), (27, 43), (15, 55), (45, 5)]] == [True, True, False, False]


def test_a_route_shows_its_links_free_ends_and_names():
    oracle = Oracle([[0, 0], [1, 0], [5, 3], [2, 2]])
    link = oracle.add_link(1, 2, 0)
    route = oracle.route([-1.0, 0.0], 2, 1)
    ax = draw(oracle, route, source=[-2, 0], avoid={3}, names=["$a", "$\\b$", "c", "d"])
    np.testing.assert_array_equal(line(ax, "route"), [[-1, 0], [0, 0], [1, 0], NAN])
    assert line(ax, "ends").tolist() == [[-2, 0]]
    for gid in ("route-links", f"map-{link}"):
        np.testing.assert_array_equal(line(ax, gid), [[1, 0], [5, 3], NAN])
    assert line(ax, "avoid").tolist() == [[2, 2]] and [text.get_text() for text in ax.texts] == ["$a", "$\\b$", "c"]
    ax.figure.canvas.draw()


def test_several_routes_have_their_own_colours_and_show_their_refills():
    oracle = Oracle([[0, 0], [1, 1], [1, -1], [2, 0], [9, 9]])
    ax = draw(oracle, (oracle.route(0, 3, 1.5, avoid=[id]) for id in (1, 2, 3)), refill={1, 4})
    for gid, y in (("route", -1), ("route-2", 1)):
        np.testing.assert_array_equal(line(ax, gid), [[0, 0], [1, y], [2, 0], NAN])
    assert len({artist.get_color() for artist in ax.lines if artist.get_gid().startswith("stops")}) == 3
    assert (line(ax, "stations").tolist(), line(ax, "refills").tolist()) == ([[1, 1], [9, 9]], [[1, 1]])


@pytest.mark.parametrize("sphere_radius", [0, 1])
def test_a_backdrop_is_only_drawn_and_leaves_the_view_alone(sphere_radius):
    oracle, land = Oracle([[0, 0], [10, 10]], sphere_radius=sphere_radius), [[5, -60], [70, -60], [70, 60], [5, 60]]
    ax = draw(oracle, backdrop={"type": "Polygon", "coordinates": [land]})
    assert is_painted(ax, 8, 2) and not is_painted(ax, 2, 8) and not len(oracle.map_ids)
    assert ax.axis() == draw(oracle, backdrop=land).axis() == draw(oracle).axis()


def test_a_cost_grid_is_painted_where_it_costs_more():
    oracle = Oracle([[-1, -1], [4, 3]])
    oracle.add_cost_grid([[1, 9, 1], [1, 1, 2]], [0, 0], 1)
    ax = draw(oracle)
    assert [is_painted(ax, x + 0.5, y + 0.5) for y in range(2) for x in range(3)] == [0, 1, 0, 0, 0, 1]


def test_a_sphere_shows_great_circles_that_break_at_the_date_line():
    oracle = Oracle([[50, 130], [50, -130], [-20, 10]], sphere_radius=1)
    cap = oracle.add_zone(2, ball=[-20, 10, 0.3])
    ax = draw(oracle, oracle.route(0, 1, 4))
    longitudes, latitudes = line(ax, "route").T
    assert np.nanmax(np.abs(np.diff(longitudes))) < 5 and np.nanmax(latitudes) == pytest.approx(61.66, abs=0.05)
    rim = line(ax, f"map-{cap}")
    radii = [oracle.hop_length(2, place[::-1]) for place in rim[~np.isnan(rim[:, 0])]]
    assert radii == pytest.approx([0.3] * len(radii), abs=1e-3) and np.nanmax(rim[:, 1]) - np.nanmin(rim[:, 1]) > 34


@pytest.mark.parametrize("dimension", [1, 3])
def test_other_dimensions_show_their_first_axes(dimension):
    oracle = Oracle(np.arange(2 * dimension).reshape(2, dimension))
    oracle.add_obstacle(ball=[9] * dimension + [1])
    oracle.add_zone(2, box=[7] * dimension + [8] * dimension)
    ax = draw(oracle, oracle.route(0, 1, 0))
    assert line(ax, "points").tolist() == ([[0, 0], [1, 0]] if dimension == 1 else [[0, 1], [3, 4]])
    assert len(ax.patches) == 2
