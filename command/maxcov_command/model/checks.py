"""What stops a question about travel times before it is asked, under the ids in the user's file."""

from __future__ import annotations

import math
import re
from collections.abc import Collection
from decimal import Decimal
from itertools import compress

from ..files.headings import could_head
from ..files.numbers import untypeset
from ..files.places import WEIGHTS
from ..files.table import data_blocks
from ..files.trips import DEMAND_HEADINGS, Trips
from ..messages import Refusal, listed, note
from .case import Demands, Links

AMOUNT = re.compile(r"[^\w\s]? ?[0-9][0-9.,'\s]*([eE][-+]?[0-9]+)?[^\w\s]?")
WHOLE = re.compile(r"([0-9]{1,18})(?:\.0)?")

# Fewer numbers in a run, such as 1, 2 and 3, are as likely to be amounts as ids.
SHORTEST_RUN = 4

# Whether a column holds ids or weights is judged by so many rows.
JUDGED_ROWS = 20_000

# The share is a rounded decimal: 0.1 of 30 is a little more than 3.
SHARE_ROUNDING = 2.0 ** -51


def _is_run(numbers: Collection[str]) -> bool:
    """Whether they count up from 0 or 1, as row numbers do."""
    whole = sorted(int(match[1]) for text in numbers if (match := WHOLE.fullmatch(text)))
    return any(whole == list(range(first, first + len(numbers))) for first in (0, 1))


def _identifies(cells: list[str], ids: list[str], ids_repeat: bool) -> bool:
    """Whether a column could name the demands, with the supposed ids as their weights.

    Each of its values must go with one id. A column that never repeats does so trivially, and
    counts only if the ids never repeat either.
    """
    distinct = len(set(cells))
    return (all(cells) and len(set(zip(cells, ids))) == distinct
            and (distinct < len(cells) or not ids_repeat))


def _check_demands_are_not_weights(trips: Trips) -> None:
    sheet, header = trips.table.sheet, trips.table.header
    distinct = set(trips.demand.ids.values) - {""}
    digits = all(map(str.isdigit, distinct))
    if not digits and not all(map(AMOUNT.fullmatch, distinct)):
        return
    rows: list[list[str]] = []
    for _, block in data_blocks(sheet, header):
        rows += (cells for cells in block if cells[header.places["demand"]].strip())
        if len(rows) >= JUDGED_ROWS:
            break
    columns = [[cell.strip() for cell in column] for column in zip(*rows)]
    if not columns:
        return
    sites, ids = (columns[header.places[role]] for role in ("site", "demand"))
    ids_repeat = len(set(ids)) < len(ids) or len(ids) <= len(distinct) < len(trips.lines) / 2
    unused = {header.cells[i]: columns[i] for i in header.free() if header.cells[i]}
    headed = [heading for heading in unused if could_head(heading, "demand", DEMAND_HEADINGS)]
    rivals = [heading for heading, cells in unused.items() if _identifies(cells, ids, ids_repeat)]
    repeated = len(set(zip(sites, ids))) < len(ids)
    fractions = not digits and not all(text.isdigit() or WHOLE.fullmatch(text) for text in distinct)
    if fractions or (repeated and (rivals or headed)) or (
            (repeated or rivals or headed) and "weight" not in header.places
            and not _is_run(distinct)):
        heading = header.heading("demand")
        raise Refusal(
            f"does {heading!r} hold the demands' ids or their weights? It has numbers such as "
            f"{ids[0]}. If weights, name the ids with --column "
            f"demand={(headed + rivals + ['HEADING'])[0]!r}; if ids, say so with --column "
            f"demand={heading!r}")


def _check_weights_are_not_ids(trips: Trips) -> None:
    weights = {repr(weight) for weight in trips.numbers["weight"] if weight == weight}
    if len(weights) == len(trips.demand.ids.values) >= SHORTEST_RUN and _is_run(weights):
        heading = trips.table.header.heading("weight")
        raise Refusal(f"does {heading!r} hold the demands' ids or their weights? It counts them "
                      f"one by one. If weights, say so with --column weight={heading!r}; if ids, "
                      "leave it out with --column weight=")


def check_ids(trips: Trips) -> None:
    """A column headed "demand" may hold ids or weights. Asks if its cells suggest the other."""
    header = trips.table.header
    guesses = {role: header.heading(role) for role in header.places
               if role not in trips.table.sheet.columns and not trips.is_matrix}
    if could_head(guesses.get("demand", ""), "weight", WEIGHTS):
        _check_demands_are_not_weights(trips)
    if could_head(guesses.get("weight", ""), "demand", DEMAND_HEADINGS):
        _check_weights_are_not_ids(trips)


def note_lookalikes(ids: list[str], role: str) -> None:
    """Ids are compared exactly. Two that a reader would take for one are pointed out."""
    if "".join(ids).isdigit():
        return
    seen: dict[str, str] = {}
    for one in ids:
        if (other := seen.setdefault(untypeset(one).casefold().rstrip("."), one)) != one:
            note(f"{other!r} and {one!r} are taken for two {role}s")
            return


def check_share(demands: Demands, links: Links, share: float) -> None:
    """Refuses a share that all the sites together do not cover."""
    full = demands.weights
    reached = [0.0] * len(full)
    if links.weights:
        for demand, weight in zip(links.demands, links.weights):
            reached[demand - 1] = max(reached[demand - 1], weight)
    else:
        for demand in set(links.demands):
            reached[demand - 1] = full[demand - 1]
    short = [part < whole for part, whole in zip(reached, full)]
    try:
        most, total = math.fsum(reached), math.fsum(full)
    except OverflowError:
        raise Refusal("the weights are too large to add up") from None
    if any(short) and (share == 1 or most < share * total * (1 - SHARE_ROUNDING)):
        partly = " with its full weight" * any(compress(reached, short))
        raise Refusal(f"it is impossible to cover {Decimal(repr(share)):%}: all the sites together"
                      f" cover {most:.15g} of {total:.15g}, and no site reaches demand "
                      f"{listed(list(compress(demands.ids, short)))}{partly}")
