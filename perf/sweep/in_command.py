"""The command, from a table to its output, and what a script spends before it has the graph that the peers get."""
import functools
import io
import json
import resource
import subprocess
import sys
from typing import NamedTuple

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
# A raster is written with six decimals.
PRECISION = 1e-6
# Of many ends, the command gets so many.
MOST_ENDS = 100


class Ran(NamedTuple):
    seconds: float
    script_seconds: float
    """What a script spends before its search."""
    share: float
    """Of the job's searches, those that the command made."""
    job: dict
    """The job with just those."""
    answer: float | None


def output_of(*arguments):
    """The processor time of a process, on all of its threads, and what it printed."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(list(map(str, arguments)), capture_output=True)
    if done.returncode > 1:
        raise RuntimeError(f"{' '.join(map(str, arguments))}: {done.stderr.decode()}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done.stdout


@functools.cache
def script_seconds(table, builds, radius):
    return output_of(sys.executable, "-c", SCRIPT, table, builds, radius)[0]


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
        walls = job["obstacles"][..., ::-1] if "sphere_radius" in job else job["obstacles"]
        flags += ["--same-system", "--keep-out", write_shapes(folder / "walls.geojson", walls)]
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


def table_of(job, table, folder):
    """The file of points with the flags for its other columns. `table` is the scene's, which is written once."""
    axes = axes_of(job)
    if not table.exists():
        write_table(table, job["points"], axes)
    if not {"avoid", "ranges"} & job.keys():
        return [table]
    more = job["ranges"] if "ranges" in job else np.isin(np.arange(len(job["points"])), job["avoid"])
    wider = write_table(folder / "points.csv", np.column_stack([job["points"], more]), [*axes, "more"])
    return [wider, *(["--range-column", "more"] if "ranges" in job else ["--where", "more = 0"])]


def axes_of(job):
    return ["latitude", "longitude"] if "sphere_radius" in job else list("xyz"[:job["dimension"]])


def answer_of(name, job, printed):
    """What the job's answer is by the command's output; None where that does not tell."""
    def column(heading):
        return pd.read_csv(io.BytesIO(printed), index_col="row" if name.startswith("field") else None)[heading]

    # GeoJSON's edges are straight in longitude and latitude, so on a sphere they are not the job's.
    if name in ("build", "load", "fill") or {"sphere_radius", "obstacles"} <= job.keys():
        return None
    if name in ("within", "within_many", "hops", "reach"):
        return printed.count(b"\n") - 1
    if name in ("route", "route_nearest", "alternatives", "disjoint"):
        found = json.loads(printed)
        return sum(route["distance"] or 0 for route in found.get("routes", [found]))
    return {
        "nearest": lambda: column("distance").iloc[-1],
        "nearest_many": lambda: column("distance").iloc[-1],
        "distances": lambda: column("distance").sum(),
        "matrix": lambda: column("distance").sum(),
        "field": lambda: column("distance")[job["targets"][0]],
        "field_to": lambda: column("distance")[job["sources"][0]],
        "farthest": lambda: column("distance").iloc[-1],
        "pieces": lambda: column("piece").nunique(),
        "gap": lambda: column("connecting_radius").iloc[0],
        "spanning": lambda: next(
            row["radius"] for row in json.loads(printed)["spanning"] if row["share"] == job["share"]),
    }[name]()


def run(command, name, job, table, folder):
    """None where the command has no verb for the job."""
    def listed(numbers):
        return ",".join(map(str, numbers))

    def places():
        return write_table(folder / "places.csv", job["places"], axes_of(job))

    is_single = name in ("route", "disjoint", "nearest", "within")
    most = 1 if is_single else None if name.endswith(("_many", "distances")) else MOST_ENDS
    share = 1 / len(job["sources"]) if is_single else 1
    job = job | {key: job[key][:most] for key in ("sources", "targets", "places")}
    sources, targets, place = job["sources"], job["targets"], listed(job["places"][0])
    unit, reach = 1, RADIUS
    if "sphere_radius" in job:
        unit = EARTH_RADIUS_KM / job["sphere_radius"]
        reach = np.degrees(RADIUS / job["sphere_radius"])  # So the script builds a graph of about the same size.
    radius = ["--radius", unit * job["radius"]] if job["radius"] < np.inf else []
    start, end = f"--from-at={place}" if "snap" in job else f"--from={listed(sources)}", f"--to={listed(targets)}"
    verbs = {
        "build": lambda: ["info"],
        "load": lambda: ["info"],
        "nearest": lambda: ["nearest", "--count", job["count"], f"--at={place}", "--format=csv"],
        "within": lambda: ["within", *radius, f"--at={place}", "--format=csv"],
        "nearest_many": lambda: ["nearest", "--count", job["count"], "--places", places(), "--format=csv"],
        "within_many": lambda: ["within", *radius, "--places", places(), "--format=csv"],
        "hops": lambda: ["hops", *radius],
        "route": lambda: ["route", *radius, start, end, "--json"],
        "alternatives": lambda: ["route", *radius, start, end, "--json", "--alternatives", job["count"]],
        "disjoint": lambda: ["route", *radius, start, end, "--json", "--disjoint", job["count"]],
        "route_nearest": lambda: ["route", *radius, start, end, "--json"],
        "fill": lambda: ["route", "--spacing", job["radius"] / 2, f"--from-at={listed(job['points'][sources[0]])}",
                         f"--to-at={listed(job['points'][targets[0]])}"],
        "distances": lambda: [
            "distances", *radius, "--pairs", write_table(folder / "pairs.csv", zip(sources, targets), ["from", "to"])],
        "field": lambda: ["reach", *radius, start, "--format=csv"],
        "field_to": lambda: ["reach", *radius, end, "--format=csv"],
        "matrix": lambda: ["matrix", *radius, start, end, "--long"],
        "reach": lambda: ["reach", *radius, start, "--format=csv"],
        "farthest": lambda: ["sample", *radius, start, "--count", job["count"], "--format=csv"],
        "pieces": lambda: ["pieces", *radius, "--format=csv"],
        "gap": lambda: ["gap", start, end, "--format=csv"],
        "spanning": lambda: ["info", "--spanning", "--json"],
    }
    if name not in verbs or {"veto", "budget"} & job.keys():
        return None

    given = [*table_of(job, table, folder), *flags_of(job, folder)]
    if name == "load" or "prepare" in job:
        output_of(command, "index", *given, *(radius if "prepare" in job else []), "--output", folder / "index.oracle")
        given = [folder / "index.oracle"]
    verb, *arguments = verbs[name]()
    seconds, printed = output_of(command, verb, *(given[1:] if name == "fill" else given), *arguments)
    builds = ("nothing" if name in ("build", "load", "hops")
              else "tree" if name.startswith(("nearest", "within")) else "graph")
    answer = answer_of(name, job, printed)
    return Ran(seconds, script_seconds(table, builds, reach), share, job, answer and answer / unit)
