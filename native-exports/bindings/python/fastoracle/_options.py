"""The options of calls, and their translation into the fields of the library's structs."""
import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Doubles, IdsLike
from ._geometry import Geometry
from ._places import Space
from ._verdicts import Verdicts

Fields: TypeAlias = dict[str, Any]
Place: TypeAlias = int | ArrayLike | Geometry
Method: TypeAlias = Literal["auto", "corridor", "astar", "dijkstra", "wang-xue", "paper"]
IndexKind: TypeAlias = Literal["auto", "tree", "grid"]
CheckMode: TypeAlias = Literal["hop", "route"]
AllowHopCallback: TypeAlias = Callable[[int, int, Doubles, Doubles], object]
AllowPointCallback: TypeAlias = Callable[[int, Doubles], object]
ProgressCallback: TypeAlias = Callable[[float], object]

METHODS: dict[Method, int] = {
    "auto": _native.METHOD_AUTO,
    "corridor": _native.METHOD_CORRIDOR,
    "astar": _native.METHOD_ASTAR,
    "dijkstra": _native.METHOD_DIJKSTRA,
    "wang-xue": _native.METHOD_WANG_XUE,
    "paper": _native.METHOD_PAPER,
}
INDEXES: dict[IndexKind, int] = {"auto": _native.INDEX_AUTO, "tree": _native.INDEX_TREE, "grid": _native.INDEX_GRID}
_CHECKS: dict[CheckMode, int] = {"hop": _native.CHECK_HOP, "route": _native.CHECK_ROUTE}
# The least value of each. The library would read -1 as none, which here is None.
_COUNTS = {"neighbors": 1, "max_hops": 0}


class Cancellation:
    """Ends the calls that were given it, from any thread. They raise `concurrent.futures.CancelledError`."""

    def __init__(self) -> None:
        self._flag = bytearray(4)

    def cancel(self) -> None:
        """Cancels the running calls, and all later ones."""
        self._flag[0] = 1

    @property
    def cancelled(self) -> bool:
        """Whether `cancel` was called."""
        return any(self._flag)


@dataclass(frozen=True, slots=True)
class Allocator:
    """The addresses of a C allocator, as `fastoracle.h` describes it. It must outlive the oracle and its searchers."""

    allocate: int
    deallocate: int
    context: int = 0


class QueryOptions(TypedDict, total=False):
    """The keyword arguments that queries take. None stands for the default."""

    via: IdsLike | None
    """Waypoints, in order."""
    avoid: IdsLike | None
    """Points that are switched off: a route may leave one, and never arrives at one."""
    refill: IdsLike | None
    """A stop at one of these points fills the `tank` again."""
    keep_out_spheres: ArrayLike | None
    """No hop may touch these. Shape (m, d + 1): a centre, then a radius."""
    keep_out_boxes: ArrayLike | None
    """Nor these. Shape (m, 2, d) or (m, 2 * d): the lowest corner, then the highest."""
    layer_weights: ArrayLike | None
    """For layer 0, 1 and so on: multiplies the extra cost of its zones. Layers beyond the list have the weight 1."""
    allow_hop: AllowHopCallback | None
    """`allow_hop(source, target, source_point, target_point)` vetoes a hop by returning something false."""
    allow_point: AllowPointCallback | None
    """`allow_point(id, point)` vetoes every hop at a point by returning something false."""
    verdicts: Verdicts | None
    """Keeps the answers of those two from call to call."""
    progress: ProgressCallback | None
    """`progress(fraction)` is called every few milliseconds, and cancels by returning False."""
    cancellation: Cancellation | None
    """Lets another thread end the call."""
    # BEGIN GENERATED python_keywords, by native-exports/generate.py
    method: Method | None
    """Changes the work done, never the distance."""
    fewest_hops: bool | None
    """If true: the cheapest with the fewest hops; no limit or tolerance."""
    tolerance: float | None
    """Accept a route within 1 + tolerance of the best, if limit is infinite."""
    limit: float | None
    """The highest acceptable cost; default +infinity, and 0 is a limit."""
    hop_cost: float | None
    """Added for each hop."""
    first_hop_range: float | None
    """Scales the radius of the first hop; default 1."""
    avoid_categories: int | None
    """Switches off each point whose categories share a bit with these."""
    partial: bool | None
    """If true: without a route, give the one that ends nearest the target."""
    clearance: float | None
    """How far hops stay from obstacles and keep-out shapes."""
    budget: int | None
    """Pause after scanning about this many points; 0 is never."""
    threads: int | None
    """The most to use, for many distances or hops; 0 is all cores."""
    paper_constant: float | None
    """The constant c' of the paper's method; 0 is the paper's own."""
    power: float | None
    """A hop costs its length to this power, from 1 to 1000; default 1."""
    ignore_layers: int | None
    """The map's layers that do not count: bit n stands for layer n."""
    check: CheckMode | None
    """Whether the veto is asked about each hop, or the best route's alone."""
    neighbors: int | None
    """A hop must lead to one of so many nearest of an end."""
    max_hops: int | None
    """The cheapest route of at most so many hops."""
    smooth: bool | None
    """If true: pull the route taut, with legs that may exceed the radius."""
    snap: float | None
    """A free end with no hop becomes the nearest usable point within this."""
    tank: float | None
    """The most that hops may cost between two refills; default +infinity."""
    # END GENERATED


