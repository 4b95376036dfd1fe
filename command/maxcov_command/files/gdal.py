"""Reads, converts and writes GIS files and workbooks, by running GDAL's programs.

Its programs are used and not its bindings, which belong to one Python and are hard to install.
"""

from __future__ import annotations

import csv
import re
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO, NamedTuple

from ..messages import Refusal
from ..programs import Installation

WGS84 = "EPSG:4326"

# Cells are read as typed, and the header is found as in CSV, since it may be below a title.
SETTINGS = [word for setting in (
    "OGR_WKT_PRECISION=17", "OGR_WKT_ROUND=NO", "OGR_GEOJSON_MAX_OBJ_SIZE=0",
    "OGR_CSV_MAX_LINE_SIZE=-1", "OGR_GEOJSON_DATE_AS_STRING=YES",
    *(f"OGR_{driver}_{setting}" for driver in ("XLSX", "XLS", "ODS")
      for setting in ("HEADERS=DISABLE", "FIELD_TYPES=STRING")))
    for word in ("--config", *setting.split("="))]
WORKBOOK_DRIVERS = ("XLSX", "XLS", "ODS")
AS_CSV = ["-f", "CSV", "-lco", "STRING_QUOTING=IF_NEEDED", "-lco", "LINEFORMAT=LF"]

# Before a polygon is converted, its edges are divided so that they keep their course to a few
# centimetres. In degrees, and in metres or feet.
LONGEST_EDGE = {True: "0.01", False: "1000"}


class Layer(NamedTuple):
    name: str
    geometry: str  # such as "Multi Polygon" or "None"
    crs: str | None
    key: str | None  # the column that GDAL keeps apart as the feature's id
    in_workbook: bool

    def has_places(self) -> bool:
        """Lines are not places. A layer of routes is read for its columns."""
        return not re.search("None|Line|Curve$", self.geometry)


def is_geographic(crs: str) -> bool:
    return crs == WGS84 or "PROJCRS[" not in crs


def in_metres(crs: str) -> bool:
    units = re.findall(r'LENGTHUNIT\["[^"]*",([\d.]+)', crs)
    return bool(units) and float(units[-1]) == 1


def crs_name(crs: str) -> str:
    found = re.search(r'(?:PROJ|GEOG)CRS\["([^"]*)', crs)
    return found[1] if found else crs


def _known(wkt: str) -> str | None:
    """GeoPackage has stand-ins for a coordinate system that is not known."""
    if not re.search(r'(PROJ|GEOG)CRS\["(?!Undefined)', wkt):
        return None
    return WGS84 if re.match(r'GEOGCRS\["WGS 84( \(CRS84\))?"', wkt) else wkt


