"""An oracle's map: its obstacles, zones and links."""
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _native
from ._arrays import ID, Doubles, Ids, one_id
from ._geometry import Geometry
from ._options import Cancellation, ProgressCallback
from ._queries import Queries
from ._shapes import Polygon, Shape, shape_of

MapItemKind: TypeAlias = Literal["obstacle", "zone", "link"]
ShapeKind: TypeAlias = Literal["ball", "box", "polygon", "grid", "geometry"]

_KINDS: dict[int, MapItemKind] = {
    _native.ITEM_OBSTACLE: "obstacle", _native.ITEM_ZONE: "zone", _native.ITEM_LINK: "link",
}
_SHAPES: dict[int, ShapeKind] = {
    _native.SHAPE_BALL: "ball", _native.SHAPE_BOX: "box", _native.SHAPE_POLYGON: "polygon", _native.SHAPE_GRID: "grid",
    _native.SHAPE_GEOMETRY: "geometry",
}
# No longitude is larger than the first. Projected coordinates are mostly past the second.
_MOST_DEGREES, _FAR_IN_METRES = 360, 100_000


@dataclass(eq=False, slots=True)
class MapItem:
    """A copy of an obstacle, a zone or a link. What does not apply to its kind is None."""

    kind: MapItemKind
    layer: int
    is_on: bool
    shape: ShapeKind | None = None
    numbers: Doubles | None = None
    """What `ball`, `box` or `polygon` took. For a grid: its low corner, then a cell's size. For a geometry: rows
    of x and y, in which a row of NaN ends a ring and a row of inf a part.
    """
    cells: NDArray[Any] | None = None
    """Of a grid, indexed `[y, x]` or `[z, y, x]`: whether each is occupied, or each one's factor."""
    factor: float | None = None
    source: int | None = None
    target: int | None = None
    cost: float | None = None


def _block(cells: NDArray[Any]) -> tuple[bytes, bytes]:
    """How many cells there are along x, y and z, and the cells with x running fastest."""
    return np.array(cells.shape[::-1], ID).tobytes(), cells.tobytes()


