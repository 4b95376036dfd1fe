"""Stored points, pairs and trips survive TOAST, COPY, and pg_dump with pg_restore."""

import io
import tempfile

import psycopg2

from distributions import create_points
from support import DatabaseTest, placement, postgres_program

VALUES = "SELECT name, md5(maxcov_points_send(points)), maxcov_info(points) FROM {} ORDER BY 1"


class Storage(DatabaseTest):
    extensions = ["maxcov_postgis"]

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        create_points(cls.db, "towns", 20000)
        cls.db.run(f"""
            CREATE TABLE sets (name text, points maxcov_points);
            INSERT INTO sets SELECT 'large', maxcov_collect(location, weight) FROM demand;
            INSERT INTO sets SELECT 'cells', maxcov_collect(location, weight, 0.1) FROM demand;
            INSERT INTO sets SELECT 'repeated', maxcov_collect(point(i % 3, 0), 1)
                             FROM generate_series(1, 5000) AS i;
            INSERT INTO sets SELECT 'one', maxcov_collect(point(1e-300, -1e300), 0.1);
            INSERT INTO sets VALUES ('none', NULL);
            CREATE TABLE earth AS
            SELECT maxcov_collect(ST_Point(location[0], location[1] / 2)::geography, weight)
                   AS points FROM demand;
            CREATE TABLE travel AS
            SELECT maxcov_collect_pairs(i % 101, i % 1009, 1 + i % 7, 1 + i % 101 % 3) AS pairs
            FROM generate_series(1, 5000) AS i;
            CREATE TABLE journeys AS
            SELECT maxcov_collect_trips('é' || i % 101, i % 1009, 1 / 3::float8, sqrt(i)) AS trips
            FROM generate_series(1, 5000) AS i;
            CREATE VIEW served AS
            SELECT located.* FROM journeys, maxcov_locate(trips, 'coverage', 3) AS located;
            CREATE VIEW sites AS
            SELECT placed.* FROM travel, maxcov_place(pairs, 3, 0.05) AS placed;
            CREATE MATERIALIZED VIEW placed AS
            {placement("(SELECT points FROM sets WHERE name = 'large')")};
            CREATE VIEW boxes AS SELECT max_coverage(location, weight, 3, 0.1)::text FROM demand""")
        cls.values = cls.db.run(VALUES.format("sets"))

    def test_each_way_of_toasting_gives_the_same_answers(self):
        answers = """SELECT name, placed::text
                     FROM {}, maxcov_place(points, 3, 0.2, maxcov_circle(2)) AS placed
                     WHERE name <> 'one' ORDER BY name, rank"""
        for storage in "external", "extended", "main":
            with self.subTest(storage):
                table = f"sets_{storage}"
                self.db.run(f"""CREATE TABLE {table} (LIKE sets);
                                ALTER TABLE {table} ALTER points SET STORAGE {storage};
                                INSERT INTO {table} SELECT name, points::text::maxcov_points
                                FROM sets""")
                toasted, compressed = self.db.run(f"""
                    SELECT pg_relation_size(reltoastrelid) > 0,
                           (SELECT count(pg_column_compression(points)) > 0 FROM {table})
                    FROM pg_class WHERE oid = '{table}'::regclass""")[0]
                self.assertEqual((toasted, compressed), (True, storage != "external"))
                self.assertEqual(self.db.run(VALUES.format(table)), self.values)
                self.assertEqual(self.db.run(answers.format(table)),
                                 self.db.run(answers.format("sets")))

    def copy_out(self, style):
        data = io.BytesIO()
        self.db.cursor.copy_expert(f"COPY sets TO STDOUT (FORMAT {style})", data)
        return data.getvalue()

    def copy_in(self, style, data):
        self.db.run("DROP TABLE IF EXISTS copied; CREATE TABLE copied (LIKE sets)")
        self.db.cursor.copy_expert(f"COPY copied FROM STDIN (FORMAT {style})", io.BytesIO(data))

    def test_copy_keeps_every_byte(self):
        for style in "binary", "text", "csv":
            with self.subTest(style):
                self.copy_in(style, self.copy_out(style))
                self.assertEqual(self.db.run(VALUES.format("copied")), self.values)

    def test_trips_keep_their_ids_in_a_database_of_another_encoding(self):
        self.db.run("CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1' LOCALE 'C'")
        latin, data = self.connect(dbname="latin"), io.BytesIO()
        latin.run("""CREATE EXTENSION maxcov; CREATE TABLE journeys (trips maxcov_trips);
                     ALTER TABLE journeys ALTER trips SET STORAGE extended""")
        self.db.cursor.copy_expert("COPY journeys TO STDOUT (FORMAT binary)", data)
        data.seek(0)
        latin.cursor.copy_expert("COPY journeys FROM STDIN (FORMAT binary)", data)
        question = """SELECT located.* FROM journeys, maxcov_locate(trips, 'coverage', 3,
                          sites => '[{"id": "é7", "existing": true}]') AS located"""
        self.assertIn("é7", {row[0] for row in latin.run(question)})
        self.assertEqual(latin.run(question), self.db.run(question))
        one = "SELECT maxcov_collect_trips('é', 'ß', 1, 1)::text"
        self.assertEqual(latin.value(one), self.db.value(one))

    def test_binary_copy_refuses_a_flipped_bit(self):
        data = bytearray(self.copy_out("binary"))
        data[data.index(b"large") + 5000] ^= 1
        with self.assertRaises(psycopg2.DataError):
            self.copy_in("binary", data)

    def test_dump_and_restore(self):
        for style in "plain", "custom":
            with self.subTest(style), tempfile.NamedTemporaryFile() as dump:
                database = self.create_database(f"restored_{style}")
                postgres_program("pg_dump", "--format", style, "--file", dump.name, self.database)
                if style == "plain":
                    postgres_program("psql", "-X", "-v", "ON_ERROR_STOP=1", "-f", dump.name,
                                     database)
                else:
                    postgres_program("pg_restore", "--exit-on-error", "-d", database, dump.name)
                restored = self.connect(dbname=database)
                for query in (VALUES.format("sets"), "TABLE placed", "TABLE boxes", "TABLE sites",
                              "SELECT md5(pairs::text) FROM travel",
                              "SELECT md5(trips::text) FROM journeys", "TABLE served",
                              "SELECT md5(points::text) FROM earth"):
                    self.assertEqual(restored.run(query), self.db.run(query))