class Gdal:
    def __init__(self, installation: Installation) -> None:
        self.installation = installation

    def _run(self, program: str, arguments: Sequence[str]) -> IO[bytes]:
        """Returns the output. GDAL may report a damaged feature and still succeed; that fails."""
        command = [self.installation.gdal(program), *SETTINGS, *arguments]
        output = tempfile.TemporaryFile()
        done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=output,
                              stderr=subprocess.PIPE, encoding="utf-8", errors="replace")
        error = re.search(r"^ERROR \d+: (.*)", done.stderr, re.M)
        if done.returncode or error:
            output.close()
            raise Refusal(f"GDAL says: {error[1][:300]}" if error else
                          "GDAL cannot open it: it is damaged, or in a format that GDAL lacks")
        output.seek(0)
        return output

    def _text(self, program: str, arguments: Sequence[str]) -> str:
        with self._run(program, arguments) as output:
            return output.read().decode(errors="replace")

    def crs(self, definition: str) -> str:
        """The full form of a coordinate system such as EPSG:27700."""
        definition = f"EPSG:{definition}" if definition.isdigit() else definition
        if definition.upper() == WGS84 or "CRS[" in definition:
            return _known(definition) or WGS84
        if not (found := _known(self._text("gdalsrsinfo", ["-o", "wkt2", definition]).strip())):
            raise Refusal("it is not a coordinate system on the Earth")
        return found

    def layers(self, dataset: str) -> list[Layer]:
        """Those that have rows."""
        opening, *parts = re.split(r"^Layer name: ", self._text(
            "ogrinfo", ["-ro", "-so", "-al", "-nomd", dataset]), flags=re.M)
        workbook = any(f"driver `{driver}'" in opening for driver in WORKBOOK_DRIVERS)

        def find(pattern: str, part: str) -> str:
            found = re.search(pattern, part, re.M)
            return found[1] if found else ""

        return [Layer(part.partition("\n")[0], find(r"^Geometry(?: \(.*\))?: (.*)", part),
                      _known(find(r"^(?:Layer )?SRS WKT.*:\n(.*(?:\n .*)*)", part)),
                      find(r"^FID Column = (.*)", part) or None, workbook)
                for part in parts if find(r"^Feature Count: (.*)", part) != "0"]

    def read(self, dataset: str, layer: Layer) -> IO[bytes]:
        """The layer as CSV. If it has places, they are the first column, as WKT."""
        def quoted(name: str) -> str:
            return '"' + re.sub(r'(["\\])', r"\\\1", name) + '"'

        choice = [layer.name] if not layer.key else [
            "-dialect", "OGRSQL", "-sql",
            f"SELECT FID AS {quoted(layer.key)}, * FROM {quoted(layer.name)}"]
        geometry = (["-lco", "GEOMETRY=AS_WKT", "-dim", "XY", "-nlt", "CONVERT_TO_LINEAR"]
                    if layer.has_places() else ["-nlt", "NONE"])
        return self._run("ogr2ogr", [*AS_CSV, *geometry, "/vsistdout/", dataset, *choice])

    def transform(self, geometries: Iterable[str], source: str, target: str) -> list[str]:
        """From WKT to WKT. An empty text stays empty."""
        with tempfile.TemporaryDirectory() as directory:
            path = Path(directory, "places.csv")
            with path.open("w") as file:
                file.write("WKT,n\n")
                file.writelines(f'"{geometry}",1\n' for geometry in geometries)
            try:
                text = self._text("ogr2ogr", [
                    *AS_CSV, "-lco", "GEOMETRY=AS_WKT", "-oo", "KEEP_GEOM_COLUMNS=NO",
                    "-s_srs", source, "-t_srs", target,
                    "-segmentize", LONGEST_EDGE[is_geographic(source)],
                    *["-wrapdateline"] * (is_geographic(target) and not is_geographic(source)),
                    "/vsistdout/", str(path)])
            except Refusal as refusal:
                if type(refusal) is not Refusal:
                    raise
                raise Refusal(f"its coordinates cannot be converted from {crs_name(source)} to "
                              f"{crs_name(target)}; {refusal}") from refusal
        return [cells[0] for cells in csv.reader(text.splitlines()[1:])]

    def add_layer(self, package: Path, table: Path, geometry: str, source: str | None,
                  target: str | None) -> None:
        """Adds a CSV file with a column WKT to a GeoPackage. A .csvt beside it has the types."""
        systems = (["-s_srs", source, "-t_srs", target] if source and target else
                   ["-a_srs", 'LOCAL_CS["Undefined Cartesian SRS"]'])
        wraps = geometry == "MULTILINESTRING" and target and is_geographic(target)
        self._text("ogr2ogr", [
            "-f", "GPKG", *["-update"] * package.exists(), "-nln", table.stem, "-nlt", geometry,
            "-lco", "GEOMETRY_NAME=geom", "-oo", "KEEP_GEOM_COLUMNS=NO",
            "-oo", "EMPTY_STRING_AS_NULL=YES", *systems,
            *["-wrapdateline", "-datelineoffset", "90"] * bool(wraps), str(package), str(table)])
