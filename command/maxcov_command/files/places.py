"""Reads points or areas, with their names and amounts."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import compress

from ..messages import Refusal
from .gdal import WGS84
from .geometry import EMPTY, looks_like_geometry, parse_geometry
from .headings import Header, Schema, explain_no_header, find_header, header_by_shape, match, words
from .numbers import COORDINATES, is_missing
from .sheet import Sheet
from .table import Table, read_table

Roles = Mapping[str, tuple[str, ...]]

WEIGHTS = ("weight", "population", "pop", "demand", "count", "value")
OTHER_WEIGHTS = {"weight": (r"(tot|total )?(pop|population) ?(\d{2,4}|est)?",
                            "people|persons|residents|inhabitants")}
NAMES = ("name", "label", "city", "place", "stop name")
DEMAND_ROLES = {"weight": WEIGHTS, "name": NAMES}

SITE_HEADINGS = ("site", "facility", "store", "clinic", "depot")
SITE_NAMES = (*NAMES, "shop", *SITE_HEADINGS, "candidate", "lot", "hospital", "school", "station")
IDS = ("id", "geoid", "code", "fid", "objectid", "oid", "gid", "uid", "index", "key")

LOCATIONS: list[Roles] = [
    {"lon": ("lon", "longitude", "lng", "long"), "lat": ("lat", "latitude")},
    {"x": ("x", "easting"), "y": ("y", "northing")}]
GEOMETRY: Roles = {"geometry": ()}


@dataclass
class Places:
    """A row with no place has NaN for x and y."""

    x: array[float]  # for an area, of a corner
    y: array[float]
    areas: list[str] | None  # as WKT, and "" for a point; None if all are points
    crs: str | None
    headed_in_degrees: bool = False

    def known(self) -> Iterable[tuple[float, float]]:
        return ((x, y) for x, y in zip(self.x, self.y) if x == x and y == y)

    def wkt(self, row: int) -> str:
        x, y = self.x[row], self.y[row]
        return (self.areas and self.areas[row]) or (
            f"POINT({x!r} {y!r})" if x == x and y == y else "")

    def take(self, rows: list[int]) -> Places:
        """A row of -1 has no place."""
        x, y = (array("d", (column[i] if i >= 0 else math.nan for i in rows))
                for column in (self.x, self.y))
        return Places(x, y, self.areas and [self.areas[i] if i >= 0 else "" for i in rows],
                      self.crs, self.headed_in_degrees)


def fit_degrees(places: Iterable[tuple[float, float]]) -> bool:
    return all(-180.000001 < x < 360.000001 and abs(y) < 90.000001 for x, y in places)


def schemas(optional: Roles, last_resorts: Roles) -> list[Schema]:
    return [Schema(needed, optional, last_resorts) for needed in (*LOCATIONS, GEOMETRY)]


def match_places(sheet: Sheet, header: Header, optional: Roles, last_resorts: Roles) -> bool:
    """Adds the roles of a place to a header. A column of geometry is known by its cells."""
    *by_heading, by_cells = schemas(optional, last_resorts)
    if not sheet.spatial or sheet.columns.keys() & set(COORDINATES):
        if any(match(sheet, header, schema) for schema in by_heading):
            return True
    if "geometry" not in sheet.columns:
        found = [0] if sheet.spatial else [
            i for i in header.free() if any(map(looks_like_geometry, header.column(i)))]
        if len(found) > 1:
            raise Refusal(f"{header.cells[found[0]]!r} and {header.cells[found[1]]!r} could each "
                          f"be the place; choose with {sheet.flag} geometry=HEADING")
        if not found or not sheet.columns.keys() <= {*header.places, *optional}:
            return False
        header.places["geometry"] = found[0]
    return match(sheet, header, by_cells)


def find_places(sheet: Sheet, optional: Roles, last_resorts: Roles) -> Header | None:
    if not sheet.spatial and (header := find_header(sheet, schemas(optional, last_resorts))):
        return header
    notes, header = list(sheet.notes), header_by_shape(sheet)
    if not any(map(looks_like_geometry, header.cells)) and match_places(
            sheet, header, optional, last_resorts):
        return header
    sheet.notes[:] = notes
    return None


def add_any_name(sheet: Sheet, header: Header, or_id: bool) -> None:
    """Where no heading says "name", takes the first column of distinct words, or else of ids."""
    if "name" in header.places or "name" in sheet.columns:
        return
    distinct = [i for i in header.free() if len(set(header.column(i))) == len(header.sample)
                and not any(map(looks_like_geometry, header.column(i)))]
    ids = [i for i in distinct if words(header.cells[i]).rpartition(" ")[2] in IDS]
    for place in ([i for i in distinct if not header.holds_numbers(i)] + ids * or_id)[:1]:
        header.places["name"] = place


def _from_geometries(table: Table) -> Places:
    column, parsed = table.texts["geometry"], []
    for code, text in enumerate(column.values):
        try:
            parsed.append(EMPTY if is_missing(text[:20]) else parse_geometry(text))
        except ValueError as error:
            raise Refusal(f"{table.at(column.codes.index(code))}: {text[:30]!r} {error}") from None
    if len(srids := {one.srid for one in parsed if one is not EMPTY}) > 1:
        raise Refusal(f"it mixes the SRIDs {min(srids)} and {max(srids)}; use ST_Transform")
    rows = list(map(parsed.__getitem__, column.codes))
    places = Places(array("d", (one.x for one in rows)), array("d", (one.y for one in rows)),
                    [one.area for one in rows] if any(one.area for one in parsed) else None,
                    f"EPSG:{max(srids)}" if any(srids) else table.sheet.crs)
    if places.crs == WGS84 and not fit_degrees(
            (math.remainder(x, 360) if abs(x) <= 540 else x, y) for x, y in places.known()):
        table.sheet.notes.append("it should be in longitude and latitude, but is not")
        places.crs = None
    return places


def places_of(table: Table) -> Places | None:
    if "geometry" in table.texts:
        return _from_geometries(table)
    if "lon" in table.numbers:
        return Places(table.numbers["lon"], table.numbers["lat"], None, WGS84, True)
    if "x" in table.numbers:
        return Places(table.numbers["x"], table.numbers["y"], None, None)
    return None


def read_places(sheet: Sheet, header: Header) -> tuple[Table, Places]:
    """Rows that lack their place or their weight are left out and counted."""
    table = read_table(sheet, header)
    places = places_of(table)
    assert places
    weights = table.numbers.get("weight", places.x)
    whole = [x == x and y == y and w == w for x, y, w in zip(places.x, places.y, weights)]
    if all(whole):
        return table, places
    what = "a place" + " and a weight" * ("weight" in table.numbers)
    if not any(whole):
        raise Refusal(f"no row below the header has {what}")
    sheet.notes.append(f"rows left out for a missing number or place: {whole.count(False)}, "
                       f"the first on {table.at(whole.index(False))}")
    table.lines = array("i", compress(table.lines, whole))
    for column in table.texts.values():
        column.codes = array("i", compress(column.codes, whole))
    table.numbers = {role: array("d", compress(column, whole))
                     for role, column in table.numbers.items()}
    return table, places.take(list(compress(range(len(whole)), whole)))


def read_located(sheet: Sheet, optional: Roles, last_resorts: Roles) -> tuple[Table, Places]:
    if not (header := find_places(sheet, optional, last_resorts)):
        raise Refusal(explain_no_header(sheet, schemas(optional, last_resorts)))
    if optional:
        add_any_name(sheet, header, or_id=True)
    return read_places(sheet, header)


def read_areas(sheet: Sheet) -> tuple[list[str], str | None]:
    """Returns WKT, and its coordinate system."""
    table, places = read_located(sheet, {}, {})
    if not places.areas or not all(places.areas):
        row = places.areas.index("") if places.areas else 0
        raise Refusal(f"a region is made of polygons, but {table.at(row)} has a point")
    return places.areas, places.crs
