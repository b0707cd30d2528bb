import copy
import ctypes
import gc
import os
import pickle

import numpy as np
import pytest
from reference import RADIUS, assert_close, hops, scatter, shortest

from fastoracle import Allocator, Oracle


class Named(Oracle):
    name = None


@pytest.fixture
def counting():
    """An allocator, and the context of each block that it has out."""
    buffers, live = {}, {}

    @ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, ctypes.c_size_t)
    def allocate(context, size, alignment):
        buffer = ctypes.create_string_buffer(size + alignment)
        block = ctypes.addressof(buffer) + -ctypes.addressof(buffer) % alignment
        buffers[block], live[block] = buffer, context
        return block

    @ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t)
    def deallocate(context, block, size):
        del buffers[block], live[block]

    yield Allocator(*(ctypes.cast(function, ctypes.c_void_p).value for function in (allocate, deallocate)), 42), live


def test_it_describes_itself(oracle, points):
    assert (len(oracle), oracle.id_bound, oracle.dimension) == (300, 300, 2)
    assert oracle.bytes_in_use > points.nbytes and oracle.sphere_radius == 0
    assert repr(oracle) == "<fastoracle.Oracle of 300 points in 2-D>"
    assert [id in oracle for id in (0, np.int8(5), 300, -1, 2**70, "0")] == [True, True] + [False] * 4
    assert oracle.get_point(7).tolist() == points[7].tolist()
    assert oracle.get_point([[1, 2]]).tolist() == [points[[1, 2]].tolist()]
    assert [Oracle(points, index=index).index for index in ("tree", "grid")] == ["tree", "grid"]


def test_changes_keep_ids_and_answers(oracle, points):
    new = scatter(6, seed=5)
    oracle.remove(9)
    oracle.remove(np.array([4, 20]))
    assert (len(oracle), oracle.id_bound, 9 in oracle) == (297, 300, False)
    assert oracle.insert(new[0]) == 4
    assert oracle.insert(new[1:4]).tolist() == [9, 20, 300]
    oracle.move(0, new[4])
    oracle.move([1], new[5:])
    points = np.vstack([points, [0, 0]])
    points[[4, 9, 20, 300, 0, 1]] = new
    assert_close(oracle.matrix(radius=RADIUS), shortest(hops(points)))


def test_an_oracle_may_be_empty():
    oracle = Oracle(np.empty((0, 2)))
    assert oracle.matrix(radius=1).shape == (0, 0) and oracle.pieces(1)[0] == 0
    assert oracle.insert([]).size == oracle.nearest([0, 0]).ids.size == oracle.get_point([]).size == 0


def test_a_prepared_radius_follows_changes(oracle, expected):
    oracle.prepare(RADIUS, memory_budget=1 << 20, threads=1)
    prepared = oracle.get_prepared(RADIUS)
    assert (prepared.state, prepared.pieces) == ("current", oracle.pieces(RADIUS)[0])
    assert 0 < prepared.bytes <= 1 << 20
    assert_close(oracle.matrix(radius=RADIUS), expected)
    oracle.remove(0)
    assert oracle.get_prepared(RADIUS).state == "bounds-only"
    oracle.insert([0, 0])
    assert oracle.get_prepared(RADIUS).state == "dropped"
    oracle.unprepare(RADIUS)
    assert oracle.get_prepared(RADIUS).state == "none"


def test_many_sparse_points_get_a_hierarchy():
    oracle = Oracle(np.mgrid[:100, :100].reshape(2, -1).T)
    oracle.prepare(1)
    searcher = oracle.create_searcher()
    assert searcher.distance(0, 9999, 1) == 198 and "hierarchy" in searcher.statistics.searches
    assert oracle.get_prepared(1).separators > 0


def test_a_kept_radius_is_repaired():
    oracle = Oracle([[0, 0], [1, 0], [3, 0], [4, 0]])
    oracle.prepare(1, keep=True)
    assert oracle.distance(0, 3, 1) == np.inf
    oracle.insert([2, 0])
    assert (oracle.get_prepared(1).state, oracle.distance(0, 3, 1)) == ("current", 4)


def through_a_file(oracle, folder):
    oracle.save(folder / "Zürich.oracle")
    return Oracle.load(bytes(folder / "Zürich.oracle"))


@pytest.mark.parametrize("clone", [
    through_a_file,
    lambda oracle, _: Oracle.from_bytes(memoryview(oracle.to_bytes())),
    lambda oracle, _: pickle.loads(pickle.dumps(oracle)),
    lambda oracle, _: copy.copy(oracle),
    lambda oracle, _: copy.deepcopy(oracle),
])
def test_a_copy_is_whole_and_its_own(oracle, tmp_path, clone):
    oracle.remove(3)
    oracle.set_costs(range(100, 200), 0.01)
    oracle.prepare(RADIUS)
    wanted = oracle.matrix(radius=RADIUS)
    twin = clone(oracle, tmp_path)
    oracle.close()
    assert twin.matrix(radius=RADIUS).tolist() == wanted.tolist()
    assert (twin.get_prepared(RADIUS).state, twin.insert([0, 0])) == ("current", 3)


