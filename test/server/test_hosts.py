"""What maxcov may not assume of the server that runs it."""

import os
import random
import re
import struct
import tempfile
import unittest
from pathlib import Path

import psycopg2

from distributions import create_points
from support import COLLECTED, DatabaseTest, run_program

SPLITTER = """
    CREATE FUNCTION split_serialize(internal) RETURNS bytea AS %(library)s LANGUAGE c;
    CREATE FUNCTION split_merge(internal, regprocedure, bytea, anyelement) RETURNS internal
        AS %(library)s LANGUAGE c;
    CREATE FUNCTION split_finish(internal, regprocedure, bytea, anyelement) RETURNS anyelement
        AS %(library)s LANGUAGE c;
    CREATE AGGREGATE split_combine(regprocedure, bytea, anyelement) (
        STYPE = internal, SFUNC = split_merge, FINALFUNC = split_finish, FINALFUNC_EXTRA);"""
PARTIAL = """
    CREATE FUNCTION split_step(internal, regprocedure, {0}) RETURNS internal
        AS %(library)s LANGUAGE c;
    CREATE AGGREGATE split_partial(regprocedure, {0}) (
        STYPE = internal, SFUNC = split_step, FINALFUNC = split_serialize);"""

PLANAR, ROUND = "location::geometry", "ST_Point(location[0], location[1] / 2)::geography"
ASKED = "weight, 3::bigint, 0.05::float8"
PAIRED = "location[0]::int8, location[1]::int8"

# Each aggregate, and its arguments.
CALLS = {
    "maxcov_collect(point, float8)": "location, weight",
    "maxcov_collect(point, float8, float8)": "location, weight, 2::float8",
    "maxcov_collect(geography, float8)": f"{ROUND}, weight",
    "max_coverage(point, float8, int8, float8)": f"location, {ASKED}",
    "max_coverage(point, float8, int8, float8, circle)": f"location, {ASKED}, maxcov_circle(2)",
    "max_coverage(point, float8, int8, float8, polygon)":
        f"location, {ASKED}, polygon(5, maxcov_circle(2))",
    "max_coverage(geometry, float8, int8, float8, box)": f"{PLANAR}, {ASKED}, maxcov_box(2, 3)",
    "max_coverage(geography, float8, int8, float8, circle)":
        f"{ROUND}, {ASKED}, maxcov_circle(1e5)",
    "maxcov_collect_pairs(int8, int8, float8)": f"{PAIRED}, weight",
    "max_coverage(int8, int8, float8, float8, float8)":
        f"{PAIRED}, weight, 3::float8, 0.05::float8",
    "maxcov_collect_trips(text, text, float8, float8)":
        "floor(location[0])::text, floor(location[1])::text, 1::float8, weight",
}


def sealed(start, words):
    """Four bytes, the checksum of docs/format.md, and the rest."""
    checksum = int.from_bytes(start, "little")
    for index, (word,) in enumerate(struct.iter_unpack("<Q", words)):
        term = (word ^ word >> 32) * (0x9E3779B97F4A7C15 + 2 * index) % 2**64
        checksum += term ^ term >> 32
    return start + struct.pack("<Q", checksum % 2**64) + words


class SplitAggregates(DatabaseTest):
    extensions = ["maxcov_postgis"]

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        directory = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        directory.chmod(0o755)
        library = str(directory / "splitter.so")
        headers = run_program(os.environ["PG_CONFIG"], "--includedir-server").strip()
        run_program("gcc", "-shared", "-fPIC", "-D_GNU_SOURCE", "-I", headers, "-o", library,
                    Path(__file__).with_name("splitter.c"))
        declarations = SPLITTER + "".join(
            PARTIAL.format(aggregate[aggregate.index("(") + 1:-1]) for aggregate in CALLS)
        cls.db.cursor.execute(declarations, {"library": library})
        create_points(cls.db, "towns", 300)

    def partials(self, aggregate):
        return [bytes(state) for (state,) in self.db.run(
            f"SELECT split_partial(%s, {CALLS[aggregate]}) FROM demand "
            "GROUP BY floor(location[0] / 40)", aggregate)]

    def combine(self, aggregate, states):
        result = self.db.value(
            "SELECT prorettype::regtype::text FROM pg_proc WHERE oid = %s::regprocedure", aggregate)
        return self.db.value(f"SELECT split_combine(%s, state, NULL::{result})::text "
                             "FROM unnest(%s) AS state", aggregate, states)

    def assert_refused(self, aggregate, states):
        with self.assertRaises(psycopg2.Error) as raised:
            self.combine(aggregate, states)
        self.assertEqual(raised.exception.pgcode, "22P03", raised.exception)

    def test_halves_without_expressions_give_the_whole_answer(self):
        for aggregate, arguments in CALLS.items():
            with self.subTest(aggregate):
                whole = f"SELECT {aggregate.partition('(')[0]}({arguments})::text FROM demand"
                self.assertEqual(self.combine(aggregate, self.partials(aggregate)),
                                 self.db.value(whole))

    def test_a_state_has_the_same_bytes_everywhere(self):
        state = self.db.value("""SELECT split_partial(
            'max_coverage(point, float8, int8, float8, circle)', point(1, 2), 3::float8, 4::int8,
            0.5::float8, maxcov_circle(6))""")
        point = bytes.fromhex(self.db.value("SELECT maxcov_collect(point(1, 2), 3)::text")[2:])
        question = sealed(b"MQ\x01\x02", struct.pack("<QddQ6dQ", 4, 0.5, 0, 1, *[6] * 6, 100))
        self.assertEqual(bytes(state), point + question)

    def test_damaged_states_are_refused(self):
        rng = random.Random(1)
        for aggregate in CALLS:
            state = self.partials(aggregate)[0]
            places = [rng.randrange(len(state)) for _ in range(20)] + list(range(-110, 0))
            for at in places:
                changed = bytearray(state)
                changed[at] ^= 1 << rng.randrange(8)
                self.assert_refused(aggregate, [bytes(changed)])
                self.assert_refused(aggregate, [state[:at]])
            self.assert_refused(aggregate, [b""])

    def test_another_aggregates_state_is_refused(self):
        states = {aggregate: self.partials(aggregate)[0] for aggregate in CALLS}
        for aggregate in CALLS:
            for other, state in states.items():
                if other != aggregate and not {aggregate, other} == set(list(CALLS)[:2]):
                    with self.subTest(aggregate=aggregate, other=other):
                        self.assert_refused(aggregate, [state])
        collect, coverage = list(CALLS)[0], list(CALLS)[3]
        self.assert_refused(collect, [states[collect], states[coverage]])


@unittest.skipUnless(Path("/sys/kernel/mm/transparent_hugepage").exists(), "no huge pages")
class HugePages(DatabaseTest):
    def advised_mappings(self, setting):
        """Counts them while a cursor keeps a large state alive."""
        session = self.connect()
        session.run(f"""SET maxcov.huge_pages = {setting}; BEGIN;
                        DECLARE held CURSOR FOR SELECT maxcov_info({COLLECTED})""")
        session.run("FETCH 1 FROM held")
        mappings = session.value("SELECT pg_read_file('/proc/self/smaps', 0, 1e7::int)")
        return len(re.findall(r"^VmFlags:.* hg", mappings, re.M))

    def test_the_advice_can_be_turned_off(self):
        create_points(self.db, "uniform", 200000)
        self.db.run(f"ALTER DATABASE {self.database} SET max_parallel_workers_per_gather = 0")
        self.assertGreater(self.advised_mappings("on"), 0)
        self.assertEqual(self.advised_mappings("off"), 0)
