"""Finds a sheet's header, and which of its columns has each role."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from ..messages import Refusal
from .numbers import COORDINATES, is_missing, is_number, untypeset
from .sheet import Row, Sheet

# Words that a heading may have beside a role's name, as in latitude_deg or total population.
QUALIFIERS = ("deg", "degrees", "dd", "decimal", "wgs84", "coord", "coordinate", "total")

# More for a column of text. A heading such as demand_id is never that of an amount.
TEXT_QUALIFIERS = (*QUALIFIERS, "id", "oid", "name")
TEXT_ROLES = ("name", "site", "demand", "geometry", "group", "existing", "text")

# Exports put a title and a few lines of remarks above the header, never pages of them.
MOST_ROWS_ABOVE_HEADER = 50
SAMPLE_ROWS = 50

# Of several columns for one role, those whose headings match these in turn are kept.
PREFERENCES = {"distance": [r".*(time|minutes|duration).*"],
               **dict.fromkeys(("site", "demand"), [r".*(?<! name)", r".*(?<! oid)"])}


class Schema(NamedTuple):
    """Each role's headings, of which the first wins where a file has several."""

    needed: Mapping[str, tuple[str, ...]]
    optional: Mapping[str, tuple[str, ...]] = {}

    # Patterns for a role that has no column yet. One counts if just one column of numbers fits it.
    last_resorts: Mapping[str, tuple[str, ...]] = {}

    def roles(self) -> list[str]:
        return [*self.needed, *self.optional]


@dataclass
class Header:
    line: int
    cells: list[str]
    delimiter: str
    sample: list[list[str]]  # the first rows below it
    places: dict[str, int] = field(default_factory=dict)  # of each role's column
    schema: Schema | None = None
    added: int = 0  # 1 if its first cell is not in the file, which has no heading for row names

    def heading(self, role: str) -> str:
        return self.cells[self.places[role]]

    def column(self, place: int) -> list[str]:
        return [cells[place] if place < len(cells) else "" for cells in self.sample]

    def free(self) -> list[int]:
        taken = set(self.places.values())
        return [i for i in range(len(self.cells)) if i not in taken]

    def holds_numbers(self, place: int) -> bool:
        """Most cells decide, so that a mistyped one is reported and not passed over."""
        cells = [cell for cell in self.column(place) if not is_missing(cell)]
        return 2 * sum(map(is_number, cells)) >= len(cells)


@lru_cache(maxsize=1 << 12)
def words(heading: str) -> str:
    """Reduces a heading such as "# decimalLongitude (deg)" to "decimal longitude"."""
    bare = re.sub(r"\s*[(\[].*[)\]]$", "", untypeset(heading[:200])).strip("#*: ")
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|O?ID$)|[\s_.-]+", " ", bare).casefold()


def stem(heading: str, is_text: bool = True) -> list[str]:
    return [word for word in words(heading).split()
            if word not in (TEXT_QUALIFIERS if is_text else QUALIFIERS)]


def could_head(heading: str, role: str, names: tuple[str, ...]) -> bool:
    """Whether a heading is one of the names, perhaps with qualifiers.

    A coordinate may also follow any one word, as in stop_lat and POINT_X.
    """
    rest = stem(heading, role in TEXT_ROLES)
    return (words(heading) in names or " ".join(rest) in names
            or (role in COORDINATES and len(rest) == 2 and rest[1] in names))


def named_columns(cells: list[str], chosen: str) -> list[int]:
    return ([i for i, cell in enumerate(cells) if cell == chosen]
            or [i for i, cell in enumerate(cells) if cell and words(cell) == words(chosen)])


def _guessed_columns(cells: list[str], role: str, names: tuple[str, ...],
                     taken: Collection[int]) -> list[int]:
    """A whole heading wins over one that only has the name among its words."""
    free = {i: cell for i, cell in enumerate(cells) if i not in taken and names
            and not cell[:1].isdigit()}
    found = ([i for i in free if words(free[i]) == names[0]]
             or [i for i in free if words(free[i]) in names]
             or [i for i in free if could_head(free[i], role, names)])
    for pattern in PREFERENCES.get(role, ()):
        found = [i for i in found if re.fullmatch(pattern, words(free[i]))] or found
    return found


def _try_last_resorts(sheet: Sheet, header: Header, schema: Schema) -> None:
    for role, patterns in schema.last_resorts.items():
        for pattern in patterns:
            if role in header.places or role in sheet.columns:
                break
            found = [i for i in header.free() if re.fullmatch(pattern, words(header.cells[i]))
                     and header.holds_numbers(i) and any(map(is_number, header.column(i)))]
            if len(found) == 1:
                header.places[role] = found[0]


def match(sheet: Sheet, header: Header, schema: Schema) -> bool:
    """Adds the schema's roles to the header's places, unless it lacks one that is needed.

    The user's columns are set aside first, so that no guess can take one.
    """
    columns, roles = sheet.columns, [*header.places, *schema.roles()]
    if not columns.keys() <= set(roles):
        return False
    found = {role: named_columns(header.cells, chosen) if chosen else []
             for role, chosen in columns.items()}
    found |= {role: [place] for role, place in header.places.items()}
    for role, names in {**schema.needed, **schema.optional}.items():
        if role not in found:
            taken = {places[0] for places in found.values() if places}
            found[role] = _guessed_columns(header.cells, role, names, taken)
        if role in schema.needed and not found[role]:
            return False

    owners: dict[int, str] = {}
    for role in roles:
        if columns.get(role) and not found[role]:
            raise Refusal(f"{sheet.at(header.line)}: no column is headed {columns[role]!r}")
        if len(found[role]) > 1 and role != "name":
            both = " and ".join(repr(header.cells[i]) for i in found[role])
            raise Refusal(f"{sheet.at(header.line)}: {both} could each be the {role}; "
                          f"rename one, or choose with {sheet.flag} {role}=HEADING")
        if found[role] and (owner := owners.setdefault(found[role][0], role)) != role:
            raise Refusal(f"{header.cells[found[role][0]]!r} cannot be both the {owner} and the "
                          f"{role}")
    header.places, header.schema = {role: place for place, role in owners.items()}, schema
    _try_last_resorts(sheet, header, schema)
    return True


