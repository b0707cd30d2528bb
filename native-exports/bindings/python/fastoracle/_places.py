"""Reads coordinates as their writer meant them: in the order of the oracle's axes, and not mistaken for ids."""
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from . import _arrays, _columns, _geometry, _native
from ._arrays import Doubles
from ._columns import Labels, Order

# These have no labels, so the common calls need not look for any.
_NUMBERS = {int, float, np.float64, np.float32, np.int64}
_PLAIN = _NUMBERS | {list, tuple, np.ndarray}


@dataclass(frozen=True, slots=True)
class Space:
    """What an oracle, a searcher or a cluster knows of its points."""

    dimension: int
    sphere_radius: float
    columns: Labels = ()
    """The names of the axes, if the points came in a frame."""
    crs: Any = None
    """The reference system, if they came from GeoPandas with one."""
    periods: tuple[float, ...] = ()
    """For each axis, if any wraps round."""

    @classmethod
    def of(cls, points: Any, sphere_radius: float | None) -> Self:
        """What new points say of their space. Its dimension is 0 until they have been read."""
        first = points[0] if isinstance(points, (list, tuple)) and points else points
        is_geometry = _geometry.is_geometry(first)
        crs = _geometry.crs_of(first) if is_geometry else None
        labels = tuple(map(str, _columns.labels_of(first)))
        if sphere_radius is None:
            on_earth = _columns.are_on_earth(labels) if crs is None else _geometry.is_in_degrees(crs, "points")
            sphere_radius = _native.EARTH_RADIUS_KM if on_earth else 0
        columns = () if is_geometry else _columns.coordinates_among(labels, bool(sphere_radius))
        return cls(0, sphere_radius, columns, crs)

    def read(self, values: Any, name: str, *, axes: int | None = None, others: int = 0) -> Any:
        """Puts one place, or rows of places, in the order of the oracle's axes. Plain numbers stay as they are.

        With `axes`, a place has only so many of the first axes. After them it has so many `others`, such as a radius.
        """
        if type(values) in (list, tuple) or (type(values) is np.ndarray and values.dtype.kind == "O" and values.ndim):
            if _PLAIN.issuperset(map(type, values)):
                return values
            return [self.read(row, name, axes=axes, others=others) for row in values]
        if type(values) in _PLAIN:
            return values
        if _geometry.is_geometry(values):
            self.check_crs(values, name)
            return self.from_geometry(_geometry.places(values, name))
        if not (labels := _columns.labels_of(values)):
            return values
        names, geometry = tuple(map(str, labels)), _geometry.of_row(values)
        if geometry is not values and not self.columns and not _columns.name_angles(names):
            return self.read(geometry, name)
        order = _columns.order_of(names, name, self.columns[:axes], bool(self.sphere_radius), others)
        return _pick(values, labels, order, name)

    def point(self, values: Any, name: str) -> bytes:
        return _arrays.shaped(self.read(values, name), name, (self.dimension,))

    def boxes(self, values: Any, name: str) -> Doubles:
        """One box or many. Each is two corners, in two rows or in one."""
        labels = _columns.labels_of(values)
        if len(labels) == 2 * self.dimension:
            values = _pick(values, labels, _columns.corners_of(tuple(map(str, labels)), name, self.columns), name)
        elif type(values) in (list, tuple):
            values = [row if type(row) in _NUMBERS else self.boxes(row, name) for row in values]
        else:
            values = self.read(values, name)
        return _arrays.doubles(values, name)

    def from_geometry(self, coordinates: Doubles) -> Doubles:
        """Puts a geometry's coordinates in the order of the oracle's axes."""
        if not coordinates.size:
            return coordinates
        order = _columns.geometry_order(self.columns, bool(self.sphere_radius), coordinates.shape[-1])
        return coordinates[..., list(order)]

    def to_geometry(self, points: Doubles) -> Doubles:
        """The reverse, for rows of points. A geometry has x and y, and z if there are three axes that do not wrap."""
        if self.dimension == 1:
            return np.pad(points, [(0, 0), (0, 1)])
        count = 3 if self.dimension == 3 and not any(self.periods[2:]) else 2
        return points[:, np.argsort(_columns.geometry_order(self.columns, bool(self.sphere_radius), count))]

    def check_crs(self, geometry: Any, name: str) -> None:
        """Refuses a geometry that says it is in another reference system than the points."""
        if (crs := _geometry.crs_of(geometry)) is None:
            return
        if self.crs is not None and not self.crs.equals(crs, ignore_axis_order=True):
            raise ValueError(f"'{name}' is in {crs.name}, but the points are in {self.crs.name}. Convert it with "
                             "to_crs.")
        in_degrees = _geometry.is_in_degrees(crs, name)
        if self.sphere_radius and not in_degrees:
            raise ValueError(f"'{name}' is in {crs.name}, but a sphere needs degrees. Convert it with to_crs(4326).")
        if in_degrees and not (self.sphere_radius or self.crs is not None or _columns.name_angles(self.columns)):
            raise ValueError(f"'{name}' is in degrees, but the points are flat. Convert it with to_crs, or make the "
                             "oracle with sphere_radius=fastoracle.EARTH_RADIUS_KM.")


