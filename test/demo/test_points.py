"""The CSV reader gives the same points however a file was saved, or names the cause."""

import gzip
import unittest
import zipfile
from typing import NamedTuple

from harness import ROOT, CommandTest


class Point(NamedTuple):
    name: str
    x: float
    y: float
    weight: float


PLAIN = 'name,lon,lat,weight\nMontréal,-73.585,45.502,3678\n"Washington, D.C.",-77.011,38.9,4.5\n'
POINTS = [Point("Montréal", -73.585, 45.502, 3678), Point("Washington, D.C.", -77.011, 38.9, 4.5)]
GERMAN = "name;lon;lat;weight\nMontréal;-73,585;45,502;3.678\nWashington, D.C.;-77,011;38,9;4,5\n"


class Reader(CommandTest):
    def read(self, content, *options):
        demands = self.case(self.write("points.csv", content), "--radius", "1", *options).demands
        names = demands.ids if demands.named else [""] * len(demands.ids)
        return [Point(name, round(x, 9), y, weight) for name, x, y, weight
                in zip(names, demands.places.x, demands.places.y, demands.weights)]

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
                self.assertEqual(self.read(content), POINTS)
                self.assertNotIn("Note", self.notes)

    def test_places_in_one_column(self):
        binary = ["0101000020E61000003D0AD7A3706552C0C74B378941C04640",
                  "00A0000001000010E6C05340B43958106240437333333333334000000000000000"]
        for first, second in (("POINT (-73.585 45.502)", "MULTIPOINT Z ((-77.011 38.9 7))"),
                              ('"(-73.585,45.502)"', '"(-77.011,38.9)"'), binary):
            with self.subTest(first):
                self.assertEqual(self.read(PLAIN.replace("lon,lat", "where").replace(
                    "-73.585,45.502", first).replace("-77.011,38.9", second)), POINTS)

    def test_a_zip_archive_of_one_file(self):
        with zipfile.ZipFile("points.zip", "w") as archive:
            archive.writestr("export/points.csv", PLAIN)
        self.assertEqual(list(self.case("points.zip").demands.weights), [3678, 4.5])

    def test_a_long_file_is_read_as_a_short_one_is(self):
        """Whatever is odd comes after the first blocks, which are read the quick way."""
        rows = "".join(f"p{i};{i};1;1.500\n" for i in range(9000))
        end = ' ; ; ; \nname;x;y;weight\n"two\nlines";1;NA;3\n q ;2,5;1;7\n'
        points = self.read(f"name;x;y;weight\n{rows}{end}Total;;;\n")
        self.assertEqual(points[8999:], [Point("p8999", 8999, 1, 1500), Point("q", 2.5, 1, 7)])
        self.assertRegex(self.notes, "(?s)line 9007 is taken for a row of totals.* on line 9004")
        for cell, cause in (("-1", "is negative"), ("1_0", "is not a number"), ("inf", "is not a")):
            self.refused(f"line 9007: weight '{cell}' {cause}",
                         self.write("bad.csv", f"name;x;y;weight\n{rows}{end}z;1;1;{cell}\n"))

    def test_assumptions_are_noted(self):
        for content, note in ((PLAIN.encode("cp1252"), "line 2 is not UTF-8"),
                              (PLAIN + "Atlantis,,,5\nMu,1,2,NA\n", "2, the first on line 4"),
                              (PLAIN + "Mu,NaN,2,3\nYs,1,<Null>,3\n", "2, the first on line 4"),
                              ("name,lon,lat,weight\n1," + PLAIN.partition("\n")[2].replace(
                                  '\n"', '\n2,"'), "taken for a row number"),
                              (PLAIN + "Total,-150.596,84.402,3682.5\n", "line 4 .* totals")):
            with self.subTest(note):
                self.assertEqual(self.read(content), POINTS)
                self.assertRegex(self.notes, note)

    def test_planar_points_without_weights(self):
        self.assertEqual(self.read("Y,X\n2,1000\n"), [Point("", 1000, 2, 1)])
        self.assertIn("every point counts as 1", self.notes)

    def test_options_settle_doubts(self):
        self.assertEqual(self.read("x;y\n1,500;2\n", "--decimal", ",")[0].x, 1.5)
        self.assertEqual(self.read("x;y\n1,500;2\n", "--decimal", ".")[0].x, 1500)
        self.assertEqual(self.read("name,x,y\nКиїв,1,2\n".encode("cp1251"), "--encoding", "cp1251"),
                         [Point("Київ", 1, 2, 1)])
        self.assertEqual(self.read("E,N,lon,lat,Sales\n1,2,3,4,5\n", "--column", "x=E", "--column",
                                   "y=n", "--column", "weight=Sales"), [Point("", 1, 2, 5)])

    def test_errors_name_the_cause(self):
        for content, message in (
            ("", "empty"),
            (b"PK\x03\x04", "workbook or zip archive is damaged"),
            (b"PAR1", "a Parquet file"),
            ('{"a": 1}', "neither GeoJSON nor"),
            (b"\x1f\x8b\x08", "cannot be read"),
            ("x,y\n1,\0002\n", "NUL"),
            ("1,2\n3,4\n", "no header row"),
            ("x,y\n", "no row below the header"),
            ("x,y,count,value\n1,2,3,4\n", "'count' and 'value' could each be the weight"),
            ("x;y\n1,500;2\n", "line 2: x '1,500' could be 1500 or 1.5"),
            ("x;y\n1.5;2\n3;4,5\n", "line 3: y '4,5' does not use the file's decimal mark"),
            ("x,y\n1,5,2,5\n", "line 2 has 4 fields"),
            ('name,x,y\n"open,1,2\nnext,3,4\n', "line 2: a quotation mark is left open"),
            ('x,y,name\n1,2,"open\n3,4,next\n', "line 2: a quotation mark is left open"),
            ("WKT\nPOINT(1 2)\n\"LINESTRING(1 2,3 4)\"", "line 3: .* is a LINESTRING"),
            ("WKT\nSRID=4326;POINT(1 2)\nSRID=3857;POINT(1 2)", "mixes the SRIDs"),
            ('name,x,y\n"two\nlines",1,2\nz,inf,2\n', "line 4: x 'inf' is not a number"),
            ("x,y\n1e999,2\n", "too large"),
            ("x,y,weight\n1,2,-3\n", "weight '-3' is negative"),
            ("lon,lat\n35,139\n", "swapped"),
            ("lon,lat\n530000,18\n", "not in degrees"),
        ):
            self.refused(message, self.write("points.csv", content))
        self.write("points.csv", PLAIN)
        self.refused("no column is headed 'Sales'", "points.csv", "--column", "weight=Sales")
        self.refused("no encoding called", "points.csv", "--encoding", "runes")

    def test_shipped_files(self):
        self.assertEqual(len(self.case().demands.ids), 3090)
        self.assertNotIn("Note", self.notes)
        self.assertEqual(sum(self.case(str(ROOT / "data/snow_cholera.csv")).demands.weights), 392)


if __name__ == "__main__":
    unittest.main()
