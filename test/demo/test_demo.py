"""scripts/demo, run as a user runs it. A run that gets as far as the server builds maxcov."""

import csv
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import AWKWARD_NAME, ROOT, readme_command

DEMO = ROOT / "scripts" / "demo"


class Demo(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)
        self.directory.chmod(0o755)

    def demo(self, *arguments, typed=""):
        settings = {"TMPDIR": str(self.directory)}
        return subprocess.run([DEMO, *arguments], cwd=self.directory, input=typed,
                              capture_output=True, encoding="utf-8", env={**os.environ, **settings})

    def files(self):
        return sorted(path.name for path in self.directory.iterdir())

    def test_cities_and_the_shell(self):
        done = self.demo("--shell", typed="""
            SELECT 'recount ' || sum(population) FROM cities WHERE EXISTS (
                SELECT FROM placements WHERE ST_DWithin(center, location, 500000 + 1e-6));""")
        self.assertEqual(done.returncode, 0, done.stderr)
        covered, share = re.search(r"Covered: (\d+) of \d+ \((.*)\)", done.stdout).groups()
        bound = re.search(r"Bound: .* more than ([\d.]+)", done.stdout)[1]
        self.assertTrue(0.98 * float(bound) <= float(covered) <= float(bound))
        self.assertIn("Proven:  yes", done.stdout)
        self.assertIn(f"recount {covered}\n", done.stdout)
        self.assertEqual(re.findall(r"^ +(\d+) \|", done.stdout, re.M),
                         [str(rank) for rank in range(1, 21)])
        self.assertEqual(ElementTree.parse(self.directory / "maxcov-demo.svg").getroot()[0].text,
                         f"20 circles of radius 500 km cover {share} of the weight")
        self.assertEqual(self.files(), ["maxcov-demo.svg"])

    def test_a_planar_file_from_a_spreadsheet(self):
        quoted = AWKWARD_NAME.replace('"', '""')
        rows = ["Weight;Y;X;Name", f'2,5;0;0;"{quoted}"', ";;;", '1;0,5;3,5;"a\n\\.\nb"',
                "3;50;50;Zürich", "0,25;90;0;"]
        (self.directory / "it's mine.csv").write_bytes("\r\n".join(rows).encode("utf-8-sig"))
        done = self.demo("it's mine.csv", "-m", "2", "--eps", "0", "--box", "4x1",
                         "--svg", "a b.svg")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, rf"1 \| +1.75 \| +0.25 \| {re.escape(AWKWARD_NAME)} \| +3.5 ")
        self.assertRegex(done.stdout, r"2 \| +50 \| +50 \| Zürich")
        self.assertIn("Covered: 6.5 of 6.75 (96.3%)", done.stdout)
        self.assertEqual(self.files(), ["a b.svg", "it's mine.csv"])

    def test_the_readmes_way_from_customers_and_shops(self):
        """The best place for the last two customers is between them, in the water."""
        command = readme_command("customers.csv")
        (self.directory / "customers.csv").write_text(
            "X,Y,Value,Name\n10.7,59.9,5,a\n10.71,59.9,6,b\n11.5,59,7,=1+1\n11.5,59.12,3,d\n")
        (self.directory / "shops.csv").write_text("Shop,Lat,Lng,Value\nOslo,59.9,10.7,\n")
        (self.directory / "land.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [
            [[10, 58], [13, 58], [13, 61], [10, 61], [10, 58]],
            [[11, 59.01], [12, 59.01], [12, 59.11], [11, 59.11], [11, 59.01]]]}))
        done = self.demo(*command, "--csv", "new.csv",
                         "--title", AWKWARD_NAME + "</text>")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("taken for longitude and latitude", done.stderr)
        self.assertRegex(done.stdout, r"1 \| Oslo \| 10.7 \| 59.9 \| +11 \| +11\n")
        self.assertIn("The existing sites cover 11 of 21 (52.4%)", done.stdout)
        features = json.loads((self.directory / "new.geojson").read_text())["features"]
        with open(self.directory / "new.csv") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual([(row["gain"], row["heaviest_point"]) for row in rows],
                         [("7", "'=1+1"), ("3", "d")])
        self.assertEqual([feature["geometry"]["coordinates"] for feature in features],
                         [[float(row["lon"]), float(row["lat"])] for row in rows])
        self.assertFalse(any(59.0101 < float(row["lat"]) < 59.11 for row in rows))
        picture = ElementTree.parse(self.directory / "maxcov-demo.svg").getroot()
        self.assertEqual(picture[0].text, AWKWARD_NAME + "</text>")
        self.assertIn("2 new and 1 existing circles of radius 10 km cover 100% of the weight",
                      picture.itertext())

    def test_a_signal_removes_the_cluster(self):
        with subprocess.Popen([DEMO, "--shell", "-m", "1", "--radius", "1", "--svg", "/dev/null",
                               self.one_point()], stdin=subprocess.PIPE, stderr=subprocess.PIPE,
                              stdout=subprocess.DEVNULL, text=True,
                              env={**os.environ, "TMPDIR": str(self.directory)}) as process:
            next(line for line in process.stderr if line.startswith("The tables are"))
            (lock,) = self.directory.glob("*/data/postmaster.pid")
            server = int(lock.read_text().split()[0])
            process.terminate()
            self.assertEqual(process.wait(), 143)
        self.assertEqual(self.files(), ["one.csv"])
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(server)], capture_output=True)
        self.assertNotIn(b"S", state.stdout)

    def one_point(self):
        (self.directory / "one.csv").write_text("x,y\n1,2\n")
        return self.directory / "one.csv"

    def test_mistakes_are_named_before_building(self):
        (self.directory / "bad.csv").write_text("lon,lat\n1,2\n3,north\n")
        (self.directory / "zero.csv").write_text("x,y,weight\n1,2,0\n")
        for arguments, message in (
            (["missing.csv"], "missing.csv: cannot be read"),
            (["bad.csv"], "line 3: lat 'north'"),
            (["zero.csv"], "every weight is 0"),
            (["zero.csv", "--svg", "zero.csv"], "would overwrite"),
            (["--svg", "nowhere/map.svg"], "cannot write the picture"),
            (["--existing", "zero.csv", "--csv", "./zero.csv"], "would overwrite"),
            (["--geojson", "a", "--csv", "a"], "would overwrite"),
            (["--existing", "bad.csv"], "bad.csv: line 3"),
            (["--inside", "bad.csv"], "bad.csv: there is no polygon"),
            (["--box", "5"], "circles only"),
            (["--eps", "1"], "'1' is not a number from 0 to below 1"),
            (["-m", "2; SELECT"], "is not a count"),
            (["--radius", "5 miles"], "is not a length"),
            (["--polygon", "0,0 1,0 0,1)'"], "is not a list of vertices"),
        ):
            with self.subTest(arguments):
                done = self.demo(*arguments)
                self.assertNotEqual(done.returncode, 0)
                self.assertIn(message, done.stderr.splitlines()[-1])
                self.assertRegex(done.stderr, r"\A((Read|Note:) .*\n)*demo: .*\n\Z")
        self.assertEqual(self.files(), ["bad.csv", "zero.csv"])

    def test_help(self):
        done = self.demo("--help")
        self.assertEqual((done.returncode, done.stderr, self.files()), (0, "", []))
        manual = (DEMO.parents[1] / "command/maxcov.1").read_text()
        manual = manual.replace("\\-", "-").replace("Fl ", "-")
        page = (DEMO.parents[1] / "docs/command.md").read_text()
        flags = set(re.findall(r"^  (?:-\w.*?, )?(--[a-z-]+)", done.stdout, re.M)) - {"--m"}
        self.assertIn("--radius", flags)
        for text in manual, page:
            self.assertEqual(flags - set(re.findall("--[a-z-]+", text)), set())


if __name__ == "__main__":
    unittest.main()
