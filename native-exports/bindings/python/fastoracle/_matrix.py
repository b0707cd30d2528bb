"""Gives matrices the shapes that `scipy.sparse.csgraph` gives them, wherever they are computed."""
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arrays
from ._arrays import Doubles, Ids, IdsLike
from ._results import NO_PREDECESSOR, Predecessors

Tables: TypeAlias = list[NDArray[Any]]
Matrix: TypeAlias = Doubles | tuple[Doubles, Predecessors]


class _Axis:
    """The rows or the columns: the ids that were given, or else every id, with gaps where ids are free."""

    def __init__(self, given: IdsLike | None, name: str, every: tuple[Ids, int]) -> None:
        if given is None:
            self.ids, length = every
            self.shape: tuple[int, ...] = (length,)
        else:
            ids = _arrays.id_list(given, name)
            self.ids, self.shape, length = ids.reshape(-1), ids.shape, ids.size
        self.length = length

    def places(self) -> Ids:
        return self.ids if len(self.ids) < self.length else np.arange(self.length)


def _spread(table: NDArray[Any], rows: _Axis, columns: _Axis) -> NDArray[Any]:
    if table.shape != (rows.length, columns.length):
        nothing = np.inf if table.dtype.kind == "f" else NO_PREDECESSOR
        whole = np.full((rows.length, columns.length), nothing, table.dtype)
        whole[np.ix_(rows.places(), columns.places())] = table
        table = whole
    return table.reshape(rows.shape + columns.shape)


def matrix(
    sources: IdsLike | None,
    targets: IdsLike | None,
    every_id: Callable[[], tuple[Ids, int]],
    compute: Callable[[Ids, Ids], Tables],
) -> Matrix:
    """`every_id` gives the ids in use and their bound. `compute` gives distances, and perhaps predecessors."""
    every = every_id() if sources is None or targets is None else (np.empty(0, np.int64), 0)
    rows, columns = _Axis(sources, "sources", every), _Axis(targets, "targets", every)
    distances, *predecessors = (_spread(table, rows, columns) for table in compute(rows.ids, columns.ids))
    return (distances, predecessors[0]) if predecessors else distances
