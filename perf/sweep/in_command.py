"""The command, from a table to its output, and what a script spends before it has the graph that the peers get."""
import functools
import json
import resource
import subprocess
import sys

import numpy as np
import pandas as pd
from scenes import RADIUS

from fastoracle import EARTH_RADIUS_KM

SCRIPT = """
import sys, numpy, pandas, scipy.sparse.csgraph, scipy.spatial
points = pandas.read_csv(sys.argv[1]).to_numpy()
if sys.argv[2] == "graph":
    tree = scipy.spatial.cKDTree(points)
    tree.sparse_distance_matrix(tree, float(sys.argv[3]), output_type="coo_matrix").tocsr()
elif sys.argv[2] == "tree":
    scipy.spatial.cKDTree(points)
"""
NUMBERS = ("neighbors", "power", "hop_cost", "clearance", "tolerance", "limit", "snap", "tank")


def seconds_of(*arguments):
    """The processor time of a process, on all of its threads."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(list(map(str, arguments)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    if done.returncode > 1:
        raise RuntimeError(f"{' '.join(map(str, arguments))}: {done.stderr}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


@functools.cache
def script_seconds(table, builds, radius):
    return seconds_of(sys.executable, "-c", SCRIPT, table, builds, radius)


def write_table(path, rows, columns):
    pd.DataFrame(rows, columns=columns).to_csv(path, index=False)
    return path


def write_shapes(path, polygons, **properties):
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring + ring[:1]]}}
        for ring in polygons.tolist()]}))
    return path


def write_ros_map(path, cells):
    pixels = np.where(cells[::-1], 0, 254).astype(np.uint8)
    path.with_suffix(".pgm").write_bytes(b"P5 %d %d 255\n" % cells.shape + pixels.tobytes())
    path.write_text(f"image: {path.stem}.pgm\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\n"
                    "free_thresh: 0.196\n")
    return path


def flags_of(job, folder):
    """For the map and the options."""
    flags = [f"--{name.replace('_', '-')}={job[name]}" for name in NUMBERS if name in job]
    flags += [f"--{name.replace('_', '-')}" for name in ("fewest_hops", "smooth") if name in job]
    if "periods" in job:
        flags += ["--periods", ",".join(map(str, job["periods"]))]
    if "obstacles" in job:
        flags += ["--same-system", "--keep-out", write_shapes(folder / "walls.geojson", job["obstacles"])]
    if "zones" in job:
        zones = write_shapes(folder / "zones.geojson", job["zones"], factor=job["factor"])
        flags += ["--same-system", "--zones", zones]
    if "links" in job:
        flags += ["--links", write_table(folder / "links.csv", job["links"], ["from", "to", "cost"])]
    if "cells" in job:
        flags += ["--occupancy", write_ros_map(folder / "map.yaml", job["cells"])]
    if "factors" in job:
        side, raster = len(job["factors"]), folder / "costs.asc"
        np.savetxt(raster, job["factors"][::-1], "%.6f", comments="",
                   header=f"ncols {side}\nnrows {side}\nxllcorner 0\nyllcorner 0\ncellsize 1")
        flags += ["--cost-grid", raster]
    if "refill" in job:
        flags += ["--refill", ",".join(map(str, job["refill"]))]
    return flags


def times_of(command, name, job, table, folder):
    """The command's seconds, the script's before its search, and the share of the job's ends that the command took.

    None where the sweep has no command line for the job. `table` names the scene's file, which is written once.
    """
    if {"veto", "budget", "prepare", "avoid", "ranges"} & job.keys():
        return None
    axes, sources, targets = list("xyz"[:job["dimension"]]), job["sources"], job["targets"]
    length, reach = job["radius"], RADIUS
    if "sphere_radius" in job:
        axes, length = ["latitude", "longitude"], length * EARTH_RADIUS_KM / job["sphere_radius"]
        reach = np.degrees(RADIUS / job["sphere_radius"])  # So the script builds a graph of about the same size.
    if not table.exists():
        write_table(table, job["points"], axes)
    radius = ["--radius", length] if length < np.inf else []
    start = f"--from-at={','.join(map(str, job['places'][0]))}" if "snap" in job else f"--from={sources[0]}"
    ends, starts = [start, f"--to={targets[0]}"], [f"--from={source}" for source in sources[:100]]
    sets = [*starts, *(f"--to={target}" for target in targets[:100])]
    verbs = {
        "build": lambda: ["info"],
        "nearest_many": lambda: ["nearest", "--count", job["count"], "--places", places()],
        "within_many": lambda: ["within", *radius, "--places", places()],
        "hops": lambda: ["hops", *radius],
        "route": lambda: ["route", *radius, *ends],
        "alternatives": lambda: ["route", *radius, *ends, "--alternatives", job["count"]],
        "disjoint": lambda: ["route", *radius, *ends, "--disjoint", job["count"]],
        "route_nearest": lambda: ["route", *radius, *sets],
        "distances": lambda: [
            "distances", *radius, "--pairs", write_table(folder / "pairs.csv", zip(sources, targets), ["from", "to"])],
        "field": lambda: ["reach", *radius, start, "--format=csv"],
        "field_to": lambda: ["reach", *radius, ends[1], "--format=csv"],
        "matrix": lambda: ["matrix", *radius, *sets],
        "reach": lambda: ["reach", *radius, *starts, "--format=csv"],
        "farthest": lambda: ["sample", *radius, start, "--count", job["count"]],
        "pieces": lambda: ["pieces", *radius, "--format=csv"],
        "gap": lambda: ["gap", *ends],
        "spanning": lambda: ["info", "--spanning"],
    }

    def places():
        return write_table(folder / "places.csv", job["places"], axes)

    if name not in verbs:
        return None
    verb, *arguments = verbs[name]()
    builds = "nothing" if name in ("build", "hops") else "tree" if name.endswith("_many") else "graph"
    return (seconds_of(command, verb, table, *arguments, *flags_of(job, folder)),
            script_seconds(table, builds, reach), 1 / len(sources) if name == "route" else 1)
