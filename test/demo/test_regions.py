"""On the Earth, a region means what a GIS draws: a flat shape in longitude and latitude.

Each case has far-apart points and tiny circles, so the points that get covered are those where a
centre is allowed. A formula says which those are.
"""

import itertools
import json
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import CommandTest

STEP = 4e-6  # degrees, or 44 cm of latitude; the circles' radius is 5 cm

# Where regions are cut or wrap round, and places between.
GRID = [*itertools.product([-180, -175, -120, -60, -31, 0, 33, 60, 90, 165, 175],
                           [-89, -75, -33, 0, 12, 47, 66, 85]), (0, 90), (0, -90)]


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def geojson(*polygons):
    return json.dumps({"type": "MultiPolygon", "coordinates": polygons})


def beside(*places):
    """For each place on an edge, one point just north of it and, farther east, one just south."""
    return [point for x, y in places for point in ((x, y + STEP), (x + 0.5, y - STEP))]


def in_box(x, y, west, south, east, north):
    return west < x < east and south < y < north


WORLD = box(-180, -90, 180, 90)
CONTINENT, LAKE = (-130, -40, 100, 70), (20, 5, 40, 20)

# The corner at a third of the way along the diagonal is, after rounding, not quite on it.
CRACKED = [[[[0.1, 40], [50.2, 40], [50.2, 70.7], [0.1, 40]]],
           [[[0.1, 40], [0.1 + 50.1 / 3, 40 + 30.7 / 3 + 1e-12], [50.2, 70.7], [0.1, 70.7]]]]
ON_THE_CRACK = [(0.1 + 50.1 * i / 17, 40 + 30.7 * i / 17) for i in range(1, 17)]

# Each has a file, a formula for its interior, and more points to try.
REGIONS = {
    "over a hemisphere": (
        geojson([box(-172, -50, 168, 70)]), lambda x, y: in_box(x, y, -172, -50, 168, 70),
        beside((-100.005, 70), (3.005, -50))),
    "the world less its land": (
        geojson([WORLD, box(*CONTINENT)], [box(*LAKE)]),
        lambda x, y: not in_box(x, y, *CONTINENT) or in_box(x, y, *LAKE),
        beside((-15.005, 70), (30.005, 20))),
    "the world less land that reaches its edge": (
        geojson([WORLD, box(100, 20, 180, 70), box(*LAKE)]),
        lambda x, y: not (in_box(x, y, 100, 20, 180, 70) or in_box(x, y, *LAKE)), []),
    "the world": (geojson([WORLD[::-1]]), lambda x, y: True, []),
    "a belt": ("POLYGON((-180 -5, 180 -5, 180 45, -180 45, -180 -5))", lambda x, y: -5 < y < 45,
               beside((7.005, 45))),
    "both polar caps": (geojson([box(-180, 60, 180, 90)], [box(-180, -90, 180, -80)]),
                        lambda x, y: y > 60 or y < -80, beside((11.005, 60))),
    "split at the antimeridian": (
        geojson([box(160, -40, 180, 50)], [box(-180, -40, -170, 50)]),
        lambda x, y: -40 < y < 50 and (x > 160 or x < -170), []),
    "past 180": (geojson([box(160, -40, 190, 50)]),
                 lambda x, y: -40 < y < 50 and (x > 160 or x < -170), []),
    "past -180": (geojson([box(-200, -40, -170, 50)]),
                  lambda x, y: -40 < y < 50 and (x > 160 or x < -170), []),
    "from 0 to 360": (geojson([box(0, -60, 360, 90)]), lambda x, y: y > -60, []),
    "a long diagonal": (
        "POLYGON((-170 -80, 170 -80, 170 80, -170 -80))",
        lambda x, y: x < 170 and -80 < y < x * 8 / 17 - STEP / 2,
        [(x, x * 8 / 17 + side * STEP) for x, side in ((96, 1), (97, -1), (-96, 1), (-97, -1))]),
    "neighbours": (geojson(*CRACKED), lambda x, y: in_box(x, y, 0.1, 40, 50.2, 70.7), ON_THE_CRACK),
}
ON_AN_EDGE = {"a long diagonal": [(0, 0)],
              "the world less land that reaches its edge": [(-180, 47), (-180, 66)]}


def cases():
    """Yield a name, the files by flag, the points, and the formula for where a centre may be."""
    for name, (text, holds, more) in REGIONS.items():
        points = [point for point in GRID + more if point not in ON_AN_EDGE.get(name, [])]
        yield f"inside {name}", {"--inside": text}, points, holds
        yield (f"outside {name}", {"--outside": text}, points,
               lambda x, y, holds=holds: not holds(x, y))
    (first, in_first, _), (second, in_second, _) = REGIONS["over a hemisphere"], REGIONS["a belt"]
    yield ("both rules", {"--inside": first, "--outside": second}, GRID,
           lambda x, y: in_first(x, y) and not in_second(x, y))


class Regions(CommandTest):
    def test_centres_go_exactly_where_the_map_allows(self):
        for name, files, points, allows in cases():
            with self.subTest(name):
                Path("points.csv").write_text("name,lon,lat\n" + "".join(
                    f"{i},{x!r},{y!r}\n" for i, (x, y) in enumerate(points)))
                done = self.answer(
                    "points.csv", "-m", "999", "--radius", "0.05", "--eps", "0", "--csv", "new.csv",
                    *(word for flag in files for word in (flag, self.write(flag[2:], files[flag]))))
                rows = self.table("new.csv")
                wanted = {point for point in points if allows(*point)}
                self.assertEqual({points[int(row["heaviest_point"])] for row in rows}, wanted)
                self.assertEqual({(row["upper_bound"], row["proven"]) for row in rows},
                                 {(str(len(wanted)), "true")} if wanted else set())
                self.assertEqual("No new site" in done.output, not wanted)
                drawn = ElementTree.parse("maxcov-demo.svg")
                self.assertIsNotNone(drawn.find(".//*[@class='region']/*"))


if __name__ == "__main__":
    unittest.main()
