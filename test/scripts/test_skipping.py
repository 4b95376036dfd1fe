"""What is skipped shows in the closing line of scripts/test, and fails it in CI."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import ROOT

SKIPPED_TEST = """
import unittest

class Some(unittest.TestCase):
    def test_this(self):
        self.assertTrue(__name__)

    @unittest.skip("no such device")
    def test_that(self):
        self.fail()
"""

SUITE = """
set -euo pipefail
source scripts/lib/common.sh
source scripts/lib/suite.sh
group_some() { step some python_tests some; }
run_groups some
"""


class Skipping(unittest.TestCase):
    def setUp(self):
        """The scripts alone, with no history."""
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(ROOT / "scripts", self.directory / "scripts")
        (self.directory / "some").mkdir()
        (self.directory / "some/test_some.py").write_text(SKIPPED_TEST)

    def outcome(self, *command, ci):
        done = subprocess.run(command, cwd=self.directory, env={**os.environ, "CI": ci},
                              capture_output=True, text=True)
        return done.returncode, done.stdout.splitlines()[-1]

    def test_releases_without_history(self):
        status, line = self.outcome("scripts/test", "release", ci="true")
        self.assertEqual(status, 1)
        self.assertRegex(line, "^0 passed, 1 failed, skipped: release/0.1.0, release/0.2.0")

    def test_a_skip_fails_only_in_ci(self):
        self.assertEqual(self.outcome("bash", "-c", SUITE, ci=""),
                         (0, "1 passed, 0 failed, skipped: some"))
        self.assertEqual(self.outcome("bash", "-c", SUITE, ci="true"),
                         (1, "1 passed, 1 failed, skipped: some"))
