"""Spreads pairs, or the rows of a matrix, over a `dask.distributed` cluster."""
import contextlib
import functools
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import CancelledError
from typing import Any, Literal, Self, Unpack, overload

import distributed
import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _matrix, _options
from ._arrays import Doubles, Ids, IdsLike
from ._matrix import Matrix, Tables
from ._options import QueryOptions
from ._oracle import Oracle
from ._results import Predecessors

__all__ = ["DistributedOracle"]

_TASKS_FOR_EACH_THREAD = 8
_MOST_DISTANCES_IN_A_TASK = 1 << 22

_as_completed: Any = distributed.as_completed


class _Replica(distributed.WorkerPlugin):
    """The scheduler hands a plugin to each worker once, and to each that joins or restarts later."""

    def __init__(self, oracle: Oracle) -> None:
        self.oracle = oracle


def _ask_replica(name: str, query: str, arguments: tuple[Any, ...], options: Mapping[str, Any]) -> Any:
    replica: Any = distributed.get_worker().plugins[name]
    return getattr(replica.oracle, query)(*arguments, **options)


class DistributedOracle:
    """A copy of an oracle on every worker of a cluster, sent once. Later changes to the oracle do not reach it.

    Queries take the oracle's options. `threads` counts for each task, and is 1 by default, since a worker runs a task
    on each of its threads. `progress` and `cancellation` act on the client, as each task ends. If a worker dies, the
    others redo its tasks.
    """

    def __init__(self, client: distributed.Client, oracle: Oracle) -> None:
        self._client: Any = client
        self._name = f"fastoracle-{uuid.uuid4().hex}"
        self._space = oracle._space
        self._every_id = oracle._every_id()
        # The second is the first's name before Dask 2023.9.
        register = getattr(client, "register_plugin", None) or self._client.register_worker_plugin
        register(_Replica(oracle), name=self._name)
        self._is_open = True

    def distances(
        self, pairs: ArrayLike, radius: float | None = None, *, chunk_size: int | None = None,
        **options: Unpack[QueryOptions],
    ) -> Doubles:
        """As `Oracle.distances`, with `chunk_size` pairs in each task."""
        ends, radius = _arrays.pairs(pairs), _options.radius_of(radius, options)
        order = np.argsort(ends[:, 0], kind="stable")  # Pairs with one source can share a search.
        chunks = [order[chunk] for chunk in self._chunks(len(ends), 1, chunk_size)]
        distances = np.empty(len(ends))
        self._run("distances", [(ends[chunk], radius) for chunk in chunks], options,
                  lambda task, result: distances.put(chunks[task], result))
        return distances

    @overload
    def matrix(
        self, sources: IdsLike | None = ..., targets: IdsLike | None = ..., radius: float | None = ..., *,
        return_predecessors: Literal[False] = ..., chunk_size: int | None = ..., **options: Unpack[QueryOptions],
    ) -> Doubles:
        ...

    @overload
    def matrix(
        self, sources: IdsLike | None = ..., targets: IdsLike | None = ..., radius: float | None = ..., *,
        return_predecessors: Literal[True], chunk_size: int | None = ..., **options: Unpack[QueryOptions],
    ) -> tuple[Doubles, Predecessors]:
        ...

    def matrix(
        self, sources: IdsLike | None = None, targets: IdsLike | None = None, radius: float | None = None, *,
        return_predecessors: bool = False, chunk_size: int | None = None, **options: Unpack[QueryOptions],
    ) -> Matrix:
        """As `Oracle.matrix`, with `chunk_size` rows in each task."""
        radius = _options.radius_of(radius, options)

        def compute(rows: Ids, columns: Ids) -> Tables:
            distances = np.empty((len(rows), len(columns)))
            before = np.empty(distances.shape if return_predecessors else 0, np.int32)
            chunks = self._chunks(len(rows), len(columns), chunk_size)

            def keep(task: int, result: Any) -> None:
                if return_predecessors:
                    result, before[chunks[task]] = result
                distances[chunks[task]] = result

            self._run("matrix", [(rows[chunk], columns, radius) for chunk in chunks], options, keep,
                      return_predecessors=return_predecessors)
            return [distances, before] if return_predecessors else [distances]

        return _matrix.matrix(sources, targets, lambda: self._every_id, compute)

    def close(self) -> None:
        """Takes the copies off the workers."""
        if self._is_open and self._client.status == "running":
            self._client.unregister_worker_plugin(self._name)
        self._is_open = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _chunks(self, count: int, width: int, size: int | None) -> list[slice]:
        if size is None:
            tasks = _TASKS_FOR_EACH_THREAD * max(1, sum(self._client.nthreads().values()))
            size = max(1, min(-(-count // tasks), _MOST_DISTANCES_IN_A_TASK // max(1, width)))
        elif size < 1:
            raise ValueError(f"'chunk_size' is {size}, but must be at least 1.")
        return [slice(start, start + size) for start in range(0, count, size)]

    def _run(
        self, query: str, tasks: Sequence[tuple[Any, ...]], options: Mapping[str, Any],
        keep: Callable[[int, Any], None], **more: object,
    ) -> None:
        """Hands each result to `keep` as it arrives, and lets the cluster forget it."""
        if not self._is_open:
            raise ValueError("The distributed oracle is closed.")
        _options.query_fields(options, self._space)  # Refuse a bad option once, here.
        if options.get("verdicts") is not None:
            raise ValueError("'verdicts' belong to the client's oracle, so the workers cannot use them.")
        sent = {"threads": 1} | {name: value for name, value in options.items() if value is not None} | more
        progress: Any = sent.pop("progress", lambda fraction: None)
        cancellation: Any = sent.pop("cancellation", _options.Cancellation())
        with self._submitted([(self._name, query, arguments, sent) for arguments in tasks]) as pending:
            for future in _as_completed(list(pending)):
                keep(pending[future], future.result())
                del pending[future]
                future.release()
                if not _options.wants_to_go_on(progress, 1 - len(pending) / len(tasks)) or cancellation.cancelled:
                    raise CancelledError("The call was cancelled.")

    @contextlib.contextmanager
    def _submitted(self, tasks: Sequence[tuple[Any, ...]]) -> Iterator[dict[Any, int]]:
        """Each task's number by its future. Those that are left at the end are cancelled."""
        pending: dict[Any, int] = {}
        try:
            for number, task in enumerate(tasks):
                # Bound in advance, so that Dask takes no option for a key or a task of its own.
                bound = functools.partial(_ask_replica, *task)
                pending[self._client.submit(bound, key=f"fastoracle-{uuid.uuid4().hex}")] = number
            yield pending
        finally:
            if pending:
                self._client.cancel(list(pending))
