"""Every recipe in docs/recipes.md does what the page says."""

import collections
import json
import unittest
from xml.etree import ElementTree

import page

RADIUS = 300_000
EPS = 0.02


class Recipes(page.PageTest):
    page = "docs/recipes.md"

    def placed(self):
        (row,) = self.rows("Place sites")
        return row

    def test_place_sites(self):
        placed = self.placed()
        self.assertEqual(placed["covered"],
                         self.population_near("SELECT center FROM sites", RADIUS))
        self.assertEqual(placed["proven"], "t")
        self.assertGreaterEqual(placed["covered"], (1 - EPS) * placed["upper_bound"])

    def test_existing_network(self):
        rows = self.rows("Add to an existing network")
        names = ", ".join(f"$${row['lot']}$$" for row in rows)
        depots = "SELECT location FROM depots"
        network = f"{depots} UNION ALL SELECT location FROM lots WHERE name IN ({names})"
        self.assertEqual(self.value("SELECT count(*) FROM depots"), 3)
        self.assertEqual(len(rows), 5)
        self.assertEqual(rows[-1]["covered"], self.population_near(network, RADIUS))
        self.assertEqual(rows[0]["covered"] - rows[0]["gain"], self.population_near(depots, RADIUS))

    def test_on_land(self):
        (row,) = self.rows("Stay on land")
        self.assertEqual((row["sites"], row["proven"]), (20, "t"))
        self.assertEqual(self.value("""SELECT max(ST_Distance(area, center))
                                       FROM land_sites, land"""), 0)

    def test_away_from_schools(self):
        self.assertEqual(len(self.rows("Keep away from schools")), 3)
        nearest = "SELECT min(ST_Distance(center, location)) FROM outlets, schools"
        self.assertGreaterEqual(self.value(nearest), 300)
        query = self.blocks["Keep away from schools"].split(";")[2].replace("outside", "inside")
        output = page.psql(f"BEGIN; DROP TABLE outlets; {query}; {nearest}", self.database)
        self.assertLess(page.parse(output)[0]["min"], 303)

    def test_territories(self):
        (row,) = self.rows("Lay out territories that do not overlap")
        self.assertEqual((row["territories"], row["proven"]), (20, "t"))
        self.assertGreaterEqual(self.value("""SELECT min(ST_Distance(a.center, b.center))
            FROM territories a JOIN territories b ON a.rank < b.rank"""), 2 * RADIUS - 1e-6)

    def test_curve(self):
        rows = page.parse(next(output for sql, output in self.outputs if "maxcov_curve" in sql))
        self.assertEqual([row["m"] for row in rows], list(range(1, 21)))
        self.assertTrue(all(row["added"] >= 0 for row in rows))
        self.assertGreaterEqual(rows[-1]["upper_bound"], self.placed()["covered"])
        self.assertGreaterEqual(rows[-1]["covered"], (1 - EPS) * self.placed()["covered"])

    def test_a_plan_for_each_number(self):
        rows = self.rows("See what each site buys")
        self.assertEqual([row["sites"] for row in rows], [1, 2, 3, 4, 5, 6])
        for row in rows:
            centers = f"SELECT center FROM plans WHERE m = {row['m']}"
            self.assertEqual(row["covered"], self.population_near(centers, RADIUS))

    def test_smallest_radius(self):
        (row,) = self.rows("Find how far each site must reach")
        half = self.value("SELECT sum(population) / 2 FROM cities")
        centers = "SELECT center FROM twelve"
        self.assertGreaterEqual(self.population_near(centers, row["radius"]), half)
        self.assertLess(self.population_near(centers, row["radius"] - 0.001), half)
        self.assertTrue(row["proven"] == "t" and 0.98 * row["radius"] <= row["least_radius"])

    def test_moved_sites(self):
        (row,) = self.rows("Move the sites to the people")
        trips = """SELECT sum(population * (SELECT min(ST_Distance(center, location)) FROM {}))
                   FROM cities WHERE EXISTS (SELECT FROM sites
                                             WHERE ST_DWithin(center, location, 300000 + 1e-6))"""
        self.assertEqual(row["covered"], self.population_near("SELECT center FROM moved", RADIUS))
        self.assertGreaterEqual(row["covered"], self.placed()["covered"])
        self.assertLess(self.value(trips.format("moved")), self.value(trips.format("sites")))

    def test_target(self):
        (row,) = self.rows("Reach a target")
        self.assertGreaterEqual(row["share"], 0.25)
        self.assertTrue(1 < row["fewest_possible"] <= row["sites"])

    def test_cover_them_all(self):
        (row,) = self.rows("Cover them all")
        self.assertEqual(self.value("""SELECT count(*) FROM cities WHERE population >= 1000000
            AND NOT EXISTS (SELECT FROM stations
                            WHERE ST_DWithin(center, location, 1e6 + 1e-6))"""), 0)
        self.assertTrue(row["proven"] == "t" and 0.98 * row["stations"] <= row["fewest_possible"])

    def test_no_lots_allow_no_sites(self):
        query = self.blocks["Add to an existing network"].split(";", 2)[2]
        output = page.psql(f"BEGIN; DELETE FROM lots; DROP TABLE additions; {query}", self.database)
        self.assertEqual(page.parse(output), [])

    def test_each_region(self):
        counts = collections.Counter(row["region"] for row in self.rows("Place in each region"))
        self.assertEqual(counts, {"Europe": 3, "India": 3, "South America": 3})

    def test_regional_budgets(self):
        rows = self.rows("Give each region its own budget")
        counts = collections.Counter(row["region"] for row in rows if row["proven"] == "t")
        self.assertEqual(counts, {"Europe": 4, "India": 3, "South America": 2})

    def test_served_and_left_out(self):
        loads = self.rows("Find the site that serves each customer")
        left_out = self.rows("Find who is left out")
        covered = self.rows("Add to an existing network")[-1]["covered"]
        self.assertEqual(sorted(row["is_new"] for row in loads), ["f"] * 3 + ["t"] * 5)
        self.assertEqual(sum(row["load"] for row in loads), covered)
        self.assertEqual(self.value("SELECT count(*) FROM served") + len(left_out),
                         self.value("SELECT count(*) FROM cities"))
        self.assertLessEqual(self.value("SELECT max(metres) FROM served"), RADIUS + 1e-6)

    def test_lookups_use_the_index(self):
        for query in "TABLE served", self.blocks["Find who is left out"]:
            with self.subTest(query):
                plan = page.psql(f"SET enable_seqscan = off; EXPLAIN {query}", self.database)
                self.assertRegex(plan, r"Index Scan (using|on) network_center")

    def test_worst_circle(self):
        (row,) = self.rows("Find the worst 200 m circle")
        recount = self.value(f"""SELECT sum(insured_value) FROM buildings
                                 WHERE ST_DWithin(location, '{row["center"]}', 200 + 1e-6)""")
        at_buildings = self.value("""SELECT sum(b.insured_value)
                                     FROM buildings a JOIN buildings b
                                         ON ST_DWithin(a.location, b.location, 200)
                                     GROUP BY a.ctid ORDER BY 1 DESC LIMIT 1""")
        self.assertEqual((row["exposure"], row["proven"]), (recount, "t"))
        self.assertGreater(row["exposure"], at_buildings)

    def test_each_accumulation_is_the_worst_that_is_left(self):
        rows = self.rows("List the twenty worst accumulations")
        self.assertEqual(len(rows), 20)
        for row in rows:
            self.assertEqual(row["exposure"], self.value(f"""
                SELECT covered FROM maxcov_place((
                    SELECT maxcov_collect(location, insured_value) FROM buildings
                    WHERE NOT EXISTS (SELECT FROM accumulations WHERE rank < {row["rank"]}
                                      AND ST_DWithin(center, location, 200 + 1e-6))),
                    1, 0, maxcov_circle(200))"""))

    def test_rounded_centres_pass_an_audit(self):
        (row,) = self.rows("Publish rounded centres")
        self.assertRegex(row["center"], r"^POINT\(4\.\d{1,5} 52\.\d{1,5}\)$")
        self.assertGreaterEqual(row["recount"], row["load"])
        self.assertLessEqual(self.value("SELECT max_distance FROM published"), 199)

    def test_partly_inside(self):
        (row,) = self.rows("Count buildings that are partly inside")
        tried = self.value("""SELECT sum(b.insured_value) FROM buildings a JOIN footprints b
                                  ON ST_DWithin(a.location, b.location, 200 + b.reach)
                                 AND ST_DWithin(a.location, b.footprint, 200)
                              GROUP BY a.ctid ORDER BY 1 DESC LIMIT 1""")
        (points,) = self.rows("Find the worst 200 m circle")
        self.assertLessEqual(points["exposure"], row["at_least"])
        self.assertLessEqual(max(row["at_least"], tried), row["at_most"])
        all_widened = self.value("""SELECT upper_bound FROM maxcov_place(
            (SELECT maxcov_collect(location, insured_value) FROM footprints), 1, 0,
            maxcov_circle(200 + (SELECT max(reach) FROM footprints)))""")
        self.assertLess(row["at_most"], 0.6 * all_widened)

    def test_no_land_allows_no_sites(self):
        query = self.blocks["Stay on land"].replace("land_sites", "none")
        output = page.psql(f"BEGIN; DELETE FROM land; {query}", self.database)
        self.assertEqual(page.parse(output)[0]["sites"], 0)

    def test_polygons(self):
        last = self.rows("Use polygons as demand")[-1]
        self.assertAlmostEqual(last["total_weight"], 13000, places=3)
        inside = self.value("""
            SELECT sum(residents * ST_Area(ST_Intersection(area, circles)) / ST_Area(area))
            FROM districts,
                 (SELECT ST_Union(ST_Buffer(center, 500, 256)) AS circles FROM clinics) AS u""")
        self.assertTrue(last["covered"] <= inside <= last["upper_bound"], (last, inside))

    def test_raster(self):
        self.assertEqual(self.rows("Use a raster as demand"),
                         [{"center": "POINT(531200 182800)", "covered": 800, "total_weight": 2384}])

    def test_qgis_view(self):
        self.assertEqual(self.value("""SELECT type || ' ' || srid FROM geometry_columns
                                       WHERE f_table_name = 'site_layer'"""), "POLYGON 4326")
        self.assertEqual(self.value("""SELECT count(DISTINCT rank) FROM site_layer
                                       WHERE ST_IsValid(geom)"""), 20)

    def test_geojson(self):
        features = json.loads(self.rows("Export GeoJSON")[0]["geojson"])["features"]
        self.assertEqual([feature["properties"]["rank"] for feature in features],
                         list(range(1, 21)))
        self.assertEqual({feature["geometry"]["type"] for feature in features}, {"Polygon"})

    def test_picture(self):
        picture = ElementTree.fromstring(self.rows("Draw a picture")[0]["svg"])
        self.assertEqual(picture.get("width"), "1000")
        self.assertEqual(picture[0].text, "20 circles of radius 300 km cover "
                                          f"{self.placed()['share']:.1%} of the weight")


if __name__ == "__main__":
    unittest.main()
