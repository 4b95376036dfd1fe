"""Areas as demand, the smallest radius and recentring, against answers known by geometry."""

import math
import re
import unittest
from xml.etree import ElementTree

from harness import CommandTest, readme_command
from test_gis import box, geojson, numbers

STRIP = ('name,pop,WKT\nwest,300,"POLYGON((1000 0,1100 0,1100 100,1000 100,1000 0))"\n'
         'east,100,"POLYGON((1100 0,1200 0,1200 100,1100 100,1100 0))"\n')


class Circles(CommandTest):
    def test_the_fewest_circles_over_districts(self):
        """Each district is about 700 by 1100 m, and no circle of 700 m meets two."""
        self.write("districts.geojson", geojson(
            *(({"district": name}, box(lon, 51.5, lon + 0.01, 51.51))
              for name, lon in (("Moor", 0), ("Fen", 0.04), ("Holt", 0.08)))))
        self.convert("districts.gpkg", "districts.geojson", "-t_srs", "EPSG:32631")
        done = self.answer(*readme_command("districts.gpkg"), "--radius", "700m")
        self.assertEqual(done.number("Objective"), 3)
        self.assertIn("(100.0%)\nBound:   this takes 3, and nothing less than 3", done.output)
        sites = [numbers(row["WKT"]) for row in self.layer("circles.gpkg", "sites")]
        for row in self.layer("circles.gpkg", "demands"):
            self.assertAlmostEqual(float(row["served"]), 0.7725, 2)  # square kilometres
            ring = numbers(row["WKT"])
            for corner in zip(ring[::2], ring[1::2]):
                self.assertLess(min(math.dist(corner, site) for site in sites), 700.1)
        picture = ElementTree.parse("map.svg").getroot()
        self.assertEqual(len(picture.find(".//*[@class='region']")), 3)

    def test_a_part_of_an_area_has_its_part_of_the_weight(self):
        done = self.answer(self.write("strip.csv", STRIP), "-m", "1", "--box", "150x110",
                           "--cell-size", "1", "--assignments", "who.csv")
        self.assertTrue(343 <= done.number("Covered") <= 350, done.output)
        rows = self.table("who.csv")
        served = sum(float(row["amount"]) for row in rows if row["site"])
        self.assertTrue(done.number("Covered") - 1e-6 <= served <= 350 + 1e-6)
        self.assertAlmostEqual(sum(float(row["amount"]) for row in rows), 400)

    def test_the_smallest_radius(self):
        self.write("dots.csv", "x,y\n1000,0\n1006,8\n2000,0\n2002,0\n3000,0\n3003,0\n")
        self.write("shop.csv", "x,y\n3000,0\n")
        done = self.answer("dots.csv", "--goal", "center", "-m", "2", "--eps", "0.001",
                           "--existing", "shop.csv", "--csv", "new.csv")
        self.assertTrue(5 <= done.number("Objective") <= 5.006, done.output)
        self.assertEqual([row["load"] for row in self.table("new.csv")], ["2", "2"])
        done = self.answer("dots.csv", "--goal", "center", "-m", "6")
        self.assertEqual((done.number("Objective"), done.number("Covered")), (0, 6))

    def test_recentring_moves_towards_the_weight_and_keeps_the_margin(self):
        self.write("dots.csv", "x,y,weight\n1000,0,9\n1010,0,1\n")
        done = self.answer("dots.csv", "-m", "1", "--radius", "8", "--recenter", "--margin", "1",
                           "--csv", "new.csv")
        (row,) = self.table("new.csv")
        self.assertAlmostEqual(float(row["x"]), 1003, 2)
        self.assertEqual((row["load"], row["gain"], done.number("Covered")), ("10", "10", 10))
        self.assertRegex(done.output, rf"\| +{re.escape(row['x'])} \|")


if __name__ == "__main__":
    unittest.main()
