"""What the server tests share. scripts/test starts their clusters."""

import os
import re
import subprocess
import time
import unittest
from pathlib import Path

from session import Session

ROOT = Path(__file__).resolve().parents[2]
COLLECTED = "(SELECT maxcov_collect(location, weight) FROM demand)"


def placement(points, m=10, eps=0.05, shape="maxcov_circle(2)", more=""):
    return f"SELECT * FROM maxcov_place({points}, {m}, {eps}, {shape}{more})"


def documented_sql(heading):
    """The SQL examples in one section of docs/operations.md."""
    page = (ROOT / "docs/operations.md").read_text()
    (section,) = re.findall(rf"^#+ {re.escape(heading)}\n(.*?)(?=^#+ |\Z)", page, re.M | re.S)
    return re.findall(r"^```sql\n(.*?)^```", section, re.M | re.S)


def figure(text):
    """Prints a line that scripts/test shows even when the test passes."""
    print(f"\n= {text}", flush=True)


def run_program(*command):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode != 0:
        raise AssertionError(f"{command[0]} failed:\n{done.stdout}")
    return done.stdout


def postgres_program(name, *arguments):
    """Runs the one that belongs to PG_CONFIG, whatever is on PATH."""
    directory = run_program(os.environ["PG_CONFIG"], "--bindir").strip()
    return run_program(Path(directory) / name, *arguments)


def wait_for(condition, seconds=300):
    """Returns the condition's first true value. The limit only keeps a test from hanging."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"nothing happened in {seconds} s")
        time.sleep(0.05)
    return result


def calls(rows):
    """A call for each phase that takes memory or time, on the tables that add_stored makes."""
    stored = "(SELECT points FROM stored)"
    sites = f"(SELECT array_agg(location) FROM (TABLE demand LIMIT {rows // 10}) AS sites)"
    pairs = "(location[0] + 2 * sin(weight))::int8 * 1000 + location[1]::int8, " \
            "(location[0] * 4)::int8 * 1000 + (location[1] * 4)::int8, 1 + weight::int % 2"
    trips = f"(SELECT maxcov_collect_trips({pairs.rpartition(',')[0]}, 1, weight) FROM demand)"
    located = "SELECT max(objective) FROM maxcov_locate({}, {}, eps => 0.2)"
    hexagon = "polygon(6, maxcov_circle(1))"
    land = f"ARRAY[polygon({rows // 10}, circle '<(50,50),30>')]"
    aggregate = "SELECT max_coverage(location, weight, {})::text FROM demand"
    return {
        "collect": f"SELECT maxcov_info({COLLECTED})",
        "collect in cells":
            "SELECT maxcov_info(maxcov_collect(location, weight, 0.02)) FROM demand",
        "merge": "SELECT maxcov_info(maxcov_merge(points)) FROM stored, generate_series(1, 2)",
        "one box": aggregate.format("1, 0, maxcov_box(2, 2)"),
        "one circle": aggregate.format("1, 0.001, maxcov_circle(1)"),
        "boxes": aggregate.format("100, 0.05, maxcov_box(2, 2)"),
        "circles": placement(stored, 100, shape="maxcov_circle(1)"),
        "scan": "SELECT * FROM maxcov_scan('SELECT location, weight FROM demand', 100, 0.05, "
                "maxcov_circle(1))",
        "polygons": placement(stored, shape=hexagon),
        "shifting": placement(stored, eps=0.3, more=", method => 'shifting'"),
        "greedy": placement(stored, more=", method => 'greedy'"),
        "sites": placement(stored, more=f", existing => '{{\"(50,50)\"}}', candidates => {sites}"),
        "rules": placement(stored, eps=0.2, more=f", inside => {land}, overlap => false"),
        "curve": f"SELECT * FROM maxcov_curve({stored}, 10, 0.05, maxcov_circle(2))",
        "fewest": f"SELECT * FROM maxcov_fewest({stored}, 0.3, 0.05, maxcov_circle(2))",
        "certificate":
            f"SELECT count(*) FROM (SELECT maxcov_certificate({stored}, 10, 0.05, maxcov_circle(2))"
            " LIMIT 1) AS first",
        "cover": f"SELECT * FROM maxcov_fewest({stored}, 1, 0.5, maxcov_circle(9), effort => 0.02)",
        "radius": f"SELECT * FROM maxcov_smallest_radius({stored}, 10, 0.3, 0.5)",
        "recenter": f"SELECT * FROM maxcov_recenter({stored}, ({sites})[:20], maxcov_circle(5))",
        "areas": "SELECT maxcov_info(maxcov_collect_areas(area, 1, "
                 f"{100 / rows ** 0.5})) FROM (SELECT {land}) AS land (area)",
        "pairs": f"SELECT max_coverage({pairs}, 50, 0.01) FROM demand",
        "cheapest": f"SELECT site FROM (SELECT maxcov_collect_pairs({pairs}) FROM demand) c (p), "
                    "maxcov_cheapest(p, 1, 0.5, effort => 0.02)",
        "median": located.format(trips, "'median', 50, penalty => 100"),
        "capacities": located.format(trips, "'coverage', 50, capacity => 100"),
        "evaluate": f"SELECT max(covered) FROM maxcov_evaluate({stored}, ({sites})[:500], "
                    "maxcov_circle(1))",
        "picture": f"SELECT md5(maxcov_svg({stored}, ARRAY[circle '<(50,50),9>'], "
                   f"region => {land}))",
    }


def add_stored(session):
    session.run(f"CREATE UNLOGGED TABLE stored AS SELECT {COLLECTED} AS points")


class DatabaseTest(unittest.TestCase):
    """Gives a class its own database, with a session on it in `db`."""

    extensions = ["maxcov"]

    @classmethod
    def setUpClass(cls):
        cls.database = cls.create_database(cls.__name__.lower())
        cls.db = cls.enterClassContext(Session(dbname=cls.database))
        for extension in cls.extensions:
            cls.db.run(f"CREATE EXTENSION {extension} CASCADE")

    @classmethod
    def create_database(cls, name):
        with Session() as session:
            session.run(f"CREATE DATABASE {name} TEMPLATE template0")
        return name

    def connect(self, **parameters):
        return self.enterContext(Session(**{"dbname": self.database, **parameters}))
