import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from reference import hops, scatter, shortest

import fastoracle


@pytest.fixture(scope="session")
def checkout():
    return Path(__file__).parents[2]


@pytest.fixture
def points():
    return scatter()


@pytest.fixture
def oracle(points):
    with fastoracle.Oracle(points) as made:
        yield made


@pytest.fixture(scope="session")
def expected():
    return shortest(hops(scatter()))


@pytest.fixture
def run_python(tmp_path):
    """Runs a program in a new process and an empty folder. It must succeed in silence, but for its output."""
    def run(source, may_log=False):
        program = tmp_path / "program.py"
        program.write_text(textwrap.dedent(source))
        done = subprocess.run([sys.executable, program], cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0 and (may_log or not done.stderr), done.stderr
        return done.stdout
    return run
