"""Opens whatever the user names as an input: a file, a layer of one, or a query."""

from __future__ import annotations

import argparse
import csv
import io
import json
import os
import re
import shutil
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import IO, TypeVar

from ..messages import Refusal, UsageError, about, listed, working
from ..programs import Installation
from . import source
from .gdal import Gdal, Layer
from .sheet import Sheet
from .text import decode

QUERY_PREFIX = "query:"

# How the binary files that GDAL reads begin: zip and xlsx, shp, xls, GeoPackage and FlatGeobuf.
ZIP_SIGNATURE = b"PK\x03\x04"
GDAL_SIGNATURES = (ZIP_SIGNATURE, b"\0\0\x27\x0a", b"\xd0\xcf\x11\xe0", b"SQLite format", b"fgb\3")
GDAL_SUFFIXES = (".dbf", ".kml", ".gml", ".gdb")
FOLDER_SUFFIXES = (".shp", ".gdbtable")
OTHER_SIGNATURES = {b"PAR1": "a Parquet file", b"%PDF": "a PDF document", b"II*\0": "a raster",
                    b"MM\0*": "a raster", b"\x89PNG": "a picture", b"BZh9": "compressed by bzip2",
                    b"\xfd7zXZ": "compressed by xz", b"\x28\xb5\x2f\xfd": "compressed by zstd"}

Result = TypeVar("Result")


def split_layer(location: str) -> tuple[Path, str | None]:
    """FILE:LAYER names a layer or a worksheet, unless a file has that very name."""
    for colon in re.finditer(":", "" if os.path.lexists(location) else location):
        if os.path.exists(location[:colon.start()]):
            return Path(location[:colon.start()]), location[colon.end():]
    return Path(location), None


def name_of(location: str) -> str:
    return "the query" if location.startswith(QUERY_PREFIX) else location


def is_json(sheet: Sheet) -> bool:
    return bool(re.match(r'\x1e?(\{\s*("|$)|\[\s*([{\[]|$))', sheet.beginning()[:100]))


def _osrm_matrix(text: str) -> IO[str]:
    """An answer of OSRM's table service has no ids, so its places are numbered from 0."""
    try:
        answer = json.loads(text)
        rows = answer.get("durations") or answer["distances"]
        matrix = io.StringIO(newline="")
        csv.writer(matrix).writerows([["source", *range(len(rows[0]))],
                                      *([i, *row] for i, row in enumerate(rows))])
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise Refusal(f"this is not a whole answer of OSRM's table service: {error}") from error
    return matrix


