"""Every example in docs/pairs.md does what the page says."""

import itertools

import page


class Pairs(page.PageTest):
    page = "docs/pairs.md"

    def test_matrix(self):
        rows = self.rows("A travel-time matrix from a CSV file")
        self.assertEqual([(row["clinic"], row["covered"], row["total_weight"]) for row in rows],
                         [(1, 2400, 4700), (3, 4300, 4700)])

    def test_decay(self):
        (row,) = self.rows("Distance decay")
        self.assertAlmostEqual(row["covered"], self.value(
            """SELECT sum(population * 0.5 ^ (minutes / 10)) FROM travel JOIN blocks ON id = block
               GROUP BY clinic ORDER BY 1 DESC LIMIT 1"""))

    def test_p_median(self):
        least = min(self.value(f"""SELECT sum(population * (
                                       SELECT min(minutes) FROM travel
                                       WHERE block = id AND clinic IN {clinics})) FROM blocks""")
                    for clinics in itertools.combinations((1, 2, 3), 2))
        self.assertEqual(self.rows("The p-median")[0]["minutes_in_all"], least)

    def test_drive_time(self):
        rows = self.rows("Drive time with pgRouting")
        self.assertEqual([rows[m - 1]["covered"] for m in (3, 5, 8)], [130, 177, 217])
        self.assertEqual({row["proven"] for row in rows}, {"t"})

    def test_isochrones(self):
        rows = self.rows("Isochrone polygons")
        posts = tuple(row["post"] for row in rows)
        self.assertEqual((rows[-1]["total_weight"], rows[-1]["covered"]), (287, self.value(
            f"""SELECT count(*) FROM crimes WHERE EXISTS (SELECT FROM isochrones
                WHERE post IN {posts} AND ST_Covers(area, ST_Point(x, y)))""")))

    def test_sizes(self):
        rows = self.rows("Small and large sites under a budget")
        self.assertEqual({row["radius"] for row in rows}, {150000, 500000})
        self.assertLessEqual(sum(row["cost"] for row in rows), 30)
        self.assertEqual(rows[-1]["proven"], "t")

    def test_least_cost(self):
        (row,) = self.rows("The least cost of a share")
        self.assertTrue(row["share"] >= 0.5 and 0.98 * row["cost"] <= row["least_cost"])
