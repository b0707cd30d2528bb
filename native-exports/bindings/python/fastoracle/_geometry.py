"""Takes the numbers out of a GIS's objects: shapely's, GeoPandas's, and any with a `__geo_interface__`.

Their coordinates stay in the order that they have there: x or the longitude, then y or the latitude.
"""
from collections.abc import Iterator, Mapping
from typing import Any, Protocol

import numpy as np

from . import _arrays
from ._arrays import Doubles

# The rows that start another ring of a part, and another part, in the library's geometries.
_NEXT_RING, _NEXT_PART = np.full((1, 2), np.nan), np.full((1, 2), np.inf)


class Geometry(Protocol):
    @property
    def __geo_interface__(self) -> Any:
        ...


def is_geometry(value: object) -> bool:
    # Asks the type, since reading the attribute would convert a whole frame.
    return (hasattr(type(value), "__geo_interface__") or "__geo_interface__" in getattr(value, "__dict__", ())
            or _is_column(value) or _is_coordinate_sequence(value) or (isinstance(value, Mapping) and "type" in value))


def is_shape(value: object) -> bool:
    """Whether it is a geometry or a list of them. A list of points alone is not: those are a polygon's vertices."""
    if isinstance(value, (list, tuple)) or (isinstance(value, np.ndarray) and value.dtype.kind == "O" and value.ndim):
        return any(is_geometry(item) and _mapping(item).get("type") != "Point" for item in value)
    return is_geometry(value)


def of_row(value: Any) -> Any:
    """The geometry in a row of a GeoDataFrame. Anything else stays as it is."""
    return value.geometry if not is_geometry(value) and is_geometry(getattr(value, "geometry", None)) else value


def crs_of(geometry: Any) -> Any:
    """Its reference system, as a `pyproj.CRS`, or None."""
    crs = getattr(geometry, "crs", None)
    return crs if hasattr(crs, "is_geographic") else None


def is_in_degrees(crs: Any, name: str) -> bool:
    if crs.is_geographic and not crs.axis_info[0].unit_name.lower().startswith("degree"):
        raise ValueError(f"'{name}' is in {crs.name}, whose angles are not degrees. Convert it with to_crs(4326).")
    return bool(crs.is_geographic)


def places(geometry: Any, name: str) -> Doubles:
    """The coordinates of a point, or rows of them for many points. A missing point is NaN."""
    if _is_column(geometry):
        column = getattr(geometry, "geometry", geometry)
        if kinds := set(column.geom_type) - {"Point", None}:
            raise _not_points(name, min(map(str, kinds)))
        return _arrays.doubles([column.x, column.y, *([column.z] if column.has_z.any() else [])], name).T
    if _is_coordinate_sequence(geometry):
        rows = _arrays.doubles(list(geometry), name)
        return rows.reshape(-1) if len(rows) == 1 else rows
    return _arrays.doubles(_coordinates(geometry, name), name)


def outlines(geometry: Any, name: str, needs_area: bool) -> Doubles:
    """Rows of x and y, in the form of the library's geometries."""
    rows = [_NEXT_PART]
    for rings, is_area in _parts(geometry, name):
        if needs_area and not is_area:
            raise ValueError(f"'{name}' holds a line or a point, but a zone needs an area. Give it a buffer.")
        for ring in filter(len, rings):
            vertices = _arrays.doubles(ring, name)
            if vertices.ndim != 2 or vertices.shape[1] < 2 or not np.isfinite(vertices[:, :2]).all():
                raise ValueError(f"'{name}' has a vertex that is not a finite x and y.")
            rows += vertices[:, :2], _NEXT_RING
        rows.append(_NEXT_PART)
    return np.concatenate(rows)


def _parts(geometry: Any, name: str) -> Iterator[tuple[Any, bool]]:
    """The rings of each part, and whether it is an area. A line is a ring that goes there and back."""
    match _mapping(geometry):
        case None:
            pass
        case {"type": "Polygon", "coordinates": rings}:
            yield rings, True
        case {"type": "LinearRing", "coordinates": ring}:
            yield [ring], True
        case {"type": "LineString", "coordinates": line}:
            yield [[*line, *line[-2:0:-1]]], False
        case {"type": "Point", "coordinates": point}:
            yield [[point]] if len(point) else [], False
        case {"type": "MultiPolygon" | "MultiLineString" | "MultiPoint" as kind, "coordinates": members}:
            for member in members:
                yield from _parts({"type": kind.removeprefix("Multi"), "coordinates": member}, name)
        case {"type": "Feature", "geometry": inner}:
            yield from _parts(inner, name)
        case {"features": members} | {"geometries": members}:
            for member in members:
                yield from _parts(member, name)
        case other:
            raise TypeError(f"'{name}' holds something that is no geometry: {other!r:.80}")


def _mapping(geometry: Any) -> Any:
    """As GeoJSON has it."""
    if _is_coordinate_sequence(geometry):
        return {"type": "LinearRing", "coordinates": list(geometry)}
    if _is_column(geometry) or isinstance(geometry, (list, tuple, np.ndarray)):
        return {"type": "GeometryCollection", "geometries": list(getattr(geometry, "geometry", geometry))}
    return getattr(geometry, "__geo_interface__", geometry)


def _coordinates(geometry: Any, name: str) -> Any:
    match _mapping(geometry):
        case None | {"type": "Point", "coordinates": []} | {"type": "GeometryCollection", "geometries": []}:
            return np.nan, np.nan
        case {"type": "Point" | "MultiPoint", "coordinates": coordinates}:
            return coordinates
        case {"type": "Feature", "geometry": inner}:
            return _coordinates(inner, name)
        case {"type": "FeatureCollection", "features": parts} | {"type": "GeometryCollection", "geometries": parts}:
            return [_coordinates(part, name) for part in parts]
        case other:
            raise _not_points(name, other.get("type") if isinstance(other, Mapping) else type(other).__name__)


def _not_points(name: str, kind: object) -> TypeError:
    return TypeError(f"'{name}' holds a {kind}, but must hold points. A shape goes to add_obstacle(polygon=...).")


def _is_column(value: object) -> bool:
    """A GeoDataFrame, a GeoSeries, or the array in one."""
    return hasattr(type(value), "total_bounds")


def _is_coordinate_sequence(value: object) -> bool:
    """The `coords` of a geometry of shapely's."""
    return type(value).__name__ == "CoordinateSequence"
