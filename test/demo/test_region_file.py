"""The reader of regions gives the same polygons however a file was saved, or names the cause."""

import json

from harness import CommandTest
from maxcov_command.files.regions import to_wkt

POLYGONS = [[[(0, 0), (9, 0), (0, -9.5), (0, 0)], [(1, -1), (2, -1), (1, -2), (1, -1)]],
            [[(20, 0), (21, 0), (20, 1), (20, 0)]]]
FEATURES = [{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": polygon}}
            for polygon in POLYGONS]
WKT = [to_wkt(polygon) for polygon in POLYGONS]


class Reader(CommandTest):
    def arguments(self, content):
        return self.write("points.csv", "x,y\n1,2\n"), "--inside", self.write("region", content)

    def test_ways_to_save_the_same_region(self):
        multi = json.dumps({"type": "MultiPolygon", "coordinates": POLYGONS}, indent=1)
        for content in [
                multi, multi.encode("utf-16"), multi.encode("utf-8-sig"), json.dumps(FEATURES),
                json.dumps({"type": "FeatureCollection",
                            "features": [*FEATURES, {"type": "Feature", "geometry": None}]}),
                "\r\n".join(map(json.dumps, FEATURES)), "\n".join(WKT).lower(),
                "SRID=4326;MULTIPOLYGON (" + ", ".join(WKT).replace("POLYGON", "") + ")",
                f'WKT,name\n"{WKT[0]}",Point (north)\n"POLYGON Z ((20 0 1, 21 0 1, 20 1 1))",b\n']:
            with self.subTest(content):
                self.assertEqual(self.case(*self.arguments(content)).regions["inside"], POLYGONS)

    def test_what_is_wrong_is_named(self):
        for content, cause in [
                ("", "no polygon"), ('{"type": "Point", "coordinates": [0, 0]}', "has a Point"),
                (WKT[0] + "\nLINESTRING(0 0, 1 1)", "has a LINESTRING"), (WKT[0][:-1], "bracket"),
                ("POLYGON((0 0, 1 x, 0 1))", "'1 x' is not"), ("POLYGON((0 0, 1 1))", "three"),
                ("POLYGON((0 0, 1 nan, 0 1))", "finite"), ('{\n"type": }', "line 2"),
                ('{"type": "Polygon", "coordinates": [[0, 0]]}', "positions"),
                (WKT[0] + "\n" + WKT[1].replace("POLYGON", "POLYGN"), "line 2 .* no POLYGON"),
                (WKT[0][7:] + "\n" + WKT[1], "line 1 .* no POLYGON"),
                ("[" * 10**5, "nested")]:
            self.refused(cause, *self.arguments(content))
