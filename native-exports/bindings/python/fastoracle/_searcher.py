"""A searcher that the caller owns."""
import operator
import threading
from collections.abc import Callable
from typing import Any, NoReturn, Self, TypeVar

from . import _native, _results
from ._handle import Handle
from ._options import Fields
from ._queries import Queries
from ._results import QueryStatistics, Route

T = TypeVar("T")


class Searcher(Queries):
    """Answers the same queries as its oracle, and remembers the last: it can resume it, or tell the work it took.

    `Oracle.create_searcher` makes one. Threads that share one take turns.
    """

    def __init__(self, oracle: Queries) -> None:
        self._oracle, self._dimension, self._sphere_radius = oracle._oracle, oracle._dimension, oracle._sphere_radius
        self._searcher = Handle(_native.searcher_create(self._oracle.token), _native.searcher_destroy)
        self._turn = threading.RLock()
        self._paused: Fields | None = None  # The library points into these, so they must be kept.

    def resume(self, budget: int = 0) -> Route:
        """Goes on with a route that paused, for about `budget` more points, or with 0 to the end.

        Points may change between the slices. Any other query on this searcher but `hop_length` abandons the route.
        """
        if operator.index(budget) < 0:
            raise ValueError(f"'budget' is {budget}, but cannot be negative.")
        with self._turn:
            if self._paused is None:
                raise RuntimeError("The searcher has no paused query to resume.")
            return _results.route(self._ask(_native.resume, self._paused, budget))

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

    def _ask(self, query: Callable[..., T], fields: Fields, *arguments: object) -> T:
        with self._turn:
            if query is not _native.hop_length:
                self._paused = None
            result = query(self._searcher.token, fields, *arguments)
            if query in _CAN_PAUSE and result[0] == _native.PAUSED:  # type: ignore[index]
                self._paused = fields
            return result


_CAN_PAUSE: tuple[Any, ...] = (_native.route_detailed, _native.resume)