def _extent(cells: list[str]) -> int:
    return max((i + 1 for i, cell in enumerate(cells) if cell), default=0)


def _header_at(rows: list[Row], index: int, delimiter: str) -> Header:
    line, cells = rows[index]
    return Header(line, cells, delimiter,
                  [row.cells for row in rows[index + 1:][:SAMPLE_ROWS] if row.cells != cells])


def _add_row_names(sheet: Sheet, header: Header, what: str) -> None:
    header.cells, header.added = ["", *header.cells], 1
    header.places = {role: place + 1 for role, place in header.places.items()}
    sheet.notes.append(f"the rows have one field more than the header; the first is taken for "
                       f"{what}")


def _has_row_numbers(header: Header) -> bool:
    """R writes row numbers without a heading."""
    width, first = len(header.cells), header.column(0)
    return (all(len(cells) == width + 1 for cells in header.sample)
            and any(cells[width] for cells in header.sample)
            and all(re.fullmatch("[0-9]+", cell) for cell in first)
            and len(set(first)) == len(first) and (len(first) > 1 or first[0] in "01"))


def _head(sheet: Sheet, delimiter: str) -> list[Row]:
    if not sheet.beginning():
        raise Refusal("the file is empty")
    return sheet.head(delimiter, MOST_ROWS_ABOVE_HEADER + SAMPLE_ROWS)


def find_header(sheet: Sheet, schemas: Sequence[Schema]) -> Header | None:
    """The first row that fits one of the schemas, of which the first that it fits counts."""
    for delimiter in sheet.delimiters:
        rows = _head(sheet, delimiter)
        for index in range(min(len(rows), MOST_ROWS_ABOVE_HEADER if sheet.first else 1)):
            header = _header_at(rows, index, delimiter)
            if _has_row_numbers(header):
                shifted = Header(header.line, header.cells, delimiter,
                                 [cells[1:] for cells in header.sample])
                if any(match(sheet, shifted, schema) for schema in schemas):
                    header.places, header.schema = shifted.places, shifted.schema
                    _add_row_names(sheet, header, "a row number")
                    return header
            elif any(match(sheet, header, schema) for schema in schemas):
                return header
    return None


def _usual_width(rows: list[Row]) -> int:
    """The number of cells that most rows have, and in a tie the last."""
    return Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0] if rows else 0


def _widest_row(sheet: Sheet, rows: list[Row]) -> tuple[int, bool]:
    """The index of the first row as wide as the table, and whether it lacks the rows' ids."""
    width = _usual_width(rows)
    extent = max(_extent(row.cells) for row in rows if len(row.cells) == width)
    index = next(i for i, row in enumerate(rows) if _extent(row.cells) >= extent or not sheet.first)
    if index > 0 and len(rows[index - 1].cells) == width - 1 and all(
            is_number(cell) or is_missing(cell) for cell in rows[index].cells[1:]):
        return index - 1, True
    return index, False


def header_by_shape(sheet: Sheet) -> Header:
    """For a sheet whose headings may be anything: the first row that is as wide as the table.

    The delimiter is the one that makes the table begin soonest. In a tie the comma comes last,
    since names and numbers often hold one.
    """
    heads = {delimiter: _head(sheet, delimiter) for delimiter in reversed(sheet.delimiters)}
    splitting = [delimiter for delimiter, rows in heads.items() if _usual_width(rows) > 1
                 and not re.fullmatch(r"SRID=\d+", rows[-1].cells[0])]
    delimiter = min(splitting, key=lambda one: _widest_row(sheet, heads[one]),
                    default=sheet.delimiters[0])
    if not (rows := heads[delimiter]):
        raise Refusal("it has no rows, or a quotation mark is left open in the first")
    index, lacks_ids = _widest_row(sheet, rows)
    header = _header_at(rows, index, delimiter)
    if lacks_ids:
        _add_row_names(sheet, header, "the row's id")
    return header


def explain_no_header(sheet: Sheet, schemas: Sequence[Schema]) -> str:
    fitting = [schema for schema in schemas if sheet.columns.keys() <= set(schema.roles())]
    if not fitting:
        return f"this kind of file has no columns for all of {', '.join(sheet.columns)}"
    begins = f"it begins {sheet.beginning()[:60]!r}"
    for chosen in filter(None, sheet.columns.values()):
        if not any(named_columns(row.cells, chosen) for delimiter in sheet.delimiters
                   for row in sheet.head(delimiter, MOST_ROWS_ABOVE_HEADER)):
            return f"no column is headed {chosen!r}; {begins}"
    wanted = ", or ".join(dict.fromkeys(" and ".join(schema.needed) for schema in fitting))
    options = " ".join(f"{sheet.flag} {role}=HEADING" for role in fitting[0].needed)
    return (f"no header row names the columns {wanted}; {begins}. Add a header, or name the "
            f"columns with {options}")
