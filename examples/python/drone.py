"""Flies a drone with a small battery round no-fly zones, by way of charging pads: drone.py PICTURE"""
import sys

from shapely.geometry import LineString, Point, Polygon, box

import fastoracle

PADS = {"depot": (1, 2), "clinic": (29, 15), "mill": (8, 11), "pier": (13, 1), "farm": (19, 15), "school": (24, 5)}
AIRFIELD, PRISON = Point(15, 8).buffer(4), box(23, 9, 28, 12)
RANGE = Polygon([(3, 6), (9, 4), (10, 7), (4, 9)])
RIVER = LineString([(-2, 13), (6, 15), (14, 13), (21, 9), (20, 3), (23, -2)]).buffer(0.4)

oracle = fastoracle.Oracle(list(PADS.values()))  # in km
pads = oracle.ids
for zone in (AIRFIELD, PRISON, RANGE):
    oracle.add_obstacle(polygon=zone)
oracle.fill([0, 0], [30, 17], spacing=1.5, clearance=0.2)

flight = dict(source=0, target=1, radius=8, clearance=0.2, refill=pads)
print("With 10 km in the battery:", oracle.route(**flight, tank=10).reason)
print(f"The least battery: {oracle.least_tank(**flight):.0f} km")
route = oracle.route(**flight, tank=14)
for id, left in zip(route.ids, route.fuel):
    if id in pads:
        print(f"{list(PADS)[id]:<7}{left:3.0f} km left")

ax = fastoracle.plot.draw(oracle, route, refill=pads, backdrop=RIVER, names=list(PADS))
ax.figure.savefig(sys.argv[1], bbox_inches="tight")
