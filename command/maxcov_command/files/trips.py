"""Reads travel times or distances: a list of trips, or a matrix with a row for each demand."""

from __future__ import annotations

import re
from array import array
from collections import Counter
from dataclasses import dataclass, field

from ..messages import Refusal
from .headings import Header, Schema, could_head, find_header, header_by_shape, match, stem, words
from .numbers import is_missing
from .places import IDS, LOCATIONS, NAMES, OTHER_WEIGHTS, SITE_HEADINGS, WEIGHTS
from .sheet import Sheet
from .table import TOTALS, Table, Texts, read_table

DEMAND_HEADINGS = ("demand", "customer", "client", "block", "tract", "zone")
DISTANCES = ("distance", "minutes", "time", "travel time", "duration", "metres", "meters")
COSTS = ("cost", "price")

# The two ends as ArcGIS, QGIS, OSRM, r5 and pgRouting name them. Either may be the site.
ORIGINS = ("origin", "from", "source", "input", "start", "src", "orig", "start vid", "in fid",
           "input fid")
DESTINATIONS = ("destination", "to", "target", "end", "dst", "dest", "end vid", "near fid",
                "incident")
OTHER_DISTANCES = (r"travel time p0?50", r"travel time p\d+",
                   r"(.* )?(\w*time|minutes|mins?|seconds|duration|hours)( .*)?",
                   r"(total|agg) cost", r"(total |near )?(dist( \w+)?|km|kilomet(er|re)s|miles)",
                   r"(total )?(length|cost|impedance)")


@dataclass
class End:
    """The sites or the demands of a file."""

    ids: Texts
    heading: str
    aliases: list[list[str]] = field(default_factory=list)  # other ids, in the order of ids.values


@dataclass
class Trips:
    table: Table
    site: End
    demand: End
    lines: array[int]
    numbers: dict[str, array[float]]  # any of distance, weight, cost and capacity, for each trip
    reversible: bool  # the headings do not say which end is the site
    is_matrix: bool = False

    def at(self, row: int) -> str:
        return self.table.sheet.at(self.lines[row])


def _list_schemas(sheet: Sheet, wants_distance: bool) -> list[Schema]:
    optional = {"weight": WEIGHTS, "cost": COSTS, "distance": DISTANCES, "capacity": ()}
    plain = Schema({"site": SITE_HEADINGS, "demand": DEMAND_HEADINGS}, optional,
                   {"distance": OTHER_DISTANCES[:-1]} if wants_distance else {})
    routed = Schema({"site": ORIGINS, "demand": DESTINATIONS}, {**optional, "cost": ()},
                    {"distance": OTHER_DISTANCES, **OTHER_WEIGHTS})
    named = " ".join(sheet.columns.get(role, "") for role in ("site", "demand")).strip()
    other_end = (DESTINATIONS if could_head(named, "site", ORIGINS) else
                 ORIGINS if could_head(named, "site", DESTINATIONS) else ORIGINS + DESTINATIONS)
    mixed = [routed._replace(needed={**plain.needed, role: other_end}) for role in plain.needed]
    return [plain, *[routed] * (not named), *mixed]


def list_schemas(sheet: Sheet) -> list[Schema]:
    return _list_schemas(sheet, False)[:1]


def find_list(sheet: Sheet, wants_distance: bool) -> Header | None:
    return find_header(sheet, _list_schemas(sheet, wants_distance))


def _alias(ids: Texts, other: Texts) -> list[str] | None:
    """The other column's text for each id, if the two go one to one."""
    pairs = set(zip(ids.codes, other.codes))
    if not len(pairs) == len(ids.values) == len(other.values) or "" in other.values:
        return None
    return [other.values[code] for _, code in sorted(pairs)]


def read_list(sheet: Sheet, header: Header) -> Trips:
    for role in ("site", "demand"):  # such as OriginName beside OriginID
        for i in header.free():
            if role not in sheet.columns and words(header.cells[i]).endswith(" name") and (
                    stem(header.cells[i]) == stem(header.heading(role))):
                header.places[f"text:{role}"] = i
    for role, names in (("distance", (*DISTANCES, "total distance")), ("capacity", ("capacity",))):
        for i in header.free():
            if role not in sheet.columns and could_head(header.cells[i], role, names):
                sheet.notes.append(f"{header.cells[i]!r} is not used; take it with "
                                   f"{sheet.flag} {role}={header.cells[i]}")
    table = read_table(sheet, header)
    site, demand = (End(table.texts[role], header.heading(role)) for role in ("site", "demand"))
    for role, end in (("text:site", site), ("text:demand", demand)):
        if role in table.texts and (alias := _alias(end.ids, table.texts[role])):
            end.aliases.append(alias)
    reversible = header.schema is not None and header.schema.needed == {"site": ORIGINS,
                                                                        "demand": DESTINATIONS}
    return Trips(table, site, demand, table.lines, table.numbers, reversible)


