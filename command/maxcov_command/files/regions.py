"""Reads a region's polygons.

GeoJSON and WKT are parsed here, so that a region in either needs no GDAL. Other formats come from
GDAL as WKT.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..messages import Refusal
from .inputs import is_json
from .places import read_areas
from .sheet import Sheet

Ring = list[tuple[float, float]]
Polygon = list[Ring]

ONLY_POLYGONS = "a region is made of polygons, but this has a {}"
WKT_START = re.compile(r"(?i)((?:MULTI)?POLYGON)\s*[ZM]*\s*(?=\()|\(\s*\(\s*[-+.\d]")
OTHER_WKT = r"(?i)(POINT|(?:LINE|CIRCULAR)STRING|CURVE\w*|SURFACE|TRIANGLE) *[ZM]* *\( *[-(\d]"
JSON_CRS = r'"crs"\s*:\s*\{[^}]*?EPSG:(?:[\d.]*:)?(\d+)"'
WKT_CRS = r"(?i)SRID=([1-9]\d*);"


class Region(NamedTuple):
    polygons: list[Polygon]
    crs: str | None


def _ring(positions: object) -> Ring:
    if not isinstance(positions, list) or not all(
            isinstance(position, list) and len(position) >= 2
            and all(type(number) is float and math.isfinite(number) for number in position[:2])
            for position in positions):
        raise Refusal("a ring is not a list of positions, each of two finite numbers")
    ring = [(position[0], position[1]) for position in positions]
    if len(set(ring)) < 3:
        raise Refusal("a ring has fewer than three corners")
    return ring + ring[:1] * (ring[0] != ring[-1])


def _members(value: dict[str, object], name: str) -> list[object]:
    if not isinstance(members := value.get(name), list):
        raise Refusal(f"a {value.get('type')} has no list of {name}")
    return members


def _polygons(value: object) -> Iterator[Polygon]:
    if value is None:  # a feature with no place
        return
    if not isinstance(value, dict):
        raise Refusal("this is JSON, but not GeoJSON")
    kind = str(value.get("type")).casefold()
    if kind == "feature":
        yield from _polygons(value.get("geometry"))
    elif kind in ("featurecollection", "geometrycollection"):
        for member in _members(value, "features" if kind[0] == "f" else "geometries"):
            yield from _polygons(member)
    elif kind == "multipolygon":
        for rings in _members(value, "coordinates"):
            yield from _polygons({"type": "Polygon", "coordinates": rings})
    elif kind != "polygon":
        raise Refusal(ONLY_POLYGONS.format(value.get("type", "value with no type")))
    elif polygon := [_ring(ring) for ring in _members(value, "coordinates")]:
        yield polygon


def _json_values(text: str) -> Iterator[object]:
    """One value, a list of them, or one on each line."""
    decoder, gap, at = json.JSONDecoder(parse_int=float), re.compile(r"[\s\x1e]*"), 0
    while (found := gap.match(text, at)) and found.end() < len(text):
        try:
            value, at = decoder.raw_decode(text, found.end())
        except json.JSONDecodeError as error:
            raise Refusal(f"line {error.lineno} is not valid JSON: {error.msg}") from error
        yield from value if isinstance(value, list) else [value]


def _wkt_values(text: str) -> Iterator[object]:
    """Each polygon as GeoJSON. What stands between them is passed over, so it may be CSV."""
    if other := re.search(OTHER_WKT, text):
        raise Refusal(ONLY_POLYGONS.format(other[1].upper()))
    at = 0
    while start := WKT_START.search(text, at):
        if not start[1]:
            line = text.count("\n", 0, start.start()) + 1
            raise Refusal(f"line {line} has a ring with no POLYGON before it")
        depth, parts = 0, []
        for token in re.compile(r"[(),]|[^(),]+").finditer(text, start.end()):
            at = token.end()
            depth += (token[0] == "(") - (token[0] == ")")
            try:
                parts.append({"(": "[", ")": "]", ",": ","}.get(token[0]) or (
                    json.dumps(list(map(float, token[0].split()))) if token[0].strip() else ""))
            except ValueError:
                raise Refusal(f"{token[0].strip()[:40]!r} is not a position") from None
            if depth == 0:
                break
        try:
            yield {"type": start[1], "coordinates": json.loads("".join(parts))}
        except json.JSONDecodeError:
            raise Refusal(f"a {start[1]} lacks a bracket or a comma") from None


def parse_polygons(text: str, as_json: bool = False) -> list[Polygon]:
    """The rings are closed, and each polygon's first is its shell."""
    try:
        polygons = [polygon for value in (_json_values if as_json else _wkt_values)(text)
                    for polygon in _polygons(value)]
    except RecursionError:
        raise Refusal("it is nested too deeply") from None
    if not polygons:
        raise Refusal("there is no polygon in it, as GeoJSON or as WKT")
    return polygons


def reads_json(text: str) -> bool:
    """Esri's JSON and TopoJSON are left to GDAL."""
    return not re.search(r'"(rings|arcs)"\s*:', text)


def read_region(sheet: Sheet) -> Region:
    if sheet.spatial or not sheet.first:  # a layer or a query
        areas, crs = read_areas(sheet)
        return Region(parse_polygons("\n".join(areas)), crs)
    as_json = is_json(sheet)
    sheet.text.seek(0)
    text = sheet.text.read()
    code = re.search(JSON_CRS if as_json else WKT_CRS, text)
    return Region(parse_polygons(text, as_json), f"EPSG:{code[1]}" if code else None)


def in_degrees(polygons: list[Polygon]) -> bool:
    """Longitudes may run on for one more turn either way, as they do on a web map."""
    return all(abs(x) <= 540 and abs(round(y, 6)) <= 90
               for polygon in polygons for ring in polygon for x, y in ring)


def long_way_round(polygons: list[Polygon]) -> tuple[float, float] | None:
    """The longitudes of an edge that may have been meant to cross the antimeridian."""
    return next(((x0, x1) for polygon in polygons for ring in polygon
                 for (x0, y0), (x1, y1) in zip(ring, ring[1:])
                 if 180 < round(abs(x1 - x0), 6) < 360 and min(abs(y0), abs(y1)) < 90), None)


def to_wkt(polygon: Polygon) -> str:
    return "POLYGON({})".format(
        ",".join("({})".format(",".join(f"{x!r} {y!r}" for x, y in ring)) for ring in polygon))
