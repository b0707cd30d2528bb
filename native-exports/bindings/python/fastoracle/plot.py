"""Draws an oracle's points, its map and routes with matplotlib, which only this module needs."""
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import colors, patches, path, pyplot
from numpy.typing import ArrayLike

from . import _arrays, _lines, _native
from ._arrays import Doubles, IdsLike
from ._geometry import Geometry
from ._map import MapItem
from ._oracle import Oracle
from ._results import Route
from ._shapes import Polygon, shape_of

__all__ = ["draw"]

_POINT, _OBSTACLE, _ZONE, _LINK, _REFILL = "#9aa5b1", "#3e4c59", "#e9b949", "#8e44ad", "#199473"
_BACKDROP, _BACKDROP_EDGE = "#efe9dc", "#b8ad94"
_ROUTES = "#d64545", "#2680c2", "#de7c1a", "#8e44ad", "#199473", "#7b5e3b"
# The points along a circle, which is drawn as short straight lines.
_CIRCLE_POINTS = 64
# A line breaks off at this.
_BREAK = np.full((1, 2), np.nan)


def draw(
    oracle: Oracle, route: Route | Iterable[Route] | None = None, *, source: ArrayLike | Geometry | None = None,
    target: ArrayLike | Geometry | None = None, avoid: IdsLike = (), refill: IdsLike = (),
    backdrop: Polygon | None = None, names: Mapping[int, str] | Sequence[str] = (), ax: Any = None,
) -> Any:
    """Draws the first two axes, or longitude and latitude, into `ax` or a new figure, and returns the axes.

    `route` is one route, or several that each get a colour. `names` labels their stops, by id. `source` and `target`
    mark places, such as those that were snapped. What is switched off is dotted, and the ids in `avoid` are crossed
    out. Those in `refill` are squares, which are filled where a route stops. `backdrop` takes what an obstacle's
    `polygon` does, such as coastlines. It is only drawn, and does not widen the view.
    """
    routes = [] if route is None else [route] if isinstance(route, Route) else list(route)
    stops = {id: point for one in routes for id, point in zip(one.ids.tolist(), one.points)}
    places = [oracle._space.point(place, name) for name, place in (("source", source), ("target", target))
              if place is not None]
    avoided, stations = _arrays.id_list(avoid, "avoid").ravel(), _arrays.id_list(refill, "refill").ravel()
    scenery = None if backdrop is None else shape_of(None, None, backdrop, oracle._space)

    picture = _Picture(oracle, ax or pyplot.subplots()[1])
    if scenery:
        shape = "geometry" if scenery.kind == _native.SHAPE_GEOMETRY else "polygon"
        picture.shape(shape, scenery.numbers, _BACKDROP, False, color=_BACKDROP_EDGE, zorder=-2, gid="backdrop")
    points = oracle._removals.outlast(lambda: oracle.get_point(oracle.ids))
    picture.mark(points, marker=".", markersize=2, color=_POINT, zorder=-1, gid="points")
    picture.mark(oracle.get_point(avoided), marker="x", color=_OBSTACLE, gid="avoid")
    for id in oracle.map_ids:
        picture.item(oracle.get_map_item(id), f"map-{id}")
    for number in reversed(range(len(routes))):  # The best is on top.
        picture.route(routes[number], _ROUTES[number % len(_ROUTES)], f"-{number + 1}" if number else "")
    picture.mark(oracle.get_point(stations), marker="s", color=_REFILL, markerfacecolor="none", gid="stations")
    picture.mark(oracle.get_point(stations[np.isin(stations, list(stops))]), marker="s", color=_REFILL, gid="refills")
    picture.mark(np.frombuffer(b"".join(places)).reshape(-1, oracle.dimension), marker="*", markersize=10,
                 color=_ROUTES[0], gid="ends")
    labels = dict(names.items() if hasattr(names, "items") else enumerate(names))
    for id in filter(labels.__contains__, stops):
        (place,) = picture.flat(stops[id][np.newaxis])
        picture.ax.annotate(labels[id], place, xytext=(5, 5), textcoords="offset points", parse_math=False,
                            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.5})
    picture.ax.set_aspect("equal")
    picture.ax.autoscale()
    return picture.ax


