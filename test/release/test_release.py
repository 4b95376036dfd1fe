"""A database made by a released library keeps working under this one, and through the update.

scripts/test starts the server on the release. The test then installs this tree over it.
"""

import os
import tempfile

from distributions import create_points
from support import DatabaseTest, run_program

EPS = 0.05
M = 4

# For each type of point: how to make one, the shapes, and the test of a point in a placed shape.
SPACES = {
    "point": ("location", ["maxcov_box(4, 3)", "maxcov_circle(2)", "polygon(6, maxcov_circle(2))"],
              "p <@ shape"),
    "geometry": ("ST_SetSRID(location::geometry, 32633)",
                 ["maxcov_box(4, 3)", "maxcov_circle(2)", "polygon(6, maxcov_circle(2))"],
                 "ST_Covers(shape, p)"),
    "geography": ("ST_Point(location[0], location[1] / 2)::geography", ["maxcov_circle(2e5)"],
                  "ST_Covers(shape, p)"),
}

# The released functions that no view calls: those that support a type or an aggregate.
UNCALLED = """
    SELECT objid::regprocedure::text FROM pg_depend member
    JOIN pg_extension ON refobjid = pg_extension.oid AND extname ~ '^maxcov'
    JOIN pg_proc ON pg_proc.oid = objid
    WHERE deptype = 'e' AND NOT ARRAY['internal', 'cstring']::regtype[]::oid[]
                                && (proargtypes::oid[] || prorettype)
      AND proname !~ '_send$'
      AND NOT EXISTS (SELECT FROM pg_depend
                      WHERE refobjid = member.objid AND classid = 'pg_rewrite'::regclass)"""


class Release(DatabaseTest):
    extensions = ["maxcov_postgis"]

    def add_view(self, query, weighed=None):
        """`weighed` groups the views that answer one question, with covered and upper_bound."""
        name = f"view_{len(self.views)}"
        self.db.run(f"CREATE VIEW {name} AS {query}")
        self.views[name] = weighed

    def add_aggregate(self, space, arguments, question):
        self.add_view(f"""
            SELECT sum(weight) AS covered, 'Infinity'::float8 AS upper_bound, true AS proven
            FROM (SELECT max_coverage(p, weight, {M}, {EPS}{arguments}) AS shapes FROM {space}s) a,
                 {space}s
            WHERE EXISTS (SELECT FROM unnest(shapes) AS shape
                          WHERE {SPACES[space][2]})""", question)

    def add_space(self, space):
        make, shapes, _ = SPACES[space]
        stored = f"(SELECT points FROM stored_{space})"
        self.db.run(f"""
            CREATE TABLE {space}s AS SELECT {make} AS p, weight FROM demand;
            CREATE TABLE stored_{space} AS
            SELECT maxcov_collect(p, weight) AS points, maxcov_collect(p, weight, 0.01) AS cells
            FROM {space}s""")
        self.add_view(f"SELECT points::text, cells::text FROM stored_{space}")
        self.add_view(f"""SELECT maxcov_collect(p, weight)::text AS points,
                                 maxcov_collect(p, weight, 0.01)::text AS cells FROM {space}s""")
        self.add_view(f"SELECT maxcov_info(maxcov_merge(cells))::text FROM stored_{space}")
        for shape in shapes:
            question, asked = (space, shape), f"{EPS}, {shape}"
            columns = "max(covered) covered, max(upper_bound) upper_bound, bool_and(proven) proven"
            self.add_aggregate(space, f", {shape}", question)
            self.add_view(f"SELECT {columns} FROM maxcov_place({stored}, {M}, {asked})", question)
            self.add_view(f"SELECT {columns} FROM maxcov_curve({stored}, {M}, {asked})", question)
            self.add_view(f"""SELECT max(covered / total_weight) >= 0.2 AND bool_and(proven)
                              FROM maxcov_fewest({stored}, 0.2, {asked})""")
            self.add_view(f"""SELECT maxcov_svg({stored}, max_coverage(p, weight, 1, {asked}))
                                     LIKE '<svg%' FROM {space}s""")
        if space == "geography":
            self.add_aggregate(space, f", {shapes[0]}, true", (space, shapes[0]))
        else:
            self.add_aggregate(space, "", (space, "unit square"))

    def answers(self, database):
        """From a new session, which loads the library that is installed now."""
        session = self.connect(dbname=database)
        return {name: session.run(f"TABLE {name}") for name in self.views}

    def assert_valid(self, database, released):
        for name, rows in self.answers(database).items():
            with self.subTest(self.db.value("SELECT pg_get_viewdef(%s::regclass)", name)):
                if not self.views[name]:
                    self.assertEqual(rows, released[name])
                    self.assertNotEqual(rows, [(False,)])
                    continue
                ((covered, bound, proven),) = rows
                peers = [released[peer][0] for peer, question in self.views.items()
                         if question == self.views[name]]
                reached = max(peer[0] for peer in peers
                              if peer[1] < float("inf") or len(peers) == 1)
                self.assertTrue(proven)
                self.assertGreaterEqual(bound, max(covered, reached))
                self.assertGreaterEqual(covered, (1 - EPS) * reached)

    def restored(self, name):
        with tempfile.NamedTemporaryFile() as dump:
            run_program("pg_dump", "--format=custom", "--file", dump.name, self.database)
            run_program("pg_restore", "--exit-on-error", "--dbname", self.create_database(name),
                        dump.name)
        return name

    def versions(self):
        return self.db.run("""SELECT DISTINCT installed_version, default_version
                              FROM pg_available_extensions WHERE name ~ '^maxcov'""")

    def test_before_and_after_the_update_and_a_restore(self):
        self.views = {}
        create_points(self.db, "towns", 2000)
        for space in SPACES:
            self.add_space(space)
        self.assertEqual(self.db.run(UNCALLED), [])
        self.assertEqual(self.versions(), [("0.1.0", "0.1.0")])
        released = self.answers(self.database)

        run_program("make", "-C", os.environ["MAXCOV_BUILD"], "install",
                    f"DESTDIR={os.environ['MAXCOV_STAGE']}")
        ((old, new),) = self.versions()
        self.assertNotEqual(old, new)
        self.assertEqual(self.connect().run("LOAD 'maxcov'; SHOW maxcov.huge_pages"), [("on",)])
        self.assert_valid(self.database, released)
        self.assert_valid(self.restored("before_the_update"), released)

        self.connect().run("ALTER EXTENSION maxcov UPDATE; ALTER EXTENSION maxcov_postgis UPDATE")
        self.assertEqual(self.versions(), [(new, new)])
        self.assert_valid(self.database, released)
        self.assert_valid(self.restored("after_the_update"), released)
