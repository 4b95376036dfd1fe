"""An install that was upgraded under a user's views must equal a fresh one.

A fresh install runs one script, made from api/. An upgraded one runs the released scripts, which
were written by hand, and then takes from api/ only the comments and what is marked as new.
"""

import difflib
import os
import re
import subprocess
import tempfile
from pathlib import Path

from psycopg2.errors import (DependentObjectsStillExist, ObjectNotInPrerequisiteState,
                             UndefinedFunction)

from support import ROOT, DatabaseTest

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
        (SELECT string_agg(attname || ' ' || atttypid::regtype, ', ' ORDER BY attnum)
         FROM pg_attribute WHERE attrelid = typrelid),
        typbasetype::regtype, castfunc::regprocedure, castcontext, castmethod)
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

# Its arguments and columns are some of maxcov_place's, in another order.
NEW_FUNCTION = """
CREATE FUNCTION maxcov_new(points {points}, {effort}, {eps}, shape {any_shape} DEFAULT {no_shape},
    m {any_number} DEFAULT 1)
    RETURNS TABLE (covered float8, shape {any_placed}) STABLE {solves} SYMBOL {prefix}_place
    COMMENT 'a new question';
"""


def compare(extension, *sessions):
    fresh, upgraded = ("\n".join(text for (text,) in db.run(DEFINITIONS, extension)).split("\n")
                       for db in sessions)
    return "\n".join(difflib.unified_diff(fresh, upgraded, lineterm=""))


def expand(more, **variables):
    """The script that api/ gives with some more declarations."""
    (topics,) = re.findall(r"^TOPICS = (.*)", (ROOT / "api/scripts.mk").read_text(), re.M)
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(more)
        file.flush()
        return subprocess.run(
            ["awk", "-f", "expand.awk", *(f"-v{name}={value}" for name, value in variables.items()),
             *(f"{topic}.sql" for topic in ["types", *topics.split()]), file.name],
            cwd=ROOT / "api", check=True, capture_output=True, text=True).stdout


