"""The questions that both an oracle and a searcher answer."""
import math
from collections.abc import Callable, Mapping
from typing import Any, Literal, TypeVar, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _matrix, _native, _places, _results
from ._arrays import DOUBLE, ID, Doubles, Ids, IdsLike
from ._handle import Handle
from ._matrix import Matrix, Tables
from ._options import Fields, Place, QueryOptions, query_fields
from ._places import place_id
from ._results import Gap, PointList, Predecessors, Route

T = TypeVar("T")

_NO_PREDECESSORS = np.empty(0, ID)


class Queries:
    """An end of a route is an id, or the coordinates of any place. A "distance" is a cost where there are costs, and
    inf where there is no route. `QueryOptions` lists the keyword arguments.
    """

    _oracle: Handle
    _dimension: int
    _sphere_radius: float

    def distance(self, source: Place, target: Place, radius: float, **options: Unpack[QueryOptions]) -> float:
        """The length of the shortest route whose every hop is at most `radius`; inf if there is none."""
        distance = self._ask(_native.distance, *self._ends(source, target, options), radius)
        if distance == math.inf:
            self._warn_if_ids(source, target, "distances() or matrix()")
        return distance

    def route(self, source: Place, target: Place, radius: float, **options: Unpack[QueryOptions]) -> Route:
        """The shortest route whose every hop is at most `radius`."""
        found = self._ask(_native.route_detailed, *self._ends(source, target, options), radius)
        if found[0] == _native.UNREACHABLE:
            self._warn_if_ids(source, target, "route_nearest()")
        return _results.route(found)

    def route_nearest(
        self, sources: IdsLike, targets: IdsLike, radius: float, **options: Unpack[QueryOptions]
    ) -> Route:
        """The best route from any source to any target."""
        ends = _arrays.id_list(sources, "sources").tobytes(), _arrays.id_list(targets, "targets").tobytes()
        return _results.route(self._ask(_native.route_nearest, query_fields(options, self), *ends, radius))

    def connecting_radius(
        self, source: Place, target: Place, radius: float = 0, **options: Unpack[QueryOptions]
    ) -> Gap:
        """The least radius that gives a route. `radius` is the one that failed, for `Gap.misses_by_rounding`."""
        return Gap(*self._ask(_native.connecting_radius, *self._ends(source, target, options), radius))

    def distances(self, pairs: ArrayLike, radius: float, **options: Unpack[QueryOptions]) -> Doubles:
        """The m distances of pairs of ids, of shape (m, 2)."""
        ends = _arrays.pairs(pairs)
        distances = np.empty(len(ends))
        self._ask(_native.distances, query_fields(options, self), ends.tobytes(), radius, distances)
        return distances

    @overload
    def distances_from(
        self, source: Place, radius: float, *, return_predecessors: Literal[False] = ...,
        **options: Unpack[QueryOptions],
    ) -> Doubles:
        ...

    @overload
    def distances_from(
        self, source: Place, radius: float, *, return_predecessors: Literal[True], **options: Unpack[QueryOptions]
    ) -> tuple[Doubles, Predecessors]:
        ...

    def distances_from(
        self, source: Place, radius: float, *, return_predecessors: bool = False, **options: Unpack[QueryOptions]
    ) -> Matrix:
        """The distance to every id, and on request the stop before each."""
        fields, start = self._one_end(source, "source", "from_at", options, "matrix() or reach()")
        return self._with_every_id(_native.distances_from_detailed, fields, start, radius, return_predecessors)

    @overload
    def distances_to(
        self, target: Place, radius: float, *, return_next_stops: Literal[False] = ...,
        **options: Unpack[QueryOptions],
    ) -> Doubles:
        ...

    @overload
    def distances_to(
        self, target: Place, radius: float, *, return_next_stops: Literal[True], **options: Unpack[QueryOptions]
    ) -> tuple[Doubles, Predecessors]:
        ...

    def distances_to(
        self, target: Place, radius: float, *, return_next_stops: bool = False, **options: Unpack[QueryOptions]
    ) -> Matrix:
        """The distance from every id, and on request the stop after each. It differs where hops are one-way."""
        fields, end = self._one_end(target, "target", "to_at", options, "distances_to_nearest()")
        return self._with_every_id(_native.distances_to, fields, end, radius, return_next_stops)

    @overload
    def distances_to_nearest(
        self, targets: IdsLike, radius: float, *, return_next_stops: Literal[False] = ...,
        **options: Unpack[QueryOptions],
    ) -> Doubles:
        ...

    @overload
    def distances_to_nearest(
        self, targets: IdsLike, radius: float, *, return_next_stops: Literal[True], **options: Unpack[QueryOptions]
    ) -> tuple[Doubles, Predecessors]:
        ...

    def distances_to_nearest(
        self, targets: IdsLike, radius: float, *, return_next_stops: bool = False, **options: Unpack[QueryOptions]
    ) -> Matrix:
        """The distance from every id to the nearest target, and on request the stop after each."""
        fields, ends = query_fields(options, self), _arrays.id_list(targets, "targets").tobytes()
        return self._with_every_id(_native.distances_to_nearest, fields, ends, radius, return_next_stops)

    @overload
    def matrix(
        self, sources: IdsLike | None = ..., targets: IdsLike | None = ..., radius: float = ..., *,
        return_predecessors: Literal[False] = ..., **options: Unpack[QueryOptions],
    ) -> Doubles:
        ...

    @overload
    def matrix(
        self, sources: IdsLike | None = ..., targets: IdsLike | None = ..., radius: float = ..., *,
        return_predecessors: Literal[True], **options: Unpack[QueryOptions],
    ) -> tuple[Doubles, Predecessors]:
        ...

    def matrix(
        self, sources: IdsLike | None = None, targets: IdsLike | None = None, radius: float | None = None, *,
        return_predecessors: bool = False, **options: Unpack[QueryOptions],
    ) -> Matrix:
        """A row for each source and a column for each target, as `scipy.sparse.csgraph.dijkstra` gives them.

        None stands for every id, so `matrix(radius=r)` is the full matrix. A single id drops its axis.
        """
        fields = query_fields(options, self)

        def compute(rows: Ids, columns: Ids, radius: float) -> Tables:
            distances = np.empty((len(rows), len(columns)))
            before = np.empty(distances.shape, ID) if return_predecessors else _NO_PREDECESSORS
            self._ask(_native.matrix, fields, rows.tobytes(), columns.tobytes(), radius, distances, before)
            return [distances, _results.predecessors(before)] if return_predecessors else [distances]

        return _matrix.matrix(sources, targets, radius, self._every_id, compute)

    def reach(self, sources: IdsLike, radius: float, **options: Unpack[QueryOptions]) -> PointList:
        """Every point within `limit` of the nearest source, along routes."""
        starts = _arrays.id_list(sources, "sources").tobytes()
        return _results.point_list(self._ask(_native.reach, query_fields(options, self), starts, radius))

    def pieces(self, radius: float, **options: Unpack[QueryOptions]) -> tuple[int, Ids]:
        """The number of connected pieces, and each id's piece: -1 if the id is free or switched off."""
        fields = query_fields(options, self)
        count, (labels,) = self._for_every_id(lambda room: self._ask(_native.pieces, fields, radius, room), ID)
        return count, labels

    def nearest(self, point: ArrayLike, count: int = 1) -> PointList:
        """The points nearest a place, in a straight line."""
        return _results.point_list(self._ask(_native.nearest, {}, _places.point(point, "point", self), count))

    def within(self, point: ArrayLike, radius: float) -> PointList:
        """The points within one hop of a place."""
        return _results.point_list(self._ask(_native.within, {}, _places.point(point, "point", self), radius))

    def in_box(self, center: ArrayLike, half_sizes: ArrayLike, axes: ArrayLike | None = None) -> Ids:
        """The ids in a box. `axes` rotates it, by d orthonormal rows."""
        rotation = b"" if axes is None else _arrays.shaped(axes, "axes", (self._dimension, self._dimension))
        box = _places.point(center, "center", self), _places.point(half_sizes, "half_sizes", self), rotation
        return np.frombuffer(self._ask(_native.in_box, {}, *box)[0], ID)

    def hop_length(self, source: Place, target: Place) -> float:
        """The length of the straight line or great circle. As a radius, it allows that hop."""
        return self._ask(_native.hop_length, *self._ends(source, target, {}))

    def _ask(self, query: Callable[..., T], fields: Fields, *arguments: object) -> T:
        """Runs a query on a searcher that no other thread uses meanwhile."""
        raise NotImplementedError

    def _warn_if_ids(self, source: Place, target: Place, remedy: str) -> None:
        """For a query that found no route, which is how ids that were read as a place most often show."""
        for place, name in ((source, "source"), (target, "target")):
            if type(place) is not int:
                _places.warn_if_ids(place, name, _native.oracle_id_bound(self._oracle.token), remedy)

    def _ends(self, source: Place, target: Place, options: Mapping[str, object]) -> tuple[Fields, int, int]:
        fields = query_fields(options, self) if options else {}
        return (
            fields,
            source if type(source) is int else place_id(source, "source", fields, "from_at", self),
            target if type(target) is int else place_id(target, "target", fields, "to_at", self),
        )

    def _one_end(
        self, place: Place, name: str, field: str, options: Mapping[str, object], remedy: str
    ) -> tuple[Fields, int]:
        fields = query_fields(options, self)
        end = place_id(place, name, fields, field, self)
        if field in fields:
            _places.warn_if_ids(place, name, _native.oracle_id_bound(self._oracle.token), remedy)
        return fields, end

    def _every_id(self) -> tuple[Ids, int]:
        """The ids in use, in order, and their bound."""
        count, bound, *_ = _native.oracle_get_info(self._oracle.token)
        if count == bound:
            return np.arange(bound, dtype=ID), bound
        ids = np.sort(self.within(np.zeros(self._dimension), np.inf).ids)
        return ids, _native.oracle_id_bound(self._oracle.token)

    def _with_every_id(
        self, query: Callable[..., None], fields: Fields, end: object, radius: float, with_stops: bool
    ) -> Matrix:
        """The distances between one end and every id, and perhaps each id's neighbour on its route."""
        if not with_stops:
            _, (distances,) = self._for_every_id(
                lambda room: self._ask(query, fields, end, radius, room, _NO_PREDECESSORS), DOUBLE)
            return distances
        _, (distances, stops) = self._for_every_id(
            lambda *room: self._ask(query, fields, end, radius, *room), DOUBLE, ID)
        return distances, _results.predecessors(stops)

    def _for_every_id(self, fill: Callable[..., T], *types: np.dtype[Any]) -> tuple[T, list[NDArray[Any]]]:
        """Has arrays filled that are indexed by id. If another thread's inserts outgrow them, it makes more room."""
        room = _native.oracle_id_bound(self._oracle.token)
        arrays = [np.empty(room, dtype) for dtype in types]
        while True:
            try:
                result = fill(*arrays)
            except ValueError:
                bound = _native.oracle_id_bound(self._oracle.token)
                if bound <= room:
                    raise
                room = 2 * bound
                arrays = [np.full(room, np.inf if dtype == DOUBLE else -1, dtype) for dtype in types]
            else:
                bound = _native.oracle_id_bound(self._oracle.token)
                return result, [array if bound >= room else array[:bound] for array in arrays]
