"""Tells which axis each column of a frame holds, from the columns' names."""
import functools
import re
from typing import Any, TypeAlias

Labels: TypeAlias = tuple[str, ...]
Order: TypeAlias = tuple[int, ...]

_NAMES = {
    "latitude": "lat lats latitude latitudes lattitude latitud latitudine breitengrad breedtegraad широта 纬度 緯度",
    "longitude": "lon lons lng long longitude longitudes longtitude longitud longitudine längengrad laengengrad "
                 "lengtegraad долгота 经度 経度",
    "x": "x east easting eastings",
    "y": "y north northing northings",
    "z": "z",
}
_ANGLES = {"latitude", "longitude"}
# Where each comes in a geometry's coordinates.
_GEOMETRY_AXES = {"x": 0, "longitude": 0, "y": 1, "latitude": 1, "z": 2}
# Pairs of names with no break in them, such as INTPTLAT and INTPTLON, or px and py.
_GLUED = {
    ("latitude", "longitude"): (r"(.*)lat(?:itude)?(.*)", r"(.*)(?:longitude|long|lon|lng)(.*)"),
    ("x", "y"): (r"(.*)x(coord.*|pos|)", r"(.*)y(coord.*|pos|)"),
}
# The last word of a column that numbers the rows. pandas reads a saved index back as "Unnamed: 0".
_ROW_NUMBERS = {"id", "fid", "oid", "objectid", "index", "unnamed"}
_AS_THEY_ARE = "To take the numbers in the order given, pass a plain array."


def labels_of(values: Any) -> list[Any]:
    """Of a named tuple, an Arrow table, a data frame, or a row of one."""
    for attribute in ("_fields", "column_names", "columns", "index"):
        if (labels := getattr(values, attribute, None)) is not None and not callable(labels):
            return list(labels)
    return []


def are_on_earth(labels: Labels) -> bool:
    """Whether the names of some points' columns put them on the Earth. It refuses names that leave it open."""
    axes = set(_axes(labels))
    if not _ANGLES <= axes and not (_ANGLES & axes and len(labels) == 2):
        return False
    if not _ANGLES <= axes or {"x", "y"} <= axes:
        raise ValueError(f"'points' has the columns {list(labels)}, which may or may not be on the Earth. Pick the "
                         "coordinates, and give sphere_radius=fastoracle.EARTH_RADIUS_KM, or 0 for flat points.")
    return True


def coordinates_among(labels: Labels, on_sphere: bool) -> Labels:
    """The columns that become an oracle's axes, in their order."""
    if on_sphere and (pair := _latitude_and_longitude(labels, "points", 0)):
        return tuple(labels[column] for column in pair)
    for label in labels:
        if _ROW_NUMBERS.intersection(_words(label)[-1:]):
            raise ValueError(f"'points' has the column {label!r}, which seems to number the rows, and would be a "
                             f"coordinate. Leave it out. {_AS_THEY_ARE}")
    return labels


@functools.lru_cache
def order_of(labels: Labels, name: str, own: Labels, on_sphere: bool, others: int) -> Order:
    """Where an oracle's `own` columns are among the labels, and after them so many `others`, such as a radius."""
    found = _by_name(labels, own) or (_latitude_and_longitude(labels, name, others) if on_sphere else None)
    if not found and (_are_positions(labels) or _are_positions(own)):
        if not _are_in_order(labels, others):
            raise ValueError(f"'{name}' has the columns {list(labels)}, but the oracle is not on the Earth, or has no "
                             f"names for its columns to match them to. {_AS_THEY_ARE}")
        return tuple(range(len(labels)))
    if found := found or _by_axis(labels, own):
        rest = tuple(column for column in range(len(labels)) if column not in found)
        if len(rest) == others:
            return found + rest
        if not others and (on_sphere or all(_axes(labels)[column] != "z" for column in rest)):
            return found
    raise ValueError(f"'{name}' has the columns {list(labels)}, but must have the oracle's, {list(own)}"
                     f"{', and a radius' if others else ''}. {_AS_THEY_ARE}")


def corners_of(labels: Labels, name: str, own: Labels) -> Order:
    """Where the low corner of a box and then the high one are, among columns such as minx, miny, maxx and maxy."""
    if _are_positions(labels):
        return tuple(range(len(labels)))
    order: list[int] = []
    for end in ("min", "max"):
        pattern = re.compile(rf"[_ ]?{end}[_ ]?", re.IGNORECASE)
        columns = [column for column, label in enumerate(labels) if pattern.search(label)]
        if 2 * len(columns) != len(labels):
            raise ValueError(f"'{name}' has the columns {list(labels)}, but must have a 'min' and a 'max' for each "
                             f"axis, as in 'minx'. {_AS_THEY_ARE}")
        corner = tuple(pattern.sub("", labels[column]) for column in columns)
        order += (columns[place] for place in order_of(corner, name, own, False, 0))
    return tuple(order)


