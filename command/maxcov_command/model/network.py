"""Makes a case of a file of travel times, and the files of demands and sites that go with it."""

from __future__ import annotations

import argparse
import math
import operator
from array import array
from itertools import compress, count, islice

from ..files.inputs import Inputs
from ..files.numbers import LARGEST, MISSING
from ..files.places import WEIGHTS, Places
from ..files.rosters import Roster
from ..files.trips import Trips
from ..messages import Refusal, UsageError, about, listed, note
from .case import Case, Demands, Links, Site
from .checks import check_ids, check_share, note_lookalikes
from .goal import COVERS_A_SHARE, SUMS_TRIPS, asks_allocation, given, goal_of
from .joining import Joined, choose_ids, join, orient
from .sites import check_sites, fill_site, site_roles
from .space import Space, bring, settle

# R and Python write these for "no value", but they are also names: NA is Namibia.
NAME_OR_MISSING = {"na", "none"}
NO_SITE = MISSING - NAME_OR_MISSING


def _check_options(options: argparse.Namespace, trips: Trips) -> None:
    if options.radius or options.template:
        raise UsageError("travel times need no shape; use --within for how far a site serves")
    for flag in given(options, "inside", "outside", "min_distance", "no_overlap", "candidates",
                      "recenter", "cell_size"):
        raise UsageError(f"{flag} is for points, and this is a file of travel times"
                         + "; describe its sites with --sites" * (flag == "--candidates"))
    if options.within and options.within.in_metres:
        raise UsageError("--within is in the units of the travel times; give it as a bare number")
    measures = options.goal in (*SUMS_TRIPS, "center")
    if "distance" not in trips.numbers and (options.within or measures):
        raise Refusal(f"{'--within' if options.within else '--goal'} needs a column of distances; "
                      "choose one with --column distance=HEADING")
    if "distance" in trips.numbers and not options.within and not measures:
        what = "" if trips.is_matrix else f" {trips.table.header.heading('distance')!r}"
        raise Refusal(f"say with --within how much{what} is near enough")


def _site_ids(trips: Trips) -> list[str]:
    """NA is taken for no site where an outer join could have written it.

    That is where its rows have no distance or cost, and its demands no other site.
    """
    sites, demands = trips.site.ids, trips.demand.ids
    ids = {one for one in sites.values if one.casefold() not in NO_SITE}
    for name in sorted(one for one in ids if one.casefold() in NAME_OR_MISSING):
        own = list(map(sites.values.index(name).__eq__, sites.codes))
        others = set(compress(demands.codes, map(operator.not_, own)))
        if others.isdisjoint(compress(demands.codes, own)) and all(
                all(map(math.isnan, compress(column, own)))
                for role, column in trips.numbers.items() if role != "weight"):
            ids.remove(name)
            note(f"site {name!r} is taken for no site; if it is one, rename it")
    return sorted(ids)


def _own_amounts(trips: Trips, sites: dict[str, Site], role: str) -> None:
    """A site's cost or capacity need be in only one of its rows."""
    known: dict[int, float] = {}
    for code, value in zip(trips.site.ids.codes, trips.numbers.get(role, ())):
        if value == value and known.setdefault(code, value) != value and (
                (name := trips.site.ids.values[code]) in sites):
            raise Refusal(f"site {name!r} has more than one {role}: {known[code]:.15g} and "
                          f"{value:.15g}. If {trips.table.header.heading(role)!r} is not a site's "
                          f"{role}, leave it out with --column {role}=")
    for code, value in known.items():
        if site := sites.get(trips.site.ids.values[code]):
            setattr(site, role, value)


def _highest_weights(trips: Trips) -> tuple[dict[str, float], set[str]]:
    """Each demand's highest weight, and the demands whose rows differ in theirs."""
    ids = trips.demand.ids
    if "weight" not in trips.numbers:
        return dict.fromkeys(ids.values, 1.0), set()
    highest: dict[int, float] = {}
    varied = set()
    for code, weight in zip(ids.codes, trips.numbers["weight"]):
        if weight == weight and highest.setdefault(code, weight) != weight:
            highest[code] = max(highest[code], weight)
            varied.add(ids.values[code])
    return {ids.values[code]: weight for code, weight in highest.items()}, varied


