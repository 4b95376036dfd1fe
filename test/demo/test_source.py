"""--source, against a server that wants a password and has no maxcov in its database."""

import os
import re
import socket
import subprocess
import unittest
from unittest import mock

from harness import ROOT, CommandTest, shared_database

SERVER = r"""set -euo pipefail; source "$0"; require_postgres postgis-3
prepare_stage "$scratch/stage"
start_cluster hosted listen_addresses=127.0.0.1 port="$1"
psql --no-psqlrc --quiet --set ON_ERROR_STOP=1 <<'SQL'
CREATE EXTENSION postgis;
CREATE ROLE planner LOGIN PASSWORD 'open sesame';
CREATE TABLE homes (name text, people int, geom geometry);
INSERT INTO homes VALUES ('mill', 6, 'SRID=4326;POINT(-0.13 51.51)'),
    ('quay', 2, 'SRID=4326;POINT(-0.128 51.51)'), ('rock', 7, 'SRID=4326;POINT(0.1 51.51)');
CREATE FUNCTION forget() RETURNS int LANGUAGE sql AS 'DELETE FROM homes; SELECT 1';
GRANT ALL ON homes TO planner;
SQL
echo ready; read -r || true"""


class Source(CommandTest):
    @classmethod
    def setUpClass(cls):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            cls.port = probe.getsockname()[1]
        server = cls.enterClassContext(subprocess.Popen(
            ["bash", "-c", SERVER, ROOT / "scripts/lib/common.sh", str(cls.port)],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True))
        assert server.stdout.readline() == "ready\n"
        cls.address = f"host=127.0.0.1 port={cls.port} user=planner dbname=postgres"
        cls.source = ["--source", f"{cls.address} password='open sesame'"]

    def count(self, source):
        return len(self.case("--source", source, "--query", "TABLE homes").demands.ids)

    def test_an_answer_from_a_server_without_maxcov(self):
        self.refused("no row below the header", *self.source, "--query", """
            SELECT 1 AS x, 1 AS y FROM pg_available_extensions WHERE name = 'maxcov'""")
        done = self.answer(
            *self.source, "--query", "SELECT name, people, ST_Transform(geom, 27700) FROM homes; ",
            "--candidates", "query:SELECT name, geom::geography FROM homes -- all", "-m", "1",
            "--radius", "200m", "--outside",
            "query:SELECT ST_Multi(ST_Buffer(geom, 0.001)) FROM homes WHERE name = 'mill'",
            "--csv", "new.csv")
        self.assertIn("Covered: 8 of 15", done.output)
        self.assertEqual([row["site"] for row in self.table("new.csv")], ["quay"])

    def test_libpqs_ways_to_give_a_password(self):
        self.write("pgpass", "127.0.0.1:*:*:planner:open sesame\n")
        self.write("services", "[hosted]\n" + self.address.replace(" ", "\n")
                   + "\npassword=open sesame\n")
        os.chmod("pgpass", 0o600)
        for source, environment in (
                (self.address, {"PGPASSWORD": "open sesame"}),
                (self.address, {"PGPASSFILE": "pgpass"}),
                ("service=hosted", {"PGSERVICEFILE": "services"}),
                (f"postgresql://planner:open%20sesame@127.0.0.1:{self.port}/postgres", {})):
            with self.subTest(environment), mock.patch.dict(os.environ, environment):
                self.assertEqual(self.count(source), 3)
        done = self.attempt("--source", f"{self.address} password=guess", "--query", "TABLE homes")
        self.assertRegex(done.errors, r"\Amaxcov: .*password authentication failed.*\n\Z")
        self.assertNotIn("guess", done.errors)

    def test_the_pages_way_through_postgres_fdw(self):
        (sql,) = re.findall(r"```sql\n(.*?)```", (ROOT / "docs/command.md").read_text(), re.S)
        for example, ours in (("'db.example.com'", f"'127.0.0.1', port '{self.port}'"),
                              ("shop", "postgres"), ("analyst", "planner"), ("orders", "homes"),
                              ("...", "open sesame")):
            sql = sql.replace(example, ours)
        database = shared_database()
        database.run("SET client_min_messages = error; "
                     f"CREATE EXTENSION IF NOT EXISTS maxcov_postgis CASCADE; {sql}")
        self.assertEqual(database.value("""SELECT covered FROM maxcov_place(
            (SELECT maxcov_collect(geom::geography, people) FROM homes), 1, 0, maxcov_circle(99))
            """), 8)

    def test_it_cannot_write(self):
        for query, cause in (("DELETE FROM homes RETURNING *", "read-only transaction"),
                             ("SELECT forget() AS x, 1 AS y", "read-only transaction"),
                             ("TABLE homes; DELETE FROM homes", "syntax error"),
                             ("TABLE houses", '^the query: relation "houses" does not exist$')):
            self.refused(cause, *self.source, "--query", query)
        self.assertEqual(self.count(self.source[1]), 3)


if __name__ == "__main__":
    unittest.main()
