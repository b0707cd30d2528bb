"""What calls return. Every array here is the caller's own."""
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import ID, Doubles, Ids
from ._options import Method

Predecessors: TypeAlias = NDArray[np.int32]
RouteStatus: TypeAlias = Literal["found", "unreachable", "paused"]
RouteProof: TypeAlias = Literal["proven", "valid", "stale"]
PreparedState: TypeAlias = Literal["none", "current", "bounds-only", "dropped"]

NO_PREDECESSOR = -9999
"""Among predecessors: a source, or a point that was not reached. `scipy.sparse.csgraph` uses the same number."""

STATUSES: dict[int, RouteStatus] = {_native.OK: "found", _native.UNREACHABLE: "unreachable", _native.PAUSED: "paused"}
PROOFS: dict[int, RouteProof] = {
    _native.PROOF_PROVEN: "proven",
    _native.PROOF_VALID: "valid",
    _native.PROOF_STALE: "stale",
}
PREPARED_STATES: dict[int, PreparedState] = {
    _native.PREPARED_NONE: "none",
    _native.PREPARED_CURRENT: "current",
    _native.PREPARED_BOUNDS_ONLY: "bounds-only",
    _native.PREPARED_DROPPED: "dropped",
}


@dataclass(eq=False, slots=True)
class Route:
    """The answer to a query for a route. It is true if a route was found."""

    status: RouteStatus
    ids: Ids
    """The stops, with both ends; `NO_ID` for an end given by coordinates. A partial route if paused, or on request."""
    length: float
    """The sum of the hops' lengths; inf if there are no stops."""
    cost: float
    """The length, and the costs of hops and stops."""
    lower_bound: float
    """No route costs less."""
    proof: RouteProof
    """If points changed during a pause, the route is "valid" but perhaps not the shortest, or else "stale"."""

    def __bool__(self) -> bool:
        return self.status == "found"


class Gap(NamedTuple):
    """The least radius that connects two places (inf if none does), and the hop that forces it."""

    radius: float
    source: int
    target: int
    is_rounding: bool
    """The radius that was tried misses by rounding alone."""


class PointList(NamedTuple):
    """Points and their distances in a straight line, nearest first."""

    ids: Ids
    distances: Doubles


class Reach(NamedTuple):
    """Points and their distances along routes, nearest first, and the stop before each."""

    ids: Ids
    distances: Doubles
    predecessors: Predecessors


class PreparedInfo(NamedTuple):
    """What an oracle holds for a radius. Removing points leaves it "bounds-only"; other changes leave it "dropped"."""

    state: PreparedState
    pieces: int
    landmarks: int
    edges: int
    bytes: int


class QueryStatistics(NamedTuple):
    """The work of a query, and the method that answered it."""

    method: Method
    passes: int
    points_reported: int
    points_scanned: int
    hops_tested: int


def route(fields: tuple[int, int, bytearray, float, float, float]) -> Route:
    status, proof, ids, length, cost, lower_bound = fields
    return Route(STATUSES[status], np.frombuffer(ids, ID), length, cost, lower_bound, PROOFS[proof])


def point_list(fields: tuple[bytearray, bytearray, bytearray]) -> PointList:
    return PointList(np.frombuffer(fields[0], ID), np.frombuffer(fields[1]))


def predecessors(ids: Ids) -> Predecessors:
    """In scipy's form. The library's -1 would index a NumPy array without complaint."""
    result = ids.astype(np.int32)
    result[result == _native.NO_ID] = NO_PREDECESSOR
    return result