def geometry_order(own: Labels, on_sphere: bool, count: int) -> Order:
    """Which of a geometry's `count` coordinates goes on each of an oracle's axes."""
    if on_sphere:
        return 1, 0
    named = tuple(_GEOMETRY_AXES.get(axis, -1) for axis in _axes(own))
    if sorted(named[:count]) == list(range(count)):
        return named[:count]
    if any(axis not in (-1, place) and axis < count for place, axis in enumerate(named)):
        raise ValueError(f"A geometry's x and y do not fit the oracle's columns, {list(own)}. Put x and y first.")
    return tuple(range(count))


def name_angles(labels: Labels) -> bool:
    return _ANGLES <= set(_axes(labels))


def _words(label: str) -> list[str]:
    """Of "pickup_longitude", "decimalLatitude" or "LAT (deg)"."""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label).lower())


def _axis(label: str) -> str:
    words = _words(label)
    named = [axis for axis, names in _NAMES.items() if not set(names.split()).isdisjoint(words)]
    named = [axis for axis in named if axis in _ANGLES] or named
    return named[0] if len(named) == 1 else ""


@functools.lru_cache
def _axes(labels: Labels) -> tuple[str, ...]:
    """A key of `_NAMES` for each label, or "" if it names no axis."""
    axes = [_axis(label) for label in labels]
    for pair, patterns in _GLUED.items():
        if set(pair).isdisjoint(axes):
            firsts, seconds = (
                {found.groups(): column for column, label in enumerate(labels)
                 if not axes[column] and (found := re.fullmatch(pattern, label.lower()))} for pattern in patterns)
            for rest in firsts.keys() & seconds.keys():
                axes[firsts[rest]], axes[seconds[rest]] = pair
    return tuple(axes)


def _are_positions(labels: Labels) -> bool:
    """Such labels are what a frame has when nobody has named its columns."""
    return all(label == str(column) for column, label in enumerate(labels))


def _are_in_order(labels: Labels, others: int) -> bool:
    """Whether nothing in the names speaks against taking them as flat coordinates, and then so many others."""
    axes = _axes(labels)
    places = [_GEOMETRY_AXES[axis] for axis in axes if axis]
    return places == sorted(places) and not name_angles(labels) and not any(axes[len(axes) - others:])


def _each_once(wanted: Labels, among: Labels) -> Order | None:
    places = {key: column for column, key in enumerate(among)}
    if len(set(wanted)) == len(wanted) == sum(map(set(wanted).__contains__, among)) and places.keys() >= set(wanted):
        return tuple(places[key] for key in wanted)
    return None


def _by_name(labels: Labels, own: Labels) -> Order | None:
    return tuple(range(len(own))) if labels == own else _each_once(own, labels)


def _by_axis(labels: Labels, own: Labels) -> Order | None:
    """Takes "POINT_X" for "x", and "Theta" for "theta"."""
    def keys(names: Labels) -> Labels:
        return tuple(axis or name.lower() for axis, name in zip(_axes(names), names))

    return _each_once(keys(own), keys(labels))


def _latitude_and_longitude(labels: Labels, name: str, others: int) -> Order | None:
    """On a sphere, y is the latitude and x the longitude. None if the names tell neither."""
    axes = _axes(labels)

    def named(angle: str, flat: str) -> list[int]:
        return [column for column, axis in enumerate(axes) if axis == (angle if angle in axes else flat)]

    latitudes, longitudes = named("latitude", "y"), named("longitude", "x")
    if not latitudes and not longitudes:
        return None
    if len(labels) == 2 + others:
        unnamed = [column for column, axis in enumerate(axes) if not axis][:1]
        latitudes, longitudes = latitudes or unnamed, longitudes or unnamed
    pair = (*latitudes, *longitudes)
    in_radians = any({"rad", "radians"}.intersection(_words(labels[column])) for column in pair)
    if len(latitudes) != 1 or len(longitudes) != 1 or in_radians or ("z" in axes and not name_angles(labels)):
        raise ValueError(f"'{name}' has the columns {list(labels)}, but on a sphere must have one latitude and one "
                         "longitude, in degrees. For flat points, make the oracle with sphere_radius=0.")
    return pair
