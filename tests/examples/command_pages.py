"""Runs every example of the command's manual in the current folder, and fails unless each gives what its page shows.

command_pages.py FOLDER     FOLDER holds the command. The Python that runs this needs networkx.
"""
import os
import sys
from pathlib import Path

from pages import BLOCK, CHECKOUT, output_of, run_shell


def run_python(program):
    return output_of(sys.executable, "-c", program)


def check(page):
    text = page.read_text(encoding="utf-8")
    blocks = list(BLOCK.finditer(text))
    fences = sum(4 if block["shown"] else 2 for block in blocks)
    assert blocks and fences == text.count("```"), f"{page.name} has a block that names no language."
    for block in blocks:
        printed = {"sh": run_shell, "python": run_python}[block["language"]](block["code"])
        # A page may leave out the last lines, such as the count of work, which changes with tuning.
        assert printed.startswith(block["shown"] or ""), f"{block['code']}printed:\n{printed}"


if __name__ == "__main__":
    os.environ["PATH"] = os.pathsep.join([sys.argv[1], os.environ["PATH"]])
    Path("examples").symlink_to(CHECKOUT / "examples")
    for name in ("command.md", "command-maps.md", "command-results.md", "command-routes.md"):
        check(CHECKOUT / "docs" / name)
