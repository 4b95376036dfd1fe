"""The scheduled jobs of docs/operations.md, run by pg_cron itself."""

import unittest

from distributions import points_query
from session import Session
from support import documented_sql, wait_for

LAST_30_DAYS = """(SELECT maxcov_collect(location, weight) FROM orders
                   WHERE day BETWEEN current_date - 30 AND current_date - 1)"""


class ScheduledJobs(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        db = cls.db = cls.enterClassContext(Session())

        # A time zone in which it is about noon, so that the date cannot change during the test.
        hours = int(db.value("SELECT extract(hour FROM now() AT TIME ZONE 'UTC')")) - 12
        db.run(f"ALTER DATABASE postgres SET timezone = 'UTC{hours:+d}'")
        db.run(f"""SET timezone = 'UTC{hours:+d}';
                   CREATE EXTENSION pg_cron;
                   CREATE EXTENSION maxcov;
                   CREATE TABLE orders AS
                   SELECT current_date - 1 - (row_number() OVER () % 40)::int AS day,
                          location * point(250, 0) AS location, weight
                   FROM ({points_query("towns", 8000)}) AS points""")
        cls.schedule_documented_jobs()
        cls.schedule_unprovable_job()

        cls.before = {view: db.run(f"TABLE {view}") for view in ("depots", "unprovable")}
        db.run("""INSERT INTO orders VALUES (current_date - 1, '(-9000, -9000)', 1e4),
                                            (current_date - 31, '(-5000, -5000)', 1e5);
                  UPDATE allowance SET cell_size = 1e6;
                  SELECT cron.alter_job(jobid, schedule => '* * * * *') FROM cron.job""")
        cls.runs = wait_for(cls.finished_runs)
        db.run("SELECT cron.alter_job(jobid, active => false) FROM cron.job")

    @classmethod
    def schedule_documented_jobs(cls):
        for sql in documented_sql("Refreshing a view") + documented_sql("Rolling up days")[:1]:
            cls.db.run(sql)
        cls.db.run("""INSERT INTO daily_orders
                      SELECT day, maxcov_collect(location, weight) FROM orders
                      WHERE day < current_date - 1 GROUP BY day""")

    @classmethod
    def schedule_unprovable_job(cls):
        """The documented job, on a view whose cells will become too coarse for a proof."""
        cls.db.run("""CREATE TABLE allowance AS SELECT 1.0 AS cell_size;
                      CREATE MATERIALIZED VIEW unprovable AS
                      SELECT placed.* FROM allowance, maxcov_place(
                          (SELECT maxcov_collect(location, weight, allowance.cell_size)
                           FROM orders),
                          3, 0.05, maxcov_circle(500)) AS placed;
                      SELECT cron.schedule('unprovable', schedule,
                                           replace(command, 'depots', 'unprovable'))
                      FROM cron.job WHERE jobname = 'refresh-depots'""")

    @classmethod
    def finished_runs(cls):
        """pg_cron reports success after each statement of a job, so the first does not count."""
        runs = cls.db.run("""SELECT jobname, status, return_message
                             FROM cron.job JOIN cron.job_run_details USING (jobid)
                             WHERE end_time IS NOT NULL AND status IN ('succeeded', 'failed')
                             AND return_message <> 'SET'""")
        by_name = {name: (status, message) for name, status, message in runs}
        return by_name if len(by_name) == 3 else None

    def test_the_view_is_refreshed(self):
        self.assertEqual(self.runs["refresh-depots"][0], "succeeded", self.runs)
        self.assertNotEqual(self.db.run("TABLE depots"), self.before["depots"])
        self.assertEqual(self.db.run("SELECT center::text, gain FROM depots WHERE rank = 1"),
                         [("(-5000,-5000)", 1e5)])

    def test_the_roll_up_equals_a_placement_over_the_rows(self):
        self.assertEqual(self.runs["collect-yesterday"][0], "succeeded", self.runs)
        self.assertEqual(self.db.value("SELECT count(*) FROM daily_orders"), 40)
        rolled_up = self.db.run(documented_sql("Rolling up days")[1])
        self.assertEqual(rolled_up[0][1], "(-9000,-9000)")
        self.assertEqual(rolled_up, self.db.run(
            f"SELECT * FROM maxcov_place({LAST_30_DAYS}, 10, 0.05, maxcov_circle(500))"))

    def test_an_unproven_run_fails_and_keeps_the_previous_result(self):
        status, message = self.runs["unprovable"]
        self.assertEqual(status, "failed")
        self.assertIn("prove", message)
        self.assertEqual(len(self.before["unprovable"]), 3)
        self.assertEqual(self.db.run("TABLE unprovable"), self.before["unprovable"])
        (history,) = documented_sql("When a run is not proven")
        self.assertEqual({row[0] for row in self.db.run(history)}, {"unprovable"})
