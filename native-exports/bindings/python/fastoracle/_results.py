"""What calls return. Every array here is the caller's own. Later releases may add fields, so none is a tuple."""
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _lines, _native
from ._arrays import ID, Doubles, Ids
from ._options import METHODS, Method
from ._places import Space

Predecessors: TypeAlias = NDArray[np.int32]
RouteStatus: TypeAlias = Literal["found", "unreachable", "paused"]
RouteProof: TypeAlias = Literal["proven", "valid", "stale"]
NoRouteReason: TypeAlias = Literal["cut-off", "switched-off", "inside-shape", "limit", "tank"]
PreparedState: TypeAlias = Literal["none", "current", "bounds-only", "dropped"]

NO_PREDECESSOR = -9999
"""Among predecessors: a source, or a point that was not reached. `scipy.sparse.csgraph` uses the same number."""

# Being empty, it can be shared.
_NO_FUEL = np.empty(0)

STATUSES: dict[int, RouteStatus] = {_native.OK: "found", _native.UNREACHABLE: "unreachable", _native.PAUSED: "paused"}
PROOFS: dict[int, RouteProof] = {
    _native.PROOF_PROVEN: "proven",
    _native.PROOF_VALID: "valid",
    _native.PROOF_STALE: "stale",
}
REASONS: dict[int, NoRouteReason | None] = {
    _native.REASON_NONE: None,
    _native.REASON_CUT_OFF: "cut-off",
    _native.REASON_SWITCHED_OFF: "switched-off",
    _native.REASON_INSIDE_SHAPE: "inside-shape",
    _native.REASON_LIMIT: "limit",
    _native.REASON_TANK: "tank",
}
METHOD_NAMES = {number: name for name, number in METHODS.items()}
SEARCH_NAMES = {
    bit: name.removeprefix("SEARCH_").lower() for name, bit in vars(_native).items() if name.startswith("SEARCH_")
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
    """Of its hops and stops: the length, unless there are costs or a power."""
    lower_bound: float
    """The route that was asked for costs no less."""
    proof: RouteProof
    """If points changed during a pause, the route is "valid" but perhaps not the shortest, or else "stale"."""
    links: Ids
    """For each hop: the id of the link that it takes, or `NO_ID`."""
    reason: NoRouteReason | None
    """Why there is no route."""
    failed_end: int | None
    """The end that the reason is about: 0 is the source, then come the waypoints, and last the target."""
    obstacle: int | None
    """The id of the obstacle that this end is in."""
    fuel: Doubles
    """With a `tank`: what is left in it on arriving at each stop, before any refill. Otherwise it is empty."""
    points: Doubles = field(repr=False)
    """The places of the stops as the call returned, in the oracle's axes; NaN for one that was gone by then."""
    _space: Space = field(repr=False)

    def __bool__(self) -> bool:
        return self.status == "found"

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The route as a GIS draws it: x or the longitude is first. It is a LineString, which is empty without stops.

        On a sphere it follows the great circles. Where it crosses the date line or wraps round an axis, it is cut into
        a MultiLineString.
        """
        lines = [self._space.to_geometry(line).tolist() for line in _lines.along(self.points, self._space)]
        if len(lines) > 1:
            return {"type": "MultiLineString", "coordinates": lines}
        return {"type": "LineString", "coordinates": lines[0] if lines else []}


@dataclass(frozen=True, slots=True)
class Gap:
    """The least radius that connects two places (inf if none does), and the hop that forces it."""

    radius: float
    source: int
    target: int
    misses_by_rounding: bool
    """The radius that was tried misses by rounding alone."""


@dataclass(eq=False, slots=True)
class PointList:
    """Points and their distances: nearest first, or from `farthest_points` in the order of picking."""

    ids: Ids
    distances: Doubles
    predecessors: Predecessors
    """From `reach`, the stop before each point; otherwise empty."""
    hops: Ids
    """From `reach`, the number of hops to each point; otherwise empty."""
    sources: Ids
    """From `reach`, the source at which the route to each point starts; otherwise empty."""


@dataclass(eq=False, slots=True)
class PointLists:
    """A `PointList` for each of some places, by index or in a loop. The arrays are those of a CSR matrix."""

    starts: Ids
    """Where each place's points start in the other two, and then where the last one's end."""
    ids: Ids
    distances: Doubles

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, place: int) -> PointList:
        row = slice(self.starts[:-1][place], self.starts[1:][place])
        return PointList(self.ids[row], self.distances[row], np.empty(0, np.int32), np.empty(0, ID), np.empty(0, ID))

    def __iter__(self) -> Iterator[PointList]:
        return (self[place] for place in range(len(self)))


@dataclass(eq=False, slots=True)
class DistanceField:
    """Distances that were found in slices, for each id that there was at the start."""

    distances: Doubles
    stops: Predecessors
    """The stop before each id, or toward a target the stop after it."""
    proof: RouteProof
    """It is "stale" if anything changed between the slices."""


@dataclass(frozen=True, slots=True)
class PreparedInfo:
    """What an oracle holds for a radius."""

    state: PreparedState
    """Unless it is kept, removals leave it "bounds-only", and a change that may open a cheaper way "dropped"."""
    pieces: int
    landmarks: int
    edges: int
    bytes: int
    separators: int
    """The nodes of its hierarchy; 0 if it has none."""


@dataclass(frozen=True, slots=True)
class QueryStatistics:
    """The work of a query, and the method that answered it."""

    method: Method
    passes: int
    points_reported: int
    points_scanned: int
    hops_tested: int
    searches: tuple[str, ...]
    """Each search that ran, such as "corridor" or "hierarchy", whether it answered or gave way to another."""


def route(fields: tuple[Any, ...], points: Doubles, space: Space) -> Route:
    status, proof, ids, length, cost, lower_bound, links, reason, failed_end, obstacle, fuel = fields
    return Route(
        STATUSES[status], np.frombuffer(ids, ID), length, cost, lower_bound, PROOFS[proof], np.frombuffer(links, ID),
        REASONS[reason], None if failed_end < 0 else failed_end, None if obstacle < 0 else obstacle,
        np.frombuffer(fuel) if len(fuel) else _NO_FUEL, points, space)


def point_list(fields: tuple[bytearray, bytearray, bytearray, bytearray, bytearray]) -> PointList:
    ids, distances, before, hops, sources = fields
    stops = predecessors(np.frombuffer(before, ID)) if len(before) else np.empty(0, np.int32)
    return PointList(
        np.frombuffer(ids, ID), np.frombuffer(distances), stops, np.frombuffer(hops, ID), np.frombuffer(sources, ID))


def point_lists(fields: tuple[bytearray, bytearray, bytearray]) -> PointLists:
    starts, ids, distances = fields
    return PointLists(np.frombuffer(starts, ID), np.frombuffer(ids, ID), np.frombuffer(distances))


def prepared_info(fields: tuple[int, int, int, int, int, int]) -> PreparedInfo:
    return PreparedInfo(PREPARED_STATES[fields[0]], *fields[1:])


def statistics(fields: tuple[int, int, int, int, int, int]) -> QueryStatistics:
    searches = tuple(name for bit, name in SEARCH_NAMES.items() if bit & fields[5])
    return QueryStatistics(METHOD_NAMES[fields[0]], *fields[1:5], searches)


def predecessors(ids: Ids) -> Predecessors:
    """In scipy's form. The library's -1 would index a NumPy array without complaint."""
    result = ids.astype(np.int32)
    result[result == _native.NO_ID] = NO_PREDECESSOR
    return result
