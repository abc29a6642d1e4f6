"""Prints contains.tsv: what GEOS and PROJ say of random shapes. It needs shapely and pyproj."""

import math
import random

from pyproj import Geod
from shapely import Point, Polygon

random.seed(1)
wrap = lambda longitude: round((longitude + 180) % 360 - 180, 6)

for case in range(120):
    latitude = round(random.uniform(-70, 70), 3)
    longitude = round(random.uniform(175, 185) if case % 3 == 0 else random.uniform(-180, 180), 3)
    if case % 2:
        # Within a thousandth of the radius, where a sphere would often be wrong.
        metres = round(10 ** random.uniform(3, 6.5))
        probes = [
            Geod(ellps="WGS84").fwd(longitude, latitude, random.uniform(0, 360), metres * scale)[:2]
            for scale in (0.999, 1.001, 0.9995, 1.0005)
        ]
        shape, answers = f"{latitude},{wrap(longitude)} {metres}", [True, False, True, False]
    else:
        # GEOS is flat, so it gets longitudes past 180.
        spokes = [(2 * math.pi * step / 7, random.uniform(1, 9)) for step in range(7)]
        ring = [(round(longitude + r * math.cos(a), 2), round(latitude + r * math.sin(a), 2)) for a, r in spokes]
        near = lambda centre: round(centre + random.uniform(-6, 6), 3)
        probes = [(near(longitude), near(latitude)) for _ in range(6)] + [ring[0], (near(longitude), ring[1][1])]
        shape = " ".join(f"{y},{wrap(x)}" for x, y in ring + ring[:1])
        answers = [Polygon(ring).covers(Point(probe)) for probe in probes]
    groups = [[p for p, answer in zip(probes, answers) if answer == wanted] for wanted in (True, False)]
    print(shape, *(" ".join(f"{round(y, 6)},{wrap(x)}" for x, y in group) for group in groups), sep="\t")
