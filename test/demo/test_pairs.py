"""Files of pairs: every demand counts, named columns win, and errors use the user's ids."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "scripts" / "lib"))

import pairs_csv  # noqa: E402
from csv_table import CsvError, read_table  # noqa: E402
from pairs_checks import check_costs, check_ids, check_share  # noqa: E402

REACHED = "clinic,block,pop,minutes\nEast,mill,30,4\nEast,quay,20,7\nWest,mill,30,40\n"


def matrix(content, within=10, **columns):
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / "trips.csv"
        path.write_text(content, encoding="utf-8")
        table = read_table(path, [pairs_csv.SCHEMA], columns=columns)
    check_ids(table)
    return pairs_csv.matrix_of(table, within)


def served(content, **options):
    """The weight that each site serves, and under "all" that of every demand."""
    pairs = matrix(content, **options).pairs
    sums = {"all": sum({pair.demand: pair.weight for pair in pairs}.values())}
    for site, _, weight in pairs:
        if site:
            sums[site] = sums.get(site, 0) + weight
    return sums


class Pairs(unittest.TestCase):
    def test_a_demand_that_no_site_reaches_stays_in_the_total(self):
        gaps = ["", "NA", "NaN", "nan", "Inf", "inf", "Infinity", "#N/A", "NULL", "None"]
        for row in [*(f"East,rock,450,{gap}" for gap in gaps), ",rock,450,", "NA,rock,450,NA",
                    ",rock,450,3", "East,rock,450", "East,rock,,\nWest,rock,450,"]:
            with self.subTest(row):
                self.assertEqual(served(REACHED + row), {"all": 500, "East": 50})

    def test_a_site_may_be_called_na(self):
        self.assertEqual(served(REACHED + "NA,rock,450,2"), {"all": 500, "East": 50, "NA": 450})

    def test_a_named_column_beats_a_guess(self):
        rows = "\nP,a,2\nP,b,3\nQ,c,4\nP,c,50\n"
        for header in ("from,to,total_cost", "from,to,value", "from,to,weight", "demand,site,cost",
                       "population,cost,count"):
            with self.subTest(header):
                columns = dict(zip(("site", "demand", "distance"), header.split(",")))
                self.assertEqual(served(header + rows, **columns), {"all": 3, "P": 2, "Q": 1})
        with self.assertRaisesRegex(CsvError, "cannot be both"):
            matrix(REACHED, site="clinic", demand="clinic")

    def test_ids_that_look_like_weights_get_a_question(self):
        content = "facility,tract_name,demand,time\nP,a,70,1\nP,b,70,1\nQ,c,9,1\nQ,d,8,1\n"
        for text in (content, content.replace("tract_name", "Who"), content.replace("b,70", "b,6")):
            with self.subTest(text), self.assertRaisesRegex(CsvError, "ids or their weights"):
                matrix(text.replace("facility", "site").replace("tract_name", "Where"))
        self.assertEqual(served(content, demand="tract_name"), {"all": 157, "P": 140, "Q": 17})
        self.assertEqual(served("site,demand,time\nP,17,1\nP,4,1\n"), {"all": 2, "P": 2})

    def test_errors_name_the_users_ids(self):
        with self.assertRaisesRegex(CsvError, "no site reaches demand '7'$"):
            check_share(matrix("site,demand,time\nP,100,1\nP,7,11\nP,20,1\nP,3,1\n"), 1)
        with self.assertRaisesRegex(CsvError, "the cost of site '9';"):
            check_costs(matrix("site,demand,cost\n10,a,5\n9,a,\n", within=None), ())
        with self.assertRaisesRegex(CsvError, "site '9' has more than one cost"):
            matrix("site,demand,cost\n10,a,5\n9,a,1\n9,b,2\n", within=None)

    def test_the_answer_counts_the_unreached(self):
        with tempfile.TemporaryDirectory() as directory:
            (Path(directory) / "trips.csv").write_text(REACHED + "East,rock,450,\n")
            demo = [ROOT / "scripts/demo", "trips.csv", "--within", "10"]
            one, every = (subprocess.run(demo + goal, cwd=directory, capture_output=True, text=True)
                          for goal in (["-m", "1"], ["--cover-all"]))
        self.assertIn("Covered: 50 of 500", one.stdout)
        self.assertIn("no site reaches demand 'rock'", every.stderr)
        self.assertNotEqual(every.returncode, 0)


if __name__ == "__main__":
    unittest.main()
