"""Every phase of every call notices a cancel or a statement_timeout within 100 ms.

Cancelling at a few moments would miss a short phase that does not poll. So each call is first run
while another session keeps asking its backend to log its memory contexts. A backend does that at
the same points at which it notices a cancel, and then carries on, so one run shows the longest
wait in the whole call. Then the call is really cancelled, which adds the time to free its memory.

PostgreSQL itself does not look for a cancel while it copies a value. The three plans in which it
copies the collected set are allowed 100 ms more than the same plan takes with a plain value of that
size.
"""

import contextlib
import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from psycopg2.errors import QueryCanceled

from distributions import create_points
from session import Session
from support import COLLECTED, DatabaseTest, add_stored, calls, figure, placement

ROWS = int(os.environ.get("ROWS", 10000000))
LIMIT = 0.1
ROW_BYTES = 24

# A call that would take longer is watched for this many seconds.
LONGEST_WATCH = 30

# When to cancel, as shares of a call's time.
MOMENTS = [0.1, 0.4, 0.7, 0.85]


class Cancel(DatabaseTest):
    extensions = ["maxcov_postgis"]

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        create_points(cls.db, "towns", ROWS)
        add_stored(cls.db)
        cls.db.run("CREATE UNLOGGED TABLE thirds WITH (fillfactor = 10) AS "
                   "SELECT i, repeat('x', 800) FROM generate_series(1, 3) AS i")

    def longest_wait(self, session, query):
        """Returns the longest time between two checks for interrupts, and when it began."""
        log = self.enterContext((Path(os.environ["PGHOST"]) / "server.log").open("rb"))
        log.seek(0, os.SEEK_END)
        session.run(f"SET statement_timeout = '{LONGEST_WATCH}s'")
        waits, started = [(0, 0)], time.perf_counter()
        with ThreadPoolExecutor() as pool:
            running = pool.submit(session.run, query)
            while not running.done():
                asked, written = time.perf_counter(), b""
                self.db.run("SELECT pg_log_backend_memory_contexts(%s)", session.pid)
                while b"Grand total" not in (written := written + log.read()):
                    time.sleep(0.001)
                    if running.done():
                        break
                waits.append((time.perf_counter() - asked, asked - started))
                time.sleep(0.005)
            with contextlib.suppress(QueryCanceled):
                running.result()
        return max(waits)

    def delay(self, query, workers, after, by_timeout):
        """Returns how much later than `after` the call ended, or None if it finished first."""

        # A new session each time, since a cancel that comes too late can hit the next statement.
        with Session(dbname=self.database) as session:
            session.use_workers(workers)
            timer = threading.Timer(after, session.connection.cancel)
            if by_timeout:
                session.run(f"SET statement_timeout = {max(1, round(after * 1000))}")
            else:
                timer.start()
            try:
                session.run(query)
            except QueryCanceled:
                return session.seconds - after
            finally:
                timer.cancel()
            return session.seconds - after if session.seconds > after else None

    def measure(self, name, query, workers=0):
        with Session(dbname=self.database) as session:
            session.use_workers(workers)
            wait, moment = self.longest_wait(session, query)
        seconds = session.seconds
        delays = [self.delay(query, workers, share * seconds, by_timeout=index % 2 == 0)
                  for index, share in enumerate(MOMENTS)]
        delay = max(delay for delay in delays if delay is not None)
        figure(f"{name:<20} runs {seconds:5.1f} s; longest wait {wait * 1000:4.0f} ms, "
               f"at {moment:4.1f} s; worst cancel {delay * 1000:4.0f} ms")
        return max(wait, delay)

    @staticmethod
    def plain_plans():
        """The plans that copy the set, each with string_agg making 24 bytes a row in its place.

        string_agg is not parallel before PostgreSQL 16, so in that plan each of the three processes
        sends its third of the bytes through Gather as a value of its own.
        """
        value = f"(SELECT string_agg('{'x' * ROW_BYTES}'::bytea, '') FROM demand)"
        thirds = f"""SELECT count(bytes) FROM (
                         SELECT repeat('{'x' * ROW_BYTES}', {ROWS // 3} + 0 * i) AS bytes
                         FROM thirds OFFSET 0) AS parts"""
        return {"collect": (f"SELECT length({value})", 0),
                "geography": (f"SELECT length({value})", 0), "parallel": (thirds, 2)}

    def test_every_call(self):
        on_earth = COLLECTED.replace("location",
                                     "ST_Point(location[0], location[1] / 2)::geography")
        queries = calls(ROWS) | {
            "collect in FROM": "SELECT placed.* FROM (SELECT maxcov_collect(location, weight) "
                               "FROM demand) AS collected (points), "
                               "maxcov_place(points, 10, 0.05, maxcov_circle(1)) AS placed",
            "without end": placement("(TABLE stored)", 500, 0, more=", effort => 'Infinity'"),
            "geography": placement(on_earth, shape="maxcov_circle(1e5)"),
            "text output, input":
                "SELECT maxcov_info(maxcov_points_in(maxcov_points_out(points))) FROM stored",
        }
        worst = {name: self.measure(name, query) for name, query in queries.items()}
        worst["parallel"] = self.measure("parallel", queries["boxes"], workers=2)
        limits = dict.fromkeys(worst, LIMIT)
        for name, (query, workers) in self.plain_plans().items():
            limits[name] += self.measure(f"plain {name}", query, workers)
        figure(f"worst delay on {ROWS} rows: {max(worst.values()) * 1000:.0f} ms")
        self.assertEqual({name: delay for name, delay in worst.items() if delay > limits[name]}, {})
