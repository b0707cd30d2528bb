import numpy as np
import pytest
from reference import assert_close, nearest_hops, scatter, shortest
from scipy import sparse
from sklearn import datasets, manifold
from sklearn.utils.estimator_checks import check_estimator, check_param_validation

from fastoracle.sklearn import Isomap

FITTED, OTHERS = np.split(datasets.make_s_curve(400, random_state=1)[0], [300])
GRAPHS = [{"n_neighbors": 8}, {"n_neighbors": None, "radius": 0.7}]


def assert_same_up_to_sign(actual, wanted, tolerance=1e-8):
    assert actual.dtype == wanted.dtype
    np.testing.assert_allclose(actual * np.sign(np.sum(actual * wanted, axis=0)), wanted, atol=tolerance)


def embed(model, fitted=FITTED, others=OTHERS):
    return np.vstack([model.fit_transform(fitted), model.transform(others)])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("model", [Isomap(), Isomap(n_landmarks=8, power=1.5)], ids=["plain", "landmarks"])
def test_it_passes_scikit_learns_checks(model):
    check_estimator(model)
    check_param_validation("Isomap", model)


def test_it_has_scikit_learns_parameters_and_attributes():
    assert Isomap().get_params() == manifold.Isomap().get_params() | {"power": 1, "n_landmarks": None}
    ours, theirs = Isomap().fit(FITTED), manifold.Isomap().fit(FITTED)
    assert {name for name in vars(theirs) if name.endswith("_")} <= set(vars(ours))
    assert ours.get_feature_names_out().tolist() == theirs.get_feature_names_out().tolist()
    assert ours.nbrs_.kneighbors(OTHERS)[1].tolist() == theirs.nbrs_.kneighbors(OTHERS)[1].tolist()


@pytest.mark.parametrize("graph", GRAPHS)
def test_it_gives_scikit_learns_embedding(graph):
    ours, theirs = Isomap(n_components=3, n_jobs=2, **graph), manifold.Isomap(n_components=3, **graph)
    assert_same_up_to_sign(embed(ours), embed(theirs))
    assert_close(ours.dist_matrix_, theirs.dist_matrix_)
    assert ours.reconstruction_error() == pytest.approx(theirs.reconstruction_error())


def test_single_precision_sparse_and_wide_points():
    for fitted, others, tolerance in [
        (FITTED.astype("f4"), OTHERS.astype("f4"), 1e-3),
        (sparse.csr_matrix(FITTED), sparse.csr_matrix(OTHERS), 1e-8),
        (*np.split(scatter(120, 64), [100]), 1e-8),
    ]:
        ours, theirs = (embed(kind(n_neighbors=8), fitted, others) for kind in (Isomap, manifold.Isomap))
        assert_same_up_to_sign(ours, theirs, tolerance)


def test_a_frame_keeps_its_names():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(FITTED, columns=list("xyz"))
    model = Isomap(n_neighbors=8).set_output(transform="pandas")
    assert list(model.fit_transform(frame)) == list(model.transform(frame)) == ["isomap0", "isomap1"]
    assert model.feature_names_in_.tolist() == list("xyz")


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
@pytest.mark.parametrize("graph", [{"n_neighbors": 3}, {"n_neighbors": None, "radius": 0.25}])
def test_pieces_are_joined_as_scikit_learn_joins_them(graph):
    points = scatter(60) + np.tile([[0, 0], [5, 0], [2, 3]], (20, 1))
    ours, theirs = Isomap(**graph), manifold.Isomap(**graph)
    for model in ours, theirs:
        with pytest.warns(Warning, match="number of connected components"):
            model.fit(points)
    assert_close(ours.dist_matrix_, theirs.dist_matrix_)
    assert_same_up_to_sign(ours.embedding_, theirs.embedding_)
    with pytest.warns(UserWarning, match="number of connected components"):
        few = Isomap(n_landmarks=10, **graph).fit(points)
    assert_close(few.dist_matrix_, theirs.dist_matrix_[:, few.landmarks_])


def test_a_power_prices_every_hop():
    model = Isomap(n_neighbors=8, power=2).fit(FITTED)
    distances = shortest(nearest_hops(FITTED, 8) ** 2)
    assert_close(model.dist_matrix_, distances)
    lengths, near = model.nbrs_.kneighbors(OTHERS)
    through = (distances[near] + lengths[..., np.newaxis] ** 2).min(axis=1)
    np.testing.assert_allclose(model.transform(OTHERS), model.kernel_pca_.transform(-0.5 * through ** 2), atol=1e-10)
    with pytest.warns(UserWarning):
        apart = Isomap(n_neighbors=1, n_components=1, power=2).fit([[0], [1], [4], [5]])
    assert apart.dist_matrix_[0].tolist() == [0, 1, 10, 11]


@pytest.mark.parametrize("graph", GRAPHS)
def test_landmarks(graph):
    model, full = Isomap(n_landmarks=70, **graph).fit(FITTED), Isomap(n_landmarks=1000, **graph).fit(FITTED)
    assert full.landmarks_.tolist() == list(range(300))
    assert_close(model.dist_matrix_, full.dist_matrix_[:, model.landmarks_])
    assert all(model.landmarks_[n] == model.dist_matrix_[:, :n].min(axis=1).argmax() for n in range(1, 70))
    np.testing.assert_allclose(model.embedding_, model.kernel_pca_.transform(-0.5 * model.dist_matrix_ ** 2), atol=1e-9)
    np.testing.assert_allclose(model.transform(FITTED), model.embedding_, atol=1e-9)
    assert abs(np.corrcoef(model.embedding_[:, 0], full.embedding_[:, 0])[0, 1]) > 0.999


@pytest.mark.parametrize("words, parameters", [
    ("'precomputed'.*Euclidean", {"metric": "precomputed"}),
    ("'cosine'.*Euclidean", {"metric": "cosine"}),
    ("p=1.*Euclidean", {"p": 1}),
    ("'w'.*Euclidean", {"metric_params": {"w": [1, 2, 3]}}),
    ("Both n_neighbors and radius are provided", {"radius": 1}),
    ("Both n_neighbors and radius are None", {"n_neighbors": None}),
    ("n_neighbors", {"n_neighbors": 0}),
    ("n_samples = 300", {"n_neighbors": 300}),
    ("power", {"power": 0.5}),
    ("n_landmarks", {"n_landmarks": 2}),
])
def test_bad_parameters_are_named(words, parameters):
    with pytest.raises(ValueError, match=words):
        Isomap(**parameters).fit(FITTED)


def test_points_that_cannot_be_served_are_named():
    with pytest.raises(ValueError, match="Row 1 of X has no fitted point within the radius"):
        Isomap(**GRAPHS[1]).fit(FITTED).transform([FITTED[0], [9, 9, 9]])
    with pytest.raises(ValueError, match="5000 features"):
        Isomap().fit(sparse.csr_matrix((10, 5000)))


def test_other_packages_load_only_when_asked_for(run_python):
    assert run_python("""
        import sys
        import fastoracle
        fastoracle.Oracle([[0], [1]]).matrix(neighbors=1)
        print({"scipy", "sklearn", "matplotlib", "distributed", "pandas"} & set(sys.modules))
        print(fastoracle.sklearn.Isomap(), fastoracle.plot.draw.__name__, fastoracle.dask.DistributedOracle.__name__)
    """, may_log=True) == "set()\nIsomap() draw DistributedOracle\n"
