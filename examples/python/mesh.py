"""Finds the range that a radio mesh needs, its spare routes and its weakest relays: mesh.py PICTURE"""
import sys

import numpy as np

import fastoracle

GATEWAY, SENSOR = 0, 1
RANGE = 2.8

random = np.random.RandomState(3)
villages = [random.normal(centre, [1.6, 1.3], (60, 2)) for centre in ([3, 5], [10, 8], [11, 2], [18, 5])]
oracle = fastoracle.Oracle(np.vstack([[1, 5], [20, 5], *villages]))  # in km

print(f"A range of {oracle.spanning_radius(share=0.95):.2f} km joins 95% of the radios.")
routes = oracle.disjoint_routes(SENSOR, GATEWAY, RANGE, count=None)
print(f"At {RANGE} km, {len(routes)} relays must fail to cut the sensor off.")

relays = [id for route in routes for id in route.ids[1:-1].tolist()]
weakest = [id for id in relays if len(oracle.disjoint_routes(SENSOR, GATEWAY, RANGE, None, avoid=id)) < len(routes)]
for id in weakest:
    detour = oracle.distance(SENSOR, GATEWAY, RANGE, avoid=id) - oracle.distance(SENSOR, GATEWAY, RANGE)
    print(f"Relay {id} has no stand-in. Without it, the best route is {detour:.2f} km longer.")

names = {GATEWAY: "gateway", SENSOR: "sensor", **{id: str(id) for id in weakest}}
ax = fastoracle.plot.draw(oracle, routes, avoid=weakest, names=names)
ax.figure.savefig(sys.argv[1], bbox_inches="tight")
