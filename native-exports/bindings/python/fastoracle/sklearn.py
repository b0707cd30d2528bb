"""Isomap for scikit-learn, which only this module needs."""
import warnings
from collections.abc import Iterator
from numbers import Integral, Real
from typing import Any, Self

import joblib
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn import manifold
from sklearn.decomposition import KernelPCA
from sklearn.neighbors import NearestNeighbors
from sklearn.utils import check_scalar, validation
from sklearn.utils._param_validation import Interval

from ._arrays import Doubles, Ids
from ._native import MAX_WIDE_DIMENSION
from ._options import QueryOptions
from ._oracle import Oracle
from ._results import PointLists

__all__ = ["Isomap"]

# Rows are embedded in batches of about so many distances, which stay in a core's cache from one pass to the next.
_DISTANCES_IN_A_BATCH = 1 << 15


class Isomap(manifold.Isomap):  # type: ignore[misc]
    """scikit-learn's `Isomap`, with its parameters and attributes, on FastOracle's searches.

    The embedding is scikit-learn's up to each axis's sign, except where points tie for the last of a point's
    `n_neighbors`: here they all count. Only the Euclidean metric is served. `path_method` changes nothing, and
    `neighbors_algorithm` only `nbrs_`.

    Parameters
    ----------
    power : float, default=1
        A hop costs its length to this power. Above 1, routes prefer to stay where points are dense.

    n_landmarks : int or None, default=None
        Measures distances from only so many points, which are spread out along routes, and places the others by
        landmark MDS. Memory then grows with `n_samples * n_landmarks`. None makes every point a landmark.

    Attributes
    ----------
    landmarks_ : ndarray of shape (n_landmarks,)
        The landmarks' row numbers. `kernel_pca_` and `reconstruction_error` are about these points.

    dist_matrix_ : ndarray of shape (n_samples, n_landmarks)
        The distance along routes between each point and each landmark.
    """

    _parameter_constraints = manifold.Isomap._parameter_constraints | {
        "power": [Interval(Real, 1, None, closed="left")],
        "n_landmarks": [Interval(Integral, 2, None, closed="left"), None],
    }

    def __init__(
        self, *, n_neighbors: int | None = 5, radius: float | None = None, n_components: int = 2,
        eigen_solver: str = "auto", tol: float = 0, max_iter: int | None = None, path_method: str = "auto",
        neighbors_algorithm: str = "auto", n_jobs: int | None = None, metric: Any = "minkowski", p: float = 2,
        metric_params: dict[str, Any] | None = None, power: float = 1, n_landmarks: int | None = None,
    ) -> None:
        super().__init__(
            n_neighbors=n_neighbors, radius=radius, n_components=n_components, eigen_solver=eigen_solver, tol=tol,
            max_iter=max_iter, path_method=path_method, neighbors_algorithm=neighbors_algorithm, n_jobs=n_jobs,
            metric=metric, p=p, metric_params=metric_params)
        self.power = power
        self.n_landmarks = n_landmarks

    def fit(self, X: Any, y: object = None) -> Self:
        """Embeds points of shape (n_samples, n_features). `y` is ignored."""
        self._check_parameters()
        points = self._points(X, reset=True)
        if self.n_neighbors is not None and self.n_neighbors >= len(points):
            raise ValueError(f"'n_neighbors' is {self.n_neighbors}, but must be less than n_samples = {len(points)}.")
        self.nbrs_ = NearestNeighbors(
            n_neighbors=self.n_neighbors, radius=self.radius, algorithm=self.neighbors_algorithm, metric=self.metric,
            p=self.p, n_jobs=self.n_jobs).fit(points)
        self._oracle = Oracle(points)
        self.landmarks_, self.dist_matrix_ = self._measure(points)

        kernel = self._kernel()
        self._mean_square = -2 * kernel.mean(axis=0, dtype=np.float64)
        self.kernel_pca_ = KernelPCA(
            n_components=self.n_components, kernel="precomputed", eigen_solver=self.eigen_solver, tol=self.tol,
            max_iter=self.max_iter, n_jobs=self.n_jobs, copy_X=False).set_output(transform="default")
        self.embedding_: NDArray[Any] = self.kernel_pca_.fit_transform(kernel)
        self._n_features_out = self.embedding_.shape[1]
        if len(self.landmarks_) < len(points):
            batches = (self.dist_matrix_[rows] for rows in self._batches(len(points)))
            self.embedding_ = self._embed(batches, points.dtype)
        return self

    def fit_transform(self, X: Any, y: object = None) -> Any:
        """Fits, and gives `embedding_`."""
        return self.fit(X).embedding_

    def transform(self, X: Any) -> Any:
        """Embeds new points, whose routes start with a hop to one of their neighbours among the fitted points."""
        validation.check_is_fitted(self)
        points, threads = self._points(X, reset=False), joblib.effective_n_jobs(self.n_jobs)
        if self.n_neighbors is not None:
            near = self._oracle.nearest_many(points, self.n_neighbors, threads=threads)
        else:
            near = self._oracle.within_many(points, self.radius, threads=threads)
        if len(alone := np.flatnonzero(np.diff(near.starts) == 0)):
            raise ValueError(f"Row {alone[0]} of X has no fitted point within the radius of {self.radius}, so no route "
                             "leads to it. Use a larger radius, or n_neighbors.")
        return self._embed((self._through(near, rows) for rows in self._batches(len(points))), points.dtype)

    def reconstruction_error(self) -> float:
        """As scikit-learn defines it, among the landmarks."""
        validation.check_is_fitted(self)
        kernel = self._kernel()
        kernel -= kernel.mean(axis=0)
        kernel -= kernel.mean(axis=1, keepdims=True)
        unexplained = np.square(kernel).sum() - np.square(self.kernel_pca_.eigenvalues_).sum()
        return float(np.sqrt(max(unexplained, 0)) / len(kernel))

    def _check_parameters(self) -> None:
        self._validate_params()
        if self.n_landmarks is not None:
            # So many points are the fewest that span n_components axes.
            check_scalar(self.n_landmarks, "n_landmarks", Integral, min_val=self.n_components + 1)
        if self.n_neighbors is not None and self.radius is not None:
            raise ValueError("Both n_neighbors and radius are provided. To use the radius, pass n_neighbors=None.")
        if self.n_neighbors is None and self.radius is None:
            raise ValueError("Both n_neighbors and radius are None. Give one of them.")
        if self.metric_params or not (self.metric in ("euclidean", "l2") or (self.metric, self.p) == ("minkowski", 2)):
            raise ValueError(
                f"metric={self.metric!r} with p={self.p} and metric_params={self.metric_params} cannot be served: "
                "FastOracle finds hops from coordinates, by their plain Euclidean length. Scale the features first, "
                "or use sklearn.manifold.Isomap.")

    def _points(self, X: Any, reset: bool) -> NDArray[Any]:
        # It was a method before scikit-learn 1.6.
        validate = getattr(validation, "validate_data", None) or type(self)._validate_data
        points = validate(self, X, reset=reset, accept_sparse="csr", dtype=[np.float64, np.float32])
        if points.shape[1] > MAX_WIDE_DIMENSION:
            raise ValueError(f"X has {points.shape[1]} features, but FastOracle takes at most {MAX_WIDE_DIMENSION}. "
                             "Reduce them first, as with PCA or TruncatedSVD.")
        return np.asarray(points.toarray() if sparse.issparse(points) else points)

    def _measure(self, points: NDArray[Any]) -> tuple[Ids, NDArray[Any]]:
        """The landmarks, and each point's distances to them."""
        threads = joblib.effective_n_jobs(self.n_jobs)
        options: QueryOptions = {"neighbors": self.n_neighbors, "power": self.power, "threads": threads}
        with self._oracle.create_searcher() as searcher:  # Its memory need not last as long as the model.
            count, labels = searcher.pieces(self.radius, **options)
            if count > 1:
                warnings.warn(
                    f"The number of connected components of the neighbors graph is {count} > 1. Each two are joined at "
                    "their closest points, which may be slow. More neighbors or a larger radius avoid this.",
                    stacklevel=3)
            if self.n_landmarks is not None and self.n_landmarks < len(points):
                self._join(points, count, labels, threads)
                landmarks = searcher.farthest_points(0, self.n_landmarks, self.radius, **options).ids
                columns = np.empty((len(points), len(landmarks)), points.dtype)
                for column, landmark in enumerate(landmarks):
                    columns[:, column] = searcher.distances_from(landmark, self.radius, **options)
                return landmarks, columns

            # A matrix is far faster without links. A route that leaves its piece does so by a link's end there.
            matrix = searcher.matrix(radius=self.radius, **options)
            for end in self._join(points, count, labels, threads):
                onward = searcher.distances_from(end, self.radius, **options)
                for row in np.flatnonzero(labels == labels[end]):
                    np.minimum(matrix[row], onward[row] + onward, out=matrix[row])
            return np.arange(len(points), dtype=np.int64), matrix.astype(points.dtype, copy=False)

    def _join(self, points: NDArray[Any], count: int, labels: Ids, threads: int) -> list[int]:
        """Links each two pieces at their closest points, as scikit-learn does, and gives those points."""
        by_piece = np.argsort(labels, kind="stable")
        starts = np.searchsorted(labels[by_piece], np.arange(count + 1))
        ends: set[int] = set()
        for piece in range(1, count):
            earlier, own = by_piece[:starts[piece]], by_piece[starts[piece]:starts[piece + 1]]
            with Oracle(points[own]) as oracle:
                near = oracle.nearest_many(points[earlier], threads=threads)
            for row in np.lexsort((near.ids, near.distances, labels[earlier]))[starts[:piece]]:
                one, other, cost = earlier[row], own[near.ids[row]], near.distances[row] ** self.power
                self._oracle.add_link(one, other, cost)
                self._oracle.add_link(other, one, cost)
                ends |= {one, other}
        return sorted(ends)

    def _kernel(self) -> NDArray[Any]:
        """Minus half the squared distances between the landmarks, in a new array."""
        distances = self.dist_matrix_
        kernel: NDArray[Any] = np.square(distances if len(distances) == len(self.landmarks_)
                                         else distances[self.landmarks_])
        kernel *= -0.5
        return kernel

    def _batches(self, count: int) -> Iterator[slice]:
        size = max(1, _DISTANCES_IN_A_BATCH // len(self.landmarks_))
        return (slice(first, first + size) for first in range(0, count, size))

    def _through(self, near: PointLists, rows: slice) -> NDArray[Any]:
        """The distances from some new points to the landmarks, each by the best of its neighbours."""
        starts, ends = near.starts[:-1][rows], near.starts[1:][rows]
        # A row for each rank. A point that has fewer neighbours than another repeats its last.
        places = np.minimum(starts + np.arange((ends - starts).max())[:, np.newaxis], ends - 1)
        best = np.full((len(starts), len(self.landmarks_)), np.inf, self.dist_matrix_.dtype)
        for ids, costs in zip(near.ids[places], (near.distances[places] ** self.power).astype(best.dtype)):
            offers = self.dist_matrix_[ids]
            offers += costs[:, np.newaxis]
            np.minimum(best, offers, out=best)
        return best

    def _embed(self, batches: Iterator[NDArray[Any]], dtype: np.dtype[Any]) -> NDArray[Any]:
        """Places points by their distances to the landmarks.

        It is what `kernel_pca_.transform` does, without its pass over the whole fitted kernel for each batch.
        """
        values, vectors = self.kernel_pca_.eigenvalues_, self.kernel_pca_.eigenvectors_.astype(np.float64)
        axes: Doubles = (vectors - vectors.mean(axis=0)) * np.divide(
            0.5, np.sqrt(values), out=np.zeros(len(values)), where=values > 0)
        return np.concatenate([(self._mean_square - np.square(batch)) @ axes for batch in batches], dtype=dtype)
