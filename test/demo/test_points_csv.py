"""The CSV reader gives the same points however a file was saved, or names the cause."""

import gzip
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "scripts" / "lib"))

from points_csv import CsvError, Point, read_points  # noqa: E402

PLAIN = 'name,lon,lat,weight\nMontréal,-73.585,45.502,3678\n"Washington, D.C.",-77.011,38.9,4.5\n'
POINTS = [Point("Montréal", -73.585, 45.502, 3678), Point("Washington, D.C.", -77.011, 38.9, 4.5)]
GERMAN = "name;lon;lat;weight\nMontréal;-73,585;45,502;3.678\nWashington, D.C.;-77,011;38,9;4,5\n"


def read(content, **options):
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / "points.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_points(path, **options)


class Reader(unittest.TestCase):
    def test_ways_to_save_the_same_file(self):
        variants = {
            "plain": PLAIN,
            "byte-order mark": PLAIN.encode("utf-8-sig"),
            "UTF-16": PLAIN.encode("utf-16"),
            "UTF-16 without a mark": PLAIN.encode("utf-16-be"),
            "UTF-32": PLAIN.encode("utf-32"),
            "gzip": gzip.compress(PLAIN.encode()),
            "CRLF": PLAIN.replace("\n", "\r\n"),
            "CR": PLAIN.replace("\n", "\r"),
            "blank rows": PLAIN.replace("\n", "\n\n,,,\n"),
            "empty columns": PLAIN.replace("\n", ",,\n"),
            "title": "Big cities, 2020\n\n" + PLAIN,
            "repeated header": PLAIN + PLAIN.partition("\n")[0],
            "decimal commas": GERMAN,
            "sep line": "sep=;\n" + GERMAN,
            "tabs and spaced thousands": GERMAN.replace(";", "\t").replace("3.678", "3\u202f678"),
            "quoted thousands": PLAIN.replace("3678", '"3,678"'),
            "typographic minus": PLAIN.replace("-", "\u2212"),
            "currency": PLAIN.replace("3678", '"$3,678"').replace("4.5", "4.5 €"),
            "GTFS headings": PLAIN.replace("name,lon,lat", "stop_name,stop_lon,stop_lat"),
            "Darwin Core headings": PLAIN.replace("lon,lat", "decimalLongitude,decimalLatitude"),
            "headings with a unit": PLAIN.replace("lon,lat", "longitude_deg,latitude_deg"),
            "exponent": PLAIN.replace("3678", "3.678E+03"),
            "longitude to 360": PLAIN.replace("-73.585", "286.415").replace("-77.011", "282.989"),
            "other headings": 'Population, LATITUDE ,id,Longitude (deg),City\n'
                              '3678,45.502,1,-73.585,Montréal\n'
                              '4.5, 38.9,2,-77.011, "Washington, D.C."',
        }
        for variant, content in variants.items():
            with self.subTest(variant):
                table = read(content)
                rounded = [point._replace(x=round(point.x, 9)) for point in table.points]
                self.assertEqual((table.geographic, rounded, table.notes), (True, POINTS, []))

    def test_assumptions_are_noted(self):
        for content, note in ((PLAIN.encode("cp1252"), "line 2 is not UTF-8"),
                              (PLAIN + "Atlantis,,,5\nMu,1,2,NA\n", "2, the first on line 4"),
                              (PLAIN + "Mu,NaN,2,3\nYs,1,<Null>,3\n", "2, the first on line 4"),
                              (PLAIN + "Total,-150.596,84.402,3682.5\n", "line 4 .* totals")):
            with self.subTest(note):
                table = read(content)
                self.assertEqual(table.points, POINTS)
                self.assertRegex("".join(table.notes), note)

    def test_planar_points_without_weights(self):
        table = read("Y,X\n2,1000\n")
        self.assertEqual((table.geographic, table.points), (False, [Point("", 1000, 2, 1)]))
        self.assertRegex(table.notes[0], "every point counts as 1")

    def test_options_settle_doubts(self):
        self.assertEqual(read("x;y\n1,500;2\n", decimal=",").points[0].x, 1.5)
        self.assertEqual(read("x;y\n1,500;2\n", decimal=".").points[0].x, 1500)
        self.assertEqual(read("name,x,y\nКиїв,1,2\n".encode("cp1251"), encoding="cp1251").points,
                         [Point("Київ", 1, 2, 1)])
        table = read("E,N,lon,lat,Sales\n1,2,3,4,5\n",
                     columns={"x": "E", "y": "n", "weight": "Sales"})
        self.assertEqual((table.geographic, table.points), (False, [Point("", 1, 2, 5)]))

    def test_errors_name_the_cause(self):
        for content, message in (
            ("", "empty"),
            (b"PK\x03\x04", "workbook"),
            (b"\x1f\x8b\x08", "cannot be read"),
            ("x,y\n1,\0002\n", "NUL"),
            ("1,2\n3,4\n", "no header row"),
            ("x,y\n", "no row below the header"),
            ("x,y,count,value\n1,2,3,4\n", "'count' and 'value' could each be the weight"),
            ("x;y\n1,500;2\n", "line 2: x '1,500' could be 1500 or 1.5"),
            ("x;y\n1.5;2\n3;4,5\n", "line 3: y '4,5' does not use the file's decimal mark"),
            ("x,y\n1,5,2,5\n", "line 2 has 4 fields"),
            ('name,x,y\n"open,1,2\nnext,3,4\n', "line 2: a quotation mark is left open"),
            ('name,x,y\n"two\nlines",1,2\nz,inf,2\n', "line 4: x 'inf' is not a number"),
            ("x,y\n1e999,2\n", "too large"),
            ("x,y,weight\n1,2,-3\n", "weight '-3' is negative"),
            ("lon,lat\n35,139\n", "swapped"),
            ("lon,lat\n530000,18\n", "not in degrees"),
        ):
            with self.subTest(message), self.assertRaisesRegex(CsvError, message):
                read(content)
        with self.assertRaisesRegex(CsvError, "no column is headed 'Sales'"):
            read(PLAIN, columns={"weight": "Sales"})
        with self.assertRaisesRegex(CsvError, "no encoding called"):
            read(PLAIN, encoding="runes")

    def test_shipped_files(self):
        cities = read_points(ROOT / "data" / "natural_earth_cities.csv")
        deaths = read_points(ROOT / "data" / "snow_cholera.csv")
        self.assertEqual((len(cities.points), cities.notes), (3090, []))
        self.assertEqual(sum(point.weight for point in deaths.points), 392)


if __name__ == "__main__":
    unittest.main()
