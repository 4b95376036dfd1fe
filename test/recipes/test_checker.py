"""scripts/check-certificate confirms true certificates, and rejects those that were changed."""

import csv
import itertools
import math
import os
import random
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import page

CHECKER = page.ROOT / "scripts/check-certificate"

# The points, the shape in SQL, and the shape for the checker.
LATTICE = "point(500000 + i % 23 * 1.2, 4649776 + i * i % 19 * 1.2)"
POLE = "ST_Point(i * 137.5 % 360 - 180, 90 - sqrt(i))::geography"
CASES = {
    "boxes": (LATTICE, "maxcov_box(2.4, 3.6)", ["--box", "2.4", "3.6"]),
    "circles": (LATTICE, "maxcov_circle(2.4)", ["--circle", "2.4"]),
    "around a pole": (POLE, "maxcov_circle(4e5), use_spheroid => false", ["--sphere", "4e5"]),
}


class Checker(page.PageTest):
    page = "docs/certificate.md"

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def export(self, name, query):
        (self.folder / name).write_text(page.psql(query, self.database))

    def prepare(self, case, sites=""):
        place, shape, self.options = CASES[case]
        rows = f"(SELECT {place} AS p, 1 + i % 3 AS weight FROM generate_series(1, 400) i) rows"
        p = "ST_AsText(p, 20) AS p" if "geography" in place else "p"
        self.export("points.csv", f"SELECT {p}, weight FROM {rows}")
        self.export("proof.csv", f"""
            SELECT {p}, multiplier, price, upper_bound FROM maxcov_certificate(
                (SELECT maxcov_collect(p, weight) FROM {rows}), 12, 0.05, {shape}{sites})""")
        with open(self.folder / "proof.csv") as file:
            return list(csv.DictReader(file))

    def write(self, name, rows):
        with open(self.folder / name, "w") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)

    def check(self, *more, m=12):
        done = subprocess.run([sys.executable, CHECKER, "points.csv", "proof.csv", "-m", str(m),
                               *self.options, *more],
                              cwd=self.folder, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    def assert_rejected(self, rows, reason, *more):
        self.write("proof.csv", rows)
        status, output = self.check(*more)
        self.assertEqual(status, 1, output)
        self.assertRegex(output, f"^REJECTED: .*{reason}")

    def test_the_pages_commands_confirm_the_demos_cities(self):
        (commands,) = re.findall(r"^```sh\n(.*?)^```", (page.ROOT / self.page).read_text(),
                                 re.M | re.S)[:1]
        (self.folder / "scripts").symlink_to(page.ROOT / "scripts")
        done = subprocess.run(
            ["bash", "-e", "-c", commands.replace("scripts/demo --shell", "psql --no-psqlrc")],
            cwd=self.folder, capture_output=True, text=True,
            env={**os.environ, "PGDATABASE": self.database})
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, r"CONFIRMED: no 20 shapes cover more than \d+")

    def test_true_certificates_are_confirmed_and_lower_prices_are_not(self):
        for case in CASES:
            with self.subTest(case):
                rows = self.prepare(case)
                status, output = self.check()
                self.assertEqual(status, 0, output)
                self.assertAlmostEqual(float(output.split()[-1]), float(rows[0]["upper_bound"]), 6)
                cheaper = [{**row, "price": 0.9 * float(row["price"])} for row in rows]
                self.assert_rejected(cheaper, "the shape centred at")

    def test_each_kind_of_change_is_rejected(self):
        rows = self.prepare("circles")
        first, rest = rows[0], rows[1:]
        lower = [{**row, "upper_bound": float(row["upper_bound"]) - 0.01} for row in rows]
        self.assert_rejected(lower, "the multipliers give")
        self.assert_rejected(rest, "the multipliers give")
        self.assert_rejected(rows + [first], "listed twice")
        self.assert_rejected([{**first, "p": "(1,2)"}] + rest, "not among the points")
        self.assert_rejected([{**first, "multiplier": 99}] + rest, "but the weight is")
        self.assert_rejected([{**first, "multiplier": -1}] + rest, "but the weight is")
        self.assert_rejected([{**first, "price": 1}] + rest, "the rows differ")
        self.write("proof.csv", rows)
        self.assertEqual(self.check(m=13)[0], 1)

    def test_existing_shapes_and_candidates(self):
        built = ["(500006,4649782)"]
        lots = [f"({500000 + i % 9 * 3},{4649776 + i // 9 * 3})" for i in range(60)]
        self.write("built.csv", [{"p": place} for place in built])
        self.write("lots.csv", [{"p": place} for place in lots])
        rows = self.prepare("circles", f", existing => ARRAY{built}::point[], "
                                       f"candidates => ARRAY{lots}::point[]")
        self.assertEqual(self.check("--existing", "built.csv", "--candidates", "lots.csv")[0], 0)
        self.assert_rejected(rows, "the shape centred at", "--existing", "built.csv")
        self.assert_rejected(rows, "under the existing shape", "--existing", "lots.csv")

    def test_regions(self):
        """Each certificate holds with its region, and not without it or with the other rule."""
        lake = "((499998,4649774),(500025,4649775),(500024,4649796),(500012,4649790.5))"
        cap = "POLYGON((0 64,100 68,-170 56,-80 69,0 64))"
        for case, rule, other in [("boxes", "inside", "outside"), ("circles", "outside", "inside"),
                                  ("around a pole", "outside", "inside")]:
            with self.subTest(case):
                region = cap if "pole" in case else lake
                (self.folder / "region").write_text(region)
                value = f"'{cap}'" if region == cap else f"ARRAY[polygon '{lake}']"
                rows = self.prepare(case, f", {rule} => {value}")
                status, output = self.check(f"--{rule}", "region")
                self.assertEqual(status, 0, output)
                self.assert_rejected(rows, "the shape centred at")
                self.assert_rejected(rows, "the shape centred at", f"--{other}", "region")

    def test_the_heaviest_shape_is_found_exactly(self):
        """Some heaviest box has points on two sides, and some heaviest circle two on its rim."""
        def boxes(places):
            for (left, _), (_, bottom) in itertools.product(places, places):
                yield [0 <= x - left <= 3 and 0 <= y - bottom <= 2 for x, y in places]

        def circles(places):
            for a, b in itertools.permutations([complex(*place) for place in places], 2):
                rise = math.sqrt(max(0, 6.25 / abs(b - a) ** 2 - .25))
                center = (a + b) / 2 + (b - a) * 1j * rise
                yield [abs(complex(*place) - center) <= 2.5 + 1e-12 for place in places]

        rng = random.Random(1)
        shapes = [(boxes, ["--box", "3", "2"]), (circles, ["--circle", "2.5"])]
        for sets, self.options in shapes * 4:
            places = list({(rng.randrange(12), rng.randrange(12)) for _ in range(40)})
            weights = [rng.randrange(1, 50) for _ in places]
            most = max(sum(itertools.compress(weights, held)) for held in sets(places))
            rows = [{"x": x + 2**30, "y": y, "weight": weight, "multiplier": weight,
                     "upper_bound": most} for (x, y), weight in zip(places, weights)]
            self.write("points.csv", rows)
            for price, status in (most, 0), (most - 0.5, 1):
                self.write("proof.csv", [{**row, "price": price} for row in rows])
                self.assertEqual(self.check(m=1)[0], status, (self.options, price))

    def test_unreadable_files_are_named(self):
        self.prepare("boxes")
        for text, complaint in [("x,y\n1,2\n", "must name the columns"),
                                ("x,y,weight\n1,2,NaN\n", "line 2: 'NaN'"),
                                ("x,y,weight\n1,2,3,5\n", "line 2: 4 fields")]:
            (self.folder / "points.csv").write_text(text)
            status, output = self.check()
            self.assertEqual(status, 2)
            self.assertIn(complaint, output)


if __name__ == "__main__":
    unittest.main()
