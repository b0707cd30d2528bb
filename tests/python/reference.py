"""Answers from scipy over every allowed hop, which share nothing with the library."""
import numpy as np
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

RADIUS = 0.09


def scatter(count=300, dimension=2, seed=1):
    """At RADIUS, the default points fall into several pieces."""
    return np.random.default_rng(seed).random((count, dimension))


def hops(points, radius=RADIUS):
    """Each hop's length, or inf where it is not allowed."""
    lengths = cdist(points, points)
    return np.where(lengths <= radius, lengths, np.inf)


def shortest(weights, **options):
    return csgraph.dijkstra(csgraph.csgraph_from_dense(weights, null_value=np.inf), **options)


def assert_close(actual, expected):
    assert np.shape(actual) == np.shape(expected)
    np.testing.assert_allclose(actual, expected, rtol=1e-12)
