"""scripts/demo, run as a user runs it. A run that gets as far as the server builds maxcov."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

DEMO = Path(__file__).resolve().parents[2] / "scripts" / "demo"

# A name that SQL, COPY, psql or a shell would each take for something else.
AWKWARD_NAME = "O'Brien\\N :x `id` $(id); --"


class Demo(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.directory = Path(directory.name)
        self.directory.chmod(0o755)

    def demo(self, *arguments, typed=""):
        # Optimising is most of a build's time, and changes no answer.
        settings = {"TMPDIR": str(self.directory), "MAKEFLAGS": "PG_CFLAGS=-O0"}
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
        rows = ["Weight;Y;X;Name", f'2,5;0;0;"{AWKWARD_NAME}"', ";;;", '1;0,5;3,5;"a\n\\.\nb"',
                "3;50;50;Zürich", "0,25;90;0;"]
        (self.directory / "it's mine.csv").write_bytes("\r\n".join(rows).encode("utf-8-sig"))
        done = self.demo("it's mine.csv", "-m", "2", "--eps", "0", "--box", "4x1",
                         "--svg", "a b.svg")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, rf"1 \| +1.75 \| +0.25 \| {re.escape(AWKWARD_NAME)} \| +3.5 ")
        self.assertRegex(done.stdout, r"2 \| +50 \| +50 \| Zürich")
        self.assertIn("Covered: 6.5 of 6.75 (96.3%)", done.stdout)
        self.assertEqual(self.files(), ["a b.svg", "it's mine.csv"])

    def test_mistakes_are_named_before_building(self):
        (self.directory / "bad.csv").write_text("lon,lat\n1,2\n3,north\n")
        (self.directory / "zero.csv").write_text("x,y,weight\n1,2,0\n")
        for arguments, message in (
            (["missing.csv"], "missing.csv: cannot be read"),
            (["bad.csv"], "line 3: lat 'north'"),
            (["zero.csv"], "every weight is 0"),
            (["zero.csv", "--svg", "zero.csv"], "would overwrite"),
            (["--svg", "nowhere/map.svg"], "cannot write the picture"),
            (["--box", "5"], "circles only"),
            (["--eps", "1"], "'1' is not a number from 0 to below 1"),
            (["-m", "2; SELECT"], "is not a count"),
            (["--radius", "5 miles"], "is not a length"),
            (["--polygon", "0,0 1,0 0,1)'"], "is not a list of vertices"),
        ):
            with self.subTest(arguments):
                done = self.demo(*arguments)
                self.assertNotEqual(done.returncode, 0)
                self.assertIn(message, done.stderr)
                self.assertNotIn("Building", done.stderr)
        self.assertEqual(self.files(), ["bad.csv", "zero.csv"])

    def test_help(self):
        done = self.demo("--help")
        self.assertEqual((done.returncode, done.stderr, self.files()), (0, "", []))
        self.assertIn("--radius", done.stdout)


if __name__ == "__main__":
    unittest.main()
