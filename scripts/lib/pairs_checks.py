"""What stops a question about pairs before it is asked.

The server knows sites and demands only by numbers that the demo gives them. So whatever it would
refuse about one of them is refused here first, under the id in the user's file.
"""

import math
import re
from collections.abc import Collection
from decimal import Decimal

from csv_table import CsvError, Table, could_head
from pairs_csv import SCHEMA, Matrix

AMOUNT = re.compile(r"[^\w\s]? ?[0-9][0-9.,'\s]*([eE][-+]?[0-9]+)?[^\w\s]?")
WHOLE = re.compile(r"([0-9]{1,18})(?:\.0)?")

# Fewer numbers in a run, such as 1, 2 and 3, are as likely to be amounts as ids.
SHORTEST_RUN = 4
MOST_NAMED = 5

# The share is a rounded decimal: 0.1 of 30 is a little more than 3.
SHARE_ROUNDING = 2.0 ** -51


def _is_run(numbers: Collection[str]) -> bool:
    """Whether they count up from 0 or 1, as row numbers do."""
    whole = sorted(int(match[1]) for text in numbers if (match := WHOLE.fullmatch(text)))
    return any(whole == list(range(first, first + len(numbers))) for first in (0, 1))


def _identifies(cells: list[str], ids: list[str]) -> bool:
    """Whether a column could name the demands, with the supposed ids as their weights.

    Each of its values must go with one id. A column that never repeats does so trivially, and
    counts only if the ids never repeat either.
    """
    distinct = len(set(cells))
    return (all(cells) and len(set(zip(cells, ids))) == distinct
            and (distinct < len(cells) or len(set(ids)) == len(ids)))


def _check_demands_are_not_weights(table: Table) -> None:
    rows = [i for i, (texts, _) in enumerate(table.rows) if texts["demand"]]
    sites, ids = ([table.rows[i][0][role] for i in rows] for role in ("site", "demand"))
    distinct = set(ids)
    if not all(AMOUNT.fullmatch(text) for text in distinct):
        return
    headed = [heading for heading in table.unused
              if could_head(heading, "demand", SCHEMA.needed["demand"], is_text=True)]
    rivals = [heading for heading, cells in table.unused.items()
              if _identifies([cells[i] for i in rows], ids)]
    repeated = len(set(zip(sites, ids))) < len(ids)
    fractions = not all(text.isdigit() or WHOLE.fullmatch(text) for text in distinct)
    unweighted = "weight" not in table.headings and not _is_run(distinct)
    if (fractions or (repeated and (rivals or headed))
            or (unweighted and (repeated or rivals or headed))):
        heading = table.headings["demand"]
        raise CsvError(
            f"does {heading!r} hold the demands' ids or their weights? It has numbers such as "
            f"{ids[0]}. If weights, name the ids with --column "
            f"demand={(headed + rivals + ['HEADING'])[0]!r}; if ids, say so with --column "
            f"demand={heading!r}")


def _check_weights_are_not_ids(table: Table) -> None:
    weights = {repr(numbers["weight"]) for _, numbers in table.rows if "weight" in numbers}
    demands = {texts["demand"] for texts, _ in table.rows}
    if len(weights) == len(demands) >= SHORTEST_RUN and _is_run(weights):
        heading = table.headings["weight"]
        raise CsvError(f"does {heading!r} hold the demands' ids or their weights? It counts them "
                       f"one by one. If weights, say so with --column weight={heading!r}; if ids, "
                       "leave it out with --column weight=")


def check_ids(table: Table) -> None:
    """A column headed "demand" may hold ids or weights. Ask if its cells suggest the other role."""
    guesses = {role: table.headings[role] for role in table.guessed}
    if could_head(guesses.get("demand", ""), "weight", SCHEMA.optional["weight"], is_text=False):
        _check_demands_are_not_weights(table)
    if could_head(guesses.get("weight", ""), "demand", SCHEMA.needed["demand"], is_text=True):
        _check_weights_are_not_ids(table)


def _listed(ids: list[str]) -> str:
    more = len(ids) - MOST_NAMED
    return ", ".join(map(repr, ids[:MOST_NAMED])) + f" and {more:,} more" * (more > 0)


def check_costs(matrix: Matrix, existing: Collection[str]) -> None:
    """For a question in which costs count. Those of existing sites never do."""
    if lacking := sorted(site for site, cost in matrix.costs.items()
                         if cost is None and site not in existing):
        raise CsvError(f"no row gives the cost of site {_listed(lacking)}; fill it in, or count "
                       "every site as 1 with --column cost=")


def check_share(matrix: Matrix, share: float) -> None:
    """Refuse a share that all the sites together do not cover."""
    full: dict[str, float] = {}
    reached: dict[str, float] = {}
    for site, demand, weight in matrix.pairs:
        full[demand] = max(full.get(demand, 0), weight)
        reached[demand] = max(reached.get(demand, 0), weight if site else 0)
    missed = [demand for demand in full if reached[demand] < full[demand]]
    try:
        most, total = math.fsum(reached.values()), math.fsum(full.values())
    except OverflowError:
        raise CsvError("the weights are too large to add up") from None
    if missed and (share == 1 or most < share * total * (1 - SHARE_ROUNDING)):
        partly = " with its full weight" * any(reached[demand] for demand in missed)
        raise CsvError(f"it is impossible to cover {Decimal(repr(share)):%}: all the sites together"
                       f" cover {most:.15g} of {total:.15g}, and no site reaches demand "
                       f"{_listed(missed)}{partly}")
