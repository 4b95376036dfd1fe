"""Runs the SQL of a Markdown page in a database of its own, on the server that libpq names."""

import csv
import io
import os
import re
import subprocess
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# What `scripts/demo --shell` provides.
DEMO_TABLE = r"""
SET client_min_messages = warning;
CREATE EXTENSION maxcov_postgis CASCADE;
CREATE TEMP TABLE file (name text, lon float8, lat float8, weight float8);
\copy file FROM 'data/natural_earth_cities.csv' CSV HEADER
CREATE TABLE cities AS
SELECT name, ST_MakePoint(lon, lat)::geography AS location, weight AS population FROM file;
CREATE INDEX ON cities USING gist (location);
ANALYZE cities;
\set outline `cat data/natural_earth_land.geojson`
CREATE TABLE land AS SELECT ST_GeomFromGeoJSON(:'outline')::geography AS area;
"""

csv.field_size_limit(1 << 24)  # a picture is one field


def psql(sql, database=None):
    """Return what psql prints, as CSV. An error or a warning fails the test."""
    done = subprocess.run(
        ["psql", "--no-psqlrc", "--quiet", "--csv", "--set", "ON_ERROR_STOP=1"]
        + (["--dbname", database] if database else []),
        input=sql, capture_output=True, encoding="utf-8", cwd=ROOT,
        env={**os.environ, "PGCLIENTENCODING": "UTF8", "PGOPTIONS": "-c jit=off"})
    if done.returncode or "WARNING" in done.stderr:
        raise AssertionError(f"{done.stderr}\nin:\n{sql}")
    return done.stdout


def sql_blocks(text):
    """Yield each SQL block with the heading that it stands under."""
    heading = ""
    for match in re.finditer(r"^#+ ([^\n]*)$|^```(\w*)\n(.*?)^```$", text, re.M | re.S):
        if match[1]:
            heading = match[1]
        elif match[2] == "sql":
            yield heading, match[3]


def shown_results(text):
    """For each SQL block, the cells of the table that stands right after it, or None."""
    for table in re.findall(r"^```sql\n.*?^```\n(?:\n```text\n(.*?)^```)?", text, re.M | re.S):
        yield [[cell.strip() for cell in line.split("|")] for line in table.splitlines()
               if not re.fullmatch(r"-+(\+-+)*|\(\d+ rows?\)|", line)] or None


def parse(output):
    """Turn one result into a list of dictionaries, with numbers as floats."""
    def convert(text):
        return float(text) if re.fullmatch(r"-?\d{1,30}(\.\d+)?(e[-+]\d+)?", text) else text
    return [{name: convert(text) for name, text in row.items()}
            for row in csv.DictReader(io.StringIO(output))]


class PageTest(unittest.TestCase):
    """Runs every block of `page` in order. `blocks` and `results` keep each heading's last."""

    page = ""

    @classmethod
    def setUpClass(cls):
        cls.database = f"maxcov_page_{os.getpid()}"
        psql(f"CREATE DATABASE {cls.database} TEMPLATE template0 ENCODING 'UTF8'")
        cls.addClassCleanup(psql, f"DROP DATABASE {cls.database} WITH (FORCE)")
        psql(DEMO_TABLE, cls.database)
        cls.blocks, cls.results, cls.outputs = {}, {}, []
        for heading, sql in sql_blocks((ROOT / cls.page).read_text(encoding="utf-8")):
            cls.outputs.append((sql, psql(cls.adapt(sql), cls.database)))
            cls.blocks[heading], cls.results[heading] = cls.outputs[-1]

    @staticmethod
    def adapt(sql):
        return sql

    def check_shown_results(self):
        """A ```text block right after an example is its result, as psql prints it."""
        tables = list(shown_results((ROOT / self.page).read_text(encoding="utf-8")))
        self.assertTrue(any(tables))
        for (sql, output), table in zip(self.outputs, tables, strict=True):
            with self.subTest(sql):
                self.assertIn(table, (None, list(csv.reader(io.StringIO(output)))))

    def rows(self, heading):
        return parse(self.results[heading])

    def value(self, sql):
        ((value,),) = (row.values() for row in parse(psql(sql, self.database)))
        return value

    def population_near(self, centers, radius):
        """Recount with PostGIS, given a query for a column of geography."""
        return self.value(f"""SELECT sum(population) FROM cities WHERE EXISTS (
                                  SELECT FROM ({centers}) AS sites (center)
                                  WHERE ST_DWithin(center, location, {radius} + 1e-6))""")
