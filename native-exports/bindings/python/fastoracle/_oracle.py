"""A set of points: making, changing, preparing and saving it."""
import dataclasses
import operator
import os
from collections.abc import Callable, Sequence
from typing import Any, Self, SupportsIndex, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _files, _native, _options, _process, _results
from ._arrays import ID, Doubles, Ids, IdsLike
from ._geometry import Geometry
from ._handle import Handle
from ._map import Map
from ._options import Allocator, Cancellation, Fields, IndexKind, ProgressCallback
from ._places import Space
from ._removals import Removals
from ._results import PreparedInfo
from ._searcher import Searcher
from ._verdicts import Verdicts

T = TypeVar("T")
Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Buffer: TypeAlias = bytes | bytearray | memoryview

_INDEX_NAMES = {number: name for name, number in _options.INDEXES.items()}


class Oracle(Map):
    """A set of points, indexed for routes at any radius.

    Any number of threads may query it at once; a change waits for the calls that are running. It can be pickled.
    """

    def __init__(
        self,
        points: ArrayLike | Geometry | Sequence[Geometry],
        *,
        sphere_radius: float | None = None,
        periods: ArrayLike | None = None,
        weights: ArrayLike | None = None,
        index: IndexKind = "auto",
        allow_holes: bool = False,
        memory_limit: int = 0,
        allocator: Allocator | None = None,
    ) -> None:
        """Copies and indexes points of shape (n, d). Their ids are their row numbers.

        With a `sphere_radius`, a point is a latitude and a longitude in degrees; with 0 it is flat. The default is
        `EARTH_RADIUS_KM` for a frame that has a latitude and a longitude, or a reference system in degrees, and else 0.
        Frames in later calls are matched to these columns by name.

        With `allow_holes`, a row with a NaN or a masked number is a free id. `memory_limit` is in bytes; 0 is none.

        `periods` and `weights` have a number for each axis. An axis whose period is not 0 wraps round: a difference
        along it is taken the shorter way. The axis's weight then multiplies that difference.
        """
        space = Space.of(points, sphere_radius)
        if space.sphere_radius and (periods is not None or weights is not None):
            raise ValueError("Points on a sphere have no 'periods' or 'weights'. For flat ones, give sphere_radius=0.")
        fields = _options.layout_fields(space.sphere_radius, index, allow_holes)
        fields |= _options.memory_fields(memory_limit, allocator)
        rows = _arrays.coordinates(space.read(points, "points"))
        for name, values in (("periods", periods), ("weights", weights)):
            if values is not None:
                fields[name] = _arrays.shaped(space.read(values, name), name, rows.shape[1:])
        self._adopt(_native.oracle_create(rows, fields), memory_limit, space)

    @property
    def dimension(self) -> int:
        """The number of coordinates in a point."""
        return self._space.dimension

    @property
    def sphere_radius(self) -> float:
        """0 for flat points."""
        return self._space.sphere_radius

    @property
    def periods(self) -> Doubles:
        """For each axis, the length after which it wraps round, or 0."""
        return self._axes()[0]

    @property
    def weights(self) -> Doubles:
        """For each axis, what its differences are multiplied by."""
        return self._axes()[1]

    @property
    def index(self) -> IndexKind:
        """The index in use."""
        return _INDEX_NAMES[_native.oracle_get_info(self._oracle.token)[5]]

    @property
    def id_bound(self) -> int:
        """Every id is below this. It is the length of the arrays that are indexed by id."""
        return _native.oracle_id_bound(self._oracle.token)

    @property
    def ids(self) -> Ids:
        """The ids in use, in order."""
        return self._every_id()[0]

    @property
    def bytes_in_use(self) -> int:
        """The memory that the oracle and its searchers hold."""
        return _native.oracle_get_info(self._oracle.token)[2]

    def get_point(self, ids: ArrayLike) -> Doubles:
        """The coordinates of an id, or of an array of ids."""
        if _arrays.is_id(ids):
            point = np.empty(self._space.dimension)
            _native.oracle_get_point(self._oracle.token, int(ids), point)
            return point
        wanted = _arrays.integers(ids, "ids")
        points = np.empty((*wanted.shape, self.dimension))
        _native.oracle_get_points(self._oracle.token, wanted.tobytes(), points)
        if (missing := np.isnan(points[..., 0])).any():
            raise ValueError(f"'ids' holds {wanted[missing][0]}, which is not the id of a point.")
        return points

    @overload
    def insert(self, points: Sequence[float]) -> int:
        ...

    @overload
    def insert(self, points: ArrayLike) -> Any:
        ...

    def insert(self, points: ArrayLike) -> int | Ids:
        """Adds a point and returns its id, or adds rows of points and returns their ids: the lowest that are free."""
        array = _arrays.doubles(self._space.read(points, "points"), "points")
        if array.shape == (self.dimension,):
            return _native.oracle_insert(self._oracle.token, array.tobytes())
        ids = np.empty(len(_arrays.rows(array, "points", (self.dimension,))), ID)
        _native.oracle_insert_many(self._oracle.token, array.tobytes(), ids)
        return ids

    def remove(self, ids: IdsLike) -> None:
        """Removes one point or several. The others keep their ids."""
        if _arrays.is_id(ids):
            id = int(ids)
            self._removals.run(lambda: _native.oracle_remove(self._oracle.token, id))
        else:
            listed = _arrays.id_list(ids, "ids").tobytes()
            self._removals.run(lambda: _native.oracle_remove_many(self._oracle.token, listed))

    def move(self, ids: ArrayLike, points: ArrayLike) -> None:
        """Moves one point or several."""
        if _arrays.is_id(ids):
            _native.oracle_move(self._oracle.token, int(ids), self._space.point(points, "points"))
        else:
            moved = _arrays.id_list(ids, "ids")
            rows = self._space.read(points, "points")
            places = _arrays.shaped(rows, "points", (*moved.shape, self.dimension))
            _native.oracle_move_many(self._oracle.token, moved.tobytes(), places)

    def set_costs(self, ids: IdsLike, costs: ArrayLike) -> None:
        """Sets what it costs to stop at these points between a route's ends. It is 0 at first."""
        self._set(_native.oracle_set_costs, ids, _arrays.doubles(costs, "costs"), "costs")

    def set_ranges(self, ids: IdsLike, factors: ArrayLike) -> None:
        """Sets the factor on the radius of the hops that leave these points. It is 1 at first."""
        self._set(_native.oracle_set_ranges, ids, _arrays.doubles(factors, "factors"), "factors")

    def set_categories(self, ids: IdsLike, masks: ArrayLike) -> None:
        """Sets the 32 bits that a query's `avoid_categories` is held against. They are 0 at first."""
        bits = _arrays.integers(masks, "masks")
        if (bits >> 32).any():
            raise ValueError("'masks' must be from 0 to 2**32 - 1.")
        self._set(_native.oracle_set_categories, ids, bits.astype(np.uint32), "masks")

    def prepare(
        self,
        radius: float | None = None,
        *,
        neighbors: int | None = None,
        clearance: float | None = None,
        power: float | None = None,
        hop_cost: float | None = None,
        ignore_layers: int | None = None,
        layer_weights: ArrayLike | None = None,
        keep: bool = False,
        give_way: bool = False,
        memory_budget: int = 0,
        threads: int = 0,
        progress: ProgressCallback | None = None,
        cancellation: Cancellation | None = None,
    ) -> None:
        """Spends time and memory now, so that queries at this radius run faster. Their answers stay the same.

        It serves the queries that have the same `neighbors`, `clearance`, `power`, `hop_cost`, `ignore_layers` and
        `layer_weights`. Each mix of these is prepared apart. With `neighbors`, a radius that is left out is inf.

        With `keep`, changes of points and of the map repair what was prepared, and do not drop it.
        With `give_way`, it runs on one thread, and changes from other threads do not wait for it, but may drop it.
        """
        fields = self._fields(dict(
            neighbors=neighbors, clearance=clearance, power=power, hop_cost=hop_cost, ignore_layers=ignore_layers,
            layer_weights=layer_weights, threads=threads, progress=progress, cancellation=cancellation))
        fields |= {"memory_budget": memory_budget, "keep": bool(keep), "give_way": bool(give_way)}
        _native.oracle_prepare(self._oracle.token, _options.radius_of(radius, fields), fields)

    def get_prepared(self, radius: float) -> PreparedInfo:
        """What was last prepared for this radius, and what changes have left of it."""
        return _results.prepared_info(_native.oracle_get_prepared(self._oracle.token, radius))

    def unprepare(self, radius: float) -> None:
        """Gives back all that is held for this radius, under any options."""
        _native.oracle_unprepare(self._oracle.token, radius)

    def create_searcher(self) -> Searcher:
        """Makes a searcher, which a route with a `budget` needs, and which tells the work of each query."""
        return Searcher(self)

    def create_verdicts(self, symmetric: bool = False) -> Verdicts:
        """Makes a store for a veto's answers, which queries take as `verdicts`.

        With `symmetric`, `allow_hop` must say the same about a hop in both directions, and is asked about only one.
        """
        return Verdicts(self._oracle, self._space, symmetric)

    def save(self, path: Path) -> None:
        """Saves the points, the map and the prepared radii. The file is replaced whole, or not at all."""
        name = os.fsdecode(path)
        with _files.with_errno(name, lambda: _files.try_writing(name, self.saved_size)):
            _native.oracle_save(self._oracle.token, name)

    @classmethod
    def load(cls, path: Path, *, memory_limit: int = 0, allocator: Allocator | None = None) -> Self:
        """Loads a file that `save` wrote, in any of the library's languages."""
        name, fields = os.fsdecode(path), _options.memory_fields(memory_limit, allocator)
        with _files.with_errno(name, lambda: _files.try_reading(name)):
            token = _native.oracle_load(name, fields)
        return cls.__new__(cls)._adopt(token, memory_limit)

    @property
    def saved_size(self) -> int:
        """The bytes that `save` would write."""
        return _native.oracle_saved_size(self._oracle.token)

    def to_bytes(self) -> bytes:
        """What `save` would write."""
        room = self.saved_size
        while True:
            try:
                return _native.oracle_save_buffer(self._oracle.token, room)
            except ValueError:
                # Another thread made it grow, and may have shrunk it since. If it is closed, its size says so.
                room = 2 * max(room, self.saved_size)

    @classmethod
    def from_bytes(cls, saved: Buffer, *, memory_limit: int = 0, allocator: Allocator | None = None) -> Self:
        """Loads what `to_bytes` gave."""
        token = _native.oracle_load_buffer(saved, _options.memory_fields(memory_limit, allocator))
        return cls.__new__(cls)._adopt(token, memory_limit)

    def close(self) -> None:
        """Waits for running calls, and gives back the memory without waiting for the garbage collector."""
        self._oracle.close()
        self._idle.clear()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __len__(self) -> int:
        return _native.oracle_get_info(self._oracle.token)[0]

    def __contains__(self, id: object) -> bool:
        if not isinstance(id, SupportsIndex):
            return False
        number = operator.index(id)
        return number.bit_length() < 64 and _native.oracle_contains(self._oracle.token, number)

    def __repr__(self) -> str:
        if not self._oracle.token:
            return "<fastoracle.Oracle, closed>"
        space = f"on a sphere of radius {self.sphere_radius}" if self.sphere_radius else f"in {self.dimension}-D"
        return f"<fastoracle.Oracle of {len(self)} points {space}>"

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in vars(self).items() if name not in ("_oracle", "_idle", "_removals")}
        return state | {"_saved": _process.leaving_fork_safe(self.to_bytes)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        space = state.get("_space", Space(0, 0))  # The pickles of release 0.1 have none.
        saved, fields = vars(self).pop("_saved"), _options.memory_fields(self._memory_limit, None)
        try:
            _process.leaving_fork_safe(
                lambda: self._adopt(_native.oracle_load_buffer(saved, fields), self._memory_limit, space))
        except RuntimeError:
            # This child of an unsafe fork may not use the library. To say so now would kill a pool's worker and hang
            # its parent; each call will say so.
            self._own(0)

    def _own(self, token: int) -> None:
        self._oracle = Handle(token, _native.oracle_destroy)
        self._removals = Removals(self._oracle)
        self._idle: list[Handle] = []

    def _adopt(self, token: int, memory_limit: int, space: Space = Space(0, 0)) -> Self:
        self._own(token)
        self._memory_limit = memory_limit
        sphere_radius, dimension = _native.oracle_get_info(token)[3:5]
        self._space = dataclasses.replace(space, dimension=dimension, sphere_radius=sphere_radius)
        if (periods := self.periods).any():
            self._space = dataclasses.replace(self._space, periods=tuple(periods.tolist()))
        return self

    def _axes(self) -> tuple[Doubles, Doubles]:
        periods, weights = np.empty(self.dimension), np.empty(self.dimension)
        _native.oracle_get_axes(self._oracle.token, periods, weights)
        return periods, weights

    def _set(self, setter: Callable[[int, bytes, bytes], None], ids: IdsLike, values: Any, name: str) -> None:
        changed = _arrays.id_list(ids, "ids")
        setter(self._oracle.token, changed.tobytes(), _arrays.one_each(values, name, changed))

    def _ask(self, query: Callable[..., T], fields: Fields, *arguments: object) -> T:
        if fields and fields.get("budget"):
            raise ValueError("A query with a budget needs a searcher to resume it: use oracle.create_searcher().")
        try:
            searcher = self._idle.pop()
        except IndexError:
            searcher = None
        if searcher is None:
            searcher = Handle(_native.searcher_create(self._oracle.token), _native.searcher_destroy)
        try:
            return query(searcher.token, fields, *arguments)
        finally:
            self._idle.append(searcher)