def _demands(trips: Trips, joined: Joined | None) -> tuple[Demands, set[str]]:
    """A demand counts in the total even if it is in no trip."""
    ids = trips.demand.ids
    if "" in ids.values:  # a row with only a site and its cost is a site that serves nothing
        amounts = [trips.numbers[role] for role in ("weight", "distance") if role in trips.numbers]
        for row in compress(range(len(ids.codes)), map(ids.values.index("").__eq__, ids.codes)):
            if not all(math.isnan(column[row]) for column in amounts):
                raise Refusal(f"{trips.at(row)}: a row has no demand")
    weights, varied = _highest_weights(trips)
    if joined and "weight" in joined.table.numbers:
        column = joined.table.numbers["weight"]
        weights = {one: column[row] for one, row in joined.rows.items()
                   if column[row] == column[row]}
        varied = set()
        if "weight" in trips.numbers:
            note(f"the weights of {joined.table.sheet.name} are used, and not the trips' own")
    elif joined and "weight" not in trips.numbers:
        note(f"{joined.table.sheet.name} has no weights, so every demand counts as 1")
        weights |= dict.fromkeys(joined.rows, 1.0)
    weights.pop("", None)
    every = dict.fromkeys([*ids.values, *(joined.rows if joined else ())])
    if weightless := [one for one in every if one and one not in weights]:
        note(f"demands left out for a missing weight: {len(weightless)}, such as {weightless[0]!r}")
    if tripless := list(every)[len(ids.values):]:
        note(f"demands in no trip are out of reach: {listed(tripless)}")
    if not any(weights.values()):
        raise Refusal("every weight is 0, so there is nothing to cover")
    names = sorted(weights)
    return Demands(names, array("d", map(weights.__getitem__, names)), None), varied


def _links(trips: Trips, sites: list[Site], demands: Demands, varied: set[str],
           limit: float) -> Links:
    """Keeps the trips that have a site, a demand with a weight, and a distance up to the limit."""
    distances = trips.numbers.get("distance")
    kept = bytes(map(limit.__ge__, distances)) if distances else b"\1" * len(trips.lines)
    numbers = []
    for end, ids in ((trips.site, [site.id for site in sites]), (trips.demand, demands.ids)):
        number = dict(zip(ids, count(1)))
        by_code = [number.get(one, 0) for one in end.ids.values]
        numbers.append(list(map(by_code.__getitem__, end.ids.codes)))
        if 0 in by_code:
            kept = bytes(map(operator.and_, kept, map(bool, numbers[-1])))
    if distances and math.isnan(sum(distances)):
        gaps = compress(count(), map(math.isnan, distances))
        for row in islice((row for row in gaps if numbers[0][row] and numbers[1][row]), 1):
            note(f"trips with no distance are taken as out of reach, as on {trips.at(row)}")
    links = Links(array("i", list(compress(numbers[0], kept))),
                  array("i", list(compress(numbers[1], kept))),
                  array("d", compress(distances, kept)) if distances else None, None)
    if varied:
        links.weights = array("d")
        for row in compress(range(len(kept)), kept):
            weight, demand = trips.numbers["weight"][row], numbers[1][row] - 1
            if weight != weight and demands.ids[demand] in varied:
                raise Refusal(f"{trips.at(row)} has no weight, and the other rows of demand "
                              f"{demands.ids[demand]!r} differ in theirs")
            links.weights.append(weight if weight == weight else demands.weights[demand])
    return links


def _add_sites(sites: dict[str, Site], joined: Joined, existing: bool) -> None:
    if idle := [one for one in joined.rows if one not in sites]:
        note(f"{'existing ' * existing}sites in no trip serve nothing: {listed(idle)}")
    if not existing and (unlisted := [one for one in sites if one not in joined.rows]):
        note(f"{joined.table.sheet.name} says nothing of site {listed(unlisted)}")
    with about(joined.table.sheet.name):
        for one, row in joined.rows.items():
            site = sites.setdefault(one, Site(one))
            site.existing |= existing
            fill_site(site, joined.table, row)


