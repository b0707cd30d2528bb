"""Draws the level that main.c saved, with the route from its start to its goal: draw.py level.oracle level.svg"""
import sys

from matplotlib import pyplot

import fastoracle
from fastoracle.plot import draw

JUMP = 6
NAMES = ["start", "goal", "teleporter", "exit"]

oracle = fastoracle.Oracle.load(sys.argv[1])
figure, ax = pyplot.subplots(figsize=(9, 4))
draw(oracle, oracle.route(0, 1, JUMP), names=NAMES, ax=ax)
ax.text(35, 5.5, "open door")
ax.text(47, 20, "swamp")
ax.set_axis_off()
pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "level"})
figure.savefig(sys.argv[2], bbox_inches="tight", metadata={"Date": None})
