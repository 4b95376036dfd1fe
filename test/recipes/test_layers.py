"""scripts/check-layers notices each thing that it is there for."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class Layers(unittest.TestCase):
    def test_faults_are_named(self):
        for name, text, message in [
                ("base/heap.c", '#include "solve/engine.h"\n', "which is above it"),
                ("oracle/scan.c", '#include "oracle/outline.h"\n', "include each other"),
                ("solve/place.c", "#define MC_TRUSTED\n", "only src/proof may"),
                ("proof/record.c", "\n" * 500, "trusted lines, but it has")]:
            with self.subTest(name), tempfile.TemporaryDirectory() as copy:
                for folder in "src", "docs":
                    shutil.copytree(ROOT / folder, Path(copy) / folder)
                with open(Path(copy) / "src" / name, "a") as file:
                    file.write(text)
                done = subprocess.run([ROOT / "scripts/check-layers", copy], capture_output=True,
                                      text=True)
                self.assertEqual(done.returncode, 1)
                self.assertIn(message, done.stdout)
