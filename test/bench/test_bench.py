"""scripts/bench runs, and its recount and its rivals are right. No time is checked."""

import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

BENCH = Path(__file__).resolve().parents[2] / "scripts/bench"
PARTS = ["compare", "speed", "scaling", "groups", "geography", "curve", "cells", "ablation",
         "rules", "pairs", "monotone", "small", "polygon", "locate", "capacity", "trips", "scan",
         "generated", "radius", "areas", "even"]

# A circle of radius 1 holds the first two if it is placed freely, and the last alone otherwise.
POINTS = "x,y,weight\n1.5,1,300\n3.25,1,400\n11,11,500\n"


def bench(*arguments):
    return subprocess.run([BENCH, *arguments], capture_output=True, text=True)


class Bench(unittest.TestCase):
    def test_every_part(self):
        directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (directory / "points.csv").write_text(POINTS)
        done = bench(*PARTS, "--rows", "200", "--plot", directory / "scaling.svg",
                     "--csv", directory / "points.csv", "--circle", "1", "-m", "1",
                     "--without", "sketches")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(done.stdout.count("\n### "), len(PARTS) + 2)

        rows = [line.split(" | ") for line in done.stdout.split("\n### ")[1].splitlines()[4:]]
        covered = {row[0].strip("| "): row[4].split(" ")[0] for row in rows}
        self.assertEqual(covered, {
            "`max_coverage`": "700", "`maxcov_place`, auto": "700",
            "`maxcov_place`, shifting": "700", "`maxcov_place`, greedy": "700", "Bare scan": "",
            "Grid query": "500", "`ST_ClusterKMeans`": "0.00",
            "`ST_DWithin` self-join, indexed": "500", "HiGHS, sites at the points": "500",
            "`maxcov_place`, sites at the points": "500"})
        for title in "Locate", "Capacity":
            table = done.stdout.split(f"\n### {title}")[1].split("\n###")[0].splitlines()[4:]
            self.assertGreater(len(table), 2)
            for _, _, eps, ours, _, theirs, _ in (line.split(" | ") for line in table):
                low, high = sorted(float(cell.split(", ")[1]) for cell in (ours, theirs))
                self.assertGreaterEqual(low, (1 - float(eps)) * high, table)
        self.assertIn("lattice", ElementTree.parse(directory / "scaling.svg").getroot().itertext())

    def test_bad_arguments_are_named_before_anything_is_built(self):
        for arguments, message in [(["sped"], "no part 'sped'"), (["--eps", "1"], "below 1"),
                                   (["--csv", "absent.csv"], "needs --circle"),
                                   (["--csv", "absent.csv", "--box", "1"], "absent.csv")]:
            with self.subTest(arguments):
                done = bench(*arguments)
                self.assertEqual(done.returncode, 2)
                self.assertIn(message, done.stderr)
                self.assertNotIn("Building", done.stderr)
