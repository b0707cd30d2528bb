"""Reads coordinates as their writer meant them: by their labels on a sphere, and not mistaken for ids."""
import math
import re
import sys
import warnings
from typing import Any, Protocol

import numpy as np

from . import _arrays, _native

_LATITUDE = {"lat", "lats", "latitude", "latitudes"}
_LONGITUDE = {"lon", "lons", "lng", "long", "longitude", "longitudes"}
# The words of "pickup_longitude", "decimalLatitude" or "LAT (deg)".
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")


class Space(Protocol):
    """What an oracle, a searcher or a cluster knows of its points."""

    _dimension: int
    _sphere_radius: float


def _labels(values: Any) -> list[str]:
    """Of a named tuple, an Arrow table, a data frame, or a row of one."""
    for attribute in ("_fields", "column_names", "columns", "index"):
        if (labels := getattr(values, attribute, None)) is not None and not callable(labels):
            return [str(label) for label in labels]
    return []


def _named(labels: list[str], words: set[str]) -> set[int]:
    return {column for column, label in enumerate(labels) if words & set(map(str.lower, _WORD.findall(label)))}


def latitude_first(values: Any, name: str, sphere_radius: float) -> Any:
    """On a sphere, puts columns that are labelled as latitude and longitude first, in that order."""
    if not sphere_radius:
        return values
    labels = _labels(values)
    if not labels and isinstance(values, (list, tuple)) and values and _labels(values[0]):
        return [latitude_first(row, name, sphere_radius) for row in values]
    latitudes, longitudes = _named(labels, _LATITUDE), _named(labels, _LONGITUDE)
    latitudes, longitudes = latitudes - longitudes, longitudes - latitudes
    if len(latitudes) > 1 or len(longitudes) > 1:
        raise ValueError(f"'{name}' has the columns {labels}, but must have one latitude and one longitude.")
    if [label.lower() for label in labels[:2]] == ["x", "y"]:
        warnings.warn(f"'{name}' has the columns {labels}, and x is read as the latitude. If it is the longitude, as "
                      "on most maps, rename the columns to 'lon' and 'lat'.", stacklevel=_depth_of_caller())
    if len(labels) < 2 or (latitudes <= {0} and longitudes <= {1}):
        return values
    unnamed = [column for column in range(len(labels)) if column not in latitudes | longitudes]
    order = [*(latitudes or [unnamed.pop(0)]), *longitudes, *unnamed]
    return _arrays.doubles(values, name)[..., order]


def point(values: Any, name: str, space: Space) -> bytes:
    return _arrays.shaped(latitude_first(values, name, space._sphere_radius), name, (space._dimension,))


def place_id(place: Any, name: str, fields: dict[str, Any], field: str, space: Space) -> Any:
    """The id of an end of a route. If the end is given by coordinates, they go into that field."""
    if _arrays.is_id(place):
        return place
    array = _arrays.doubles(place, name)
    if array.ndim:
        fields[field] = point(place if space._sphere_radius else array, name, space)
        return _native.NO_ID
    _arrays.refuse_booleans(place, name)
    if not math.isfinite(array) or array % 1:
        raise ValueError(f"'{name}' is {place!r}, but must be an id, or coordinates of shape ({space._dimension},).")
    return int(array)


def warn_if_ids(place: Any, name: str, id_bound: int, remedy: str) -> None:
    """A list of as many ids as there are axes is also a place, and is read as one."""
    array = np.asarray(place)
    if array.ndim and array.dtype.kind in "iu" and array.min() >= 0 and array.max() < id_bound:
        warnings.warn(f"'{name}' is a list of integers, and is read as the coordinates of one place. For several ids, "
                      f"use {remedy}. For a place, write floats.", stacklevel=_depth_of_caller())


def _depth_of_caller() -> int:
    """The `stacklevel` that blames the first line outside this package."""
    depth, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        depth, frame = depth + 1, frame.f_back
    return depth
