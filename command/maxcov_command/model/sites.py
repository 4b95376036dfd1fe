"""What a file may say of each site: its cost, capacity and group, and whether it is open."""

from __future__ import annotations

import argparse

from ..files.numbers import is_missing
from ..files.places import SITE_NAMES, Roles
from ..files.table import Table
from ..messages import Refusal, UsageError, listed, note
from .case import Site
from .goal import Goal

CAPACITIES = ("capacity", "beds", "seats", "cap", "max load")
COSTS = ("cost", "price", "fixed cost", "site cost", "opening cost", "rent")
GROUPS = ("group", "county", "district", "region", "borough", "ward", "state", "category", "type")
OPEN = ("existing", "is open", "open", "is existing", "exists")
YES = {"1", "1.0", "t", "true", "y", "yes", "x", "open", "existing"}
NO = {"0", "0.0", "f", "false", "n", "no", "closed", "new", "candidate"}


def site_roles(options: argparse.Namespace, guess: bool) -> Roles:
    """Without `guess`, only the name and the columns that the user names are read."""
    return {"capacity": CAPACITIES * guess, "cost": COSTS * guess, "existing": OPEN * guess,
            "group": GROUPS * (options.per_group is not None), "name": SITE_NAMES}


def fill_site(site: Site, table: Table, row: int) -> None:
    for role in ("cost", "capacity"):
        if role in table.numbers and (value := table.numbers[role][row]) == value:
            setattr(site, role, value)
    texts = {role: column.values[column.codes[row]] for role, column in table.texts.items()}
    site.group = texts.get("group") or site.group
    if texts.get("name") and texts["name"] != site.id:
        site.name = texts["name"]
    flag = texts.get("existing", "").casefold()
    if flag not in YES | NO and not is_missing(flag):
        raise Refusal(f"{table.at(row)}: {table.header.heading('existing')} "
                      f"{texts['existing']!r} is neither yes nor no; if that column does not say "
                      f"which sites are open, leave it out with {table.sheet.flag} existing=")
    site.existing |= flag in YES


def check_sites(sites: list[Site], goal: Goal, options: argparse.Namespace) -> None:
    if goal.counts_costs and any(site.cost is not None for site in sites):
        if lacking := [site.id for site in sites if site.cost is None and not site.existing]:
            raise Refusal(f"no row gives the cost of site {listed(lacking)}; fill it in, or count "
                          "every site as 1 by naming no column for the role cost")
    unlimited = [site.id for site in sites if site.capacity is None]
    if len(unlimited) < len(sites):
        if options.times or options.busy is not None:
            raise UsageError("--times and --busy cannot be used with capacities; name no column "
                             "for the role capacity")
        if unlimited and options.capacity is None:
            note(f"sites with no capacity have no limit: {listed(unlimited)}")
    if options.per_group:
        ungrouped = [site.id for site in sites if not site.group]
        if len(ungrouped) == len(sites):
            raise UsageError("--per-group needs a column headed group, in the file of --sites or "
                             "--candidates")
        if ungrouped:
            note(f"sites in no group: {listed(ungrouped)}")
    if (options.move is not None or options.m == 0) and not any(site.existing for site in sites):
        raise UsageError(f"{'-m 0' if options.move is None else '--move'} needs the sites that "
                         "you have, from --existing or a column headed existing")
