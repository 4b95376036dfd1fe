"""A database made by a released library keeps working under this one, and through the update.

scripts/test starts the server on the release. The test then installs this tree over it.
"""

import os
import re
import tempfile
from pathlib import Path

from support import DatabaseTest, postgres_program, run_program
from views import EPS, Views

RELEASE = os.environ["MAXCOV_RELEASE"]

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

    def answers(self, database):
        """From a new session, which loads the library that is installed now."""
        session = self.connect(dbname=database)
        return {name: session.run(f"TABLE {name}") for name in self.views}

    def assert_valid(self, database, released):
        for name, rows in self.answers(database).items():
            with self.subTest(self.db.value("SELECT pg_get_viewdef(%s::regclass)", name)):
                if not self.views[name]:
                    self.assertEqual(rows, released[name])
                    self.assertNotIn(rows, ([], [(False,)], [(None,)]))
                    continue
                ((covered, bound, proven),) = rows
                peers = [released[peer][0] for peer, question in self.views.items()
                         if question == self.views[name]]
                bounded = [peer for peer in peers if peer[1] < float("inf")]
                reached = max(peer[0] for peer in bounded or peers)
                self.assertTrue(proven)
                self.assertGreaterEqual(bound, max(covered, reached))
                self.assertGreaterEqual(covered, (1 - EPS) * reached)

    def restored(self, name):
        with tempfile.NamedTemporaryFile() as dump:
            postgres_program("pg_dump", "--format=custom", "--file", dump.name, self.database)
            postgres_program("pg_restore", "--exit-on-error", "--dbname",
                             self.create_database(name), dump.name)
        return name

    def loaded_library(self):
        maps = self.connect().value(
            "LOAD 'maxcov'; SELECT pg_read_file('/proc/self/maps', 0, 1e7::int)")
        return Path(re.search(r" (/.*/maxcov\.so)$", maps, re.M)[1])

    def versions(self):
        return self.db.run("""SELECT DISTINCT installed_version, default_version
                              FROM pg_available_extensions WHERE name ~ '^maxcov'""")

    def test_before_and_after_the_update_and_a_restore(self):
        self.views = Views(self.db, RELEASE).questions
        self.assertEqual(self.db.run(UNCALLED), [])
        self.assertEqual(self.versions(), [(RELEASE, RELEASE)])
        released = self.answers(self.database)

        run_program("make", "-C", os.environ["MAXCOV_BUILD"], "install",
                    f"DESTDIR={os.environ['MAXCOV_STAGE']}")
        ((old, new),) = self.versions()
        self.assertNotEqual(old, new)
        built = Path(os.environ["MAXCOV_BUILD"]) / "maxcov.so"
        self.assertTrue(self.loaded_library().read_bytes() == built.read_bytes())
        self.assert_valid(self.database, released)
        self.assert_valid(self.restored("before_the_update"), released)

        self.connect().run("ALTER EXTENSION maxcov UPDATE; ALTER EXTENSION maxcov_postgis UPDATE")
        self.assertEqual(self.versions(), [(new, new)])
        self.assert_valid(self.database, released)
        self.assert_valid(self.restored("after_the_update"), released)
