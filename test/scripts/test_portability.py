"""The demo and the benchmarks need nothing that only GNU or Linux has. See toolbox.py."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import toolbox
from support import ROOT, wait_for

SHELL_FILES = ["demo", "bench", "lib/common.sh", "lib/packages.sh", "lib/stage.sh",
               "lib/cluster.sh"]
LATER_BASH = r"mapfile|readarray|coproc|wait -n|(declare|local) -\w*[Agnlu]|&>>|\|&|;;&|\[\[ -v " \
             r"|\$\{\w+(,|\^|@[A-Z])|\[-\d+\]|BASHPID"


class Portability(unittest.TestCase):
    def setUp(self):
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.directory.chmod(0o755)
        self.tools = self.directory / "tools"
        self.tools.mkdir()
        self.refused = toolbox.create(self.tools)

    def run_script(self, *command, **settings):
        environment = {**os.environ, "PATH": str(self.tools), **settings}
        for name in "JOBS", "PYTHON":
            environment.pop(name, None)
        done = subprocess.run(command, cwd=self.directory, env=environment, capture_output=True,
                              text=True)
        self.assertEqual(self.refused.read_text(), "")
        self.assertNotIn("not found", done.stderr)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def run_library(self, commands, **settings):
        script = f'set -euo pipefail; source "$0"; {commands}'
        return self.run_script(self.tools / "bash", "-c", script, ROOT / "scripts/lib/common.sh",
                               **settings)

    def test_the_demo(self):
        (self.directory / "points.csv").write_text("x,y,weight\n0,0,3\n1,0,4\n9,9,5\n")
        output = self.run_script(ROOT / "scripts/demo", "points.csv", "-m", "1", "--box", "2x2")
        self.assertIn("Covered: 7 of 12", output)

    def test_the_demo_without_arguments(self):
        self.assertIn("Proven:  yes", self.run_script(ROOT / "scripts/demo"))

    def test_the_benchmarks_do_without_memory(self):
        output = self.run_script(ROOT / "scripts/bench", "compare", "scaling", "--rows", "100",
                                 "--circle", "1", "-m", "1")
        self.assertRegex(output, r"\| HiGHS.* \| n/a \| \d")
        self.assertRegex(output, r"\| towns \| 100 \|.* \| n/a \|")
        self.assertNotRegex(output, r"\bnan\b|\d MB \|")

    def test_a_build_replaces_the_older_one_in_the_cache(self):
        cache = self.directory / "cache"
        for name in "0123abcd", "not-ours":
            (cache / name).mkdir(parents=True)
        self.run_library("""require_postgres; use_build_cache
                            build=$scratch/build; copy_sources "$build"; keep_build""",
                         MAXCOV_CACHE=str(cache))
        kept, other = sorted(cache.iterdir())
        self.assertEqual(other.name, "not-ours")
        self.assertEqual((kept / "Makefile").read_text(), (ROOT / "Makefile").read_text())

    def test_background_jobs_end_with_the_script(self):
        pid = self.run_library("/bin/sleep 600 >/dev/null 2>&1 & echo $!").strip()
        state = ["ps", "-o", "stat=", "-p", pid]
        wait_for(lambda: subprocess.run(state, capture_output=True).stdout[:1] in (b"", b"Z"), 30)

    def test_nothing_of_a_later_bash_is_used(self):
        for name in SHELL_FILES:
            with self.subTest(name):
                self.assertIsNone(re.search(LATER_BASH, (ROOT / "scripts" / name).read_text()))

    def test_the_toolbox_refuses_gnu_options(self):
        for command in "cp -Rs a b", "mv -T a b", "sort -z", "find . -regex a", "sed -i p a":
            name, *arguments = command.split()
            subprocess.run([self.tools / name, *arguments], cwd=self.directory, input=b"")
        self.assertEqual(self.refused.read_text().splitlines(),
                         ["cp -Rs", "mv -T", "sort -z", "find -regex", "sed -i"])
