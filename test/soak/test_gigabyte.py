"""A value that would pass PostgreSQL's limit of 1 GB is refused by maxcov, in its own words."""

from psycopg2 import errors

from distributions import create_points
from support import DatabaseTest, figure

# 46 million points of 24 bytes each.
ROWS = "demand, generate_series(1, 46)"
COLLECT = f"SELECT maxcov_info(maxcov_collect(location, weight)) FROM {ROWS}"


class Gigabyte(DatabaseTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        create_points(cls.db, "uniform", 1000000)

    def assert_refused(self, query, workers):
        session = self.connect()

        # The planner sees no gain in one worker, so it plans for two and may get fewer.
        session.use_workers(2 if workers else 0)
        session.run(f"""SET max_parallel_workers = {workers};
                        SET parallel_leader_participation = off;
                        SET maxcov.memory_limit = '8GB'""")
        self.assertEqual("Partial Aggregate" in session.plan(query), workers > 0)
        with self.assertRaises(errors.ProgramLimitExceeded) as raised:
            session.run(query)
        report = raised.exception.diag
        self.assertIn("one value is limited to", report.message_primary)
        self.assertIn("cell_size", report.message_hint)
        figure(f"{workers} workers, after {session.seconds:.1f} s: {report.message_primary}")

    def test_serial(self):
        self.assert_refused(COLLECT, workers=0)

    def test_workers_whose_parts_fit(self):
        self.assert_refused(COLLECT, workers=2)

    def test_a_worker_whose_part_does_not_fit(self):
        """The filter makes the planner expect few rows. Otherwise it would use no worker."""
        self.assert_refused(f"""SELECT max_coverage(location, weight, 1, 0.1) FROM {ROWS}
                                WHERE weight + 0 > -1 AND weight + 1 > -1""", workers=1)

    def test_merging_stored_values(self):
        self.db.run("CREATE TABLE stored AS SELECT maxcov_collect(location, weight) FROM demand")
        self.assert_refused("SELECT maxcov_info(maxcov_merge((TABLE stored))) "
                            "FROM generate_series(1, 46)", workers=0)

    def test_the_same_rows_fit_in_cells(self):
        self.assertEqual(self.db.value(
            f"SELECT (maxcov_info(maxcov_collect(location, weight, 1))).rows_collected FROM {ROWS}"
        ), 46000000)