class Map(Queries):
    """Obstacles, zones and links apply to every search, and are saved with the points. They share one run of ids.

    A shape is one of these, and its edge belongs to it:

    - `ball`: a centre, then a radius. On a sphere it is a cap.
    - `box`: the low corner, then the high one. Not on a sphere.
    - `polygon`: vertices of shape (m, 2), in the first two axes. A row of NaN starts another ring, such as a hole.
      Or anything with a `__geo_interface__`, which means what a GIS draws: x or the longitude is first, and edges are
      straight on the map.

    Each item has a `layer` from 0 to 31, for a query's `ignore_layers` and `layer_weights`.
    """

    def add_obstacle(
        self, *, ball: ArrayLike | None = None, box: ArrayLike | None = None, polygon: Polygon | None = None,
        layer: int = 0,
    ) -> int:
        """Adds a shape that no hop may touch, and returns its id. It is on."""
        shape = self._checked(shape_of(ball, box, polygon, self._space))
        return _native.oracle_add_obstacle(self._oracle.token, {"layer": layer}, *shape)

    def add_occupancy_grid(self, cells: ArrayLike, low: ArrayLike, cell_size: float, *, layer: int = 0) -> int:
        """Adds one obstacle of square or cubic cells, and returns its id.

        `cells[y, x]` or `cells[z, y, x]` is occupied unless it is 0; an unknown one, masked or NaN, is occupied too.
        `low` is the low corner of the first cell, as `[x, y]` or `[x, y, z]`.
        """
        occupied = _arrays.not_zero(cells, "cells")
        return _native.oracle_add_occupancy_grid(
            self._oracle.token, {"layer": layer}, self._corner(occupied, "cells", low), cell_size, *_block(occupied))

    def switch_obstacle(self, id: int, on: bool) -> None:
        """Switching one off drops the radii that were prepared while it was on, unless they are kept."""
        _native.oracle_switch_obstacle(self._oracle.token, one_id(id, "id"), on)

    def remove_obstacle(self, id: int) -> None:
        """Removes an obstacle or a grid."""
        _native.oracle_remove_obstacle(self._oracle.token, one_id(id, "id"))

    def add_zone(
        self, factor: float, *, ball: ArrayLike | None = None, box: ArrayLike | None = None,
        polygon: Polygon | None = None, layer: int = 0,
    ) -> int:
        """Adds a shape in which each unit of length costs `factor`, which is at least 1, and returns its id."""
        shape = self._checked(shape_of(ball, box, polygon, self._space, needs_area=True))
        return _native.oracle_add_zone(self._oracle.token, {"layer": layer}, *shape, factor)

    def add_cost_grid(self, factors: ArrayLike, low: ArrayLike, cell_size: float, *, layer: int = 0) -> int:
        """Adds one zone with a factor of at least 1 for each cell, and returns its id.

        It is laid out as for `add_occupancy_grid`. Outside it, a unit of length costs 1.
        """
        cells = _arrays.doubles(factors, "factors")
        return _native.oracle_add_cost_grid(
            self._oracle.token, {"layer": layer}, self._corner(cells, "factors", low), cell_size, *_block(cells))

    def remove_zone(self, id: int) -> None:
        """Removes a zone or a cost grid."""
        _native.oracle_remove_zone(self._oracle.token, one_id(id, "id"))

    def set_cells(self, id: int, low: ArrayLike, cells: ArrayLike) -> None:
        """Overwrites a block of an occupancy grid's cells, or of a cost grid's factors.

        `low` is the block's first cell, as `(x, y)` or `(x, y, z)`. `cells` is indexed as the grid is, or is one number
        for that cell alone. To free a cell or make it cheaper drops the prepared radii, unless they are kept.
        """
        token, id = self._oracle.token, one_id(id, "id")
        axes = _native.oracle_get_grid_axes(token, id)
        first, block = _arrays.integers(low, "low"), _arrays.bytes_or_doubles(cells, "cells")
        if first.shape != (axes,) or block.ndim not in (0, axes):
            raise ValueError(f"'low' has shape {first.shape} and 'cells' {block.shape}, but the grid has {axes} axes.")
        block = block if block.ndim else block.reshape([1] * axes)
        if block.itemsize == 1:
            return _native.oracle_set_cells(token, id, first.tobytes(), *_block(block))
        if (unknown := np.isnan(block)).any():
            with suppress(ValueError):  # An unknown cell is occupied. A cost grid refuses this, and then names the NaN.
                return _native.oracle_set_factors(token, id, first.tobytes(), *_block(np.where(unknown, -1, block)))
        _native.oracle_set_factors(token, id, first.tobytes(), *_block(block))

    def fill(
        self, low: ArrayLike | Geometry, high: ArrayLike | Geometry, spacing: float, *, clearance: float | None = None,
        ignore_layers: int | None = None, progress: ProgressCallback | None = None,
        cancellation: Cancellation | None = None,
    ) -> Ids:
        """Inserts points over the free space of the box from `low` to `high`, and returns their ids.

        They are at most `spacing` apart in the open, with more at corners and in narrow passages. They suit routes with
        that `clearance` and a radius of twice the spacing. The obstacles of `ignore_layers`, such as doors, do not
        count. On a sphere `low` is the south and the west; across the date line, the east is over 180.
        """
        fields = self._fields(dict(
            clearance=clearance, ignore_layers=ignore_layers, progress=progress, cancellation=cancellation))
        corners = self._space.point(low, "low"), self._space.point(high, "high")
        return np.frombuffer(self._ask(_native.fill, fields, *corners, spacing), ID)

    def add_link(self, source: int, target: int, cost: float, *, layer: int = 0) -> int:
        """Adds a one-way hop between two points, whatever the radius and the obstacles, and returns its id."""
        ends = one_id(source, "source"), one_id(target, "target")
        return _native.oracle_add_link(self._oracle.token, {"layer": layer}, *ends, cost)

    def switch_link(self, id: int, on: bool) -> None:
        """Switching one on drops the radii that were prepared while it was off, unless they are kept."""
        _native.oracle_switch_link(self._oracle.token, one_id(id, "id"), on)

    def remove_link(self, id: int) -> None:
        """Removes a link. It also goes when either of its points is removed."""
        _native.oracle_remove_link(self._oracle.token, one_id(id, "id"))

    @property
    def map_ids(self) -> Ids:
        """The ids of all obstacles, zones and links, in the order in which they were added."""
        ids = np.empty(0, ID)
        while (count := _native.oracle_get_map_ids(self._oracle.token, ids)) > len(ids):
            ids = np.empty(count, ID)
        return ids[:count]

    def get_map_item(self, id: int) -> MapItem:
        """A copy of an obstacle, a zone or a link."""
        token, id = self._oracle.token, one_id(id, "id")
        number_count, cell_count, *_ = _native.oracle_get_map_item(token, id, np.empty(0), np.empty(0))
        numbers, cells = np.empty(number_count), np.empty(cell_count, bool)
        _, _, factor_count, kind, shape, layer, is_on, factor, source, target, cost = _native.oracle_get_map_item(
            token, id, numbers, cells)
        item = MapItem(_KINDS[kind], layer, bool(is_on))
        if item.kind == "link":
            item.source, item.target, item.cost = source, target, cost
            return item
        item.shape = _SHAPES[shape]
        if factor_count:
            cells = np.empty(factor_count)
            _native.oracle_get_factors(token, id, cells)
        elif item.kind == "zone":
            item.factor = factor
        if item.shape == "grid":
            numbers, counts = np.split(numbers, [len(numbers) // 2 + 1])
            item.cells = cells.reshape(counts[::-1].astype(int).tolist())
        item.numbers = numbers.reshape({"box": (2, -1), "polygon": (-1, 2), "geometry": (-1, 2)}.get(item.shape, (-1,)))
        return item

    def _corner(self, cells: NDArray[Any], name: str, low: ArrayLike) -> bytes:
        """The low corner of a new grid."""
        if cells.ndim not in (2, 3):
            raise ValueError(f"'{name}' has shape {cells.shape}, but must have 2 or 3 axes.")
        return _arrays.shaped(self._space.read(low, "low", axes=cells.ndim), "low", (cells.ndim,))

    def _checked(self, shape: Shape) -> tuple[int, bytes]:
        """Refuses a geometry in degrees among flat points in metres, or the reverse, where neither has said so."""
        vertices = shape.numbers[np.isfinite(shape.numbers[:, 0])] if shape.kind == _native.SHAPE_GEOMETRY else None
        if vertices is not None and len(vertices) and not self._space.sphere_radius:
            origin, nearest_corner = np.zeros(self._space.dimension), np.clip(0, vertices.min(0), vertices.max(0))
            if np.abs(vertices).max() <= _MOST_DEGREES:
                is_apart = any(self.nearest(origin).distances >= _FAR_IN_METRES)
            else:
                is_apart = np.abs(nearest_corner).max() >= _FAR_IN_METRES and (
                    0 < len(self.within(origin, _MOST_DEGREES).ids) == len(self._every_id()[0]))
            if is_apart:
                raise ValueError("'polygon' and the points seem to be in different reference systems: one could be in "
                                 "degrees, and the other is far beyond that. Convert one, as with to_crs. If they do "
                                 "agree, give the vertices as rows of numbers.")
        return shape.kind, shape.numbers.tobytes()
