"""The questions that both an oracle and a searcher answer."""
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypeVar, Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _matrix, _native, _places, _results
from ._arrays import DOUBLE, ID, Doubles, Ids, IdsLike
from ._geometry import Geometry
from ._matrix import Matrix, Tables
from ._options import Cancellation, Fields, Place, ProgressCallback, QueryOptions, radius_of
from ._places import place_id
from ._results import PointList, PointLists, Predecessors
from ._routes import Routes

T = TypeVar("T")
_Arrays: TypeAlias = tuple[NDArray[Any], ...]

# In place of an array that the library need not fill.
_UNWANTED = np.empty(0, ID)


class Queries(Routes):
    """An end of a route is an id, or the coordinates of any place. A "distance" is a cost where there are costs, and
    inf where there is no route. `QueryOptions` lists the keyword arguments. With `neighbors` among them, the radius
    may be left out.
    """

    def distances(self, pairs: ArrayLike, radius: float | None = None, **options: Unpack[QueryOptions]) -> Doubles:
        """The m distances of pairs of ids, of shape (m, 2)."""
        ends = _arrays.pairs(pairs)
        distances = np.empty(len(ends))
        self._ask(_native.distances, self._fields(options), ends.tobytes(), radius_of(radius, options), distances)
        return distances

    @overload
    def distances_from(
        self, source: Place, radius: float | None = ..., *, return_predecessors: Literal[False] = ...,
        return_hops: Literal[False] = ..., **options: Unpack[QueryOptions],
    ) -> Doubles:
        ...

    @overload
    def distances_from(
        self, source: Place, radius: float | None = ..., *, return_predecessors: Literal[True],
        return_hops: Literal[False] = ..., **options: Unpack[QueryOptions],
    ) -> tuple[Doubles, Predecessors]:
        ...

    @overload
    def distances_from(
        self, source: Place, radius: float | None = ..., *, return_predecessors: bool = ..., return_hops: Literal[True],
        **options: Unpack[QueryOptions],
    ) -> _Arrays:
        ...

    def distances_from(
        self, source: Place, radius: float | None = None, *, return_predecessors: bool = False,
        return_hops: bool = False, **options: Unpack[QueryOptions],
    ) -> Doubles | _Arrays:
        """The distance to every id. On request, also the stop before each, and then the number of hops or -1."""
        fields, start = self._one_end(source, "source", "from_at", options, "matrix() or reach()")
        if return_hops:
            starts = b"" if "from_at" in fields else _arrays.id_list(start, "source").tobytes()
            return self._from_nearest(fields, starts, radius, return_predecessors, True, False)
        return self._with_every_id(_native.distances_from_detailed, fields, start, radius, return_predecessors)

    @overload
    def distances_from_nearest(
        self, sources: IdsLike, radius: float | None = ..., **options: Unpack[QueryOptions],
    ) -> Doubles:
        ...

    @overload
    def distances_from_nearest(
        self, sources: IdsLike, radius: float | None = ..., *, return_predecessors: bool = ..., return_hops: bool = ...,
        return_sources: bool = ..., **options: Unpack[QueryOptions],
    ) -> Any:
        ...

    def distances_from_nearest(
        self, sources: IdsLike, radius: float | None = None, *, return_predecessors: bool = False,
        return_hops: bool = False, return_sources: bool = False, **options: Unpack[QueryOptions],
    ) -> Doubles | _Arrays:
        """The distance from the nearest source to every id.

        On request, and in this order, it also gives for each id the stop before it, the number of hops or -1, and the
        source or `NO_PREDECESSOR`.
        """
        fields, starts = self._fields(options), _arrays.id_list(sources, "sources").tobytes()
        return self._from_nearest(fields, starts, radius, return_predecessors, return_hops, return_sources)

    @overload
    def distances_to(
        self, target: Place, radius: float | None = ..., *, return_next_stops: Literal[False] = ...,
        **options: Unpack[QueryOptions],
    ) -> Doubles:
        ...

    @overload
    def distances_to(
        self, target: Place, radius: float | None = ..., *, return_next_stops: Literal[True],
        **options: Unpack[QueryOptions],
    ) -> tuple[Doubles, Predecessors]:
        ...

    def distances_to(
        self, target: Place, radius: float | None = None, *, return_next_stops: bool = False,
        **options: Unpack[QueryOptions],
    ) -> Matrix:
        """The distance from every id, and on request the stop after each. It differs where hops are one-way."""
        fields, end = self._one_end(target, "target", "to_at", options, "distances_to_nearest()")
        return self._with_every_id(_native.distances_to, fields, end, radius, return_next_stops)

    @overload
    def distances_to_nearest(
        self, targets: IdsLike, radius: float | None = ..., *, return_next_stops: Literal[False] = ...,
        **options: Unpack[QueryOptions],
    ) -> Doubles:
        ...

    @overload
    def distances_to_nearest(
        self, targets: IdsLike, radius: float | None = ..., *, return_next_stops: Literal[True],
        **options: Unpack[QueryOptions],
    ) -> tuple[Doubles, Predecessors]:
        ...

    def distances_to_nearest(
        self, targets: IdsLike, radius: float | None = None, *, return_next_stops: bool = False,
        **options: Unpack[QueryOptions],
    ) -> Matrix:
        """The distance from every id to the nearest target, and on request the stop after each."""
        fields, ends = self._fields(options), _arrays.id_list(targets, "targets").tobytes()
        return self._with_every_id(_native.distances_to_nearest, fields, ends, radius, return_next_stops)

    @overload
    def matrix(
        self, sources: IdsLike | None = ..., targets: IdsLike | None = ..., radius: float | None = ..., *,
        return_predecessors: Literal[False] = ..., **options: Unpack[QueryOptions],
    ) -> Doubles:
        ...

    @overload
    def matrix(
        self, sources: IdsLike | None = ..., targets: IdsLike | None = ..., radius: float | None = ..., *,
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
        fields, radius = self._fields(options), radius_of(radius, options)

        def compute(rows: Ids, columns: Ids) -> Tables:
            distances = np.empty((len(rows), len(columns)))
            before = np.empty(distances.shape, ID) if return_predecessors else _UNWANTED
            self._ask(_native.matrix, fields, rows.tobytes(), columns.tobytes(), radius, distances, before)
            return [distances, _results.predecessors(before)] if return_predecessors else [distances]

        def whole() -> Matrix:
            return _matrix.matrix(sources, targets, self._every_id, compute)

        return self._removals.outlast(whole) if sources is None or targets is None else whole()

    def reach(self, sources: IdsLike, radius: float | None = None, **options: Unpack[QueryOptions]) -> PointList:
        """Every point within `limit` of the nearest source, along routes."""
        fields, starts = self._fields(options), _arrays.id_list(sources, "sources").tobytes()
        return _results.point_list(self._ask(_native.reach, fields, starts, radius_of(radius, options)))

    def farthest_points(
        self, first: int, count: int, radius: float | None = None, **options: Unpack[QueryOptions]
    ) -> PointList:
        """Picks `count` points from the id `first` on, each the farthest along routes from all those before it.

        A point's distance is the one that it had when it was picked: inf if none of those reached it.
        """
        arguments = _arrays.one_id(first, "first"), count, radius_of(radius, options)
        return _results.point_list(self._ask(_native.farthest_points, self._fields(options), *arguments))

    def hops(self, radius: float | None = None, **options: Unpack[QueryOptions]) -> Any:
        """The graph as a `scipy.sparse.csr_matrix`: what the hop or link from a row's id to a column's costs.

        A hop that costs nothing is a stored 0. The costs of stops are left out. Only this method needs scipy.
        """
        from scipy.sparse import csr_matrix

        rows = _results.point_lists(self._ask(_native.hops, self._fields(options), radius_of(radius, options)))
        return csr_matrix((rows.distances, rows.ids, rows.starts), shape=(len(rows), len(rows)))

    def pieces(self, radius: float | None = None, **options: Unpack[QueryOptions]) -> tuple[int, Ids]:
        """The number of connected pieces, and each id's piece: -1 if the id is free or switched off."""
        fields, radius = self._fields(options), radius_of(radius, options)
        count, (labels,) = self._for_every_id(lambda room: self._ask(_native.pieces, fields, radius, room), ID)
        return count, labels

    @overload
    def spanning_radius(self, share: float = ..., **options: Unpack[QueryOptions]) -> float:
        ...

    @overload
    def spanning_radius(self, share: Sequence[float] | Doubles, **options: Unpack[QueryOptions]) -> Doubles:
        ...

    def spanning_radius(self, share: ArrayLike = 1, **options: Unpack[QueryOptions]) -> float | Doubles:
        """The least radius at which one piece holds that share of the points; inf if none does.

        A list of shares gives an array.
        """
        shares = _arrays.doubles(share, "share")
        radii = np.empty(shares.shape)
        self._ask(_native.spanning_radii, self._fields(options), shares.tobytes(), radii)
        return radii if radii.ndim else float(radii)

    def nearest(self, point: ArrayLike | Geometry, count: int = 1) -> PointList:
        """The points nearest a place, in a straight line."""
        return _results.point_list(self._ask(_native.nearest, {}, self._space.point(point, "point"), count))

    def within(self, point: ArrayLike | Geometry, radius: float) -> PointList:
        """The points within one hop of a place."""
        return _results.point_list(self._ask(_native.within, {}, self._space.point(point, "point"), radius))

    def nearest_many(
        self, points: ArrayLike, count: int = 1, *, threads: int = 0, progress: ProgressCallback | None = None,
        cancellation: Cancellation | None = None,
    ) -> PointLists:
        """What `nearest` gives for each of some places, of shape (m, d)."""
        return self._for_each_place(
            _native.nearest_many, points, count, threads=threads, progress=progress, cancellation=cancellation)

    def within_many(
        self, points: ArrayLike, radius: float, *, threads: int = 0, progress: ProgressCallback | None = None,
        cancellation: Cancellation | None = None,
    ) -> PointLists:
        """What `within` gives for each of some places, of shape (m, d)."""
        return self._for_each_place(
            _native.within_many, points, radius, threads=threads, progress=progress, cancellation=cancellation)

    def in_box(self, center: ArrayLike, half_sizes: ArrayLike, axes: ArrayLike | None = None) -> Ids:
        """The ids in a box. `axes` rotates it, by d orthonormal rows."""
        space = self._space
        rotation = b"" if axes is None else _arrays.shaped(space.read(axes, "axes"), "axes", (space.dimension,) * 2)
        box = space.point(center, "center"), space.point(half_sizes, "half_sizes"), rotation
        return np.frombuffer(self._ask(_native.in_box, {}, *box)[0], ID)

    def _one_end(
        self, place: Place, name: str, field: str, options: Mapping[str, object], remedy: str
    ) -> tuple[Fields, int]:
        fields = self._fields(options)
        end = place_id(place, name, fields, field, self._space)
        if field in fields:
            _places.refuse_ids(place, name, _native.oracle_id_bound(self._oracle.token), remedy)
        return fields, end

    def _for_each_place(
        self, query: Callable[..., Any], points: ArrayLike, bound: float, **options: object
    ) -> PointLists:
        places = _arrays.rows(self._space.read(points, "points"), "points", (self._space.dimension,))
        return _results.point_lists(self._ask(query, self._fields(options), places.tobytes(), len(places), bound))

    def _every_id(self) -> tuple[Ids, int]:
        """The ids in use, in order, and their bound."""
        count, bound, *_ = _native.oracle_get_info(self._oracle.token)
        if count == bound:
            return np.arange(bound, dtype=ID), bound
        ids = np.sort(self.within(np.zeros(self._space.dimension), np.inf).ids)
        return ids, _native.oracle_id_bound(self._oracle.token)

    def _with_every_id(
        self, query: Callable[..., None], fields: Fields, end: object, radius: float | None, with_stops: bool
    ) -> Matrix:
        """The distances between one end and every id, and perhaps each id's neighbour on its route."""
        radius = radius_of(radius, fields)
        if not with_stops:
            _, (distances,) = self._for_every_id(
                lambda room: self._ask(query, fields, end, radius, room, _UNWANTED), DOUBLE)
            return distances
        _, (distances, stops) = self._for_every_id(
            lambda *room: self._ask(query, fields, end, radius, *room), DOUBLE, ID)
        return distances, _results.predecessors(stops)

    def _from_nearest(
        self, fields: Fields, starts: bytes, radius: float | None, *wanted: bool
    ) -> Doubles | _Arrays:
        """The distances, and those that are wanted of the predecessors, the hops and the sources."""
        radius = radius_of(radius, fields)

        def fill(distances: Doubles, *more: Ids) -> None:
            rooms = iter(more)
            arrays = (next(rooms) if is_wanted else _UNWANTED for is_wanted in wanted)
            self._ask(_native.distances_from_nearest, fields, starts, radius, distances, *arrays)

        forms: list[Callable[[Ids], NDArray[Any]]] = [_results.predecessors, np.asarray, _results.predecessors]
        forms = [form for form, is_wanted in zip(forms, wanted) if is_wanted]
        _, (distances, *more) = self._for_every_id(fill, DOUBLE, *[ID] * len(forms))
        return (distances, *(form(array) for form, array in zip(forms, more))) if more else distances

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
