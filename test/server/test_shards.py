"""Three shard clusters behind postgres_fdw, set up as docs/operations.md says."""

import io
import os
import re
import secrets
import signal
import threading
from pathlib import Path

import psycopg2

from distributions import points_query
from meter import Meter
from session import Session
from support import DatabaseTest, documented_sql, figure, placement, wait_for

REGIONS = ["north", "centre", "south"]
ROWS = 90000
CELL_SIZE = 250

# Columns of the orders beside `location`, which is a point.
POSTGIS_COLUMNS = "planar geometry, global geography"


class Shard:
    def __init__(self, case, region, address):
        port, directory = address.split(" ", 1)
        self.region, self.pid_file = region, Path(directory) / "postmaster.pid"
        self.db = case.enterClassContext(Session(host=directory, port=port))
        self.meter = case.enterClassContext(Meter(int(port)))

    def fill(self, coordinator, password):
        rows = io.StringIO()
        coordinator.cursor.copy_expert(
            f"COPY (SELECT * FROM all_orders WHERE region = '{self.region}') TO STDOUT", rows)
        rows.seek(0)
        self.db.run(f"""
            CREATE EXTENSION maxcov_postgis CASCADE;
            CREATE TABLE orders (region text, location point, weight float8, {POSTGIS_COLUMNS});
            CREATE ROLE reader LOGIN PASSWORD %s IN ROLE pg_read_all_data""", password)
        self.db.cursor.copy_expert("COPY orders FROM STDIN", rows)

    def stop(self):
        os.kill(int(self.pid_file.read_text().split()[0]), signal.SIGINT)
        wait_for(lambda: not self.pid_file.exists())


