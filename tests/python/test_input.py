from decimal import Decimal

import numpy as np
import pytest
from reference import RADIUS

from fastoracle import Oracle

WHOLE = np.random.default_rng(3).integers(100, size=(40, 3))
DOUBLES = WHOLE.astype(float)


def in_records(dtype):
    records = np.zeros(len(WHOLE), [("flag", "u1"), ("xyz", dtype, 3)])
    records["xyz"] = WHOLE
    return records["xyz"]


LAYOUTS = {
    **{name: WHOLE.astype(name) for name in "f2 f4 f8 longdouble i1 u1 i4 u8 >f8 >f4 >i2 O".split()},
    "lists": WHOLE.tolist(),
    "decimals": [[Decimal(int(x)) for x in row] for row in WHOLE],
    "fortran": np.asfortranarray(DOUBLES),
    "padded rows": np.hstack([DOUBLES, DOUBLES])[:, :3],
    "padded float32 rows": np.hstack([WHOLE, WHOLE]).astype("f4")[:, 3:],
    "every other row": np.repeat(DOUBLES, 2, axis=0)[::2],
    "every other column": np.repeat(DOUBLES, 2, axis=1)[:, ::2],
    "reversed rows": DOUBLES[::-1].copy()[::-1],
    "reversed columns": DOUBLES[:, ::-1].copy()[:, ::-1],
    "unaligned": in_records("f8"),
    "read-only": np.frombuffer(DOUBLES.tobytes()).reshape(-1, 3),
    "masked, with nothing masked": np.ma.array(DOUBLES),
    "memoryview": memoryview(DOUBLES),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_points_come_in_any_layout_or_type(layout):
    made, grown, moved = Oracle(LAYOUTS[layout]), Oracle(np.empty((0, 3))), Oracle(np.zeros((40, 3)))
    grown.insert(LAYOUTS[layout])
    moved.move(range(40), LAYOUTS[layout])
    for oracle in (made, grown, moved):
        assert oracle.get_point(range(40)).tolist() == WHOLE.tolist()


@pytest.mark.parametrize("points", [
    np.broadcast_to([1.0, 2.0], (5, 2)), DOUBLES[:, 1:2], DOUBLES[3:4], DOUBLES.T[:, :1], DOUBLES[0, :, np.newaxis],
])
def test_degenerate_strides(points):
    assert Oracle(points).get_point(range(len(points))).tolist() == points.tolist()


@pytest.mark.parametrize("dtype", ["i1", "u2", ">i4", "u8", "f4", "f8", "O"])
def test_ids_come_in_any_layout_or_type(oracle, dtype):
    pairs = WHOLE[:, :2]
    wanted = oracle.distances(pairs.tolist(), 0.2)
    assert oracle.distances(np.asfortranarray(pairs.astype(dtype)), 0.2).tolist() == wanted.tolist()
    assert oracle.distance(*pairs.astype(dtype)[0], np.float64(0.2)) == pytest.approx(wanted[0], rel=1e-12)


@pytest.mark.parametrize("holed", [[[0, 0], [np.nan, 0], [1, 0]], np.ma.masked_equal([[0, 0], [7, 0], [1, 0]], 7)])
def test_a_missing_number_is_a_hole_or_an_error(holed):
    assert Oracle(holed, allow_holes=True).ids.tolist() == [0, 2]
    with pytest.raises(ValueError, match="NaN"):
        Oracle(holed)


@pytest.mark.parametrize("error, words, call", [
    (ValueError, r"shape \(3,\)", lambda o: Oracle([1, 2, 3])),
    (ValueError, "'points'", lambda o: Oracle([[1, 2], [3]])),
    (ValueError, "4097", lambda o: Oracle(np.zeros((2, 4097)))),
    (ValueError, "dimension is 0", lambda o: Oracle(np.zeros((2, 0)))),
    (TypeError, "real numbers", lambda o: Oracle([[1j, 2]])),
    (TypeError, "real numbers", lambda o: Oracle([["1", "2"]])),
    (ValueError, "latitude", lambda o: Oracle([[91, 0]], sphere_radius=1)),
    (ValueError, "'tree'", lambda o: Oracle([[0, 0]], index="kd")),
    (MemoryError, "limit", lambda o: Oracle(np.zeros((100_000, 2)), memory_limit=100_000)),
    (ValueError, "radius", lambda o: o.distance(0, 1, -1)),
    (ValueError, "radius", lambda o: o.distance(0, 1, np.nan)),
    (TypeError, "real number", lambda o: o.distance(0, 1, "1")),
    (ValueError, "300", lambda o: o.distance(0, 300, RADIUS)),
    (ValueError, "-1", lambda o: o.distance(-1, 0, RADIUS)),
    (ValueError, "'source' is 0.5", lambda o: o.distance(0.5, 1, RADIUS)),
    (ValueError, "'source' is None", lambda o: o.distance(None, 1, RADIUS)),
    (OverflowError, "too big", lambda o: o.distance(2**64, 1, RADIUS)),
    (ValueError, "'target' has shape", lambda o: o.distance(0, [1, 2, 3], RADIUS)),
    (ValueError, r"\(m, 2\)", lambda o: o.distances([0, 1], RADIUS)),
    (ValueError, r"\(m, 2\)", lambda o: o.distances(np.zeros((2, 4), int), RADIUS)),
    (ValueError, "1.5", lambda o: o.distances([[0, 1.5]], RADIUS)),
    (ValueError, "nan", lambda o: o.distances([[0, np.nan]], RADIUS)),
    (ValueError, "63 bits", lambda o: o.distances(np.full((1, 2), 2**63, "u8"), RADIUS)),
    (ValueError, "4294967296", lambda o: o.distances([[0, 2**32]], RADIUS)),
    (TypeError, "flatnonzero", lambda o: o.route(0, 1, RADIUS, avoid=np.ones(300, bool))),
    (TypeError, "in order", lambda o: o.route(0, 1, RADIUS, via={3, 2})),
    (TypeError, "no option 'tolerence'", lambda o: o.route(0, 1, RADIUS, tolerence=None)),
    (TypeError, "'limit' must be a number", lambda o: o.route(0, 1, RADIUS, limit="far")),
    (TypeError, "'threads' must be an integer", lambda o: o.distances([[0, 1]], RADIUS, threads=1.5)),
    (ValueError, "threads", lambda o: o.distances([[0, 1]], RADIUS, threads=-1)),
    (ValueError, "(?i)power", lambda o: o.route(0, 1, RADIUS, power=0.5)),
    (TypeError, "'progress'", lambda o: o.route(0, 1, RADIUS, progress=True)),
    (ValueError, "'avoid_categories'", lambda o: o.route(0, 1, RADIUS, avoid_categories=2**32)),
    (ValueError, "'astar'", lambda o: o.route(0, 1, RADIUS, method="A*")),
    (ValueError, r"\(m, 3\)", lambda o: o.route(0, 1, RADIUS, keep_out_spheres=[[0, 0]])),
    (ValueError, "Fewest hops", lambda o: o.route(0, 1, RADIUS, fewest_hops=True, limit=1)),
    (ValueError, "create_searcher", lambda o: o.route(0, 1, RADIUS, budget=5)),
    (TypeError, "radius", lambda o: o.matrix([0], [1])),
    (TypeError, "'radius', a number of 'neighbors'", lambda o: o.distance(0, 1)),
    (TypeError, "'radius', a number of 'neighbors'", lambda o: o.prepare()),
    (ValueError, "'neighbors' is 0, but must be at least 1", lambda o: o.distance(0, 1, neighbors=0)),
    (ValueError, "'neighbors' is -1", lambda o: o.matrix(neighbors=-1)),
    (ValueError, "'neighbors' is -1", lambda o: o.prepare(neighbors=-1)),
    (TypeError, "'neighbors' must be an integer", lambda o: o.pieces(neighbors=2.5)),
    (ValueError, "'max_hops' is -1, but must be at least 0", lambda o: o.route(0, 1, RADIUS, max_hops=-1)),
    (ValueError, "'hop', 'route'", lambda o: o.route(0, 1, RADIUS, check=1)),
    (TypeError, "'allow_point'", lambda o: o.route(0, 1, RADIUS, allow_point=[1])),
    (TypeError, "'verdicts' must be a Verdicts", lambda o: o.route(0, 1, RADIUS, verdicts={})),
    (ValueError, "no veto", lambda o: o.route(0, 1, RADIUS, verdicts=o.create_verdicts())),
    (TypeError, "exactly one", lambda o: o.create_verdicts().forget(ball=[0, 0, 1], box=[0, 0, 1, 1])),
    (ValueError, "(?i)period", lambda o: Oracle([[0, 0]], periods=[1, -1])),
    (ValueError, "(?i)weight", lambda o: Oracle([[0, 0]], weights=[1, 0])),
    (ValueError, r"'periods' has shape \(1,\)", lambda o: Oracle([[0, 0]], periods=[1])),
    (ValueError, r"'weights' has shape \(\)", lambda o: Oracle([[0, 0]], weights=2)),
    (ValueError, "'points' has shape", lambda o: o.nearest_many([[0, 0, 0]])),
    (ValueError, "NaN", lambda o: o.within_many([[0, np.nan]], RADIUS)),
    (ValueError, "count", lambda o: o.farthest_points(0, -1, RADIUS)),
    (ValueError, "-1", lambda o: o.distances_from(-1, RADIUS, return_hops=True)),
    (ValueError, "'sources' has shape", lambda o: o.matrix([[0]], [1], RADIUS)),
    (ValueError, "'axes' has shape", lambda o: o.in_box([0, 0], [1, 1], [1, 0])),
    (ValueError, "'point' has shape", lambda o: o.nearest([0])),
    (ValueError, "'points' has shape", lambda o: o.insert([1, 2, 3, 4])),
    (ValueError, "NaN", lambda o: o.insert([[0, 0], [0, np.nan]])),
    (ValueError, "'points' has shape", lambda o: o.move([0, 1], [[0, 0]])),
    (ValueError, "'points' has shape", lambda o: o.move([0, 1], [])),
    (ValueError, "300", lambda o: o.remove([0, 300])),
    (ValueError, "300", lambda o: o.get_point([0, 300, 1])),
    (ValueError, "2 ids", lambda o: o.set_costs([0, 1], [1, 2, 3])),
    (ValueError, "'masks'", lambda o: o.set_categories(0, -1)),
])
def test_bad_input_is_named_and_changes_nothing(oracle, error, words, call):
    before = oracle.to_bytes()
    with pytest.raises(error, match=words):
        call(oracle)
    assert oracle.to_bytes() == before