class Inputs(ExitStack):
    """Whatever it opens is closed with it."""

    def __init__(self, options: argparse.Namespace, installation: Installation) -> None:
        super().__init__()
        self.options, self.installation, self.gdal = options, installation, Gdal(installation)

    def read(self, location: str, flag: str, reader: Callable[[Sheet], Result],
             reads_json: Callable[[str], bool] = lambda text: False) -> Result:
        """Of several layers, takes the one that the reader accepts.

        `flag` is the option that names the columns. JSON goes through GDAL, unless `reads_json`.
        """
        columns = dict(getattr(self.options, flag.lstrip("-").replace("-", "_"), []))
        results, refusals = {}, []
        with about(name_of(location)), working(f"Reading {name_of(location)}"):
            for layer, sheet in self._sheets(location, reads_json):
                try:
                    results[layer] = reader(replace(sheet, flag=flag, columns=columns,
                                                    mark=self.options.decimal or sheet.mark))
                except Refusal as refusal:
                    if type(refusal) is not Refusal:
                        raise
                    refusals.append((layer, refusal))
            if len(results) > 1:
                raise Refusal(f"it has the layers {listed(list(results))}; choose one, as in "
                              f"{location}:{next(iter(results))}")
            if not results:
                raise Refusal(str(refusals[0][1]) if len(refusals) == 1 else "; ".join(
                    f"in {layer!r}, {refusal}" for layer, refusal in refusals[:3]))
        return results.popitem()[1]

    def _decoded(self, name: str, content: IO[bytes], encoding: str | None = None) -> Sheet:
        notes: list[str] = []
        with content:
            return Sheet(name, self.enter_context(decode(content, encoding, notes)), notes=notes)

    def _temporary(self, name: str) -> Path:
        return Path(self.enter_context(tempfile.TemporaryDirectory()), name)

    def query(self, query: str) -> Sheet:
        if self.options.source is None:
            raise UsageError("a query needs --source, the server to read from")
        rows = source.fetch(self.installation.psql(), self.options.source, query)
        return replace(self._decoded("the query", rows), mark=".", delimiters=",", word="row",
                       first=0)

    def _sheets(self, location: str,
                reads_json: Callable[[str], bool]) -> Iterator[tuple[str, Sheet]]:
        if location.startswith(QUERY_PREFIX):
            yield "", self.query(location.removeprefix(QUERY_PREFIX))
            return
        path, layer = split_layer(location)
        name = path.name
        try:
            path = path if path.is_dir() else self._unpacked(path)
            if not path.is_dir():
                with path.open("rb") as file:
                    start = file.read(16)
            if path.is_dir() or start.startswith(GDAL_SIGNATURES) or (
                    path.suffix.lower() in GDAL_SUFFIXES):
                yield from self._layers(name, path, layer)
                return
            for signature, kind in OTHER_SIGNATURES.items():
                if start.startswith(signature):
                    raise Refusal(f"this is {kind}; convert it to CSV or GeoPackage")
            sheet = self._decoded(name, path.open("rb"), self.options.encoding)
        except OSError as error:
            raise Refusal(f"cannot be read: {error.strerror or error}") from error
        if is_json(sheet):
            yield from self._json(sheet, layer, reads_json)
        elif layer is not None:
            raise Refusal(f"a text file has no layers, so none called {layer!r}")
        else:
            yield "", sheet

    def _unpacked(self, path: Path) -> Path:
        """A copy of what comes through a pipe, or of the one table in a zip archive."""
        if not path.is_file():
            with path.open("rb") as pipe, (path := self._temporary(path.name)).open("wb") as copy:
                shutil.copyfileobj(pipe, copy)
        with path.open("rb") as file:
            if file.read(len(ZIP_SIGNATURE)) != ZIP_SIGNATURE:
                return path
        try:
            with zipfile.ZipFile(path) as archive:
                names = [name for name in archive.namelist()
                         if not re.search(r"(^|/)(\.|__MACOSX|$)", name)]
                if "[Content_Types].xml" in names or "mimetype" in names:  # a workbook
                    suffix = ".ods" if "mimetype" in names else ".xlsx"
                    (link := self._temporary(f"workbook{suffix}")).symlink_to(path.resolve())
                    return link
                folder = self._temporary("archive")
                files = [Path(archive.extract(name, folder)) for name in names]
        except (zipfile.BadZipFile, RuntimeError, EOFError) as error:
            raise Refusal(f"this workbook or zip archive is damaged: {error}") from error
        folders = {file.parent for file in files if file.suffix.lower() in FOLDER_SUFFIXES}
        if len(found := list(folders or files)) != 1:
            raise Refusal(f"this zip archive holds {listed(names) or 'nothing'}; unpack it")
        return found[0]

    def _json(self, sheet: Sheet, layer: str | None,
              reads_json: Callable[[str], bool]) -> Iterator[tuple[str, Sheet]]:
        sheet.text.seek(0)
        text = sheet.text.read()
        if reads_json(text):
            yield "", sheet
        elif re.search(r'"(durations|distances)"\s*:\s*\[\s*\[', text) and '"Feature' not in text:
            sheet.notes.append("sources and destinations are numbered from 0; OSRM's durations "
                               "are in seconds, and its distances in metres")
            yield "", replace(sheet, text=_osrm_matrix(text), mark=".", word="row", first=0,
                              by_position=True)
        elif not re.search(r'"(type|features)"\s*:', text):
            raise Refusal("this is JSON, but neither GeoJSON nor a table from OSRM")
        else:
            (path := self._temporary("layer.json")).write_text(text, encoding="utf-8")
            for name, found in self._layers(sheet.name, path, layer):
                yield name, replace(found, notes=sheet.notes + found.notes)

    def _layers(self, name: str, path: Path, wanted: str | None) -> Iterator[tuple[str, Sheet]]:
        if path.suffix.lower() == ".shp":
            for suffix in ".shx", ".dbf":
                if not any(path.with_suffix(case).exists() for case in (suffix, suffix.upper())):
                    raise Refusal(f"this shapefile lacks its {path.with_suffix(suffix).name}")
        if path.is_dir() and not any(file.suffix.lower() in FOLDER_SUFFIXES
                                     for file in path.iterdir()):
            raise Refusal("this is a folder, with no shapefile or geodatabase in it")
        dataset = str(path.absolute())
        layers = self.gdal.layers(dataset)
        if not layers:
            raise Refusal("it has no rows")
        chosen = [layer for layer in layers if wanted in (None, layer.name)] or [
            layer for layer in layers if layer.name.casefold() == (wanted or "").casefold()]
        if not chosen:
            raise Refusal(f"it has no layer {wanted!r} with rows, only "
                          f"{listed([layer.name for layer in layers])}")
        for layer in chosen:
            yield layer.name, self._layer(f"{name}:{layer.name}" if len(layers) > 1 else name,
                                          dataset, layer)

    def _layer(self, name: str, dataset: str, layer: Layer) -> Sheet:
        with self.gdal.read(dataset, layer) as content:
            if layer.in_workbook:
                content.readline()  # GDAL's own header: Field1, Field2 and so on
            rest = tempfile.TemporaryFile()
            shutil.copyfileobj(content, rest)
        return replace(self._decoded(name, rest, self.options.encoding), mark=".", delimiters=",",
                       word="row", first=int(layer.in_workbook), spatial=layer.has_places(),
                       crs=layer.crs)
