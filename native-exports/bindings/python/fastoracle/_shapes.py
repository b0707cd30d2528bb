"""Turns a ball, a box, a polygon or a GIS's geometry into the kind and the numbers that the library takes."""
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

from numpy.typing import ArrayLike

from . import _arrays, _geometry, _native
from ._arrays import Doubles
from ._places import Space

Polygon: TypeAlias = ArrayLike | _geometry.Geometry | Mapping[str, Any] | list[Any]


class Shape(NamedTuple):
    kind: int
    numbers: Doubles


def shape_of(
    ball: ArrayLike | None, box: ArrayLike | None, polygon: Polygon | None, space: Space, needs_area: bool = False
) -> Shape:
    """The one that is given."""
    if ball is not None and box is None and polygon is None:
        numbers = space.read(ball, "ball", others=1)
        return Shape(_native.SHAPE_BALL, _arrays.of_shape(numbers, "ball", (space.dimension + 1,)))
    if box is not None and ball is None and polygon is None:
        corners = space.boxes(box, "box")
        wanted = (2 * space.dimension,) if corners.ndim == 1 else (2, space.dimension)
        return Shape(_native.SHAPE_BOX, _arrays.of_shape(corners, "box", wanted))
    if polygon is None or ball is not None or box is not None:
        raise TypeError("Give exactly one of 'ball', 'box' and 'polygon'.")
    if not _geometry.is_shape(polygon := _geometry.of_row(polygon)):
        return Shape(_native.SHAPE_POLYGON, _arrays.rows(space.read(polygon, "polygon", axes=2), "polygon", (2,)))
    rows = _geometry.outlines(polygon, "polygon", needs_area)
    for part in polygon if isinstance(polygon, (list, tuple)) else [polygon]:
        space.check_crs(part, "polygon")
    # On a sphere the library takes the longitude first too, in a geometry alone.
    return Shape(_native.SHAPE_GEOMETRY, rows if space.sphere_radius else space.from_geometry(rows))
