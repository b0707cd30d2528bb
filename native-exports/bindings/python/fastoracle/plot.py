"""Draws an oracle's points, its map and a route with matplotlib, which only this module needs."""
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import colors, patches, path, pyplot
from numpy.typing import ArrayLike

from . import _arrays, _native
from ._arrays import Doubles, IdsLike
from ._map import MapItem
from ._oracle import Oracle
from ._results import Route

__all__ = ["draw"]

_POINT, _OBSTACLE, _ZONE, _LINK, _ROUTE = "#9aa5b1", "#3e4c59", "#e9b949", "#8e44ad", "#d64545"
# The points along a circle or a great circle, which is drawn as short straight lines.
_CURVE_POINTS = 65


def draw(
    oracle: Oracle, route: Route | None = None, *, source: ArrayLike | None = None, target: ArrayLike | None = None,
    avoid: IdsLike = (), names: Mapping[int, str] | Sequence[str] = (), ax: Any = None,
) -> Any:
    """Draws the first two axes, or longitude and latitude, into `ax` or a new figure, and returns the axes.

    What is switched off is dotted, and the ids in `avoid` are crossed out. `names` labels the route's stops, by id. If
    an end of the route was given by coordinates, pass them as `source` or `target`.
    """
    stops = None if route is None else _stops(oracle, route, source, target)
    picture = _Picture(oracle, ax or pyplot.subplots()[1])
    points = oracle._removals.outlast(lambda: oracle.get_point(oracle.ids))
    picture.mark(points, marker=".", markersize=2, color=_POINT, zorder=-1, gid="points")
    picture.mark(oracle.get_point(_arrays.id_list(avoid, "avoid").ravel()), marker="x", color=_OBSTACLE, gid="avoid")
    for id in oracle.map_ids:
        picture.item(oracle.get_map_item(id), f"map-{id}")
    if route is not None and stops is not None and len(stops):
        picture.route(stops, route.links != _native.NO_ID)
        labels = dict(names.items() if hasattr(names, "items") else enumerate(names))
        for id, place in zip(route.ids.tolist(), picture.flat(stops)):
            if id in labels:
                picture.ax.annotate(labels[id], place, xytext=(4, 4), textcoords="offset points", parse_math=False)
    picture.ax.set_aspect("equal")
    picture.ax.autoscale()
    return picture.ax


def _stops(oracle: Oracle, route: Route, source: ArrayLike | None, target: ArrayLike | None) -> Doubles:
    stops = np.empty((len(route.ids), oracle.dimension))
    stored = route.ids != _native.NO_ID
    stops[stored] = oracle.get_point(route.ids[stored])
    for stop in np.flatnonzero(~stored):
        place, name = (target, "target") if stop else (source, "source")
        if place is None:
            raise ValueError(f"The route's {name} is no stored point: pass its coordinates as '{name}'.")
        stops[stop] = np.frombuffer(oracle._space.point(place, name))
    return stops


