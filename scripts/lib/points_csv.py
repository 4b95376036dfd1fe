"""Read weighted points from a CSV file."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from csv_table import CsvError, Schema, Table, read_table

__all__ = ["CsvError", "Point", "PointTable", "SCHEMAS", "SITE_SCHEMAS", "fit_degrees", "points_of",
           "read_points"]

WEIGHTS = ("weight", "population", "pop", "demand", "count", "value")
OPTIONAL = {"weight": WEIGHTS, "name": ("name", "label", "city", "place", "stop name")}
SCHEMAS = [
    Schema({"lon": ("lon", "longitude", "lng", "long"), "lat": ("lat", "latitude")}, OPTIONAL,
           ("name",)),
    Schema({"x": ("x", "easting"), "y": ("y", "northing")}, OPTIONAL, ("name",)),
]


# Sites have no weight, so a column that looks like one may have gaps, or text.
SITE_SCHEMAS = [schema._replace(optional={"name": (*OPTIONAL["name"], "shop", "store", "site")})
                for schema in SCHEMAS]


class Point(NamedTuple):
    name: str
    x: float
    y: float
    weight: float


@dataclass(frozen=True)
class PointTable:
    geographic: bool  # x is longitude and y is latitude, in degrees
    points: list[Point]
    notes: list[str]  # what was assumed or left out, for the user to see


def fit_degrees(places: Iterable[tuple[float, float]]) -> bool:
    return all(-180 <= round(x, 6) <= 360 and abs(round(y, 6)) <= 90 for x, y in places)


def points_of(table: Table) -> PointTable:
    x, y = ("lon", "lat") if "lon" in table.headings else ("x", "y")
    notes = table.notes + ["no column is headed weight, so every point counts as 1 (choose one "
                           "with --column weight=HEADING)"] * ("weight" not in table.headings)
    return PointTable(x == "lon", [Point(texts.get("name", ""), numbers[x], numbers[y],
                                         numbers.get("weight", 1.0))
                                   for texts, numbers in table.rows], notes)


def read_points(path: Path, *, encoding: str | None = None, decimal: str | None = None,
                columns: Mapping[str, str] | None = None) -> PointTable:
    """Read a file with columns lon and lat, or x and y, and optionally weight and name."""
    return points_of(read_table(path, SCHEMAS, encoding=encoding, decimal=decimal, columns=columns))
