"""Makes a case of points or areas, with any candidates, existing sites and regions."""

from __future__ import annotations

import argparse
from array import array
from collections import Counter

from ..files.inputs import Inputs, name_of
from ..files.places import Places, read_located
from ..files.regions import read_region, reads_json
from ..files.table import Table
from ..messages import Refusal, UsageError, about, literal, note, plain
from .case import Case, Demands, Site
from .goal import ALLOCATING, asks_allocation, given, goal_of
from .sites import check_sites, fill_site, site_roles
from .space import LARGEST_RADIUS, Space, bring, bring_region, settle, suggest_radius


def _ids(table: Table, noun: str) -> list[str]:
    """The rows' names. One that is missing or repeated gets its line, which tells it apart."""
    if "name" not in table.texts:
        return [f"{noun}{i}" for i in range(1, len(table.lines) + 1)]
    names = table.texts["name"].cells()
    counts = Counter(names)
    return [name if name and counts[name] == 1 else f"{name} ({table.at(row)})".lstrip()
            for row, name in enumerate(names)]


def _demands(table: Table, places: Places) -> Demands:
    weighted, areas = "weight" in table.numbers, places.areas is not None
    if places.areas and not all(places.areas):
        raise Refusal(f"it has areas, but {table.at(places.areas.index(''))} is a point")
    if weighted and not any(table.numbers["weight"]):
        raise Refusal("every weight is 0, so there is nothing to cover")
    if not weighted and "weight" not in table.sheet.columns:
        counts = "each area counts by its size" if areas else "every point counts as 1"
        table.sheet.notes.append(f"no column is headed weight, so {counts} (choose one with "
                                 "--column weight=HEADING)")
    table.describe(f"{len(table.lines):,} {'areas' if areas else 'points'}",
                   {"weight": "the area" if areas else "1"})
    named = "name" in table.texts and any(table.texts["name"].values)
    return Demands(table.texts["name"].cells() if named else _ids(table, ""),
                   table.numbers["weight"] if weighted else array("d", [1]) * len(table.lines),
                   places, named, by_area=areas and not weighted)


def _read_sites(inputs: Inputs, option: str, space: Space) -> list[Site]:
    options, existing = inputs.options, option == "existing"
    location = getattr(options, option)
    roles = site_roles(options, guess=bool(options.candidates or asks_allocation(options)))
    table, places = inputs.read(location, f"--{option}-column",
                                lambda sheet: read_located(sheet, roles, {}))
    table.describe(f"{len(table.lines):,} {'existing sites' if existing else 'candidates'}", {})
    with about(name_of(location)):
        places = bring(places, space, inputs.gdal)
        sites = [Site(one, existing=existing, place=places.wkt(row))
                 for row, one in enumerate(_ids(table, "existing " if existing else "candidate "))]
        for row, site in enumerate(sites):
            fill_site(site, table, row)
            site.name = None
    return sites


def _sites(inputs: Inputs, space: Space) -> list[Site]:
    """A candidate with the name and the place of an existing site is that site."""
    sites = _read_sites(inputs, "existing", space) if inputs.options.existing else []
    known = {site.id: site for site in sites}
    for site in _read_sites(inputs, "candidates", space) if inputs.options.candidates else []:
        if (twin := known.get(site.id)) and twin.place == site.place:
            twin.capacity = site.capacity if twin.capacity is None else twin.capacity
            twin.group = twin.group or site.group
            continue
        site.id += " (candidate)" * bool(twin)
        sites.append(site)
    return sites


def _allocates(options: argparse.Namespace, sites: list[Site]) -> bool:
    """Whether the question is one for maxcov_locate, which needs a list of sites."""
    wants = given(options, *ALLOCATING, "budget")
    wants += [f"--goal {options.goal}"] * (options.goal in ("median", "total_cost", "cheapest"))
    if not options.candidates and not (wants and options.m == 0):
        if wants:
            raise UsageError(f"on points, {wants[0]} needs --candidates")
        if options.goal in ("fewest", "cheapest") and options.m:
            raise UsageError("without --candidates, the goal fewest takes no -m")
        return False
    return bool(wants or options.goal == "center"
                or (options.goal == "fewest" and options.m is not None)
                or any(site.capacity is not None for site in sites)
                or (options.share is not None and not options.goal
                    and any(site.cost is not None for site in sites)))


def _check_shape(options: argparse.Namespace, case: Case) -> None:
    spacing = given(options, "min_distance", "no_overlap")
    if case.goal.allocates and (options.template or spacing):
        raise UsageError(f"{(spacing or ['a box or a polygon'])[0]} cannot be used with "
                         "capacities, costs, quotas or goals about trips")
    if options.goal == "center" and not case.goal.allocates and (case.template or spacing):
        raise UsageError("without --candidates, the goal center finds the radius itself, and "
                         "takes no size or spacing")
    if options.recenter and (options.candidates or options.template or case.has_areas
                             or options.m == 0):
        raise UsageError("--recenter is for circles that are placed freely over points")
    if options.cell_size and (not case.has_areas or case.goal.allocates):
        raise UsageError("--cell-size is for areas that are to be covered by shapes")


def points_case(inputs: Inputs, table: Table, places: Places, is_sample: bool) -> Case:
    options = inputs.options
    for flag in given(options, "demands", "sites"):
        raise UsageError(f"{flag} is for a file of travel times, but this has points; for sites "
                         "with coordinates, use --candidates")
    if options.within and (options.radius or options.template or not options.candidates):
        raise UsageError("--within is for a file of travel times, and this has points; use "
                         "--radius, or --matrix if it is a matrix")
    with about(table.sheet.name):
        demands = _demands(table, places)
        space = settle(places, options, inputs.gdal)
        demands.places = places = bring(places, space, inputs.gdal)
    sites = _sites(inputs, space)
    allocates = _allocates(options, sites)

    radius = (options.radius or options.within or [None])[0]
    if radius is None and not options.template and options.goal not in ("median", "total_cost",
                                                                        "center"):
        radius = LARGEST_RADIUS if is_sample else suggest_radius(places, space)
        if not is_sample:
            note(f"trying a radius of {plain(radius)}{' m' * space.geographic} (choose one with "
                 "--radius)")
    goal = goal_of(options, radius, any(site.cost is not None for site in sites), allocates)
    case = Case(goal, demands, sites, space, None,
                options.template or (radius and f"maxcov_circle({literal(radius)})") or None,
                radius, bool(options.candidates))
    _check_shape(options, case)
    check_sites(sites, goal, options)
    if case.has_areas and allocates:
        note("each area is taken to be at one point in its middle")
    if case.has_areas and goal.share == 1 and 0 in demands.weights:
        note("areas of weight 0 need not be covered; to cover them too, say --column weight=")
    for rule in ("inside", "outside"):
        if location := getattr(options, rule):
            region = inputs.read(location, f"--{rule}-column", read_region, reads_json)
            with about(name_of(location)):
                case.regions[rule] = bring_region(name_of(location), region, space, inputs.gdal)
    return case
