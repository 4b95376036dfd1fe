"""Files that GDAL reads and writes, and their coordinate systems."""

import json
import math
import os
import re
import sqlite3
import unittest
import zipfile
from contextlib import closing
from pathlib import Path
from unittest import mock

from harness import AWKWARD_NAME, CommandTest, as_csv
from maxcov_command.programs import Checkout, Installation

HOMES = [("Möhle", -0.1300, 51.51, 6), (AWKWARD_NAME, -0.1280, 51.51, 2.5), ("007", 0.1, 51.51, 7)]


def geojson(*features):
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": properties, "geometry": geometry}
        for properties, geometry in features]})


def point(x, y):
    return {"type": "Point", "coordinates": [x, y]}


def box(west, south, east, north):
    return {"type": "Polygon", "coordinates": [
        [[west, south], [east, south], [east, north], [west, north], [west, south]]]}


def numbers(wkt):
    return [float(text) for text in re.findall(r"-?[\d.]+", wkt)]


class Gis(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("homes.geojson", geojson(*(({"name": name, "population": weight}, point(x, y))
                                              for name, x, y, weight in HOMES)))

    def check_homes(self, *arguments):
        with self.subTest(arguments):
            demands = self.case(*arguments).demands
            self.assertEqual([(name, round(x, 6), round(y, 6), weight) for name, x, y, weight in
                              zip(demands.ids, demands.places.x, demands.places.y,
                                  demands.weights)], HOMES)

    def test_every_format_and_system_gives_the_same_points(self):
        self.check_homes("homes.geojson")
        self.check_homes(self.convert("web.geojson", "homes.geojson", "-t_srs", "EPSG:3857"))
        self.check_homes(self.convert("grid.shp", "homes.geojson", "-t_srs", "EPSG:27700"))
        with zipfile.ZipFile("grid.zip", "w") as archive:
            for path in Path().glob("grid.[sdp]*"):
                archive.write(path, f"folder/{path}")
        self.check_homes("grid.zip")
        self.convert("grid.csv", "grid.shp", "-lco", "GEOMETRY=AS_XY")
        self.check_homes("grid.csv", "--crs", "27700")
        os.remove("grid.shx")
        self.refused("lacks its grid.shx", "grid.shp")

    def test_a_workbook_with_a_title_and_a_sheet_of_notes(self):
        self.write("Notes.csv", "Made by,us\nin,2020\n")
        self.write("Homes.csv", as_csv(["Homes", "in", "the", "town"],
                                       ["Name", "Longitude", "Latitude", "Population"], *HOMES))
        self.convert("book.xlsx", "Notes.csv")
        self.check_homes(self.convert("book.xlsx", "Homes.csv", "-update"))

    def test_layers(self):
        self.convert("town.gpkg", "homes.geojson", "-nln", "day")
        self.convert("town.gpkg", "homes.geojson", "-update", "-nln", 'the "night"',
                     "-t_srs", "EPSG:32630")
        self.refused("has the layers 'day', 'the \"night\"'; choose one", "town.gpkg")
        self.refused("no layer 'dusk'", "town.gpkg:dusk")
        self.check_homes('town.gpkg:the "night"')
        self.refused("GDAL", self.write("cut.gpkg", Path("town.gpkg").read_bytes()[:5000]))

    def test_only_gis_files_need_gdal(self):
        self.write("homes.csv", "lon,lat\n0,51.5\n")
        self.write("area.geojson", geojson(({}, box(-1, 51, 1, 52))))
        with (mock.patch.object(Checkout, "gdal", Installation.gdal),
              mock.patch.dict(os.environ, PATH="/nonexistent")):
            self.assertEqual(len(self.case("homes.csv", "--inside", "area.geojson").regions), 1)
            self.refused("^this needs GDAL's ogrinfo; install gdal-bin", "homes.geojson")

    def test_a_geopackage_is_in_the_demands_system(self):
        """The homes are 139 m apart on the ground, and 223 units in Web Mercator."""
        self.convert("homes.gpkg", "homes.geojson", "-t_srs", "EPSG:3857")
        self.write("west.geojson", geojson(({}, box(-1, 51, 0, 52))))
        done = self.answer("homes.gpkg", "-m", "1", "--radius", "75m", "--gpkg", "out.gpkg",
                           "--inside", self.convert("west.shp", "west.geojson", "-t_srs",
                                                    "EPSG:27700"), "--geojson", "out.geojson")
        self.assertIn("Covered: 8.5 of 15.5", done.output)
        with closing(sqlite3.connect("out.gpkg")) as package:
            self.assertEqual(dict(package.execute("SELECT table_name, srs_id FROM gpkg_contents")),
                             dict.fromkeys(["sites", "shapes", "demands", "assignments"], 3857))
            self.assertEqual(package.execute("SELECT demand, served FROM demands").fetchall(),
                             [("Möhle", 6), (AWKWARD_NAME, 2.5), ("007", 0)])
        (site,), lines = self.layer("out.gpkg", "sites"), self.layer("out.gpkg", "assignments")
        center = numbers(site["WKT"])
        self.assertAlmostEqual(center[0], 6378137 * math.radians(-0.129), 1)
        self.assertAlmostEqual(float(site["x"]), center[0], 3)
        for line, (_, lon, _, _) in zip(lines, HOMES[:2], strict=True):
            self.assertAlmostEqual(numbers(line["WKT"])[0], 6378137 * math.radians(lon), 3)
            self.assertEqual(numbers(line["WKT"])[-2:], center)
        (feature,) = json.loads(Path("out.geojson").read_text())["features"]
        self.assertAlmostEqual(feature["geometry"]["coordinates"][0], -0.129, 6)

    def test_boxes_stay_in_the_projection(self):
        self.convert("homes.gpkg", "homes.geojson", "-t_srs", "EPSG:27700")
        done = self.answer("homes.gpkg", "-m", "1", "--box", "140x5", "--gpkg", "out.gpkg")
        self.assertIn("Covered: 8.5 of 15.5", done.output)
        xs = numbers(self.layer("out.gpkg", "shapes")[0]["WKT"])[::2]
        self.assertAlmostEqual(max(xs) - min(xs), 140, 5)

    def test_a_region_in_degrees_follows_the_points_into_a_projection(self):
        self.write("homes.csv", "lon,lat\n-0.13,51.51\n")
        self.write("west.geojson", geojson(({}, box(-1, 51, 0, 52))))
        case = self.case("homes.csv", "--box", "9", "--crs", "27700", "--inside", "west.geojson")
        xs = [x for x, _ in case.regions["inside"][0][0]]
        self.assertTrue(400_000 < min(xs) < case.demands.places.x[0] < max(xs))

    def test_a_layers_own_key_can_be_the_id(self):
        self.write("blocks.geojson", geojson(({"code": 70, "pop": 5}, box(0, 50, 1, 51)),
                                             ({"code": 81, "pop": 9}, box(1, 50, 2, 51))))
        self.convert("blocks.gpkg", "blocks.geojson", "-lco", "FID=code")
        done = self.answer(self.write("minutes.csv", "id,P\n81,3\n70,20\n"), "--within", "5",
                           "--demands", "blocks.gpkg", "--sites",
                           self.write("sites.csv", "site,lon,lat\nP,1.5,50.2\n"))
        self.assertIn("Covered: 9 of 14", done.output)
        self.assertIn("1 site serves 64.3%", Path("maxcov-demo.svg").read_text())

    def test_shapes_at_the_antimeridian_and_a_pole(self):
        self.write("far.csv", "lon,lat,weight\n179.9,0,5\n-179.9,0,5\n0,89.9,1\n180,89.9,1\n")
        self.answer("far.csv", "-m", "2", "--radius", "20km", "--gpkg", "out.gpkg")
        seam, pole = (numbers(row["WKT"]) for row in self.layer("out.gpkg", "shapes"))
        self.assertGreater(min(map(abs, seam[::2])), 179)
        self.assertEqual((min(seam[::2]), max(seam[::2]), max(pole[1::2])), (-180, 180, 90))

    def test_planar_points_and_degrees_do_not_mix(self):
        self.write("grid.csv", "x,y\n530000,180000\n")
        self.write("shops.csv", "lon,lat\n0,51.5\n")
        self.refused("the points are planar; name .* --crs", "grid.csv", "--existing", "shops.csv")
        self.refused("not in longitude and latitude", "shops.csv", "--candidates", "grid.csv")
        self.refused("--crs EPSG:1: GDAL", "grid.csv", "--crs", "EPSG:1")


if __name__ == "__main__":
    unittest.main()