def _pick(values: Any, labels: list[Any], order: Order, name: str) -> Any:
    """Those columns of a frame or of a row. The rest may hold anything."""
    if order == tuple(range(len(labels))):
        return values
    keys = order if isinstance(values, tuple) else [labels[column] for column in order]
    return np.stack([_arrays.doubles(values[key], name) for key in keys], axis=-1)


def place_id(place: Any, name: str, fields: dict[str, Any], field: str, space: Space) -> Any:
    """The id of an end of a route. If the end is given by coordinates, they go into that field."""
    if _arrays.is_id(place):
        return place
    array = _arrays.doubles(space.read(place, name), name)
    if array.ndim:
        fields[field] = _arrays.shaped(array, name, (space.dimension,))
        return _native.NO_ID
    _arrays.refuse_booleans(place, name)
    if not math.isfinite(array) or array % 1:
        raise ValueError(f"'{name}' is {place!r}, but must be an id, or coordinates of shape ({space.dimension},).")
    return int(array)


def ids_or_places(values: Any, name: str, space: Space) -> tuple[bytes, bytes, tuple[int, ...]]:
    """The ids or else the rows of places, and the shape of their list: () for just one. Flat integers are ids."""
    if _are_flat_integers(values) and not _is_named(values):
        ids = _arrays.id_list(values, name)
        if type(values) is tuple:
            refuse_as_ids_or_place(values, name, space)
        return ids.tobytes(), b"", ids.shape
    places = _arrays.doubles(space.read(values, name), name)
    if places.ndim not in (1, 2) or places.shape[-1] != space.dimension:
        raise ValueError(f"'{name}' has shape {places.shape}, but must be integer ids, or places of shape "
                         f"({space.dimension},) or (m, {space.dimension}).")
    return b"", places.tobytes(), places.shape[:-1]


def refuse_as_ids_or_place(values: Any, name: str, space: Space) -> None:
    """For integers that are written as a place would be."""
    if type(values) in (list, tuple) and len(values) == space.dimension and _are_flat_integers(values):
        raise ValueError(f"'{name}' is {values}, which could be ids or the coordinates of one place. For ids, pass a "
                         f"NumPy array. For a place, write floats: {[float(value) for value in values]}.")


def _are_flat_integers(values: Any) -> bool:
    """Or booleans, to be refused as ids."""
    if isinstance(values, Sequence):
        return all(issubclass(kind, (int, np.integer, np.bool_)) for kind in set(map(type, values)))
    return isinstance(values, int) or (getattr(values, "ndim", 2) < 2 and getattr(values.dtype, "kind", "O") in "iub")


def _is_named(place: Any) -> bool:
    """Whether it is a geometry or has named coordinates, and so cannot be ids."""
    return _geometry.is_geometry(place) or any(isinstance(label, str) for label in _columns.labels_of(place))


def refuse_ids(place: Any, name: str, id_bound: int, remedy: str) -> None:
    """Where scipy would take a list of ids, a list of as many as there are axes could be those, or a place."""
    if _is_named(place):
        return
    array = np.asarray(place)
    if array.dtype.kind in "iu" and array.min() >= 0 and array.max() < id_bound and len(set(array)) == len(array):
        raise ValueError(f"'{name}' is {array.tolist()}, which could be ids or the coordinates of one place. For ids, "
                         f"use {remedy}. For a place, write floats: {array.astype(float).tolist()}.")
