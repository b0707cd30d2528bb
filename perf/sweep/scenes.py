"""Points and maps of shapes that nothing was tuned to. Points are about 1 apart, so a scene grows with their count."""
import functools

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree

import fastoracle

# It gives a point about 15 neighbours.
RADIUS = 2.2


def lace(count, random):
    """A square with round holes at three scales."""
    points = random.random((2 * count, 2))
    for holes in (3, 11, 37):
        points = points[np.linalg.norm(points * holes % 1 - 0.5, axis=1) > 0.2]
    return {"points": points[:count] * np.sqrt(1.5 * count)}


def ripples(count, random):
    """Rings about a corner, in which the density rises and falls fivefold."""
    points = random.random((2 * count, 2)) * np.sqrt(count)
    return {"points": points[random.random(len(points)) < 0.6 + 0.4 * np.sin(np.linalg.norm(points, axis=1) / 3)]}


def torus(count, random):
    return ripples(count, random) | {"periods": np.full(2, np.sqrt(count))}


def ribbon(count, random):
    """A Möbius band in space, eight times as long as it is wide."""
    width = np.sqrt(count / 8)
    turn, across = random.uniform(0, 2 * np.pi, count), random.uniform(-width / 2, width / 2, count)
    reach = 4 * width / np.pi + across * np.cos(turn / 2)
    return {"points": np.column_stack([reach * np.cos(turn), reach * np.sin(turn), across * np.sin(turn / 2)])}


def belt(count, random):
    """A wavy belt round a sphere."""
    longitudes = random.uniform(-180, 180, count)
    latitudes = 40 * np.sin(np.radians(3 * longitudes)) + random.uniform(-20, 20, count)
    return {"points": np.column_stack([latitudes, longitudes]), "sphere_radius": np.sqrt(count / 4)}


def oracle_of(job):
    """With all of the job's map."""
    if "saved" in job:
        return fastoracle.Oracle.from_bytes(job["saved"])
    oracle = fastoracle.Oracle(job["points"], sphere_radius=job.get("sphere_radius"), periods=job.get("periods"))
    for polygon in job.get("obstacles", ()):
        oracle.add_obstacle(polygon=polygon)
    for polygon in job.get("zones", ()):
        oracle.add_zone(job["factor"], polygon=polygon)
    for source, target, cost in job.get("links", ()):
        oracle.add_link(source, target, cost)
    if "cells" in job:
        oracle.add_occupancy_grid(job["cells"], [0, 0], 1)
    if "factors" in job:
        oracle.add_cost_grid(job["factors"], [0, 0], 1)
    if "ranges" in job:
        oracle.set_ranges(oracle.ids, job["ranges"])
    return oracle


@functools.cache
def scene(shape, count):
    """Its largest piece, in a k-d tree's order, which is the best for the peers' caches."""
    made = shape(count, np.random.default_rng(1))
    labels = oracle_of(made).pieces(RADIUS)[1]
    points = made["points"][labels == np.bincount(labels).argmax()]
    return made | {"points": points[cKDTree(points).indices], "dimension": points.shape[1], "radius": RADIUS}


def chevrons(points, random, size=1):
    """Thin polygons of six vertices, like a V at any angle, one for every 300 points."""
    outline = np.array([0, 6 + 5j, 6 + 4j, 1.2, 6 - 4j, 6 - 5j])
    centres = random.choice(points @ [1, 1j], (len(points) // 300, 1))
    vertices = centres + size * outline * np.exp(2j * np.pi * random.random(centres.shape))
    return np.stack([vertices.real, vertices.imag], axis=-1)


def hills(points, random):
    """A smooth height for each cell of side 1, with a mean of 0 and a deviation of 1."""
    heights = ndimage.gaussian_filter(random.normal(size=[int(points.max()) + 1] * 2), 2.5)
    return heights / heights.std()
