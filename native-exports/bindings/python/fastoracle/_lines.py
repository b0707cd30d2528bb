"""Turns hops into lines for programs that join vertices by straight strokes, as a GIS or a plot does."""
import numpy as np

from ._arrays import Doubles, Ids
from ._places import Space

# How far a stroke may be from its arc, as an angle: about 10 m on the Earth.
_TOLERANCE = 1.5e-6
# About 5 degrees. A longer stroke can cross its arc in the middle, where the two are compared.
_LONGEST_STROKE = 0.09
# The longitude jumps at a pole, so there no number of halvings would do.
_MOST_HALVINGS = 12


def along(stops: Doubles, space: Space) -> list[Doubles]:
    """The lines through some stops, in the oracle's axes. A new one starts where a hop leaves the map."""
    if not len(stops):
        return []
    if len(stops) == 1:  # A line needs two vertices, even if it goes nowhere.
        stops = np.repeat(stops, 2, axis=0)
    if space.sphere_radius:
        return _cut_at_date_line(_great_circles(stops))
    return _cut_at_seams(stops, np.array(space.periods)) if space.periods else [stops]


def directions(places: Doubles) -> Doubles:
    """The unit vectors of latitudes and longitudes."""
    latitude, longitude = np.radians(places).T
    return np.array([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]).T


def degrees(vectors: Doubles) -> Doubles:
    """The reverse, for vectors of any length."""
    x, y, z = vectors.T
    return np.array(np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)]).T)


def wrapped(places: Doubles) -> Doubles:
    """With the second column, a longitude or a step in it, brought within 180 degrees of 0."""
    return np.array(places - 360 * np.sign(places) * (np.abs(places) > [np.inf, 180]))


def _great_circles(stops: Doubles) -> Doubles:
    line = wrapped(stops)
    for _ in range(_MOST_HALVINGS):
        ends = directions(line)
        middles = degrees(ends[:-1] + ends[1:])
        drawn = line[:-1] + wrapped(np.diff(line, axis=0)) / 2
        is_astray = np.linalg.norm(directions(middles) - directions(drawn), axis=1) > _TOLERANCE
        is_long = np.linalg.norm(np.diff(ends, axis=0), axis=1) > _LONGEST_STROKE
        if not len(halved := np.flatnonzero(is_astray | is_long)):
            break
        line = np.insert(line, halved + 1, middles[halved], axis=0)
    return line


def _cut_at_date_line(line: Doubles) -> list[Doubles]:
    strokes = np.flatnonzero(np.abs(np.diff(line[:, 1])) > 180)
    starts, steps = line[strokes], wrapped(line[strokes + 1] - line[strokes])
    sides = np.copysign(180, starts[:, 1])
    shares = np.divide(sides - starts[:, 1], steps[:, 1], out=np.zeros(len(strokes)), where=steps[:, 1] != 0)
    latitudes = starts[:, 0] + shares * steps[:, 0]
    lines = _cut(line, strokes, np.column_stack([latitudes, sides]), np.column_stack([latitudes, -sides]))
    return [part for part in lines if (part != part[0]).any()] or lines[:1]  # A stop may lie on the date line.


def _cut_at_seams(stops: Doubles, periods: Doubles) -> list[Doubles]:
    """A hop that wraps is cut in half: one half leaves, and the other arrives."""
    differences = np.diff(stops, axis=0)
    turns = np.rint(np.divide(differences, periods, out=np.zeros_like(differences), where=periods > 0))
    hops = np.flatnonzero(turns[:, :2].any(axis=1))  # Only those two axes are drawn.
    halves = (differences - turns * periods)[hops] / 2
    return _cut(stops, hops, stops[hops] + halves, stops[hops + 1] - halves)


def _cut(line: Doubles, strokes: Ids, exits: Doubles, entries: Doubles) -> list[Doubles]:
    """Cuts those strokes. At each, one line ends at its exit, and the next starts at its entry."""
    parts = np.split(line, strokes + 1)
    return [np.vstack([entries[:cut][-1:], part, exits[cut:cut + 1]]) for cut, part in enumerate(parts)]
