"""An install that was upgraded under a user's views must equal a fresh one."""

import difflib
import os
import re
from pathlib import Path

from psycopg2.errors import DependentObjectsStillExist

from support import DatabaseTest

# The staged server's extension directory, to which the rehearsals add a made-up old version.
EXTENSIONS = Path(os.environ["MAXCOV_EXTENSIONS"])

DEFINITIONS = """
    SET LOCAL search_path = pg_catalog;
    SELECT concat_ws(E'\n', pg_describe_object(classid, objid, 0),
        obj_description(objid, classid::regclass::name),
        CASE WHEN prokind = 'a' THEN concat_ws(' ', pg_get_function_arguments(objid), proparallel,
                                               to_jsonb(pg_aggregate), aggtranstype::regtype)
             ELSE pg_get_functiondef(pg_proc.oid) END,
        proacl, typacl,
        to_jsonb(pg_type) - '{oid,typnamespace,typarray,typelem,typrelid,typbasetype}'::text[],
        castfunc::regprocedure, castcontext, castmethod)
    FROM pg_depend
    JOIN pg_extension ON refclassid = 'pg_extension'::regclass AND refobjid = pg_extension.oid
    LEFT JOIN pg_proc ON classid = 'pg_proc'::regclass AND objid = pg_proc.oid
    LEFT JOIN pg_aggregate ON aggfnoid = pg_proc.oid
    LEFT JOIN pg_type ON classid = 'pg_type'::regclass AND objid = pg_type.oid
    LEFT JOIN pg_cast ON classid = 'pg_cast'::regclass AND objid = pg_cast.oid
    WHERE deptype = 'e' AND extname = %s ORDER BY 1"""

USER_OBJECTS = {
    "maxcov": """
        CREATE TABLE kept AS SELECT maxcov_collect(point(i, 0), i) FROM generate_series(1, 9) AS i;
        CREATE VIEW answer AS
        SELECT (SELECT max_coverage(point(i, 0), i, 2, 0)::text FROM generate_series(1, 9) AS i),
               covered FROM maxcov_place((TABLE kept), 2, 0, maxcov_circle(1))""",
    "maxcov_postgis": """
        CREATE TABLE kept AS
        SELECT maxcov_collect(ST_Point(i, 0)::geography, i) FROM generate_series(1, 9) AS i;
        CREATE VIEW answer AS
        SELECT covered FROM maxcov_place((TABLE kept), 2, 0, maxcov_circle(1e5))""",
}


class Upgrade(DatabaseTest):
    extensions = ["maxcov_postgis"]
    maxDiff = None
    count = 0

    def differences(self, extension, version):
        """Installs a version, upgrades it, and lists how it differs from the class's install."""
        Upgrade.count += 1
        old = self.connect(dbname=self.create_database(f"upgraded_{Upgrade.count}"))
        old.run(f"CREATE EXTENSION {extension} VERSION %s CASCADE", version)
        old.run(USER_OBJECTS[extension])
        answer = old.run("TABLE answer")
        old.run(f"ALTER EXTENSION {extension} UPDATE")
        self.assertEqual(old.run("TABLE answer"), answer)
        fresh, upgraded = ("\n".join(text for (text,) in db.run(DEFINITIONS, extension)).split("\n")
                           for db in (self.db, old))
        return "\n".join(difflib.unified_diff(fresh, upgraded, lineterm=""))

    def test_every_shipped_version(self):
        versions = self.db.run(
            "SELECT name, version FROM pg_available_extension_versions WHERE name ~ '^maxcov'")
        self.assertEqual({name for name, _ in versions}, set(USER_OBJECTS))
        for extension, version in versions:
            with self.subTest(extension=extension, version=version):
                self.assertEqual(self.differences(extension, version), "")

    def rehearse(self, update):
        """Upgrades from a version in which max_coverage was not parallel safe."""
        current = self.db.value("SELECT extversion FROM pg_extension WHERE extname = 'maxcov'")
        steps = self.db.value("SELECT path FROM pg_extension_update_paths('maxcov') "
                              "WHERE (source, target) = ('0.1.0', %s)", current).split("--")
        names = steps[:1] + [f"{old}--{new}" for old, new in zip(steps, steps[1:])]
        script = "".join((EXTENSIONS / f"maxcov--{name}.sql").read_text() for name in names)
        aggregate = re.search(r"CREATE AGGREGATE max_coverage\(.*?;", script, re.S)
        scripts = {
            "maxcov--rehearsal.sql":
                script.replace(aggregate[0], aggregate[0].replace("= SAFE", "= UNSAFE")),
            f"maxcov--rehearsal--{current}.sql": update(aggregate[0]),
        }
        for name, text in scripts.items():
            (EXTENSIONS / name).write_text(text)
            self.addCleanup((EXTENSIONS / name).unlink)
        return self.differences("maxcov", "rehearsal")

    def test_a_complete_update_passes(self):
        self.assertEqual(self.rehearse(lambda old: old.replace("CREATE", "CREATE OR REPLACE")), "")

    def test_a_forgotten_change_is_found(self):
        self.assertRegex(self.rehearse(lambda old: ""), r"\n\+.* u .*max_coverage")

    def test_dropping_what_a_view_needs_is_found(self):
        with self.assertRaises(DependentObjectsStillExist):
            self.rehearse(lambda old: "DROP AGGREGATE max_coverage(point, float8, int8, float8);"
                          + old)
