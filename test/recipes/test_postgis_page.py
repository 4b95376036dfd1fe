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
        query = self.blocks["Geography"].rstrip(";\n")
        last = self.rows("Geography")[-1]
        self.assertEqual((last["rank"], last["proven"]), (5, "t"))
        printed = f"SELECT center::geography FROM ({query}) AS placed"
        self.assertEqual(last["covered"], self.population_near(printed, 300_000))

    def test_circles_on_the_sphere_and_their_corners(self):
        reaches = self.describe("Spheroid or sphere",
                                "ST_Distance(ST_PointN(ST_ExteriorRing(shape), 1)::geography, "
                                "ST_PointN(ST_ExteriorRing(shape), 33)::geography, false) / 2")
        self.assertEqual([round(reach / 300_000, 4) for reach in reaches], [1.0013] * 5)

    def test_geometry(self):
        self.assertEqual(self.describe("Geometry", "ST_SRID(shape)"), [3035] * 3)
        self.assertEqual(self.describe("Geometry", "round(ST_Area(shape) / 1e6)"), [20_000] * 3)

    def test_regions_show_their_output(self):
        text = (page.ROOT / self.page).read_text(encoding="utf-8")
        for heading, tropical in (("Regions drawn on a flat map", True),
                                  ("Keeping out of a large region", False)):
            centers = [row["center"] for row in self.rows(heading)]
            self.assertEqual([abs(float(center[:-1].split()[1])) < 23.4 for center in centers],
                             [tropical] * 2)
            for center in centers:
                self.assertIn(center, text.partition(heading)[2].partition("\n#")[0])

    def allows(self, rule, lon, lat):
        """Whether a centre may be within 5 cm of a place."""
        return self.value(f"""SELECT count(*) FROM tropics, maxcov_place(
            (SELECT maxcov_collect(ST_Point({lon}, {lat})::geography, 1)), m => 1, eps => 0,
            shape => maxcov_circle(0.05), {rule})""") == 1

    def test_the_regions_are_those_of_the_map(self):
        world = "ST_MakeEnvelope(-180, -90, 180, 90, 4326)"
        for lon, lat, within in ((0, 0, True), (60, 10, True), (180, 0, False), (0, 90, False),
                                 (7.005, 23.399999, True), (7.005, 23.400001, False)):
            with self.subTest(lon=lon, lat=lat):
                self.assertEqual(self.allows("inside => as_drawn(area)", lon, lat), within)
                self.assertEqual(self.allows(f"inside => as_drawn(ST_Difference({world}, area))",
                                             lon, lat), not within)
        self.assertFalse(self.allows(f"inside => as_drawn(ST_Difference(area, {world}))", 0, 0))

    def test_the_traps_are_real(self):
        self.assertTrue(self.allows("inside => area::geography", 180, 0))
        self.assertTrue(self.allows("outside => as_drawn(area), "
                                    "candidates => ARRAY[ST_Point(60, 10)::geography]", 60, 10))


if __name__ == "__main__":
    unittest.main()