class _Picture:
    def __init__(self, oracle: Oracle, ax: Any) -> None:
        self.oracle, self.ax = oracle, ax

    def flat(self, points: Doubles) -> Doubles:
        """Where points go in the picture."""
        if self.oracle.sphere_radius:
            return np.column_stack([(points[:, 1] + 180) % 360 - 180, points[:, 0]])
        return np.pad(points[:, :2], [(0, 0), (0, max(0, 2 - points.shape[1]))])

    def mark(self, points: Doubles, **style: object) -> None:
        self.ax.plot(*self.flat(points).T, linestyle="none", **style)

    def lines(self, starts: Doubles, ends: Doubles, **style: object) -> None:
        """Straight lines, or great circles that break off at the date line."""
        drawn = [np.empty((0, 2))]
        for start, end in zip(starts, ends):
            line = self.flat(_arc(start, end) if self.oracle.sphere_radius else np.array([start, end]))
            if self.oracle.sphere_radius:
                line = np.insert(line, np.flatnonzero(np.abs(np.diff(line[:, 0])) > 180) + 1, np.nan, axis=0)
            drawn += [line, np.full((1, 2), np.nan)]
        self.ax.plot(*np.vstack(drawn).T, **style)

    def route(self, stops: Doubles, is_link: Any) -> None:
        self.lines(stops[:-1][~is_link], stops[1:][~is_link], color=_ROUTE, gid="route")
        self.lines(stops[:-1][is_link], stops[1:][is_link], color=_ROUTE, linestyle="--", gid="route-links")
        self.mark(stops, marker="o", markersize=3, color=_ROUTE, gid="stops")

    def item(self, item: MapItem, gid: str) -> None:
        color = {"obstacle": _OBSTACLE, "zone": _ZONE, "link": _LINK}[item.kind]
        style = {"color": color, "linestyle": "-" if item.is_on else ":", "gid": gid}
        opacity = 0.35 if item.kind == "zone" else 1 if item.is_on else 0.15
        if item.numbers is None:
            ends = self.oracle.get_point(np.array([item.source, item.target]))
            self.lines(ends[:1], ends[1:], linewidth=0.8, **style)
            self.mark(ends[1:], marker="D", color=color)
        elif item.cells is not None:
            (x, y), size = item.numbers[:2], item.numbers[-1]
            cells = item.cells.reshape(-1, *item.cells.shape[-2:]).any(axis=0)
            self.ax.imshow(
                cells, extent=(x, x + size * cells.shape[1], y, y + size * len(cells)), origin="lower", vmin=0, vmax=1,
                cmap=colors.ListedColormap(["none", colors.to_rgba(color, opacity)]), interpolation="nearest", gid=gid)
        elif self.oracle.sphere_radius and item.shape != "geometry":
            rings = self.rings(item.shape, item.numbers)
            self.lines(np.vstack(rings), np.vstack([np.roll(ring, -1, axis=0) for ring in rings]), **style)
        else:
            for part in _split(item.numbers, np.isinf) if item.shape == "geometry" else [item.numbers]:
                if rings := self.rings(item.shape, part):
                    patch = patches.PathPatch(_even_odd(rings), **style)
                    patch.set_facecolor(colors.to_rgba(color, opacity))
                    self.ax.add_patch(patch)

    def rings(self, shape: str | None, numbers: Doubles) -> list[Doubles]:
        if shape in ("polygon", "geometry"):
            return _split(numbers, np.isnan)
        if shape == "box":
            (left, bottom), (right, top) = self.flat(numbers)
            return [np.array([[left, bottom], [right, bottom], [right, top], [left, top]])]
        turn = np.linspace(0, 2 * np.pi, _CURVE_POINTS)[:-1, np.newaxis]
        if not self.oracle.sphere_radius:
            return [self.flat(numbers[np.newaxis, :-1]) + numbers[-1] * np.hstack([np.cos(turn), np.sin(turn)])]
        centre, north = _vector(numbers[:2]), _vector(numbers[:2] + [90, 0])
        sideways = np.cos(turn) * north + np.sin(turn) * np.cross(north, centre)
        angle = min(numbers[2] / self.oracle.sphere_radius, np.pi)
        return [_degrees(np.cos(angle) * centre + np.sin(angle) * sideways)]


def _split(rows: Doubles, is_break: np.ufunc) -> list[Doubles]:
    """The runs of rows between those that mark a break."""
    runs = np.split(rows, np.flatnonzero(is_break(rows[:, 0])))
    return [kept for run in runs if len(kept := run[~is_break(run[:, 0])])]


def _even_odd(rings: list[Doubles]) -> Any:
    """Matplotlib fills by winding, so a ring that lies in an odd number of others must run the other way round."""
    outlines = []
    for ring in rings:
        is_hole = sum(path.Path(other).contains_point(ring[0]) for other in rings if other is not ring) % 2 == 1
        x, y = (ring - ring[0]).T
        is_clockwise = np.dot(x, np.roll(y, -1)) < np.dot(y, np.roll(x, -1))
        turned = ring if is_clockwise == is_hole else ring[::-1]
        outlines.append(path.Path(np.vstack([turned, turned[:1]]), closed=True))
    return path.Path.make_compound_path(*outlines)


def _vector(point: Doubles) -> Doubles:
    latitude, longitude = np.radians(point)
    return np.array([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)])


def _degrees(vectors: Doubles) -> Doubles:
    x, y, z = vectors.T
    return np.array(np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)]).T)


def _arc(start: Doubles, end: Doubles) -> Doubles:
    """The chord, seen from the sphere's centre. A short one needs few points."""
    first, last = _vector(start), _vector(end)
    return _degrees(np.linspace(first, last, 2 + int(_CURVE_POINTS * np.linalg.norm(last - first))))
