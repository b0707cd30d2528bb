import re
import subprocess
import sys
from pathlib import Path

import pytest

import fastoracle

PAGES = "".join(page.read_text() for page in sorted(Path(__file__).parents[2].glob("docs/python*.md")))
PROGRAMS = re.findall(r"```python\n(.*?)```\n```text\n(.*?)```", PAGES, re.S)
EXAMPLES = re.findall(r"```sh\npython (examples/.*?)\n```\n```text\n(.*?)```", PAGES, re.S)


def test_every_program_shows_its_output():
    assert len(PROGRAMS) == PAGES.count("```python") > 0 and len(EXAMPLES) == 3


@pytest.mark.parametrize("program, output", PROGRAMS, ids=range(len(PROGRAMS)))
def test_a_program_prints_what_the_page_says(run_python, program, output):
    for package in re.findall("sklearn|networkx", program):
        pytest.importorskip(package)
    # On a busy machine Dask logs its late heartbeats.
    assert run_python(program, may_log="distributed" in program) == output


@pytest.mark.parametrize("command, output", EXAMPLES, ids=[Path(command.split()[0]).stem for command, _ in EXAMPLES])
def test_a_worked_example_prints_what_the_page_says_and_draws_its_route(checkout, tmp_path, command, output):
    datasets = pytest.importorskip("geopandas.datasets")
    script, *inputs, picture = command.split()
    inputs = [datasets.get_path(Path(name).stem) for name in inputs]
    done = subprocess.run([sys.executable, checkout / script, *inputs, picture], cwd=tmp_path, capture_output=True)
    assert (done.stdout.decode(), done.stderr.decode()) == (output, "")
    assert '<g id="route">\n    <path d="M' in (tmp_path / picture).read_text()


def test_the_example_unrolls_the_swiss_roll(run_python, checkout):
    pytest.importorskip("sklearn")
    output = run_python((checkout / "examples/isomap/isomap.py").read_text())
    assert float(re.search(r"along the roll: ([\d.]+)", output)[1]) > 0.999


def test_the_games_level_is_drawn(checkout, tmp_path):
    pytest.importorskip("matplotlib")
    oracle = fastoracle.Oracle([[0, 0], [4, 0]])
    oracle.add_obstacle(ball=[2, 3, 1])
    oracle.save(tmp_path / "level.oracle")
    script = checkout / "examples/game-loop/draw.py"
    subprocess.run([sys.executable, script, "level.oracle", "level.svg"], cwd=tmp_path, check=True)
    assert all(part in (tmp_path / "level.svg").read_text() for part in ('id="route"', 'id="map-0"', ">goal<"))


def test_a_users_type_checker_sees_the_types(tmp_path, checkout):
    (tmp_path / "user.py").write_text(
        "import fastoracle\n"
        "oracle = fastoracle.Oracle([[0.0, 0.0]])\n"
        "length: float = oracle.route(0, [1.0, 2.0], 3, avoid={0}, method='astar').length\n"
        "distances, before = oracle.matrix(radius=1, return_predecessors=True)\n"
        "new: int = oracle.insert([1.0, 2.0])\n"
        "text: str = oracle.distance(0, 0, 1)\n"
        "oracle.distance(0, 0, 1, method='fast')\n"
        "distances, hops = oracle.distances_from(0, neighbors=3, check='hop', return_hops=True)\n")
    command = [sys.executable, "-m", "mypy", "--config-file", checkout / "pyproject.toml", "user.py"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert re.findall(r"^(\S+): error", report, re.M) == ["user.py:6", "user.py:7"], report
