"""Answers over every allowed hop, which share nothing with the library."""
import numpy as np
import pytest

RADIUS = 0.09


def scatter(count=300, dimension=2, seed=1):
    """At RADIUS, the default points fall into several pieces."""
    return np.random.default_rng(seed).random((count, dimension))


def hops(points, radius=RADIUS):
    """Each hop's length, or inf where it is not allowed."""
    lengths = np.sqrt(np.square(points[:, np.newaxis] - points).sum(axis=2))
    return np.where(lengths <= radius, lengths, np.inf)


def nearest_hops(points, count):
    """The same, where a hop must be no longer than the way from one of its ends to that end's count-th nearest."""
    lengths = hops(points, np.inf)
    reach = np.sort(lengths)[:, count]
    return np.where(lengths <= np.maximum.outer(reach, reach), lengths, np.inf)


def shortest(weights):
    """Floyd and Warshall's method, for all pairs."""
    distances = weights.copy()
    np.fill_diagonal(distances, 0)
    for stop in range(len(distances)):
        np.minimum(distances, distances[:, stop, np.newaxis] + distances[stop], out=distances)
    return distances


def scipy_dijkstra(weights, **options):
    csgraph = pytest.importorskip("scipy.sparse.csgraph")
    return csgraph.dijkstra(csgraph.csgraph_from_dense(weights, null_value=np.inf), **options)


def assert_close(actual, expected):
    assert np.shape(actual) == np.shape(expected)
    np.testing.assert_allclose(actual, expected, rtol=1e-12)
