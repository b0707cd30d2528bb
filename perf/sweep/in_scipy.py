"""What a Python user would write instead, on a graph or a tree that is there already."""
import numpy as np
from scipy.sparse import csgraph
from scipy.spatial import cKDTree

# scipy searches the whole graph from each source. One such search is timed, and counts for them all.
FIELD_FOR_EACH_SOURCE = ("route", "dig", "distances", "matrix", "disjoint")


def call_of(name, job, graph):
    """None if scipy has nothing for it."""
    radius, points, places, sources, targets = (job[key] for key in "radius points places sources targets".split())
    count, tree = job.get("count"), cKDTree(points) if name.startswith(("nearest", "within", "hops")) else None
    backward = graph.T.tocsr() if name == "field_to" else None

    def build():
        cKDTree(points)

    def field():
        return csgraph.dijkstra(graph, indices=sources[0])[targets[0]]

    def both_fields():
        return csgraph.dijkstra(graph, indices=[sources[0], targets[0]]).sum(axis=0).min()

    def fill():
        lattice = np.mgrid[:len(job["cells"]):radius / 2, :len(job["cells"]):radius / 2].reshape(2, -1).T
        return cKDTree(lattice[~job["cells"][tuple(lattice.astype(int).T[::-1])]]).n

    def farthest():
        picked = [sources[0]]
        for _ in range(count - 1):
            distances = csgraph.dijkstra(graph, indices=picked, min_only=True)
            picked.append(distances.argmax())
        return distances.max()

    def gap():
        spanning = csgraph.minimum_spanning_tree(graph)
        before = csgraph.breadth_first_order(spanning, sources[0], directed=False)[1]
        stops = [targets[0]]
        while stops[-1] != sources[0]:
            stops.append(before[stops[-1]])
        return np.linalg.norm(np.diff(points[stops], axis=0), axis=1).max()

    return None if "tank" in job else {
        **dict.fromkeys(["build", "load", "move", "churn"], build),
        "get_points": lambda: points[sources][-1, -1],
        "nearest": lambda: [tree.query(place, count)[0][-1] for place in places],
        "within": lambda: [len(tree.query_ball_point(place, radius)) for place in places],
        "nearest_many": lambda: tree.query(places, count)[0][-1, -1],
        "within_many": lambda: len(cKDTree(places).sparse_distance_matrix(tree, radius, output_type="ndarray")),
        "hops": lambda: tree.sparse_distance_matrix(tree, radius, output_type="coo_matrix").nnz - len(points),
        **dict.fromkeys([*FIELD_FOR_EACH_SOURCE, "field"], field),
        "alternatives": both_fields,
        "fill": fill,
        "route_nearest": lambda: csgraph.dijkstra(graph, indices=sources, min_only=True)[targets].min(),
        "field_to": lambda: csgraph.dijkstra(backward, indices=targets[0])[sources[0]],
        "reach": lambda: np.isfinite(csgraph.dijkstra(graph, indices=sources, min_only=True, limit=job["limit"])).sum(),
        "farthest": farthest,
        "pieces": lambda: csgraph.connected_components(graph, directed=False)[0],
        "gap": gap,
    }.get(name)