def test_a_pickle_keeps_the_class_its_attributes_and_the_limit(points):
    oracle = Named(points, memory_limit=1 << 20)
    oracle.name = "depots"
    twin = pickle.loads(pickle.dumps(oracle))
    assert (type(twin), twin.name, len(twin)) == (Named, "depots", 300)
    with pytest.raises(MemoryError):
        twin.insert(scatter(100_000))
    with pytest.raises(TypeError, match="Its Oracle can"):
        pickle.dumps(oracle.create_searcher())


def test_bad_files_raise_ordinary_errors(oracle, tmp_path):
    saved = oracle.to_bytes()
    assert len(saved) == oracle.saved_size
    with pytest.raises(ValueError):
        Oracle.from_bytes(saved[:-1])


def test_each_mix_of_options_is_prepared_apart(oracle):
    oracle.add_obstacle(ball=[0.5, 0.5, 0.1], layer=1)
    oracle.add_zone(3, box=[0.2, 0, 0.3, 1])
    mixes = [{"clearance": 0.03}, {"power": 2}, {"hop_cost": 0.5}, {"ignore_layers": 2}, {"layer_weights": [0.5]}]
    searcher = oracle.create_searcher()
    ends = oracle.nearest([0.1, 0.5]).ids[0], oracle.nearest([0.9, 0.5]).ids[0]

    def ask(options):
        return searcher.distance(*ends, 0.15, **options), searcher.statistics.searches

    unprepared = [ask(mix) for mix in mixes]
    for count, mix in enumerate(mixes):
        assert "table" not in ask(mix)[1]
        oracle.prepare(0.15, **mix)
        for earlier, (distance, _) in zip(mixes[:count + 1], unprepared):
            assert ask(earlier) == (pytest.approx(distance, rel=1e-12), ("table",))
    oracle.unprepare(0.15)
    assert [ask(mix) for mix in mixes] == unprepared


def test_a_failure_on_a_file_has_the_errno_that_python_gives(oracle, tmp_path):
    (tmp_path / "file").touch()
    paths = [tmp_path / "missing" / "file", tmp_path / "file" / "file"]
    if os.name == "posix":
        (tmp_path / "loop").symlink_to("loop")
        paths += tmp_path, tmp_path / "loop", tmp_path / ("long" * 100)
    before = set(tmp_path.iterdir())
    for path in paths:
        for call, mode in ((Oracle.load, "rb"), (oracle.save, "wb")):
            with pytest.raises(OSError) as wanted:
                open(path, mode)
            with pytest.raises(wanted.type) as caught:
                call(path)
            assert (caught.value.errno, caught.value.filename) == (wanted.value.errno, str(path))
    assert set(tmp_path.iterdir()) == before


@pytest.mark.skipif(os.name != "posix", reason="It needs a limit on the size of files.")
def test_a_save_that_does_not_fit_has_its_errno(run_python):
    assert run_python("""
        import errno, os, resource
        import fastoracle
        oracle = fastoracle.Oracle([[x, 0] for x in range(1000)])
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
        try:
            oracle.save("points.oracle")
        except OSError as error:
            print(errno.errorcode[error.errno], os.listdir())
    """) == "EFBIG ['program.py']\n"


def test_a_pickle_of_the_first_release_opens(oracle):
    copy = Oracle.__new__(Oracle)
    copy.__setstate__({"_memory_limit": 0, "_sphere_radius": 0.0, "_dimension": 2, "_saved": oracle.to_bytes()})
    assert copy.nearest([0.5, 0.5]).ids.tolist() == oracle.nearest([0.5, 0.5]).ids.tolist()


def test_a_closed_oracle_refuses_calls(oracle):
    searcher = oracle.create_searcher()
    oracle.distance(0, 1, RADIUS)
    oracle.close()
    oracle.close()
    assert repr(oracle) == "<fastoracle.Oracle, closed>"
    for call in (oracle.to_bytes, lambda: oracle.distance(0, 1, 1), lambda: searcher.distance(0, 1, 1)):
        with pytest.raises(ValueError, match="closed"):
            call()


def test_memory_goes_back_with_the_last_reference(points, counting):
    allocator, live = counting
    oracle = Oracle(points, allocator=allocator)
    wanted = oracle.distance(0, 1, 0.2)
    searcher = oracle.create_searcher()
    assert set(live.values()) == {42}
    del oracle
    assert searcher.distance(0, 1, 0.2) == wanted
    del searcher
    assert not live


def test_an_oracle_collected_inside_a_callback_is_freed_later(oracle, points, counting):
    allocator, live = counting
    doomed = [Oracle(points, allocator=allocator)]
    oracle.route(0, 1, 2, allow_hop=lambda *hop: doomed.clear())
    assert not doomed
    Oracle(points)
    gc.collect()
    assert not live
