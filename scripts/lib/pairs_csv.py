"""Which site serves which demand, from the columns of a CSV file."""

from typing import NamedTuple

from csv_table import MISSING, CsvError, Schema, Table
from points_csv import WEIGHTS

SCHEMA = Schema(
    {"site": ("site", "facility", "store", "clinic", "depot"),
     "demand": ("demand", "customer", "client", "block", "tract", "zone")},
    {"weight": WEIGHTS, "cost": ("cost", "price"),
     "distance": ("distance", "minutes", "time", "travel time", "duration", "metres", "meters")},
    ("site", "demand"))


class Pair(NamedTuple):
    site: str | None  # None if the row only says that the demand is there
    demand: str
    weight: float
    cost: float


def pairs_of(table: Table, within: float | None) -> list[Pair]:
    """A site that is farther than `within` does not serve the demand."""
    if ("distance" in table.headings) != (within is not None):
        raise CsvError("--within needs a column of distances; choose one with --column "
                       "distance=HEADING" if within is not None else
                       f"say with --within how much {table.headings['distance']!r} is near enough")
    pairs = []
    for texts, numbers in table.rows:
        if not texts["demand"]:
            raise CsvError(f"a row of site {texts['site']!r} has no demand")
        serves = texts["site"].casefold() not in MISSING - {"na", "none"} and (
            within is None or numbers["distance"] <= within)
        pairs.append(Pair(texts["site"] if serves else None, texts["demand"],
                          numbers.get("weight", 1.0), numbers.get("cost", 1.0)))
    return pairs
