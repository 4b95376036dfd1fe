"""Reads a roster: a file with a row for each demand or site of a travel-time file.

Its column of ids is found by its cells, as the one that best matches the travel-time file's ids.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..messages import Refusal, listed
from .headings import Schema, could_head, header_by_shape, match, named_columns, words
from .places import IDS, SITE_HEADINGS, Roles, match_places
from .sheet import Sheet
from .table import Table, read_table
from .trips import DEMAND_HEADINGS

ID_HEADINGS = (*IDS, "name", *SITE_HEADINGS, *DEMAND_HEADINGS)


def _loosely(text: str) -> str:
    """Undoes what programs do to ids: R makes X007 of 007 and a.b of "a b"; Excel makes 7."""
    text = re.sub(r"^x(?=\d)|(?<=\d)[.,]0$", "", text.casefold())
    return re.sub(r"^0+(?=\d)", "", re.sub(r"[\W_]+", " ", text).strip())


def match_ids(ids: Sequence[str], keys: Sequence[str]) -> list[int]:
    """For each id, the index of its key or -1. Unequal texts match only where that is unique."""
    exact = {key: i for i, key in enumerate(keys) if key}
    found = [exact.get(one, -1) for one in ids]
    taken = set(found)
    if -1 in taken:
        spare = [(_loosely(key), i) for key, i in exact.items() if i not in taken]
        wanted = [(_loosely(one), i) for i, one in enumerate(ids) if found[i] < 0]
        counts, loose = Counter(text for text, _ in spare + wanted), dict(spare)
        for text, i in wanted:
            if text and counts[text] == 2:
                found[i] = loose.get(text, -1)
    return found


class Roster:
    def __init__(self, sheet: Sheet, role: str) -> None:
        """`role` is "demand" or "site"."""
        self.sheet, self.role, self.header = sheet, role, header_by_shape(sheet)
        places = list(range(sheet.spatial, len(self.header.cells)))
        if chosen := sheet.columns.get(role):
            if not (places := named_columns(self.header.cells, chosen)):
                raise Refusal(f"no column is headed {chosen!r}")
        if not places:
            raise Refusal("it has no column of ids")
        table = read_table(sheet, replace(self.header, places={f"text:{i}": i for i in places}))
        self.columns = {i: table.texts[f"text:{i}"].cells() for i in places}
        self.size = len(table.lines)

    def _likeness(self, ids: Sequence[str], place: int) -> float:
        shared = sum(row >= 0 for row in match_ids(ids, self.columns[place]))
        return shared / (len(ids) + self.size - shared)

    def likeness(self, ids: Sequence[str]) -> float:
        """From 0, if no column has any of the ids, to 1 if one has just those."""
        return max(self._likeness(ids, place) for place in self.columns)

    def key(self, ids: Sequence[str], unique: bool) -> int:
        scores = {place: self._likeness(ids, place) for place in self.columns}
        best = [place for place in scores if scores[place] == max(scores.values())]
        own = SITE_HEADINGS if self.role == "site" else DEMAND_HEADINGS
        for names in (("id", "name", *own), ID_HEADINGS):
            best = [i for i in best if could_head(self.header.cells[i], self.role, names)
                    or words(self.header.cells[i]).endswith(" id")] or best
        cells, heading = self.columns[best[0]], self.header.cells[best[0]]
        for other in best[1:] if scores[best[0]] else ():
            if self.columns[other] != cells:
                raise Refusal(f"{heading!r} and {self.header.cells[other]!r} could each hold the "
                              f"ids; choose with {self.sheet.flag} {self.role}=HEADING")
        if heading in ids and heading not in cells:
            raise Refusal(f"it has no header: it begins with the {self.role} {heading!r}")
        twice = [text for text, count in Counter(cells).items() if count > 1 and text]
        if twice and unique and scores[best[0]]:
            raise Refusal(f"more than one row is for {self.role} {listed(twice)}")
        return best[0]

    def read(self, key: int | None, optional: Roles, last_resorts: Roles) -> Table:
        """Reads the other columns, and the places if there are any."""
        header = replace(self.header, places={} if key is None else {self.role: key})
        if not (match_places(self.sheet, header, optional, last_resorts)
                or match(self.sheet, header, Schema({}, optional, last_resorts))):
            raise Refusal(f"{self.sheet.flag} takes the roles {self.role}, {', '.join(optional)}, "
                          "and lon and lat or x and y")
        if "weight" in optional and not ("weight" in header.places
                                         or "weight" in self.sheet.columns):
            self._add_only_amount(header.free(), header.places)
        return read_table(self.sheet, header)

    def _add_only_amount(self, free: list[int], places: dict[str, int]) -> None:
        amounts = [i for i in free if self.header.cells[i] and self.header.holds_numbers(i)
                   and words(self.header.cells[i]).rpartition(" ")[2] not in IDS]
        if len(amounts) > 1:
            raise Refusal(f"which of {listed([self.header.cells[i] for i in amounts])} is the "
                          f"weight? Choose with {self.sheet.flag} weight=HEADING")
        places.update(("weight", place) for place in amounts)
