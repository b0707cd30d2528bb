"""The exact shortest route whose every hop is at most a radius, from the points alone.

>>> import fastoracle
>>> fastoracle.Oracle([[0, 0], [3, 4], [6, 0]]).distance(0, 2, radius=5)
10.0
"""
import importlib
from typing import TYPE_CHECKING

from . import _native
from ._map import MapItem, MapItemKind, ShapeKind
from ._native import EARTH_RADIUS_KM, MAX_DIMENSION, MAX_WIDE_DIMENSION, NO_ID
from ._options import (
    Allocator, AllowHopCallback, AllowPointCallback, Cancellation, CheckMode, IndexKind, Method, Place,
    ProgressCallback, QueryOptions,
)
from ._oracle import Oracle
from ._results import (
    NO_PREDECESSOR, DistanceField, Gap, NoRouteReason, PointList, PointLists, PreparedInfo, PreparedState,
    QueryStatistics, Route, RouteProof, RouteStatus,
)
from ._searcher import Searcher
from ._verdicts import Verdicts

__all__ = [
    "EARTH_RADIUS_KM", "MAX_DIMENSION", "NO_ID", "NO_PREDECESSOR", "Allocator", "AllowHopCallback", "Cancellation",
    "Gap", "IndexKind", "Method", "Oracle", "Place", "PointList", "PreparedInfo", "PreparedState", "ProgressCallback",
    "QueryOptions", "QueryStatistics", "Route", "RouteProof", "RouteStatus", "Searcher", "vector_bits",
    "MapItem", "MapItemKind", "NoRouteReason", "ShapeKind", "DistanceField", "MAX_WIDE_DIMENSION",
    "AllowPointCallback", "CheckMode", "PointLists", "Verdicts",
]


def vector_bits() -> int:
    """The width of the vectors in use: 128, 256 or 512."""
    return _native.vector_bits()


if TYPE_CHECKING:
    from . import dask as dask, plot as plot, sklearn as sklearn  # noqa: F401

    __version__: str
else:
    def __getattr__(name):
        if name == "__version__":  # Asking for it starts the library, which an import should not.
            return _native.version()
        if name in ("dask", "plot", "sklearn"):  # Each needs a package that the rest does not.
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
