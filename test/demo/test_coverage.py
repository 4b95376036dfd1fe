"""Plain coverage, from the files to the loads and the assignments."""

import re
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import AWKWARD_NAME, CommandTest, as_csv

HOMES = "name,lon,lat,people\nmill,10.700,59.9,6\nquay,10.702,59.9,2\nrock,10.9,59.9,7\n"


class Coverage(CommandTest):
    def served(self):
        return [(row["demand"], row["site"], float(row["amount"])) for row in self.table("who.csv")]

    def test_a_file_of_pairs(self):
        self.write("trips.csv", as_csv(
            ["Clinic", "Block", "Minutes", "Population", "Cost"], [AWKWARD_NAME, "a", 9, 10, "$5"],
            *(row.split() for row in ("B a 16 10 $2", "B b 3 4 $2", "C b 2 4 $3", "C c 1 7.5 $3"))))
        self.write("open.csv", "Clinic\nC\nC\n")
        for arguments, sites, summary in (
                (["--existing", "open.csv"], [AWKWARD_NAME], "Covered: 21.5 of 21.5"),
                (["-m", "1"], ["C"], "no placement of 1 can cover more than 11.5"),
                (["--budget", "2"], ["B"], "Covered: 4 of 21.5"),
                (["--cover-all"], ["C", AWKWARD_NAME], "takes 8, and nothing less than 8 will")):
            with self.subTest(arguments):
                done = self.answer("trips.csv", "--within", "15", "--eps", "0", *arguments)
                self.assertEqual(re.findall(r"^ +\d \| (.*?) +\|", done.output, re.M), sites)
                self.assertIn(summary, done.output)
        self.assertFalse(Path("maxcov-demo.svg").exists())

    def test_a_matrix_and_its_populations(self):
        self.write("minutes.csv", ",East,=West,Far\nmill,4,40,50\nquay,9,7,50\nrock,31,2,50\n"
                                  "isle,,Inf,NA\n")
        self.write("people.csv", "area,pop\nrock,450\nmill,30\nquay,20\nisle,500\n")
        done = self.answer("minutes.csv", "--demands", "people.csv", "-m", "2", "--within", "10",
                           "--assignments", "who.csv", "--csv", "sites.csv")
        self.assertIn("Covered: 500 of 1000", done.output)
        self.assertEqual(self.served(), [("isle", "", 500), ("mill", "East", 30),
                                         ("quay", "'=West", 20), ("rock", "'=West", 450)])
        self.assertEqual([(row["site"], row["load"], row["max_distance"])
                          for row in self.table("sites.csv")],
                         [("'=West", "470", "7"), ("East", "30", "4")])

    def test_a_value_that_fades_goes_to_the_site_where_it_is_highest(self):
        self.write("worth.csv", "site,demand,weight\nP,a,10\nQ,a,4\nQ,b,9\n")
        done = self.answer("worth.csv", "-m", "1", "--assignments", "who.csv")
        self.assertIn("Covered: 13 of 19", done.output)
        self.assertEqual(self.served(), [("a", "Q", 4), ("a", "", 6), ("b", "Q", 9)])

    def test_candidates_by_their_names(self):
        self.write("homes.csv", HOMES)
        self.write("lots.csv", as_csv(["Parcel", "lat", "lon"], ["nowhere", 0, 0],
                                      [AWKWARD_NAME, 59.9, 10.9], ["by the mill", 59.9, 10.699]))
        question = ["homes.csv", "--candidates", "lots.csv", "-m", "1", "--radius", "100m"]
        done = self.answer(*question, "--csv", "new.csv")
        self.assertIn("Covered: 7 of 15", done.output)
        self.assertEqual([row["site"] for row in self.table("new.csv")], [AWKWARD_NAME])
        self.write("shops.csv", "lon,lat\n10.9001,59.9\n")
        self.answer(*question, "--existing", "shops.csv", "--assignments", "who.csv")
        self.assertEqual(self.served(), [("mill", "by the mill", 6), ("quay", "", 2),
                                         ("rock", "existing 1", 7)])
        self.assertAlmostEqual(float(self.table("who.csv")[0]["distance"]), 55.97, 1)

    def test_the_picture_has_names_and_lines(self):
        self.write("minutes.csv", as_csv(["", "1", "2"], ["mill", 4, 40], ["quay", 9, 70],
                                         ["rock", 31, 2]))
        self.write("sites.csv", as_csv(["id", "name", "lon", "lat"], [1, AWKWARD_NAME, 10.6, 60],
                                       [2, "West", 10.8, 60]))
        self.answer("minutes.csv", "--demands", self.write("homes.csv", HOMES), "--sites",
                    "sites.csv", "-m", "1", "--within", "10")
        picture = ElementTree.parse("maxcov-demo.svg").getroot()
        self.assertEqual(picture[0].text, "1 site serves 53.3% of the weight")
        self.assertIn(AWKWARD_NAME, [text.text for text in picture.findall(".//{*}text")])
        self.assertEqual(picture.find(".//*[@class='lines']").get("d").count("M"), 2)

    def test_covering_them_all(self):
        self.write("stops.csv", "stop_lon,stop_lat\n0,0\n0,0.02\n1,1\nNaN,3\n")
        done = self.answer("stops.csv", "--cover-all", "--radius", "1mi")
        self.assertIn("lon is 'stop_lon', lat is 'stop_lat', weight is 1", done.errors)
        self.assertIn("this takes 2, and nothing less than 2 will do", done.output)

    def test_planar_rules(self):
        self.write("trees.csv", "x,y,pop\n500,0,5\n503,0,4\n600,0,9\n700,0,1\n")
        self.write("pond.wkt", "POLYGON((590 -9, 610 -9, 610 9, 590 9, 590 -9))")
        done = self.answer("trees.csv", "-m", "2", "--radius", "1m", "--outside", "pond.wkt",
                           "--min-distance", "10", "--no-overlap", "--eps", "0.5", "--csv", "n.csv")
        self.assertIn("x and y are taken for metres", done.errors)
        self.assertIn("Covered: 6 of 19", done.output)
        self.assertEqual([row["load"] for row in self.table("n.csv")], ["5", "1"])

    def test_options_that_do_not_go_together(self):
        self.write("homes.csv", HOMES)
        for options, cause in (("--goal median -m 1", "--goal median needs --candidates"),
                               ("--capacity 5", "--capacity needs --candidates"),
                               ("--goal center", "needs -m or --budget"),
                               ("--goal center -m 1 --radius 5", "finds the radius itself"),
                               ("-m 2 --share 0.5", "two questions"),
                               ("--goal median -m 1 --times 2", "not for the goal median"),
                               ("--candidates homes.csv --per-group 1:2", "column headed group"),
                               ("--candidates homes.csv --move 1", "the sites that you have"),
                               ("--candidates homes.csv --goal cheapest", "the sites' costs"),
                               ("--candidates homes.csv --whole --no-overlap", "cannot be used"),
                               ("--per-group 3:2", "is not MIN:MAX"),
                               ("--sites homes.csv", "use --candidates"),
                               ("--assignments homes.csv", "would overwrite"),
                               ("--source x", "needs --query")):
            self.refused(cause, "homes.csv", *options.split())

    def test_an_error_of_the_server_is_one_line(self):
        self.write("dots.csv", "x,y\n1000,2\n")
        done = self.attempt("dots.csv", "--polygon", "0,0 4,0 1,1 0,4")
        self.assertEqual(done.status, 1)
        self.assertRegex(done.errors.splitlines()[-1], "^maxcov: .*convex")


if __name__ == "__main__":
    unittest.main()