def _describes_rows(header: Header, place: int) -> bool:
    """Whether a matrix's column says something about its row, and is not a site."""
    heading = words(header.cells[place])
    return (not heading or heading.startswith("unnamed:") or heading in (*IDS, *NAMES, *TOTALS)
            or heading.endswith(" id") or not header.holds_numbers(place)
            or any(heading in names for names in LOCATIONS[0].values()))


def find_matrix(sheet: Sheet) -> Header | None:
    """Every column of numbers is a site, but for the rows' ids and weights."""
    header = header_by_shape(sheet)
    if not header.sample or not match(
            sheet, header, Schema({}, {"demand": (), "weight": WEIGHTS[:3]}, OTHER_WEIGHTS)):
        return None
    about_rows = [i for i in header.free() if _describes_rows(header, i)]
    worded = [i for i in about_rows if not header.holds_numbers(i)]
    if 0 in header.free() and 0 not in about_rows and worded[:1] in ([], [1]):
        about_rows.insert(0, 0)  # numbers as ids, with any names beside them
    sites = [i for i in header.free() if i not in about_rows]
    if not sites or any(could_head(header.cells[i], "distance", DISTANCES) for i in sites):
        return None
    filled = [i for i in about_rows if not all(map(is_missing, header.column(i)))]
    if len(sites) == 1 and len(filled) > 1:  # two ids and a number are a list of trips
        return None
    distinct = [i for i in filled if len(set(header.column(i))) == len(header.sample)]
    ids = sorted(distinct or filled[:1], key=lambda i: (header.holds_numbers(i),
                                                        not header.cells[i]))
    if "demand" not in header.places:
        if not ids:
            return None
        header.places["demand"] = ids.pop(0)
    if "demand" not in sheet.columns:
        header.places |= {f"text:{i}": i for i in ids}
    for i in filled:
        if header.cells[i] and i not in header.places.values():
            sheet.notes.append(f"{header.cells[i]!r} is not taken for a site")
    header.places |= {f"distance:{i}": i for i in sites}
    return header


def _check_matrix(table: Table, sites: list[str]) -> None:
    rows, flag = table.texts["demand"], table.sheet.flag
    if len(rows.values) < len(rows.codes):
        code = Counter(rows.codes).most_common(1)[0][0]
        raise Refusal(f"a matrix has one row for each demand, but {rows.values[code]!r} has "
                      f"several. If this is a list of trips, name its columns with {flag} "
                      f"site=HEADING {flag} demand=HEADING {flag} distance=HEADING")
    name, count = Counter(sites).most_common(1)[0]
    if count > 1:
        raise Refusal(f"{count} columns are headed {name!r}")
    corner = table.header.heading("demand")
    if "demand" not in table.sheet.columns and re.fullmatch(r"[0-9.,]+", corner):
        raise Refusal(f"the matrix begins with the number {corner}; it needs a first row with "
                      "the sites' ids, and a first column with the demands'")


def read_matrix(sheet: Sheet, header: Header) -> Trips:
    table = read_table(sheet, header)
    roles = [role for role in table.numbers if role.startswith("distance:")]
    names, rows = [header.heading(role) for role in roles], table.texts["demand"]
    _check_matrix(table, names)
    site_codes, numbers = array("i"), {"distance": array("d")}
    for code, role in enumerate(roles):
        site_codes += array("i", [code]) * len(rows.codes)
        numbers["distance"] += table.numbers.pop(role)
    if "weight" in table.numbers:
        numbers["weight"] = table.numbers["weight"] * len(roles)
    aliases = [_alias(rows, other) for role, other in table.texts.items() if role != "demand"]
    return Trips(table, End(Texts(names, site_codes), "the columns"),
                 End(Texts(rows.values, rows.codes * len(roles)), "the rows",
                     list(filter(None, aliases))),
                 table.lines * len(roles), numbers, "weight" not in numbers, is_matrix=True)
