"""Chromium opens the pictures: they parse, their words fit, and their regions are where they are.

Each picture is put in a page whose script measures it, and writes what it finds into the page.
"""

import html
import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from support import ROOT, DatabaseTest

TITLE = "</text></svg><script>document.title = 'ran'</script> &amp; Zürich 東京 " + "WIDE word " * 30

# For each picture: its further arguments, and whether the region fills the middle of the map.
PICTURES = {
    "world": ("title => %s", None),
    "europe": ("extent => ST_MakeEnvelope(-10, 40, 30, 60)", True),
    "narrow": ("width => 300, extent => ST_MakeEnvelope(-130, 10, -60, 60)", True),
    "caspian": ("extent => ST_MakeEnvelope(41, 36, 61, 48)", False),
    "antipodes_of_asia": ("extent => ST_MakeEnvelope(-90, -50, -70, -30)", False),
    "antimeridian": ("extent => ST_MakeEnvelope(140, -50, 200, 0)", False),
    "street": ("extent => ST_MakeEnvelope(9.18, 45.45, 9.2, 45.47)", True),
}

PAGE = """<!doctype html><meta charset="utf-8"><body style="margin: 0"><script>
const parsed = new DOMParser().parseFromString(decodeURIComponent("%s"), "image/svg+xml");
const svg = document.body.appendChild(document.importNode(parsed.documentElement, true));
const page = svg.getBoundingClientRect(), map = svg.querySelector("clipPath + path").getBBox();
const middle = new DOMPoint(map.x + map.width / 2, map.y + map.height / 2);
const all = selector => [...svg.querySelectorAll(selector)];
document.body.dataset.found = JSON.stringify({
    foreign: all("parsererror, script").length, title: svg.querySelector("title").textContent,
    cut: all(":scope > text").filter(text => text.getBoundingClientRect().right > page.right)
                             .map(text => text.textContent),
    land: all(".region path").some(path => path.isPointInFill(middle)),
    inks: [...new Set(all("g > * > title").map(title => getComputedStyle(title).stroke))].length});
</script>"""


class Browser(DatabaseTest):
    extensions = ["maxcov_postgis"]

    def open(self, name, picture):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        escaped = "".join(f"%{byte:02x}" for byte in picture.encode("ascii"))
        (folder / "page.html").write_text(PAGE % escaped)
        shot = Path(os.environ.get("PICTURES", folder)) / f"{name}.png"
        done = subprocess.run(
            [shutil.which("chromium"), "--headless", "--disable-gpu", "--no-first-run",
             "--disable-background-networking", "--disable-component-update", "--disable-sync",
             f"--user-data-dir={folder / 'profile'}", "--window-size=820,1000", "--dump-dom",
             f"--screenshot={shot}", *["--no-sandbox"] * (os.geteuid() == 0),
             (folder / "page.html").as_uri()], capture_output=True, text=True, check=True)
        return json.loads(html.unescape(re.search(r'data-found="(.*?)"', done.stdout)[1]))

    def test_pictures(self):
        self.db.run("CREATE TABLE file (name text, lon float8, lat float8, weight float8)")
        with open(ROOT / "data/natural_earth_cities.csv", encoding="utf-8") as file:
            self.db.cursor.copy_expert("COPY file FROM STDIN CSV HEADER", file)
        self.db.run("""
            CREATE TABLE scene AS
            SELECT points, land,
                   ARRAY(SELECT shape FROM maxcov_evaluate(points, shops, disk)) AS old,
                   ARRAY(SELECT shape FROM maxcov_place(points, 30, 0.05, disk, shops,
                                                        inside => land)) AS new
            FROM (SELECT maxcov_collect(ST_Point(lon, lat)::geography, weight) AS points,
                         '{POINT(9.19 45.46):POINT(-74 40.7)}'::geography[] AS shops,
                         ST_GeomFromGeoJSON(%s)::geography AS land, maxcov_circle(5e5) AS disk
                  FROM file) AS given""", (ROOT / "data/natural_earth_land.geojson").read_text())
        for name, (more, on_land) in PICTURES.items():
            with self.subTest(name):
                found = self.open(name, self.db.value(
                    "SELECT maxcov_svg(points, new, existing => old, region => land, "
                    f"{more}) FROM scene", *[TITLE] * ("title" in more)))
                self.assertEqual((found["foreign"], found["cut"]), (0, []))
                if on_land is None:
                    self.assertEqual((found["title"], found["inks"]), (TITLE, 2))
                else:
                    self.assertEqual(found["land"], on_land)
