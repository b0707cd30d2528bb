"""A searcher that the caller owns."""
import operator
import threading
from collections.abc import Callable
from typing import Any, NoReturn, Self, TypeVar, Unpack

import numpy as np

from . import _arrays, _native, _results
from ._arrays import ID, Doubles, Ids, IdsLike
from ._handle import Handle
from ._options import Fields, Place, QueryOptions, query_fields
from ._queries import Queries
from ._results import DistanceField, QueryStatistics, Route

T = TypeVar("T")


class Searcher(Queries):
    """Answers the same queries as its oracle, and remembers the last: it can resume it, or tell the work it took.

    `Oracle.create_searcher` makes one. Threads that share one take turns.
    """

    def __init__(self, oracle: Queries) -> None:
        self._oracle, self._space, self._removals = oracle._oracle, oracle._space, oracle._removals
        self._searcher = Handle(_native.searcher_create(self._oracle.token), _native.searcher_destroy)
        self._turn = threading.RLock()
        self._paused: Fields | None = None  # The library points into these, so they must be kept.
        self._started: tuple[Fields, Doubles, Ids] | None = None  # The same for distances, with what they fill.

    def resume(self, budget: int = 0) -> Route:
        """Goes on with a route that paused, for about `budget` more points, or with 0 to the end.

        Points may change between the slices. Any other query on this searcher but `hop_length` abandons the route.
        """
        _refuse_negative(budget, "budget")
        with self._turn:
            if (fields := self._paused) is None:
                raise RuntimeError("The searcher has no paused query to resume.")
            return self._route(self._ask(_native.resume, fields, budget), fields)

    def start_distances_from(self, source: Place, radius: float, **options: Unpack[QueryOptions]) -> None:
        """Starts what `distances_from` does, for `resume_distances` to do in slices."""
        fields, start = self._one_end(source, "source", "from_at", options, "matrix() or reach()")
        self._start(_native.start_distances_from, fields, start, radius)

    def start_distances_to(self, target: Place, radius: float, **options: Unpack[QueryOptions]) -> None:
        """Starts what `distances_to` does, for `resume_distances` to do in slices."""
        fields, end = self._one_end(target, "target", "to_at", options, "start_distances_to_nearest()")
        self._start(_native.start_distances_to, fields, end, radius)

    def start_distances_to_nearest(self, targets: IdsLike, radius: float, **options: Unpack[QueryOptions]) -> None:
        """Starts what `distances_to_nearest` does, for `resume_distances` to do in slices."""
        fields, ends = query_fields(options, self._space), _arrays.id_list(targets, "targets").tobytes()
        self._start(_native.start_distances_to_nearest, fields, ends, radius)

    def resume_distances(self, budget: int = 0) -> DistanceField | None:
        """Goes on with the distances that were started, for as long as about `budget` points take, or with 0 to the
        end. Gives None while there is more to do. They are abandoned as a paused route is.
        """
        _refuse_negative(budget, "budget")
        with self._turn:
            if (started := self._started) is None:
                raise RuntimeError("The searcher has no started distances to resume.")
            fields, distances, stops = started
            proof = self._ask(_native.resume_distances, fields, budget, distances, stops)
            if proof is None:
                self._started = started
                return None
            return DistanceField(distances, _results.predecessors(stops), _results.PROOFS[proof])

    def forget_verdicts(self) -> None:
        """Tells a paused search that the answers of its `allow_hop` or `allow_point` may have changed.

        It asks again about each hop that it needs, and its result is not "proven".
        """
        with self._turn:
            _native.searcher_forget_verdicts(self._searcher.token)

    def reserve(self, bytes: int) -> None:
        """Gives back all of its scratch memory, and then takes so many bytes ahead. It abandons a paused search."""
        _refuse_negative(bytes, "bytes")
        with self._turn:
            self._paused = self._started = None
            _native.searcher_reserve(self._searcher.token, bytes)

    @property
    def statistics(self) -> QueryStatistics:
        """The work of the last query."""
        with self._turn:
            return _results.statistics(_native.searcher_get_statistics(self._searcher.token))

    def close(self) -> None:
        """Gives back its memory now, without waiting for the garbage collector."""
        with self._turn:
            self._searcher.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError("A Searcher cannot be pickled or copied. Its Oracle can.")

    def _start(self, query: Callable[..., None], fields: Fields, end: object, radius: float) -> None:
        with self._turn:
            before = _native.oracle_id_bound(self._oracle.token)
            self._ask(query, fields, end, radius)
            room = _native.oracle_id_bound(self._oracle.token)
            distances, stops = np.empty(room), np.empty(room, ID)
            distances[before:], stops[before:] = np.inf, _native.NO_ID  # Another thread's inserts may be left out.
            self._started = fields, distances, stops

    def _ask(self, query: Callable[..., T], fields: Fields, *arguments: object) -> T:
        with self._turn:
            if query is not _native.hop_length:
                self._paused = self._started = None
            result = query(self._searcher.token, fields, *arguments)
            if query in _CAN_PAUSE and result[0] == _native.PAUSED:  # type: ignore[index]
                self._paused = fields
            return result


def _refuse_negative(number: int, name: str) -> None:
    if operator.index(number) < 0:
        raise ValueError(f"'{name}' is {number}, but cannot be negative.")


_CAN_PAUSE: tuple[Any, ...] = (_native.route_detailed, _native.route_nearest, _native.resume)
