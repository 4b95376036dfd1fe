"""The questions for maxcov_locate, on a case small enough to work out by hand."""

import math
import re
import unittest
from collections import Counter
from pathlib import Path

from harness import AWKWARD_NAME, ROOT, CommandTest, as_csv, readme_command

MINUTES = "block,A,B,C,D\np,1,4,9,20\nq,3,2,8,20\nr,9,6,1,20\ns,12,11,5,2\n"
PEOPLE = "block,population\np,40\nq,30\nr,20\ns,10\n"


class Allocation(CommandTest):
    def ask(self, options, sites=None):
        """Returns the objective, or for coverage the weight, and the loads."""
        self.done = self.answer(
            self.write("minutes.csv", MINUTES), "--demands", self.write("people.csv", PEOPLE),
            *["--sites", sites and self.write("sites.csv", sites)] * bool(sites), "--eps", "0",
            "--csv", "open.csv", "--assignments", "who.csv", *options.split())
        self.assertIn("Proven:  yes", self.done.output)
        totals = Counter()
        for row in self.table("who.csv"):
            totals[row["demand"]] += float(row["amount"])
        self.assertEqual(totals, {"p": 40, "q": 30, "r": 20, "s": 10})
        return (self.done.number("Objective" if "--goal" in options else "Covered"),
                {row["site"]: float(row["load"]) for row in self.table("open.csv")})

    def test_the_goals(self):
        costs = "site,cost\nA,100\nB,500\nC,90\nD,50\n"
        self.assertEqual(self.ask("--goal median -m 2"), (200, {"A": 70, "C": 30}))
        self.assertRegex(self.done.output, "Objective: .*\nCovered: 100 of 100 .*\nBound: ")
        self.assertEqual(self.ask("--goal center -m 1"), (9, {"C": 100}))
        self.assertEqual(self.ask("--goal total_cost", costs), (390, {"A": 70, "C": 30}))
        self.assertEqual(self.ask("--goal median -m 1 --penalty 4"), (250, {"A": 70}))

    def test_capacities(self):
        beds = "clinic,beds\nA,45\nB,20\nC,26\nD,5\n"
        self.assertEqual(self.ask("-m 2 --within 6", beds), (71, {"A": 45, "C": 26}))
        self.assertEqual(self.ask("-m 1 --within 6 --whole", beds), (40, {"A": 40}))
        self.assertEqual(self.ask("--goal fewest --within 9 --capacity 34")[0], 3)

    def test_backup_quotas_and_relocation(self):
        self.assertEqual(self.ask("-m 2 --within 5 --times 2"), (70, {"A": 35, "B": 35}))
        self.assertEqual(self.ask("-m 1 --within 6 --busy 0.5"), (45, {"B": 45}))
        self.assertEqual(self.ask("--goal median -m 2 --per-group 1:1",
                                  "site,county\nA,x\nB,y\nC,x\nD,y\n"), (290, {"B": 70, "C": 30}))
        today = "site,open\nA,no\nB,yes\nC,no\nD,yes\n"
        self.assertEqual(self.ask("--goal median -m 0", today), (360, {"B": 90, "D": 10}))
        self.assertEqual(self.ask("--goal median --move 1", today), (290, {"B": 70, "C": 30}))
        self.assertIn("Closed:  'D'", self.done.output)

    def test_a_site_that_serves_nothing_can_be_kept(self):
        today = "site,open\nA,no\nB,yes\nC,no\nD,yes\n"
        weight, loads = self.ask("--within 1 --move 1", today)
        self.assertEqual((weight, loads["A"], len(loads)), (40, 40, 2))

    def test_an_impossible_question_is_one_line(self):
        done = self.attempt(self.write("minutes.csv", MINUTES), "--goal", "median", "-m", "4",
                            "--within", "1.5")
        self.assertEqual(done.status, 1)
        self.assertRegex(done.errors.splitlines()[-1], "^maxcov: .*[\"'][qs][\"']")

    def test_points_and_candidates_along_the_ground(self):
        self.write("homes.csv", "name,lon,lat,pop\nh,0,0,5\nh,0.01,0,4\nempty,0.02,0,0\nk,1,0,2\n")
        self.write("lots.csv", as_csv(["name", "lon", "lat"], [AWKWARD_NAME, 0, 0],
                                      ["pond", 1, 0], ["hill", 1.01, 0], ["far", 9, 9]))
        self.write("pond.wkt", "POLYGON((0.999 -1, 1.001 -1, 1.001 1, 0.999 1))")
        done = self.answer("homes.csv", "--candidates", "lots.csv", "--goal", "median", "-m", "2",
                           "--outside", "pond.wkt", "--assignments", "who.csv")
        self.assertAlmostEqual(done.number("Objective"), 6 * 6378137 * math.radians(0.01), 3)
        self.assertEqual([row["site"] for row in self.table("who.csv")],
                         [AWKWARD_NAME] * 3 + ["hill"])
        done = self.answer("homes.csv", "--candidates", "lots.csv", "--radius", "2km", "-m", "1",
                           "--capacity", "7", "--gpkg", "out.gpkg")
        self.assertIn("Covered: 7 of 11", done.output)
        self.assertEqual([row["load"] for row in self.layer("out.gpkg", "shapes")], ["7"])

    def test_the_readmes_way_from_a_matrix_to_loads(self):
        Path("data").symlink_to(ROOT / "data")
        done = self.answer(*readme_command("data/minutes.csv"))
        shown = re.search(r"assignments.csv\n```\s+```text\n(.*?)```",
                          (ROOT / "README.md").read_text(), re.S)[1]
        self.assertIn(shown, re.sub(r" +\n", "\n", done.output))
        self.assertEqual(sum(float(row["amount"]) for row in self.table("assignments.csv")), 6050)

    def test_planar_points(self):
        self.write("homes.csv", "x,y\n1000,0\n1006,8\n")
        done = self.answer("homes.csv", "--candidates", "homes.csv", "--goal", "center", "-m", "1",
                           "--radius", "10")
        self.assertEqual(done.number("Objective"), 10)


if __name__ == "__main__":
    unittest.main()