class Upgrade(DatabaseTest):
    extensions = ["maxcov_postgis"]
    maxDiff = None
    count = 0

    def new_database(self):
        Upgrade.count += 1
        return self.connect(dbname=self.create_database(f"upgraded_{Upgrade.count}"))

    def add_script(self, name, text):
        (EXTENSIONS / name).write_text(text)
        self.addCleanup((EXTENSIONS / name).unlink)

    def current(self):
        return self.db.value("SELECT extversion FROM pg_extension WHERE extname = 'maxcov'")

    def differences(self, extension, version):
        """Installs a version, upgrades it, and lists how it differs from the class's install."""
        old = self.new_database()
        old.run(f"CREATE EXTENSION {extension} VERSION %s CASCADE", version)
        old.run(USER_OBJECTS[extension])
        answer = old.run("TABLE answer")
        old.run(f"ALTER EXTENSION {extension} UPDATE")
        self.assertEqual(old.run("TABLE answer"), answer)
        return compare(extension, self.db, old)

    def test_every_shipped_version(self):
        versions = self.db.run(
            "SELECT name, version FROM pg_available_extension_versions WHERE name ~ '^maxcov'")
        self.assertEqual({name for name, _ in versions}, set(USER_OBJECTS))
        for extension, version in versions:
            with self.subTest(extension=extension, version=version):
                self.assertEqual(self.differences(extension, version), "")

    def test_a_fresh_install_runs_no_released_script(self):
        for extension in USER_OBJECTS:
            script = (EXTENSIONS / f"{extension}--{self.current()}.sql").read_text()
            self.assertIn("api/expand.awk", script)

    def test_the_companion_asks_for_maxcov_to_be_updated_first(self):
        for core, companion in [("0.1.0", None), ("0.2.0", None), ("0.1.0", "0.1.0"),
                                ("0.2.0", "0.1.0"), ("0.2.0", "0.2.0")]:
            with self.subTest(core=core, companion=companion):
                db = self.new_database()
                db.run("CREATE EXTENSION maxcov VERSION %s", core)
                command = "CREATE EXTENSION maxcov_postgis CASCADE"
                if companion:
                    db.run(f"{command} VERSION %s", companion)
                    command = "ALTER EXTENSION maxcov_postgis UPDATE"
                with self.assertRaisesRegex(ObjectNotInPrerequisiteState, "update maxcov first"):
                    db.run(command)
                db.run(f"ALTER EXTENSION maxcov UPDATE; {command}")

    def next_release(self, more, server):
        """Makes version 99.0.0 from api/. Returns a fresh database, and one upgraded to it."""
        fresh, old = self.new_database(), self.new_database()
        old.run("CREATE EXTENSION maxcov_postgis CASCADE")
        old.run(USER_OBJECTS["maxcov"])
        for extension in USER_OBJECTS:
            settings = {"extension": extension, "version": "99.0.0", "server": server}
            self.add_script(f"{extension}--99.0.0.sql", expand(more, **settings))
            self.add_script(f"{extension}--{self.current()}--99.0.0.sql",
                            expand(more, update=1, **settings))
            fresh.run(f"CREATE EXTENSION {extension} VERSION '99.0.0' CASCADE")
            old.run(f"ALTER EXTENSION {extension} UPDATE TO '99.0.0'")
        return fresh, old

    def test_one_declaration_adds_a_function_for_every_shape_and_point_type(self):
        fresh, old = self.next_release("@since 99.0.0\n" + NEW_FUNCTION, self.server())
        self.assertEqual([compare(name, fresh, old) for name in USER_OBJECTS], ["", ""])
        self.assertEqual(old.value("SELECT count(*) FROM pg_proc WHERE proname = 'maxcov_new'"), 6)
        self.assertEqual(old.value("SELECT covered FROM maxcov_new((TABLE kept), "
                                   "shape => maxcov_circle(1), effort => 1, m => 1, eps => 0)"), 24)

    def test_a_declaration_that_is_not_marked_as_new_is_found(self):
        with self.assertRaisesRegex(UndefinedFunction, "maxcov_new"):
            self.next_release(NEW_FUNCTION, self.server())

    def test_states_are_unbounded_from_postgresql_19(self):
        """Older servers accept the same scripts, and only ignore the mark."""
        for db in self.next_release("", 19):
            self.assertEqual(db.run("SELECT DISTINCT aggtransspace FROM pg_aggregate "
                                    "WHERE aggfnoid::regprocedure::text ~ '^max(cov)?_'"), [(-1,)])

    def server(self):
        return self.db.connection.server_version // 10000

    def rehearse(self, update):
        """Upgrades from a version in which max_coverage was not parallel safe."""
        script = (EXTENSIONS / f"maxcov--{self.current()}.sql").read_text()
        aggregate = re.search(r"CREATE AGGREGATE max_coverage\(.*?;", script, re.S)[0]
        self.add_script("maxcov--rehearsal.sql",
                        script.replace(aggregate, aggregate.replace("= SAFE", "= UNSAFE")))
        self.add_script(f"maxcov--rehearsal--{self.current()}.sql", update(aggregate))
        return self.differences("maxcov", "rehearsal")

    def test_a_complete_update_passes(self):
        self.assertEqual(self.rehearse(lambda old: old.replace("CREATE", "CREATE OR REPLACE")), "")

    def test_a_forgotten_change_is_found(self):
        self.assertRegex(self.rehearse(lambda old: ""), r"\n\+.* u .*max_coverage")

    def test_dropping_what_a_view_needs_is_found(self):
        with self.assertRaises(DependentObjectsStillExist):
            self.rehearse(lambda old: "DROP AGGREGATE max_coverage(point, float8, int8, float8);"
                          + old)
