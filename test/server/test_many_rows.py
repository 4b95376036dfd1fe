"""More rows than memory holds: the file of max_coverage, and the passes of maxcov_scan."""

import threading

from psycopg2 import errors

from distributions import create_points
from session import MEGABYTE, Session
from support import COLLECTED, DatabaseTest, figure, placement, wait_for

ROWS = 1500000
LIMIT = 32
AGGREGATE = "max_coverage(location, weight, 5, 0.05, maxcov_circle(2))::text"
COVERAGE = f"SELECT {AGGREGATE} FROM demand"
FILES = "SELECT count(*) FROM pg_ls_tmpdir() WHERE name LIKE %s"


def scan(query="SELECT location, weight FROM demand"):
    return f"SELECT * FROM maxcov_scan($q${query}$q$, 5, 0.05, maxcov_circle(2))"


class ManyRows(DatabaseTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        create_points(cls.db, "towns", ROWS)
        cls.db.use_workers(0)
        cls.shapes = cls.db.value(COVERAGE)

    def setUp(self):
        self.session = self.connect()
        self.session.use_workers(0)
        self.session.run(f"LOAD 'maxcov'; SET maxcov.memory_limit = '{LIMIT}MB'")
        self.pid = self.session.pid

    def files(self):
        return self.db.value(FILES, f"pgsql\\_tmp{self.pid}.%")

    def test_a_file_gives_the_same_answer_in_less_memory(self):
        before = self.session.peak_memory()
        self.assertEqual(self.session.value(COVERAGE), self.shapes)
        self.assertLess(self.session.peak_memory() - before, LIMIT * MEGABYTE)
        self.assertEqual(self.files(), 0)

    def test_few_rows_come_back_from_their_file(self):
        """A million rows or fewer are sorted in memory. Rows without weight add nothing to that."""
        query = """SELECT max_coverage(location, (weight * (location[0] < 2)::int), 5, 0.05)::text
                   FROM (TABLE demand LIMIT 1000000) AS part"""
        self.session.run("SET synchronize_seqscans = off; SET temp_file_limit = '1MB'")
        self.assertRaises(errors.ConfigurationLimitExceeded, self.session.run, query)
        self.session.run("RESET temp_file_limit")
        shapes = self.session.value(query)
        self.session.run("RESET maxcov.memory_limit")
        self.assertEqual(self.session.value(query), shapes)

    def test_all_three_calls_agree(self):
        rows = self.session.run(scan())
        self.assertEqual(rows, self.db.run(placement(COLLECTED, 5)))
        self.assertEqual(self.session.value(
            f"SELECT array_agg(shape ORDER BY rank)::text FROM ({scan()}) AS s"), self.shapes)

    def test_a_window_adds_to_its_file(self):
        last = self.session.run(f"""
            SELECT DISTINCT ON (late) {AGGREGATE.replace("::", " OVER (ORDER BY late)::")}
            FROM (SELECT *, weight > 8 AS late FROM demand) AS rows ORDER BY late""")[-1][0]
        self.assertEqual(last, self.shapes)

    def test_partial_states_go_to_the_leader_s_file(self):
        """The planner is misled about the rows, or it would not split them."""
        query = f"{COVERAGE} WHERE weight + 0 > -1 AND weight + 1 > -1"
        self.session.use_workers(2)
        self.assertNotIn("Partial Aggregate", self.session.plan(COVERAGE))
        self.assertIn("Partial Aggregate", self.session.plan(query))
        self.session.run("SET maxcov.memory_limit = '40MB'")
        self.assertEqual(self.session.value(query), self.shapes)
        self.session.run("SET maxcov.memory_limit = '4MB'")
        with self.assertRaises(errors.ProgramLimitExceeded) as raised:
            self.session.run(query)
        self.assertIn("maxcov_scan", raised.exception.diag.message_hint)

    def test_no_file_outlives_its_statement(self):
        self.session.run("BEGIN")
        self.session.run("SET LOCAL maxcov.memory_limit = '1MB'; SAVEPOINT before")
        for failure, query in [
            (errors.ConfigurationLimitExceeded, f"SET LOCAL temp_file_limit = '2MB'; {COVERAGE}"),
            (errors.DivisionByZero, f"""SELECT {AGGREGATE} FROM (
                SELECT *, row_number() OVER () AS n FROM demand) AS rows
                WHERE 9 / (n - 90000) < 99"""),
            (errors.ProgramLimitExceeded, COVERAGE),
        ]:
            with self.subTest(failure):
                self.assertRaises(failure, self.session.run, query)
                self.assertEqual(self.files(), 0)
                self.session.run("ROLLBACK TO before")
        self.session.run(f"""DO $$ BEGIN SET temp_file_limit = '2MB';
                             PERFORM {AGGREGATE} FROM demand;
                             EXCEPTION WHEN configuration_limit_exceeded THEN END $$""")
        self.assertEqual(self.files(), 0)
        self.session.run(f"SET LOCAL maxcov.memory_limit = '{LIMIT}MB'")
        self.session.run(f"DECLARE held CURSOR FOR {COVERAGE}; FETCH 1 FROM held")
        self.assertEqual(self.files(), 1)
        self.session.run("ROLLBACK")
        self.assertEqual(self.files(), 0)

    def test_a_scan_reports_each_pass_and_keeps_few_rows(self):
        before = self.session.peak_memory()
        self.session.run("SET maxcov.progress_interval = '1h'")
        self.session.run(scan())
        used = self.session.peak_memory() - before
        passes = [notice.split(": ")[-1].strip() for notice in self.session.connection.notices]
        self.assertEqual(passes, [f"pass {n} has read {ROWS} rows" for n in (1, 2)])
        self.assertLess(used, LIMIT * MEGABYTE)
        figure(f"maxcov_scan took {used / MEGABYTE:.0f} MB for {ROWS} rows")

    def paused_scan(self, run, action):
        """Does something while a run of the query waits for a lock. Returns its outcome."""
        outcome = []
        self.session.run("SET test.runs = 0")
        query = scan(f"""SELECT location, weight FROM demand WHERE (
            SELECT CASE set_config('test.runs', (current_setting('test.runs')::int + 1)::text, 'f')
                   WHEN '{run}' THEN pg_advisory_xact_lock(21)::text ELSE '' END) = ''""")

        def call():
            try:
                outcome.append(self.session.run(query))
            except errors.QueryCanceled as error:
                outcome.append(error)

        with Session(dbname=self.database) as other:
            other.run("SELECT pg_advisory_lock(21)")
            thread = threading.Thread(target=call)
            thread.start()
            wait_for(lambda: other.value(
                "SELECT count(*) FROM pg_locks WHERE pid = %s AND NOT granted", self.pid))
            other.run(action)
        thread.join()
        return outcome[0]

    def test_each_pass_can_be_cancelled(self):
        for run in 1, 2:
            self.assertIsInstance(self.paused_scan(run, f"SELECT pg_cancel_backend({self.pid})"),
                                  errors.QueryCanceled)
            self.assertEqual(self.session.value("SHOW transaction_read_only"), "off")

    def test_passes_share_a_snapshot(self):
        self.addCleanup(self.db.run, "DELETE FROM demand WHERE weight = 1e9")
        rows = self.paused_scan(1, "INSERT INTO demand (location, weight) VALUES ('(1,1)', 1e9)")
        self.assertLess(rows[0][-3], 1e9)
