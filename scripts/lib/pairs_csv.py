"""Which site serves which demand, from the columns of a CSV file."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from csv_table import MISSING, CsvError, Schema, Table
from points_csv import WEIGHTS

SCHEMA = Schema(
    {"site": ("site", "facility", "store", "clinic", "depot"),
     "demand": ("demand", "customer", "client", "block", "tract", "zone")},
    {"weight": WEIGHTS, "cost": ("cost", "price"),
     "distance": ("distance", "minutes", "time", "travel time", "duration", "metres", "meters")},
    ("site", "demand"), keeps_gaps=True)

# R and Python write these for "no value", but they are also names: NA is Namibia.
NAME_OR_MISSING = {"na", "none"}
NO_SITE = MISSING - NAME_OR_MISSING


class Pair(NamedTuple):
    site: str | None  # None if the row only says that the demand is there
    demand: str
    weight: float


@dataclass(frozen=True)
class Matrix:
    """All that a question needs, under the user's own ids, whatever form the file had."""

    pairs: list[Pair]
    costs: dict[str, float | None]  # of each site that serves a demand; None if no row gives it
    notes: list[str]  # what was assumed or left out, for the user to see


def _site_names(table: Table, notes: list[str]) -> set[str]:
    """NA is taken for no site where an outer join could have written it.

    That is where its rows have no distance or cost, and its demands no other site.
    """
    names = {texts["site"] for texts, _ in table.rows if texts["site"].casefold() not in NO_SITE}
    for name in sorted(name for name in names if name.casefold() in NAME_OR_MISSING):
        others = {texts["demand"] for texts, _ in table.rows if texts["site"] != name}
        if not any(texts["demand"] in others or numbers.keys() - {"weight"}
                   for texts, numbers in table.rows if texts["site"] == name):
            names.remove(name)
            notes.append(f"site {name!r} is taken for no site; if it is one, rename it")
    return names


def _values(table: Table, owner: str, role: str) -> dict[str, set[float]]:
    """The weights that each demand has in its rows, or the costs that each site has."""
    values: dict[str, set[float]] = defaultdict(set)
    for texts, numbers in table.rows:
        if role in numbers or role not in table.headings:
            values[texts[owner]].add(numbers.get(role, 1.0))
    return values


def _costs(table: Table, sites: set[str]) -> dict[str, float | None]:
    costs = _values(table, "site", "cost")
    for site in sorted(sites):
        if len(costs[site]) > 1:
            heading = table.headings["cost"]
            raise CsvError(f"site {site!r} has more than one cost: {min(costs[site]):.15g} and "
                           f"{max(costs[site]):.15g}. If {heading!r} is not what a site costs, "
                           "leave it out with --column cost=")
    return {site: next(iter(costs[site]), None) for site in sites}


def matrix_of(table: Table, within: float | None) -> Matrix:
    """A site does not serve a demand that is farther than `within`, or has no distance.

    The demand still counts in the total. A weight or a cost need be in only one of its rows.
    """
    if ("distance" in table.headings) != (within is not None):
        raise CsvError("--within needs a column of distances; choose one with --column "
                       "distance=HEADING" if within is not None else
                       f"say with --within how much {table.headings['distance']!r} is near enough")
    notes: list[str] = []
    sites, weights = _site_names(table, notes), _values(table, "demand", "weight")
    pairs, weightless, routeless = [], [], []
    for line, (texts, numbers) in zip(table.lines, table.rows):
        site, demand = texts["site"], texts["demand"]
        if not demand and numbers.keys() - {"cost"}:
            raise CsvError(f"line {line}: a row of site {site!r} has no demand")
        if not demand:  # a site that serves nothing
            continue
        if not weights[demand]:
            weightless.append(demand)
            continue
        if site in sites and within is not None and "distance" not in numbers:
            routeless.append(line)
        serves = site in sites and (within is None or numbers.get("distance", math.inf) <= within)
        if serves and "weight" not in numbers and len(weights[demand]) > 1:
            raise CsvError(f"line {line} has no weight, and the other rows of demand {demand!r} "
                           "differ in theirs")
        weight = numbers["weight"] if "weight" in numbers else max(weights[demand])
        pairs.append(Pair(site if serves else None, demand, weight))
    if weightless:
        notes.append(f"demands left out for a missing weight: {len(set(weightless))}, "
                     f"such as {weightless[0]!r}")
    if routeless:
        notes.append(f"rows with no distance are taken as out of reach: {len(routeless)}, "
                     f"the first on line {routeless[0]}")
    return Matrix(pairs, _costs(table, {pair.site for pair in pairs if pair.site}), notes)