class Shards(DatabaseTest):
    extensions = ["maxcov_postgis"]

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        shared, each, setting, cls.query = documented_sql("Sharding with postgres_fdw")
        cls.db.run(f"""CREATE TABLE all_orders AS
                       SELECT (ARRAY{REGIONS})[1 + row_number() OVER () % 3] AS region,
                              location * point(250, 0) AS location, weight,
                              ST_Point(location[0] * 250, location[1] * 250, 32633) AS planar,
                              ST_Point(location[0] / 400, location[1] / 400)::geography AS global
                       FROM ({points_query("towns", ROWS)}) AS points""")
        cls.db.run(shared.replace("weight float8", f"weight float8, {POSTGIS_COLUMNS}") + setting)
        cls.shards = [Shard(cls, *pair)
                      for pair in zip(REGIONS, os.environ["MAXCOV_SHARDS"].splitlines())]
        password = secrets.token_hex()
        for shard in cls.shards:
            shard.fill(cls.db, password)
            address = f"host '127.0.0.1', port '{shard.meter.port}', dbname 'postgres'"
            sql, found = re.subn(r"host '.*?', dbname '.*?'", address, each)
            assert found == 1
            cls.db.run(sql.replace("north", shard.region).replace("secret", password))
        cls.in_cells = cls.query.replace("weight)", f"weight, {CELL_SIZE})")

    def on_one_server(self, cell_size="", column="location"):
        return self.db.run(placement(
            f"(SELECT maxcov_collect({column}, weight{cell_size}) FROM all_orders)",
            shape="maxcov_circle(500)"))

    def bytes_sent(self, query):
        before = [shard.meter.sent for shard in self.shards]
        self.db.run(query)
        return [shard.meter.sent - sent for shard, sent in zip(self.shards, before)]

    def forms(self):
        """The documented query for each type of point, with and without cells."""
        for column in "location", "planar", "global":
            for cell_size, query in ("", self.query), (f", {CELL_SIZE}", self.in_cells):
                yield column, cell_size, query.replace("location", column)

    def test_answers_equal_those_of_one_server(self):
        for column, cell_size, query in self.forms():
            with self.subTest(query):
                rows = self.db.run(query)
                self.assertEqual(len(rows), 10)
                self.assertEqual(rows, self.on_one_server(cell_size, column))

    def test_each_shard_collects_and_sends_one_row(self):
        for _, _, query in self.forms():
            with self.subTest(query):
                plan = self.db.plan(query, "ANALYZE, VERBOSE, TIMING OFF")
                self.assertEqual(len(re.findall(r"Foreign Scan", plan)), 3, plan)
                self.assertEqual(len(re.findall(r"Async Foreign Scan.*rows=1[ .]", plan)), 3, plan)
                self.assertEqual(len(re.findall(r"Remote SQL: .*maxcov_collect\(", plan)), 3, plan)

    def test_pairs_merge_as_on_one_server(self):
        """Every shard holds some of the pairs of each site, and of each demand."""
        collect = """maxcov_collect_pairs((location[0] / 1000)::int8, (location[1] / 10)::int8,
                                          weight)"""
        merged = f"""SELECT maxcov_merge_pairs(pairs)::text
                     FROM (SELECT {collect} AS pairs FROM orders GROUP BY region) AS shards"""
        plan = self.db.plan(merged, "VERBOSE")
        self.assertEqual(len(re.findall(r"Remote SQL: .*maxcov_collect_pairs\(", plan)), 3, plan)
        self.assertTrue(self.db.value(f"SELECT ({merged}) = {collect}::text FROM all_orders"))

    def test_trips_merge_as_on_one_server(self):
        collect = """maxcov_collect_trips((location[0] / 1000)::int8, (location[1] / 10)::int8,
                                          1, weight)"""
        merged = f"""SELECT maxcov_merge_trips(trips)::text
                     FROM (SELECT {collect} AS trips FROM orders GROUP BY region) AS shards"""
        plan = self.db.plan(merged, "VERBOSE")
        self.assertEqual(len(re.findall(r"Remote SQL: .*maxcov_collect_trips\(", plan)), 3, plan)
        self.assertTrue(self.db.value(f"SELECT ({merged}) = {collect}::text FROM all_orders"))

    def test_bytes_sent(self):
        rows = self.bytes_sent("""
            SELECT count(*) FROM (SELECT region, location, weight FROM orders OFFSET 0) AS fetched
            WHERE location[0] + weight + random() > 0""")
        lossless, cells = self.bytes_sent(self.query), self.bytes_sent(self.in_cells)
        figure(f"bytes sent by each shard of {ROWS // 3} rows: {rows} as rows, "
               f"{lossless} collected, {cells} in cells of {CELL_SIZE}")
        self.assertLess(max(lossless), min(rows))
        self.assertLess(max(cells), min(lossless) / 2)

    def test_a_shard_that_cannot_prove_fails_the_query(self):
        """Each shard gets two points that are too close to call, and solves its own region."""
        query = """SELECT max_coverage(location, weight, 1, 0) FROM orders
                   WHERE weight > 1e6 GROUP BY region"""
        self.assertEqual(self.db.plan(query).count("max_coverage(location, weight, 1::bigint"), 3)
        for shard in self.shards:
            shard.db.run("INSERT INTO orders SELECT %s, point(x, 0), 1e7 "
                         "FROM unnest('{0,1.00000000025}'::float8[]) AS x", shard.region)
            self.addCleanup(shard.db.run, "DELETE FROM orders WHERE weight > 1e6")
        self.assertEqual(len(self.db.run(query)), 3)
        (setting,) = documented_sql("Requiring a proof on the shards")
        for shard in self.shards:
            self.db.run(setting.replace("north", shard.region))
        with self.assertRaises(psycopg2.errors.StatementTooComplex):
            self.db.run(query)

    def grow(self, copies):
        """Gives every row so many neighbours, on the shards and in all_orders, for one test."""
        more = """INSERT INTO {0} (region, location, weight, planar, global)
                  SELECT region, location + point(i * 1.7, i * 0.9), weight / 16,
                         ST_Translate(planar, i * 1.7, i * 0.9),
                         ST_Translate(global::geometry, i * 17e-6, i * 9e-6)
                  FROM {0}, generate_series(%s, %s) AS i WHERE weight >= 1"""
        for session, table in [(self.db, "all_orders")] + [(s.db, "orders") for s in self.shards]:
            session.run(more.format(table), copies.start, copies.stop - 1)
            self.addCleanup(session.run, f"DELETE FROM {table} WHERE weight < 1")

    def test_scans_send_sums_and_not_rows(self):
        (query,) = documented_sql("maxcov_scan over shards")
        self.grow(range(1, 5))
        for function, column in ("", "location"), ("_geometry", "planar"), ("_geography", "global"):
            with self.subTest(column):
                own = query.replace("scan", f"scan{function}").replace("location", column)
                self.assertLess(max(self.bytes_sent(own)), 5 * ROWS // 3 * 8)
                self.assertEqual(self.db.run(own), self.db.run(own.replace("orders", "all_orders")))
        before = self.bytes_sent(query)
        self.grow(range(5, 15))
        after = self.bytes_sent(query)
        figure(f"bytes sent by each shard for maxcov_scan: {before} for {5 * ROWS // 3} rows, "
               f"{after} for three times as many")
        self.assertLess(sum(after), 1.3 * sum(before))

    def test_scans_keep_filters_rights_and_local_partitions(self):
        """The second filter cannot be sent, so those rows travel. One partition has its own."""
        self.db.run("""BEGIN;
            CREATE TABLE orders_home PARTITION OF orders DEFAULT PARTITION BY HASH (weight);
            CREATE TABLE home (weight float8, global geography, planar geometry, location point,
                               region text);
            ALTER TABLE orders_home ATTACH PARTITION home FOR VALUES WITH (MODULUS 1, REMAINDER 0);
            INSERT INTO orders VALUES ('home', '(0,0)', 5000);
            INSERT INTO all_orders VALUES ('home', '(0,0)', 5000)""")
        self.addCleanup(self.db.run, "ROLLBACK")
        scan = """SELECT covered, total_weight FROM maxcov_scan(
                  $$SELECT location, 2 * weight FROM {} WHERE {}$$, 2, 0.05, maxcov_circle(500))"""
        for condition in "weight > 3 AND region <> 'south'", "weight > 3 + 0 * random()", "false":
            with self.subTest(condition):
                self.assertEqual(self.db.run(scan.format("orders", condition)),
                                 self.db.run(scan.format("all_orders", condition)))
        self.db.run("""CREATE ROLE stranger;
                       CREATE USER MAPPING FOR stranger SERVER north; SET LOCAL ROLE stranger""")
        with self.assertRaises(psycopg2.errors.InsufficientPrivilege):
            self.db.run(scan.format("orders", "region IN ('north', 'home')"))

    def test_the_form_for_citus(self):
        (query,) = documented_sql("Sharding with Citus")
        self.assertEqual(self.db.run(query), [row[2:3] for row in self.on_one_server()])

    def test_shards_work_at_the_same_time(self):
        """Each shard's scan waits for a lock, so all three can wait only if all were asked."""
        waiting = "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'advisory'"
        for shard in self.shards:
            shard.db.run("""SELECT pg_advisory_lock(1);
                            ALTER TABLE orders RENAME TO own_orders;
                            CREATE VIEW orders AS SELECT own_orders.*
                            FROM own_orders, pg_advisory_xact_lock_shared(1)""")
        asking = threading.Thread(target=self.db.run, args=[self.query])
        asking.start()
        try:
            wait_for(lambda: all(shard.db.value(waiting) for shard in self.shards), 60)
        finally:
            for shard in self.shards:
                shard.db.run("SELECT pg_advisory_unlock(1)")
            asking.join()

    def test_with_a_shard_down_there_is_no_answer(self):
        """The name sorts last, because the shard stays down."""
        self.db.run(self.query)
        self.shards[1].stop()
        for _ in "on the old connection", "on a new one":
            with self.assertRaises(psycopg2.OperationalError) as raised:
                self.db.run(self.query)
            self.assertEqual(raised.exception.pgcode[:2], "08")
        self.assertEqual(self.db.value("SELECT 1"), 1)