def _add_places(inputs: Inputs, joined: dict[str, Joined], demands: Demands,
                sites: dict[str, Site]) -> Space | None:
    space = None
    for option, (table, found, rows) in joined.items():
        if found:
            with about(table.sheet.name):
                space = space or settle(found, inputs.options, inputs.gdal)
                places: Places = bring(found, space, inputs.gdal)
            if option == "demands":
                demands.places = places.take([rows.get(one, -1) for one in demands.ids])
            for one, row in rows.items() if option != "demands" else ():
                sites[one].place = places.wkt(row) or sites[one].place
    return space


def _join_rosters(inputs: Inputs, trips: Trips) -> tuple[list[str], dict[str, Joined]]:
    """Returns the sites' ids, and each roster by its option."""
    options, sheet = inputs.options, trips.table.sheet
    rosters = {option: inputs.read(location, f"--{option}-column", lambda found: Roster(
                   found, "demand" if option == "demands" else "site"))
               for option in ("demands", "sites", "existing")
               if (location := getattr(options, option))}
    with about(sheet.name):
        orient(trips, rosters, options.matrix)
        choose_ids(trips.site, rosters.get("sites") or rosters.get("existing"))
        choose_ids(trips.demand, rosters.get("demands"))
        counts = (f"a matrix of {len(trips.demand.ids.values):,} demands and "
                  f"{len(trips.site.ids.values):,} sites")
        if trips.is_matrix:
            del trips.table.header.places["demand"]
        trips.table.describe(counts if trips.is_matrix else f"{len(trips.lines):,} pairs",
                             {} if options.demands else {"weight": "1"})
        _check_options(options, trips)
        if "demands" not in rosters:
            check_ids(trips)
        site_ids = _site_ids(trips)
        note_lookalikes(site_ids, "site")
        note_lookalikes(trips.demand.ids.values, "demand")
    guess = bool(options.sites or asks_allocation(options))
    kinds = {"demands": ([one for one in trips.demand.ids.values if one], {"weight": WEIGHTS}),
             "sites": (site_ids, site_roles(options, True)),
             "existing": (site_ids, site_roles(options, guess))}
    return site_ids, {option: join(roster, *kinds[option], option.replace("ing", "ing sites"),
                                   sheet.by_position) for option, roster in rosters.items()}


def network_case(inputs: Inputs, trips: Trips) -> Case:
    options, name = inputs.options, trips.table.sheet.name
    site_ids, joined = _join_rosters(inputs, trips)
    by_id = {one: Site(one) for one in site_ids}
    with about(name):
        demands, varied = _demands(trips, joined.get("demands"))
        for role in ("cost", "capacity"):
            _own_amounts(trips, by_id, role)
    for option in ("sites", "existing"):
        if option in joined:
            _add_sites(by_id, joined[option], option == "existing")
    space = _add_places(inputs, joined, demands, by_id)
    sites = [by_id[one] for one in sorted(by_id)]

    allocates = (asks_allocation(options) or any(site.capacity is not None for site in sites)
                 or (options.goal in COVERS_A_SHARE and bool(given(options, "m", "budget"))))
    goal = goal_of(options, options.within and options.within.value,
                   any(site.cost is not None for site in sites), allocates)
    with about(name):
        if varied and allocates:
            raise Refusal(f"the rows of demand {min(varied)!r} differ in their weights, which "
                          "only plain coverage allows")
        links = _links(trips, sites, demands, varied,
                       LARGEST if goal.within is None else goal.within)
        if not any(links.weights or (demands.weights[i - 1] for i in links.demands)):
            raise Refusal("no site serves any weight"
                          + f" within {goal.within or 0:g}" * (goal.within is not None))
        if goal.share is not None:
            check_share(demands, links, goal.share)
        serving = set(links.sites)
        check_sites([site for i, site in enumerate(sites, 1) if i in serving or site.existing],
                    goal, options)
    return Case(goal, demands, sites, space, links)
