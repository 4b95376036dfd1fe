"""Runs the command within the test's process, in a directory of its own, on one shared cluster."""

import atexit
import contextlib
import csv
import functools
import io
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "command"))

from maxcov_command import main  # noqa: E402
from maxcov_command.messages import Refusal  # noqa: E402
from maxcov_command.options import parse_options  # noqa: E402
from maxcov_command.programs import Checkout  # noqa: E402
from maxcov_command.server.cluster import throwaway_cluster  # noqa: E402

CHECKOUT = Checkout(ROOT)

# A name that SQL, COPY, psql, XML, CSV or a shell would each take for something else.
AWKWARD_NAME = "O'Brien\\N :x `id` $(id); -- <b>&\"é"


@functools.cache
def shared_database():
    stack = contextlib.ExitStack()
    atexit.register(stack.close)
    return stack.enter_context(throwaway_cluster(CHECKOUT, postgis=True))


@contextlib.contextmanager
def connect(installation, postgis):
    shared_database().run("SET client_min_messages = error; DROP SCHEMA IF EXISTS answer CASCADE")
    yield shared_database()


def as_csv(*rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def readme_command(first):
    """The arguments of the README's command that begins with this one."""
    text = (ROOT / "README.md").read_text().replace("\\\n", "")
    (command,) = re.findall(rf"^maxcov ({re.escape(first)} .*)", text, re.M)
    return command.split()


class Done(NamedTuple):
    status: int
    output: str
    errors: str

    def number(self, label):
        return float(re.search(rf"^{label}: +([\d.]+)", self.output, re.M)[1])


class CommandTest(unittest.TestCase):
    def setUp(self):
        self.directory = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(contextlib.chdir(self.directory))

    def write(self, name, content):
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def convert(self, target, source, *options):
        subprocess.run([CHECKOUT.gdal("ogr2ogr"), *options, target, source], check=True,
                       capture_output=True)
        return target

    def table(self, name):
        with open(name, encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def layer(self, package, name):
        """A layer's rows, with its geometry as WKT."""
        return self.table(self.convert(f"{package}.{name}.csv", package, "-sql",
                                       f"SELECT * FROM {name}", "-lco", "GEOMETRY=AS_WKT"))

    def case(self, *arguments):
        """Only reads. What was said is left in `notes`."""
        with contextlib.redirect_stderr(io.StringIO()) as errors:
            try:
                return main.prepare(parse_options("maxcov", "0", list(arguments)), CHECKOUT)
            finally:
                self.notes = errors.getvalue()

    def refused(self, pattern, *arguments):
        with self.subTest(pattern), self.assertRaisesRegex(Refusal, pattern):
            self.case(*arguments)

    def attempt(self, *arguments):
        with (contextlib.redirect_stdout(io.StringIO()) as output,
              contextlib.redirect_stderr(io.StringIO()) as errors):
            status = main.run("maxcov", list(arguments), CHECKOUT, connect)
        return Done(status, output.getvalue(), errors.getvalue())

    def answer(self, *arguments):
        done = self.attempt(*arguments)
        self.assertEqual(done.status, 0, done.errors)
        return done
