"""Sails between two ports that lie on land: ship.py LAND PICTURE. LAND is a GIS's file of polygons, in degrees."""
import sys

import geopandas
import numpy as np
from shapely.geometry import Point, box, shape

import fastoracle

ROTTERDAM, GENOA = Point(4.48, 51.92), Point(8.92, 44.42)
CHART = box(-14, 33, 16, 57)

land = geopandas.read_file(sys.argv[1]).intersection(CHART)
oracle = fastoracle.Oracle(np.empty((0, 2)), sphere_radius=fastoracle.EARTH_RADIUS_KM)
oracle.add_obstacle(polygon=land)
oracle.fill(Point(-13, 34), Point(15, 56), spacing=100, clearance=5)  # in km

print("From the ports themselves:", oracle.route(ROTTERDAM, GENOA, radius=200, clearance=5).reason)
route = oracle.route(ROTTERDAM, GENOA, radius=200, clearance=5, snap=150, smooth=True)
print(f"From the nearest water: about {round(route.length / 1.852, -2):,.0f} nautical miles")
print("It runs aground:", land.intersects(shape(route)).any())

ax = fastoracle.plot.draw(oracle, route, source=ROTTERDAM, target=GENOA)
ax.set(xlim=(-14, 16), ylim=(33, 57), aspect=1.4)
ax.figure.savefig(sys.argv[2], bbox_inches="tight")
