"""Every example in docs/pairs.md does what the page says."""

import page


class Pairs(page.PageTest):
    page = "docs/pairs.md"

    def test_matrix(self):
        rows = self.rows("A travel-time matrix from a CSV file")
        self.assertEqual([(row["clinic"], row["covered"], row["total_weight"]) for row in rows],
                         [(1, 2400, 4700), (3, 4300, 4700)])

    def test_decay(self):
        (row,) = self.rows("Distance decay")
        self.assertEqual(row["covered"], self.value(
            """SELECT round(sum(population * 0.5 ^ (minutes / 10)))
               FROM travel JOIN blocks ON id = block GROUP BY clinic ORDER BY 1 DESC LIMIT 1"""))

    def test_given_sites(self):
        self.assertEqual([(row["sole_weight"], row["covered"])
                          for row in self.rows("What today's sites cover")],
                         [(900, 3600), (1200, 3600)])

    def test_the_results_shown(self):
        self.check_shown_results()

    def test_drive_time(self):
        rows = self.rows("Drive time with pgRouting")
        self.assertEqual([rows[m - 1]["covered"] for m in (3, 5, 8)], [130, 177, 217])
        self.assertEqual({row["proven"] for row in rows}, {"t"})

    def test_isochrones(self):
        (row,) = self.rows("Isochrone polygons")
        self.assertEqual((row["crimes"], row["covered"]), (287, self.value(
            """SELECT count(*) FROM crimes WHERE EXISTS (
               SELECT FROM isochrones JOIN posts USING (post)
               WHERE ST_Covers(area, ST_Point(x, y)))""")))

    def test_sizes(self):
        rows = self.rows("Small and large sites under a budget")
        self.assertEqual({row["radius"] for row in rows}, {150000, 500000})
        self.assertLessEqual(sum(row["cost"] for row in rows), 30)
        self.assertEqual(rows[-1]["proven"], "t")

    def test_least_cost(self):
        (row,) = self.rows("The least cost of a share")
        self.assertEqual(row["cost"], row["least_cost"])
        self.assertLess(self.value(f"""SELECT max(upper_bound / total_weight) FROM offers,
            maxcov_place(pairs, budget => {row["cost"] - 1}, eps => 0)"""), 0.5)
