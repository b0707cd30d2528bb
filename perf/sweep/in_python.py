"""The calls through the Python package. Each gives numbers whose finite ones sum to the job's answer."""
import numpy as np
from jobs import GRAPH_OPTIONS, allows
from scenes import oracle_of

from fastoracle import Oracle

OPTIONS = (*GRAPH_OPTIONS, "fewest_hops", "tolerance", "limit", "budget", "smooth", "snap", "tank", "refill")


def call_of(name, job):
    oracle, radius, points, places = oracle_of(job), job["radius"], job["points"], job["places"]
    sources, targets, count = job["sources"], job["targets"], job.get("count")
    pairs = list(zip(sources.tolist(), targets.tolist()))
    source, target = pairs[0]
    searcher, saved = oracle.create_searcher(), oracle.to_bytes() if name == "load" else b""
    options = {option: job[option] for option in OPTIONS if option in job} | {"threads": 1}
    if "veto" in job:
        options["allow_hop"] = lambda a, b, *places: allows(a, b)

    def route(start, end):
        found = searcher.route(start, end, radius, **options)
        while found.status == "paused":
            found = searcher.resume(job["budget"])
        return found.cost

    def move():
        for (id, _), place in zip(pairs, places):
            oracle.move(id, place)
            oracle.move(id, points[id])

    def churn():
        for id, _ in pairs:
            oracle.remove(id)
            oracle.insert(points[id])

    def dig(start, end):
        oracle.set_cells(0, points[start].astype(int), np.zeros((1, 1), bool))
        return route(start, end)

    def fill():
        with Oracle(np.empty((0, 2))) as empty:
            empty.add_occupancy_grid(job["cells"], [0, 0], 1)
            return len(empty.fill([0, 0], job["cells"].shape, radius / 2))

    return {
        "build": lambda: Oracle(points).close(),
        "load": lambda: Oracle.from_bytes(saved).close(),
        "move": move,
        "churn": churn,
        "get_points": lambda: oracle.get_point(sources)[-1, -1],
        "nearest": lambda: [searcher.nearest(place, count).distances[-1] for place in places],
        "within": lambda: [len(searcher.within(place, radius).ids) for place in places],
        "nearest_many": lambda: searcher.nearest_many(places, count, threads=1).distances[-1],
        "within_many": lambda: len(searcher.within_many(places, radius, threads=1).ids),
        "hops": lambda: searcher.hops(radius, **options).nnz,
        "route": lambda: [route(*pair) for pair in (zip(places, targets) if "snap" in job else pairs)],
        "alternatives": lambda: [way.cost for way in searcher.alternatives(source, target, radius, count, **options)],
        "disjoint": lambda: [
            way.cost for pair in pairs for way in searcher.disjoint_routes(*pair, radius, count, **options)],
        "hop_costs": lambda: searcher.hop_costs(sources, targets, np.inf, **options),
        "dig": lambda: [dig(*pair) for pair in pairs],
        "fill": fill,
        "route_nearest": lambda: searcher.route_nearest(sources, targets, radius, **options).cost,
        "distances": lambda: searcher.distances(np.column_stack([sources, targets]), radius, **options),
        "field": lambda: searcher.distances_from(source, radius, **options)[target],
        "field_to": lambda: searcher.distances_to(target, radius, **options)[source],
        "matrix": lambda: searcher.matrix(sources, targets, radius, **options),
        "reach": lambda: len(searcher.reach(sources, radius, **options).ids),
        "farthest": lambda: searcher.farthest_points(source, count, radius, **options).distances[-1],
        "pieces": lambda: searcher.pieces(radius, **options)[0],
        "gap": lambda: searcher.connecting_radius(source, target, **options).radius,
        "spanning": lambda: searcher.spanning_radius(job["share"], **options),
    }[name]
