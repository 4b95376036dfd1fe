"""Every call that found a function in the last release finds the same one now.

A new overload can take a call over, or make it ambiguous, above all where clients send arguments
with no type. So each argument is tried with each of its usual types and with none.
"""

import itertools

from support import DatabaseTest, figure

RELEASED = "0.2.0"

# What a view over the call depends on, or NULL if the call finds no function.
RESOLVE = """
    CREATE FUNCTION resolve(call text) RETURNS text LANGUAGE plpgsql AS $$
    DECLARE found text;
    BEGIN
        EXECUTE 'CREATE FUNCTION pg_temp.probe() RETURNS boolean RETURN (SELECT ' || call
                || ' IS NULL)';
        SELECT refobjid::regprocedure INTO STRICT found FROM pg_depend
        WHERE classid = 'pg_proc'::regclass AND objid = 'pg_temp.probe'::regproc
          AND refclassid = 'pg_proc'::regclass AND refobjid::regproc::text ~ 'max';
        RAISE SQLSTATE 'P0100';
    EXCEPTION WHEN SQLSTATE 'P0100' OR undefined_function OR ambiguous_function
                   OR datatype_mismatch THEN
        RETURN found;
    END $$"""

NUMBERS = ["NULL", "1", "1.0", "1::int8", "1::float8"]
FRACTIONS = ["NULL", "0.1", "0.1::float8"]
SHAPES = ["NULL", "NULL::circle"]


def typed(*types):
    return ["NULL", *(f"NULL::{name}" for name in types)]


def calls(postgis):
    points = ["point"] + ["geometry", "geography"] * postgis
    sets = typed("maxcov_pairs", "maxcov_points", *(f"maxcov_{p}_points" for p in points[1:]))
    endings = ["", *(f"{eps}, {shape}" for eps in FRACTIONS for shape in SHAPES), *FRACTIONS,
               "NULL, 1", "0.1, 1", "shape => NULL::circle", "NULL, shape => NULL::circle"]
    extras = ["", "existing => NULL", "inside => NULL", f"candidates => NULL::{points[-1]}[]",
              "effort => 1", "min_distance => 1"]
    forms = {f"maxcov_{name}": [sets, NUMBERS[:4], endings, extras]
             for name in ("place", "fewest", "curve")}
    forms["max_coverage"] = [typed("int", *points, *["bytea"] * postgis), NUMBERS[:2], NUMBERS,
                             FRACTIONS, ["", "0.1", *SHAPES]]
    ids = typed("int2", "int4", "int8")
    forms["maxcov_collect_pairs"] = [ids, ids, NUMBERS, ["", "NULL", "1"]]
    forms["maxcov_collect"] = [typed(*points), ["", *NUMBERS], ["", *FRACTIONS]]
    forms["maxcov_evaluate"] = [sets, typed(*(f"{p}[]" for p in points)), SHAPES]
    for name, choices in forms.items():
        for arguments in itertools.product(*choices):
            yield f"{name}({', '.join(filter(None, arguments))})"


class Resolution(DatabaseTest):
    extensions = []
    maxDiff = None

    def compare(self, extensions):
        db = self.connect(dbname=self.create_database(f"resolving_{len(extensions)}"))
        for extension in extensions:
            db.run(f"CREATE EXTENSION {extension} VERSION %s CASCADE", RELEASED)
        db.run(RESOLVE)
        db.run("CREATE TABLE released AS SELECT call, resolve(call) FROM unnest(%s) AS call",
               list(calls(len(extensions) > 1)))
        for extension in extensions:
            db.run(f"ALTER EXTENSION {extension} UPDATE")
        count = db.value("SELECT count(resolve) FROM released")
        figure(f"{count} released calls")
        self.assertGreater(count, 1000)

        # A call about points with no shape always failed, and may now fail with another hint.
        self.assertEqual(
            db.run(r"""
            SELECT call, resolve, now FROM released, resolve(call) AS now
            WHERE resolve IS NOT NULL AND now IS DISTINCT FROM resolve
              AND NOT (call !~ 'circle' AND resolve ~ '(anyelement|maxcov_number),\w+\[\]'
                       AND now ~ '"any"')
              AND NOT (resolve ~ 'geography_point(,maxcov_number){3}\)' AND now ~ 'misplaced')"""),
            [])

    def test_alone(self):
        self.compare(["maxcov"])

    def test_with_postgis(self):
        self.compare(["maxcov", "maxcov_postgis"])