def _options_of_type(*types: object) -> frozenset[str]:
    return frozenset(name for name, annotation in QueryOptions.__annotations__.items() if annotation in types)


_NUMBERS = _options_of_type(float | None, int | None) - set(_COUNTS)
_FLAGS = _options_of_type(bool | None)


def _choice(value: object, name: str, choices: Mapping[Any, int]) -> int:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"'{name}' is {value!r}, but must be one of {', '.join(map(repr, choices))}.")
    return choices[value]


def _require(value: object, name: str, kind: Any) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"'{name}' must be a {kind.__name__}, not {value!r}.")


def _count(value: object, name: str) -> int:
    if not _arrays.is_id(value):
        raise TypeError(f"'{name}' must be an integer, not {value!r}.")
    if value < _COUNTS[name]:
        raise ValueError(f"'{name}' is {value}, but must be at least {_COUNTS[name]}.")
    return value


def radius_of(radius: float | None, options: Mapping[str, object]) -> float:
    """With neighbours it may be left out."""
    if radius is not None:
        return radius
    if options.get("neighbors") is None:
        raise TypeError("Give a 'radius', a number of 'neighbors', or both.")
    return math.inf


def wants_to_go_on(progress: ProgressCallback, fraction: float) -> bool:
    """A callback that only reports returns None, which does not cancel."""
    answer = progress(fraction)
    return answer is not False and answer is not np.False_


def _field(fields: Fields, name: str, value: Any, space: Space) -> None:
    dimension = space.dimension
    if name == "method":
        fields[name] = _choice(value, name, METHODS)
    elif name == "check":
        fields[name] = _choice(value, name, _CHECKS)
    elif name in _COUNTS:
        fields[name] = _count(value, name)
    elif name in _FLAGS:
        fields[name] = bool(value)
    elif name in ("via", "avoid", "refill"):
        if name == "via" and isinstance(value, (set, frozenset)):
            raise TypeError("'via' is visited in order, so it cannot be a set.")
        ids = _arrays.id_list(value, name)
        fields[name], fields[f"{name}_count"] = ids.tobytes(), ids.size
    elif name == "keep_out_spheres":
        spheres = _arrays.rows(space.read(value, name, others=1), name, (dimension + 1,))
        fields[name], fields["keep_out_sphere_count"] = spheres.tobytes(), len(spheres)
    elif name == "keep_out_boxes":
        boxes = space.boxes(value, name)
        count = len(_arrays.rows(boxes, name, (2, dimension), (2 * dimension,)))
        fields[name], fields["keep_out_box_count"] = boxes.tobytes(), count
    elif name == "layer_weights":
        weights = _arrays.doubles(value, name)
        fields[name], fields["layer_weight_count"] = _arrays.shaped(weights, name, (weights.size,)), weights.size
    elif name == "allow_hop":
        _require(value, name, Callable)
        fields[name] = (lambda a, b, p, q: value(a, b, np.frombuffer(p), np.frombuffer(q))), 8 * dimension
    elif name == "allow_point":
        _require(value, name, Callable)
        fields[name] = (lambda id, point: value(id, np.frombuffer(point))), 8 * dimension
    elif name == "verdicts":
        _require(value, name, Verdicts)
        fields[name] = value._token()
    elif name == "progress":
        _require(value, name, Callable)
        fields[name] = lambda fraction: wants_to_go_on(value, fraction)
    elif name == "cancellation":
        _require(value, name, Cancellation)
        fields["cancel_flag"] = value._flag


def query_fields(options: Mapping[str, object], space: Space) -> Fields:
    fields: Fields = {}
    for name, value in options.items():
        if name not in QueryOptions.__optional_keys__:
            raise TypeError(f"There is no option {name!r}. There are: {', '.join(QueryOptions.__annotations__)}.")
        if value is None:
            continue
        if name in _NUMBERS:
            fields[name] = value
        else:
            _field(fields, name, value, space)
    return fields


def memory_fields(memory_limit: int, allocator: Allocator | None) -> Fields:
    if allocator is None:
        return {"memory_limit": memory_limit}
    _require(allocator, "allocator", Allocator)
    return {"memory_limit": memory_limit, **asdict(allocator)}


def layout_fields(sphere_radius: float, index: IndexKind, allow_holes: bool) -> Fields:
    return {"sphere_radius": sphere_radius, "index": _choice(index, "index", INDEXES), "allow_holes": bool(allow_holes)}
