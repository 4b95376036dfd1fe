"""maxcov.memory_limit holds in every phase, and a backend's memory stays flat."""

import itertools

import psycopg2
from psycopg2 import errors

from distributions import create_points
from session import MEGABYTE, Session
from support import COLLECTED, DatabaseTest, add_stored, calls, figure, placement


class MemoryLimit(DatabaseTest):
    ROWS = 400000

    # Catalog caches, the executor, and the arguments of a call.
    OTHER_MEMORY = 8 * MEGABYTE

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        create_points(cls.db, "towns", cls.ROWS)
        add_stored(cls.db)

    def attempt(self, query, megabytes, workers):
        """Returns the rows, or None if the limit is reported as too low."""
        with Session(dbname=self.database) as session:
            session.use_workers(workers)
            session.run(f"LOAD 'maxcov'; SET maxcov.memory_limit = '{megabytes}MB'")
            before, rows = session.peak_memory(), None
            try:
                rows = session.run(query)
            except errors.ProgramLimitExceeded as error:
                self.assertIn("maxcov.memory_limit", error.diag.message_primary)
                self.assertRegex(error.diag.message_hint,
                                 "maxcov_scan|cell_size|larger eps|fewer (pairs|trips)")

            # The leader also holds the server's copy of what each worker sent.
            allowed = (1 + workers) * megabytes * MEGABYTE + self.OTHER_MEMORY
            self.assertLess(session.peak_memory() - before, allowed, f"at {megabytes} MB")
            return rows

    def raise_limit_until_it_works(self, query, workers=0):
        self.assertIsNone(self.attempt(query, 1, workers))
        for megabytes in 4, 8, 12, 16, 24, 32, 48, 64, 128, 256:
            if rows := self.attempt(query, megabytes, workers):
                self.assertEqual(rows, self.db.run(query))
                return
        self.fail("no limit was enough")

    def test_each_phase(self):
        for name, query in calls(self.ROWS).items():
            with self.subTest(name):
                self.raise_limit_until_it_works(query)

    def test_parallel_plans(self):
        for name in "collect", "collect in cells", "one box":
            with self.subTest(name):
                query, session = calls(self.ROWS)[name], self.connect()
                session.use_workers(2)
                self.assertIn("Partial Aggregate", session.plan(query))
                self.raise_limit_until_it_works(query, workers=2)


class Flat(DatabaseTest):
    CALLS = 10000

    # Less than one small leaked block a call would add.
    GROWTH = 512 * 1024

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        create_points(cls.db, "blob", 12)
        create_points(cls.db, "uniform", 3000, "hard")

    def assert_flat(self, session, action, calls):
        contexts = "SELECT sum(total_bytes) FROM pg_backend_memory_contexts"
        sizes = []
        for count in calls // 10, calls:
            for _ in range(count):
                action()
            sizes.append((session.value(contexts), session.private_memory()))
        growth = [after - before for before, after in zip(*sizes)]
        self.assertLess(growth[0], self.GROWTH // 8)
        self.assertLess(growth[1], self.GROWTH)
        return growth

    def test_calls_errors_and_cancels(self):
        session = self.connect()
        endless = placement(COLLECTED.replace("demand", "hard"), 300, 0, more=", effort => 'inf'")
        trips = "(SELECT maxcov_collect_trips(i, location, 1, i * weight) " \
                "FROM demand, generate_series(1, 3) AS i)"
        cases = itertools.cycle([
            (None, "SELECT max_coverage(location, weight, 3, 0.1) FROM demand"),
            (None, placement(COLLECTED, 2, shape="polygon(5, maxcov_circle(1))")),
            (None, f"SELECT * FROM maxcov_curve({COLLECTED}, 3, 0.1, maxcov_circle(1))"),
            (None, f"SELECT * FROM maxcov_fewest({COLLECTED}, 0.5, 0.1, maxcov_box(1, 1))"),
            (None, f"SELECT maxcov_merge({COLLECTED}::text::maxcov_points)"),
            (None, f"SELECT * FROM maxcov_locate({trips}, 'median', 2, "
                   """sites => '[{"id": 1}]')"""),
            ("22", f"SELECT * FROM maxcov_locate({trips}, 'median', 2, within => 0)"),
            ("22", "SELECT maxcov_collect(location, 8 - weight * i) "
                   "FROM demand, generate_series(0, 9) AS i"),
            ("22", placement(COLLECTED, shape="polygon '((0,0),(4,0),(1,1),(0,4))'")),
            ("22", f"SELECT left({COLLECTED}::text, -8)::maxcov_points"),
            ("54", f"SET LOCAL maxcov.memory_limit = '64kB'; {endless}"),
            ("57", f"SET LOCAL statement_timeout = 4; {endless}"),
        ])

        def call():
            expected, query = next(cases)
            try:
                session.run(query)
                outcome = None
            except psycopg2.Error as error:
                outcome = error.pgcode[:2]
            self.assertEqual(outcome, expected, query)

        contexts, private = self.assert_flat(session, call, self.CALLS)
        figure(f"after {self.CALLS} calls, errors and cancels, memory contexts grew by "
               f"{contexts} bytes and the process by {private}")

    def test_many_calls_in_one_statement(self):
        session = self.connect()
        query = f"""SELECT count(*) FROM (SELECT generate_series(1, %s) AS i) AS numbers,
                    maxcov_place({COLLECTED}, 1 + i %% 2, 0.1, maxcov_circle(1))"""
        session.run(query, 100)
        before = session.peak_memory()
        self.assertEqual(session.value(query, self.CALLS), self.CALLS * 3 // 2)
        self.assertLess(session.peak_memory() - before, self.GROWTH)
