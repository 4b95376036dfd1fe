"""The examples in docs/postgis.md give what the page says."""

import unittest

import page


class PostgisPage(page.PageTest):
    page = "docs/postgis.md"

    def describe(self, heading, expression):
        """Evaluate an expression for each shape that a heading's query returned."""
        return [self.value(f"SELECT {expression} FROM geometry('{row['shape']}'::text) AS shape")
                for row in self.rows(heading)]

    def test_geography(self):
        query = self.blocks["Geography"].replace("ST_AsText(center, 2)", "center").rstrip(";\n")
        last = self.rows("Geography")[-1]
        self.assertEqual((last["rank"], last["proven"]), (5, "t"))
        self.assertEqual(last["covered"],
                         self.population_near(f"SELECT center FROM ({query}) AS placed", 300_000))

    def test_circles_on_the_sphere_and_their_corners(self):
        reaches = self.describe("Spheroid or sphere",
                                "ST_Distance(ST_PointN(ST_ExteriorRing(shape), 1)::geography, "
                                "ST_PointN(ST_ExteriorRing(shape), 33)::geography, false) / 2")
        self.assertEqual([round(reach / 300_000, 4) for reach in reaches], [1.0013] * 5)

    def test_geometry(self):
        self.assertEqual(self.describe("Geometry", "ST_SRID(shape)"), [3035] * 3)
        self.assertEqual(self.describe("Geometry", "round(ST_Area(shape) / 1e6)"), [20_000] * 3)


if __name__ == "__main__":
    unittest.main()
