"""The veto on points, checking whole routes, and answers that last."""
import gc
import pickle

import numpy as np
import pytest
from reference import assert_close, hops, shortest

from fastoracle import Oracle

RADIUS = 0.15


class Wall:
    """Forbids the hops across x = 0.5 that have an end under y = 0.7, and notes each question."""

    def __init__(self):
        self.asked = []

    @staticmethod
    def allows(start, end):
        return ((start[..., 0] < 0.5) == (end[..., 0] < 0.5)) | (np.minimum(start[..., 1], end[..., 1]) > 0.7)

    def __call__(self, source, target, start, end):
        self.asked.append((source, target))
        return self.allows(start, end)


@pytest.fixture
def ends(oracle):
    return oracle.nearest_many([[0.1, 0.1], [0.9, 0.1]]).ids.tolist()


def test_checking_routes_asks_less_for_the_same_cost(oracle, points, ends):
    wanted = shortest(np.where(Wall.allows(points[:, np.newaxis], points), hops(points, RADIUS), np.inf))[tuple(ends)]
    walls = {"hop": Wall(), "route": Wall()}
    for check, wall in walls.items():
        assert_close(oracle.route(*ends, RADIUS, allow_hop=wall, check=check).cost, wanted)
    assert len(walls["route"].asked) < len(walls["hop"].asked)


@pytest.mark.parametrize("check", ["hop", "route"])
def test_a_veto_on_points(oracle, points, ends, check):
    is_free, asked = np.linalg.norm(points - [0.5, 0.1], axis=1) > 0.25, []

    def allow(id, point):
        assert point.tolist() == points[id].tolist()
        asked.append(id)
        return is_free[id]

    wanted = shortest(np.where(is_free & is_free[:, np.newaxis], hops(points, RADIUS), np.inf))[tuple(ends)]
    assert_close(oracle.distance(*ends, RADIUS, allow_point=allow, check=check), wanted)
    assert len(set(asked)) == len(asked) < len(points)
    with pytest.raises(ZeroDivisionError):
        oracle.distance(*ends, RADIUS, allow_point=lambda id, point: 1 / 0, check=check)


def test_verdicts_last_until_they_are_forgotten(oracle, ends):
    verdicts = oracle.create_verdicts()

    def questions():
        wall = Wall()
        assert oracle.route(*ends, RADIUS, allow_hop=wall, verdicts=verdicts, check="route")
        return len(wall.asked)

    count = questions()
    assert (len(verdicts), questions()) == (count, 0)
    for shape in (
        {"box": [[0.45, 0], [0.55, 0.3]]}, {"ball": [0.5, 0.2, 0.1]}, {"polygon": [[0.4, 0], [0.6, 0], [0.5, 0.3]]},
    ):
        known = len(verdicts)
        verdicts.forget(**shape)
        assert 0 < len(verdicts) < known and 0 < questions() < count
    verdicts.forget()
    assert (len(verdicts), questions()) == (0, count)


@pytest.mark.parametrize("symmetric, count", [(False, 2), (True, 1)])
def test_a_symmetric_veto_is_asked_about_one_direction(symmetric, count):
    oracle, wall = Oracle([[0, 0], [0, 1]]), Wall()
    verdicts = oracle.create_verdicts(symmetric=symmetric)
    assert [oracle.distance(a, 1 - a, 1, allow_hop=wall, verdicts=verdicts) for a in (0, 1)] == [1, 1]
    assert len(wall.asked) == count


def test_verdicts_give_their_memory_back(oracle, ends):
    oracle.route(*ends, RADIUS, allow_hop=Wall(), verdicts=oracle.create_verdicts())
    gc.collect()
    before = oracle.bytes_in_use
    with oracle.create_verdicts() as verdicts:
        oracle.route(*ends, RADIUS, allow_hop=Wall(), verdicts=verdicts)
        assert oracle.bytes_in_use > before
    assert oracle.bytes_in_use == before
    verdicts.close()
    for use in len, type(verdicts).forget, lambda v: oracle.route(*ends, RADIUS, allow_hop=Wall(), verdicts=v):
        with pytest.raises(ValueError, match="verdicts are closed"):
            use(verdicts)


def test_verdicts_serve_one_oracle_and_one_call(oracle, points, ends):
    verdicts = oracle.create_verdicts()
    with pytest.raises(ValueError, match="another oracle"):
        Oracle(points).route(*ends, RADIUS, allow_hop=Wall(), verdicts=verdicts)
    with pytest.raises(RuntimeError, match="in a call"):
        oracle.route(*ends, RADIUS, allow_hop=lambda *hop: verdicts.close(), verdicts=verdicts)
    with pytest.raises(TypeError, match="pickled"):
        pickle.dumps(verdicts)
    oracle.close()
    with pytest.raises(ValueError, match="closed"):
        verdicts.forget()
    verdicts.close()


@pytest.mark.parametrize("veto", ["allow_hop", "allow_point"])
def test_an_exception_in_the_veto_leaves_no_false_verdict(oracle, ends, veto):
    verdicts = oracle.create_verdicts()
    with pytest.raises(ZeroDivisionError):
        oracle.distance(*ends, RADIUS, verdicts=verdicts, **{veto: lambda *question: 1 / 0})
    distance = oracle.distance(*ends, RADIUS, verdicts=verdicts, **{veto: lambda *question: True})
    assert_close(distance, oracle.distance(*ends, RADIUS))


def test_pieces_take_a_veto_whose_verdicts_are_symmetric():
    oracle, options = Oracle([[0], [1], [2], [3]]), {"allow_hop": lambda *hop: set(hop[:2]) != {1, 2}}
    count, labels = oracle.pieces(1, verdicts=oracle.create_verdicts(symmetric=True), **options)
    assert (count, labels.tolist()) == (2, [0, 0, 1, 1])
    with pytest.raises(ValueError, match="(?i)symmetric"):
        oracle.pieces(1, **options)
