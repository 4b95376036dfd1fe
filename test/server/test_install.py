"""What CREATE EXTENSION adds, and that an ordinary user can run it and gain nothing."""

import psycopg2
from psycopg2 import errors

from support import DatabaseTest

MEMBERS = """(SELECT classid, objid FROM pg_depend JOIN pg_extension ON refobjid = pg_extension.oid
              WHERE refclassid = 'pg_extension'::regclass AND deptype = 'e' AND extname ~ '^maxcov'
             ) AS members"""
FIRST_QUERY = """SELECT covered FROM {0}.maxcov_place(
                     (SELECT {0}.maxcov_collect(point(i, 0), i) FROM generate_series(1, 9) AS i),
                     1, 0, {0}.maxcov_circle(1))"""


class Catalog(DatabaseTest):
    extensions = ["maxcov_postgis"]

    def test_every_object_has_a_comment(self):
        """An array type comes with its element, and has no statement of its own."""
        comments = dict(self.db.run(f"""
            SELECT pg_describe_object(classid, objid, 0),
                   obj_description(objid, classid::regclass::name)
            FROM {MEMBERS} WHERE objid NOT IN (SELECT typarray FROM pg_type)"""))
        self.assertIn("type maxcov_points", comments)
        self.assertEqual([name for name, comment in comments.items() if not comment], [])

    def test_no_function_has_special_rights_or_looks_up_names_when_called(self):
        self.assertEqual(self.db.run(f"""
            SELECT proname FROM {MEMBERS} JOIN pg_proc ON objid = pg_proc.oid
            JOIN pg_language ON prolang = pg_language.oid
            WHERE prosecdef OR proleakproof
               OR (lanname NOT IN ('c', 'internal') AND prosqlbody IS NULL)"""), [])

    def test_no_function_crashes_on_nulls(self):
        """That includes the aggregates' support functions, which a user can call directly."""
        for (call,) in self.db.run(f"""
                SELECT format('%s(%s)', proname, (SELECT string_agg('NULL::' || type::regtype, ',')
                                                  FROM unnest(proargtypes) AS type))
                FROM {MEMBERS} JOIN pg_proc ON objid = pg_proc.oid"""):
            try:
                self.db.run(f"SELECT {call} IS NULL")
            except psycopg2.Error:
                self.assertFalse(self.db.connection.closed, call)


class OrdinaryUser(DatabaseTest):
    extensions = []

    def setUp(self):
        self.db.run("CREATE ROLE analyst LOGIN")
        self.db.run(f"GRANT CREATE ON DATABASE {self.database} TO analyst")
        self.addCleanup(self.db.run, "DROP OWNED BY analyst CASCADE; DROP ROLE analyst")
        self.user = self.connect(user="analyst")
        self.user.run("CREATE SCHEMA own")

    def test_installs_uses_and_drops_it(self):
        self.user.run("CREATE EXTENSION maxcov SCHEMA own")
        self.assertEqual(self.user.value(FIRST_QUERY.format("own")), 24)
        self.user.run("DROP EXTENSION maxcov; DROP SCHEMA own")

    def test_it_can_be_moved(self):
        self.user.run("CREATE EXTENSION maxcov SCHEMA own; CREATE SCHEMA other")
        self.db.run("ALTER EXTENSION maxcov SET SCHEMA other")
        self.user.run("DROP SCHEMA own")
        self.assertEqual(self.user.value(FIRST_QUERY.format("other")), 24)

    def test_cannot_change_its_functions(self):
        self.user.run("CREATE EXTENSION maxcov SCHEMA own")
        with self.assertRaises(errors.InsufficientPrivilege):
            self.user.run("ALTER FUNCTION own.maxcov_circle(float8) SECURITY DEFINER")

    def test_a_function_of_the_same_name_is_not_adopted(self):
        self.user.run("CREATE FUNCTION own.maxcov_circle(radius float8) RETURNS circle "
                      "RETURN circle '<(0,0),1>'")
        with self.assertRaises(errors.DuplicateFunction):
            self.user.run("CREATE EXTENSION maxcov SCHEMA own")

    def test_types_named_like_built_in_ones_are_not_used(self):
        for name in "point", "box", "circle", "polygon", "float8", "text", "bytea":
            self.user.run(f"CREATE DOMAIN own.{name} AS integer")
        self.user.run("CREATE EXTENSION maxcov SCHEMA own")
        self.assertEqual(self.db.run("""
            SELECT typname FROM pg_depend JOIN pg_type ON refobjid = pg_type.oid
            WHERE typowner = 'analyst'::regrole AND deptype = 'n'"""), [])
