"""The features. A job is the name of a call, and a dict of numbers and arrays: a scene, a map, options and ends."""
import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scenes import RADIUS, belt, chevrons, hills, lace, oracle_of, ribbon, ripples, scene, torus
from scipy.sparse import csgraph

# The options that decide which hops there are and what they cost, so that they can be baked into a graph.
GRAPH_OPTIONS = ("neighbors", "power", "hop_cost", "clearance", "avoid")
MAP = ("obstacles", "zones", "links", "cells", "factors", "ranges")
# A job with few ends gets more of them on a small scene, up to about this many points in all.
POINTS_FOR_A_JOB = 30_000


@dataclass(frozen=True)
class Feature:
    call: str
    shape: Callable
    more: Callable = lambda points, random: {}
    """The map and the options."""
    ends: Callable = lambda count: max(3, POINTS_FOR_A_JOB // count)
    """How many sources and targets there are, for a count of points."""
    peers_do_less: bool = False
    """The peers only do a part of the job, so their answers differ and their times are too low."""


def allows(source, target):
    """The veto: it refuses one hop in four."""
    return (source + target) % 4 != 0


def given(**options):
    return lambda points, random: options


def walls(**options):
    return lambda points, random: {"obstacles": chevrons(points, random), **options}


def islands(points, random):
    """The same on the belt, in degrees."""
    return {"obstacles": chevrons(points, random, size=np.degrees(np.sqrt(4 / len(points))))}


def rocks(**options):
    return lambda points, random: {"cells": hills(points, random) > 1, **options}


def swamps(points, random):
    return {"zones": chevrons(points, random), "factor": 3}


def terrain(points, random):
    return {"factors": 1 + hills(points, random) ** 2}


def teleporters(points, random):
    return {"links": [(*ends, 9.0) for ends in random.integers(len(points), size=(len(points) // 500, 2)).tolist()]}


def radios(points, random):
    return {"ranges": random.uniform(0.7, 1.4, len(points))}


def outages(points, random):
    return {"avoid": random.choice(len(points), len(points) // 20, replace=False)}


def stations(points, random):
    return {"tank": 25, "refill": random.choice(len(points), len(points) // 100, replace=False)}


def hundredth(count):
    return count // 100


def many(count):
    """Too many for a processor to learn their branches by heart."""
    return max(20_000, count // 10)


def one(count):
    return 1


FEATURES = {
    "build": Feature("build", ribbon),
    "load": Feature("load", ribbon),
    "move": Feature("move", ribbon, ends=hundredth),
    "churn": Feature("churn", ribbon, ends=hundredth),
    "get-points": Feature("get_points", ribbon, ends=lambda count: count),
    "nearest": Feature("nearest", ribbon, given(count=8), lambda count: 5000),
    "within": Feature("within", ribbon, ends=lambda count: 5000),
    "nearest-many": Feature("nearest_many", ribbon, given(count=8), many),
    "within-many": Feature("within_many", ribbon, ends=many),
    "hops": Feature("hops", ribbon),
    "route": Feature("route", lace),
    "space": Feature("route", ribbon),
    "sphere": Feature("route", belt),
    "periods": Feature("route", torus),
    "neighbors": Feature("route", ripples, given(neighbors=8, radius=np.inf)),
    "power": Feature("route", ripples, given(power=2)),
    "hop-cost": Feature("route", lace, given(hop_cost=1)),
    "fewest-hops": Feature("route", lace, given(fewest_hops=True), peers_do_less=True),
    "tolerance": Feature("route", lace, given(tolerance=0.02), peers_do_less=True),
    "ranges": Feature("route", lace, radios),
    "avoid": Feature("route", lace, outages),
    "veto": Feature("route", lace, given(veto=True)),
    "slices": Feature("route", lace, given(budget=200)),
    "obstacles": Feature("route", ripples, walls()),
    "clearance": Feature("route", ripples, walls(clearance=0.3)),
    "islands": Feature("route", belt, islands),
    "zones": Feature("route", ripples, swamps),
    "links": Feature("route", lace, teleporters),
    "occupancy": Feature("route", ripples, rocks()),
    "cost-grid": Feature("route", ripples, terrain),
    "prepared": Feature("route", ripples, walls(prepare=True)),
    "smooth": Feature("route", ripples, rocks(smooth=True), peers_do_less=True),
    "snap": Feature("route", ripples, rocks(snap=5), peers_do_less=True),
    "tank": Feature("route", lace, stations),
    "alternatives": Feature("alternatives", lace, given(count=3), one, peers_do_less=True),
    "disjoint": Feature("disjoint", lace, given(count=2)),
    "sight": Feature("hop_costs", ripples, rocks(), many),
    "dig": Feature("dig", ripples, rocks(), peers_do_less=True),
    "fill": Feature("fill", ripples, rocks(), peers_do_less=True),
    "route-nearest": Feature("route_nearest", lace, ends=lambda count: 5),
    "pairs": Feature("distances", lace),
    "field": Feature("field", ribbon, ends=one),
    "field-to": Feature("field_to", ripples, walls(), one),
    "matrix": Feature("matrix", lace, ends=lambda count: max(4, POINTS_FOR_A_JOB // count)),
    "reach": Feature("reach", ripples, given(limit=15), lambda count: 20),
    "farthest": Feature("farthest", lace, given(count=4), one),
    "pieces": Feature("pieces", ripples, walls()),
    "gap": Feature("gap", ripples, ends=one),
    "spanning": Feature("spanning", ripples, given(share=0.95)),
}


def bake(job):
    """The graph for the peers, and the ids in its largest piece."""
    graph = oracle_of(job).hops(job["radius"], **{name: job[name] for name in GRAPH_OPTIONS if name in job})
    if "veto" in job:
        graph.data *= allows(np.repeat(np.arange(graph.shape[0]), np.diff(graph.indptr)), graph.indices)
        graph.eliminate_zeros()
    labels = csgraph.connected_components(graph, connection="strong")[1]
    return graph, np.flatnonzero(labels == np.bincount(labels).argmax())


@functools.cache
def bake_plain(shape, count):
    return bake(scene(shape, count))


def make(feature, count):
    """The job, and its graph."""
    random = np.random.default_rng(2)
    job = scene(feature.shape, count)
    points = job["points"]
    job = job | feature.more(points, random)
    graph, piece = bake(job) if job.keys() & {*GRAPH_OPTIONS, *MAP, "veto"} else bake_plain(feature.shape, count)
    if "prepare" in job:  # Once for all the interfaces, which load it.
        oracle = oracle_of(job)
        oracle.prepare(job["radius"])
        job["saved"] = oracle.to_bytes()
    sources, targets = random.choice(piece, (2, feature.ends(count)))
    if feature.call == "hop_costs":  # Ids that are close are mostly points that are.
        targets = np.minimum(sources + 40, len(points) - 1)
    places = points[sources] + random.normal(0, RADIUS / 2, (len(sources), points.shape[1]))
    return job | {"sources": sources, "targets": targets, "places": places}, graph


def compiled_graph(feature, count, job, graph):
    """The graph for the peer in C++. A veto belongs to one query, so that peer asks it too, where a hop would gain."""
    return bake_plain(feature.shape, count)[0] if "veto" in job else graph
