"""The Python in docs/python.md runs, and prints what the page shows."""

import os
import re
import subprocess
import sys
import unittest

import page


class PythonPage(page.PageTest):
    page = "docs/python.md"

    def test_the_results_shown(self):
        text = (page.ROOT / self.page).read_text(encoding="utf-8")
        code, shown = ("".join(re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S))
                       for language in ("python", "text"))
        done = subprocess.run([sys.executable, "-"], input=code, cwd=page.ROOT, text=True,
                              capture_output=True, env={**os.environ, "PGDATABASE": self.database})
        self.assertEqual((done.returncode, done.stdout), (0, shown), done.stderr)


if __name__ == "__main__":
    unittest.main()