class _Picture:
    def __init__(self, oracle: Oracle, ax: Any) -> None:
        self.oracle, self.ax = oracle, ax

    def flat(self, points: Doubles) -> Doubles:
        """Where points go in the picture."""
        if self.oracle.sphere_radius:
            return _lines.wrapped(points)[:, ::-1]
        return np.pad(points[:, :2], [(0, 0), (0, max(0, 2 - points.shape[1]))])

    def mark(self, points: Doubles, **style: object) -> None:
        self.ax.plot(*self.flat(points).T, linestyle="none", **style)

    def lines(self, chains: Iterable[Doubles], **style: object) -> None:
        """Joins the stops of each chain as hops would."""
        lines = (line for stops in chains for line in _lines.along(stops, self.oracle._space))
        parts = [part for line in lines for part in (self.flat(line), _BREAK)]
        self.ax.plot(*np.reshape(np.vstack(parts) if parts else [], (-1, 2)).T, **style)

    def route(self, route: Route, color: str, suffix: str) -> None:
        links = np.flatnonzero(route.links != _native.NO_ID)
        runs = [run for run in np.split(route.points, links + 1) if len(run) > 1]
        self.lines(runs, color=color, gid=f"route{suffix}")
        self.lines((route.points[at:at + 2] for at in links), color=color, linestyle="--", gid=f"route-links{suffix}")
        self.mark(route.points, marker="o", markersize=3, color=color, gid=f"stops{suffix}")

    def item(self, item: MapItem, gid: str) -> None:
        color = {"obstacle": _OBSTACLE, "zone": _ZONE, "link": _LINK}[item.kind]
        style = {"color": color, "linestyle": "-" if item.is_on else ":", "gid": gid}
        opacity = 0.35 if item.kind == "zone" else 1 if item.is_on else 0.15
        if item.numbers is None:
            ends = self.oracle.get_point(np.array([item.source, item.target]))
            self.lines([ends], linewidth=0.8, **style)
            self.mark(ends[1:], marker="D", color=color)
        elif item.cells is None:
            self.shape(item.shape, item.numbers, colors.to_rgba(color, opacity), True, **style)
        else:
            (x, y), size = item.numbers[:2], item.numbers[-1]
            cells = item.cells.reshape(-1, *item.cells.shape[-2:]).max(axis=0)
            if item.kind == "zone":  # Its dearest cells are solid.
                cells, opacity = np.log(cells), 1
            shades = [colors.to_rgba(color, 0), colors.to_rgba(color, opacity)]
            self.ax.imshow(
                cells, extent=(x, x + size * cells.shape[1], y, y + size * len(cells)), origin="lower", vmin=0,
                vmax=float(cells.max()) or 1, cmap=colors.LinearSegmentedColormap.from_list(gid, shades),
                interpolation="nearest", gid=gid)

    def shape(self, shape: str | None, numbers: Doubles, fill: object, widens_view: bool, **style: object) -> None:
        if self.oracle.sphere_radius and shape != "geometry":
            view = self.ax.dataLim.frozen()
            self.lines((np.vstack([ring, ring[:1]]) for ring in self.rings(shape, numbers)), **style)
            if not widens_view:
                self.ax.dataLim.set(view)
            return
        parts = _split(numbers, np.isinf) if shape == "geometry" else [numbers]
        outline = path.Path.make_compound_path(*(ring for part in parts for ring in _even_odd(self.rings(shape, part))))
        patch = patches.PathPatch(outline, **style)
        patch.set_facecolor(fill)
        self.ax.add_artist(patch)  # add_patch would find its extent vertex by vertex, in Python.
        if widens_view:
            self.ax.update_datalim(outline.vertices)

    def rings(self, shape: str | None, numbers: Doubles) -> list[Doubles]:
        if shape in ("polygon", "geometry"):
            return _split(numbers, np.isnan)
        if shape == "box":
            (left, bottom), (right, top) = self.flat(numbers)
            return [np.array([[left, bottom], [right, bottom], [right, top], [left, top]])]
        turn = np.linspace(0, 2 * np.pi, _CIRCLE_POINTS, endpoint=False)[:, np.newaxis]
        if not self.oracle.sphere_radius:
            return [self.flat(numbers[np.newaxis, :-1]) + numbers[-1] * np.hstack([np.cos(turn), np.sin(turn)])]
        centre, north = _lines.directions(numbers[:2] + [[0, 0], [90, 0]])
        sideways = np.cos(turn) * north + np.sin(turn) * np.cross(north, centre)
        angle = min(numbers[2] / self.oracle.sphere_radius, np.pi)
        return [_lines.degrees(np.cos(angle) * centre + np.sin(angle) * sideways)]


def _split(rows: Doubles, is_break: np.ufunc) -> list[Doubles]:
    """The runs of rows between those that mark a break."""
    runs = np.split(rows, np.flatnonzero(is_break(rows[:, 0])))
    return [kept for run in runs if len(kept := run[~is_break(run[:, 0])])]


def _even_odd(rings: list[Doubles]) -> list[Any]:
    """Matplotlib fills by winding, so a ring that lies in an odd number of others must run the other way round."""
    outlines = []
    for ring in rings:
        is_hole = sum(path.Path(other).contains_point(ring[0]) for other in rings if other is not ring) % 2 == 1
        x, y = (ring - ring[0]).T
        is_clockwise = np.dot(x, np.roll(y, -1)) < np.dot(y, np.roll(x, -1))
        turned = ring if is_clockwise == is_hole else ring[::-1]
        outlines.append(path.Path(np.vstack([turned, turned[:1]]), closed=True))
    return outlines
