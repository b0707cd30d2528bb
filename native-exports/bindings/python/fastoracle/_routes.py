"""The questions about routes and single hops between two ends."""
import math
import sys
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native, _results
from ._arrays import Doubles, IdsLike
from ._geometry import Geometry
from ._handle import Handle
from ._options import Fields, Place, QueryOptions, query_fields, radius_of
from ._places import Space, ids_or_places, place_id, refuse_as_ids_or_place
from ._removals import Removals
from ._results import Gap, Route

T = TypeVar("T")


class Routes:
    _oracle: Handle
    _space: Space
    _removals: Removals

    def distance(
        self, source: Place, target: Place, radius: float | None = None, **options: Unpack[QueryOptions]
    ) -> float:
        """The length of the shortest route whose every hop is at most `radius`; inf if there is none."""
        return self._ask(_native.distance, *self._ends(source, target, options), radius_of(radius, options))

    def route(
        self, source: Place, target: Place, radius: float | None = None, **options: Unpack[QueryOptions]
    ) -> Route:
        """The shortest route whose every hop is at most `radius`."""
        fields, start, end = self._ends(source, target, options)
        return self._route(self._ask(_native.route_detailed, fields, start, end, radius_of(radius, options)), fields)

    def route_nearest(
        self, sources: IdsLike, targets: IdsLike, radius: float | None = None, **options: Unpack[QueryOptions]
    ) -> Route:
        """The best route from any source to any target."""
        ends = _arrays.id_list(sources, "sources").tobytes(), _arrays.id_list(targets, "targets").tobytes()
        fields = self._fields(options)
        return self._route(self._ask(_native.route_nearest, fields, *ends, radius_of(radius, options)), fields)

    def route_to_nearest(
        self, source: Place, targets: IdsLike, radius: float | None = None, **options: Unpack[QueryOptions]
    ) -> Route:
        """The best route from one id or place to any target."""
        fields = self._fields(options)
        start = place_id(source, "source", fields, "from_at", self._space)
        ends = _arrays.id_list(start, "source").tobytes(), _arrays.id_list(targets, "targets").tobytes()
        return self._route(self._ask(_native.route_nearest, fields, *ends, radius_of(radius, options)), fields)

    def alternatives(
        self, source: Place, target: Place, radius: float | None = None, count: int = 3, apart: float | None = None,
        **options: Unpack[QueryOptions],
    ) -> list[Route]:
        """Up to `count` routes that go different ways, the best first; none if there is no route.

        Each after the first is the cheapest that is made of two best routes, to a point and on from it, that has no
        stop twice, and whose point is at least `apart` from every stop of the routes before it. By default that is a
        tenth of the best route's length. `limit` bounds their costs.
        """
        fields, start, end = self._ends(source, target, options)
        spacing = b"" if apart is None else _arrays.shaped(apart, "apart", ())
        found = self._ask(_native.alternatives, fields, start, end, radius_of(radius, options), count, spacing)
        return [self._route(route, fields) for route in found]

    def disjoint_routes(
        self, source: Place, target: Place, radius: float | None = None, count: int | None = 2,
        **options: Unpack[QueryOptions],
    ) -> list[Route]:
        """Up to `count` routes that share no stop but their ends, at the least total cost, the cheapest first.

        With a count of None it gives all that there are: so many relays must fail to cut the ends apart.
        """
        fields, start, end = self._ends(source, target, options)
        most = sys.maxsize if count is None else count
        found = self._ask(_native.disjoint_routes, fields, start, end, radius_of(radius, options), most)
        return [self._route(route, fields) for route in found]

    def least_tank(
        self, source: Place, target: Place, radius: float | None = None, **options: Unpack[QueryOptions]
    ) -> float:
        """The least `tank` that gives a route with the points in `refill`; inf if none does."""
        return self._ask(_native.least_tank, *self._ends(source, target, options), radius_of(radius, options))

    def connecting_radius(
        self, source: Place, target: Place, radius: float = 0, **options: Unpack[QueryOptions]
    ) -> Gap:
        """The least radius that gives a route. `radius` is the one that failed, for `Gap.misses_by_rounding`."""
        return Gap(*self._ask(_native.connecting_radius, *self._ends(source, target, options), radius))

    def connecting_radius_of_sets(
        self, sources: IdsLike, targets: IdsLike, radius: float = 0, **options: Unpack[QueryOptions]
    ) -> Gap:
        """The least radius that gives a route from any source to any target, such as a percolation threshold."""
        ends = _arrays.id_list(sources, "sources").tobytes(), _arrays.id_list(targets, "targets").tobytes()
        return Gap(*self._ask(_native.connecting_radius_of_sets, self._fields(options), *ends, radius))

    def hop_length(self, source: Place, target: Place) -> float:
        """The length of the straight line or great circle. As a radius, it allows that hop."""
        return self._ask(_native.hop_length, *self._ends(source, target, {}))

    def hop_costs(
        self, sources: ArrayLike | Geometry, targets: ArrayLike | Geometry, radius: float | None = None,
        **options: Unpack[QueryOptions],
    ) -> Doubles:
        """What the direct hop from each source to its target costs; inf where it is not allowed.

        Each side is ids, or rows of places. Just one id, or one place in floats, serves every hop. With an infinite
        radius this is a line of sight, and along a route's stops it checks that route.
        """
        *starts, rows = ids_or_places(sources, "sources", self._space)
        *ends, columns = ids_or_places(targets, "targets", self._space)
        for (_, places), shape, other, name in (starts, rows, targets, "targets"), (ends, columns, sources, "sources"):
            if places and not shape:  # Beside one place, the other side may well be meant as one too.
                refuse_as_ids_or_place(other, name, self._space)
        if rows != columns and 1 not in (math.prod(rows), math.prod(columns)):
            raise ValueError(f"There are {rows[0]} 'sources' and {columns[0]} 'targets'. Give as many of each, or one.")
        costs = np.empty(columns if rows == () or (rows == (1,) and columns) else rows)
        self._ask(_native.hop_costs, self._fields(options), *starts, math.prod(rows), *ends, math.prod(columns),
                  radius_of(radius, options), costs)
        return costs[()]

    def _ask(self, query: Callable[..., T], fields: Fields, *arguments: object) -> T:
        """Runs a query on a searcher that no other thread uses meanwhile."""
        raise NotImplementedError

    def _fields(self, options: Mapping[str, object]) -> Fields:
        return query_fields(options, self._space)

    def _ends(self, source: Place, target: Place, options: Mapping[str, object]) -> tuple[Fields, int, int]:
        fields = self._fields(options) if options else {}
        return (
            fields,
            source if type(source) is int else place_id(source, "source", fields, "from_at", self._space),
            target if type(target) is int else place_id(target, "target", fields, "to_at", self._space),
        )

    def _route(self, found: Any, fields: Fields) -> Route:
        """Adds the places of the stops to what the library found for a query with those fields."""
        ids = bytes(found[2])
        points = np.empty((len(ids) // 8, self._space.dimension))
        try:
            _native.oracle_get_points(self._oracle.token, ids, points)
        except ValueError:  # Another thread has closed the oracle since.
            points.fill(np.nan)
        route = _results.route(found, points, self._space)
        if fields and ids:
            for stop, field in ((-1, "to_at"), (0, "from_at")):
                if field in fields and route.ids[stop] == _native.NO_ID:
                    points[stop] = np.frombuffer(fields[field])
        return route
