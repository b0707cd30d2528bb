"""Checks an installed package from outside the checkout: installed.py VERSION VECTOR_BITS"""
import importlib.metadata
import sys
from pathlib import Path

import fastoracle

version, bits = sys.argv[1:]
assert fastoracle.__version__ == importlib.metadata.version("fastoracle") == version
assert fastoracle.vector_bits() == int(bits), fastoracle.vector_bits()

oracle = fastoracle.Oracle([[0, 0], [3, 4], [6, 0]])
assert oracle.distance(0, 2, 5) == 10
assert oracle.distances([[0, 1], [0, 2]], 4).tolist() == [float("inf")] * 2

loaded = {line.split(maxsplit=5)[-1] for line in Path("/proc/self/maps").read_text().splitlines()}
ours = [Path(path) for path in loaded if "libfastoracle" in path]
assert ours and all(path.is_relative_to(Path(sys.prefix).resolve()) for path in ours), ours
