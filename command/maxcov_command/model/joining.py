"""Joins the files of --demands, --sites and --existing to a file of travel times."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ..files.places import OTHER_WEIGHTS, Places, Roles, places_of
from ..files.rosters import Roster, match_ids
from ..files.table import Table
from ..files.trips import End, Trips
from ..messages import Refusal, about, listed, note


class Joined(NamedTuple):
    table: Table
    places: Places | None
    rows: dict[str, int]  # by the id in the file of travel times, or else by the roster's own


def _likeness(end: End, roster: Roster | None) -> float:
    return max(map(roster.likeness, [end.ids.values, *end.aliases])) if roster else 0


def _has_one_weight(trips: Trips, end: End) -> bool:
    known: dict[int, float] = {}
    return all(known.setdefault(code, weight) == weight
               for code, weight in zip(end.ids.codes, trips.numbers.get("weight", ()))
               if weight == weight)


def orient(trips: Trips, rosters: Mapping[str, Roster], rows: str | None) -> None:
    """Decides which end is the site where the headings do not, and says so.

    The first of these that tells the ends apart counts: --matrix, the ids in the other files, the
    end that has one weight, and in a list the end with fewer ids.
    """
    def evidence(site: End, demand: End) -> tuple[float, ...]:
        return (_likeness(site, rosters.get("sites")) + _likeness(demand, rosters.get("demands")),
                _likeness(site, rosters.get("existing")) > 0, _has_one_weight(trips, demand),
                0 if trips.is_matrix else -len(site.ids.values))

    if rows == "sites" and not trips.reversible:
        raise Refusal("a matrix with a row for each site cannot have a column of weights")
    if not trips.reversible:
        return
    if rows == "sites" or (not rows and evidence(trips.demand, trips.site)
                           > evidence(trips.site, trips.demand)):
        trips.site, trips.demand = trips.demand, trips.site
        if not trips.is_matrix:
            places = trips.table.header.places
            places["site"], places["demand"] = places["demand"], places["site"]
    if not trips.is_matrix:
        note(f"{trips.site.heading!r} is taken for the site, and {trips.demand.heading!r} for the "
             f"demand; for the other way round, say --column site={trips.demand.heading}")
    elif not rows:
        other = "sites" if trips.site.heading == "the columns" else "demands"
        note(f"{trips.site.heading} are taken for the sites, and {trips.demand.heading} for the "
             f"demands; for the other way round, say --matrix {other}")


def choose_ids(end: End, roster: Roster | None) -> None:
    """Of an end's ids and names, uses those that the roster has, and in a tie the names."""
    choices = [*end.aliases, end.ids.values]
    if end.heading == "the rows":  # a matrix's first choice is already its names
        choices.insert(0, choices.pop())
    if len(choices) > 1:
        end.ids.values = max(choices, key=roster.likeness) if roster else choices[0]


def _rows(roster: Roster, ids: list[str], key: int, whole: bool) -> dict[str, int]:
    keys, role = roster.columns[key], roster.role
    found = {one: row for one, row in zip(ids, match_ids(ids, keys)) if row >= 0}
    taken = set(found.values())
    unlisted = [one for one in ids if one not in found]
    spare = {one: row for row, one in enumerate(keys) if one and row not in taken}
    if whole and not found:
        raise Refusal(f"no column has the {role}s of the travel times, such as {ids[0]!r}")
    if whole and unlisted and spare:
        raise Refusal(f"it lacks {role} {listed(unlisted)}, but has {listed(list(spare))}, which "
                      "the travel times lack; make the ids agree")
    for one, row in found.items():
        if one != keys[row]:
            roster.sheet.notes.append(f"ids are matched loosely, such as {keys[row]!r} with "
                                      f"{one!r}")
            break
    if blank := keys.count(""):
        roster.sheet.notes.append(f"rows left out for a missing id: {blank}")
    return found | spare


def join(roster: Roster, ids: list[str], roles: Roles, things: str, by_position: bool) -> Joined:
    """A roster of existing sites need not be whole, and may repeat one."""
    whole = things != "existing sites"
    with about(roster.sheet.name):
        if by_position and whole:
            if roster.size != len(ids):
                raise Refusal(f"it has {roster.size} rows, but the matrix has {len(ids)} {things}; "
                              "they are matched by their order")
            key, rows = None, {one: int(one) for one in ids}
        else:
            key = roster.key(ids, unique=whole)
            rows = _rows(roster, ids, key, whole)
        table = roster.read(key, roles, OTHER_WEIGHTS if "weight" in roles else {})
        places = places_of(table)
    table.describe(f"{len(table.lines):,} {things}", {})
    return Joined(table, places, rows)
