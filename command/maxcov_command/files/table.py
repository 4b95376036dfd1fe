"""Reads the columns that have a role, a block of rows at a time.

Memory is 4 bytes for a cell of text and 8 for a number, plus the distinct texts. A block of regular
rows is handled by built-in functions alone, with no Python code run for each row.
"""

from __future__ import annotations

import unicodedata
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import itemgetter

from ..messages import Refusal, note, say
from .headings import TEXT_ROLES, Header
from .numbers import NumberReader
from .sheet import Sheet

# A block has about this many cells, which stay in the processor's cache, but a wide one has more.
BLOCK_CELLS = 8192
FEWEST_BLOCK_ROWS = 100

# How a spreadsheet's last row begins when it sums the others.
TOTALS = {"total", "totals", "grand total", "sum"}

Block = tuple[Sequence[int], list[list[str]]]


class _Codes(dict[str, int]):
    """Numbers the distinct texts. Cells that differ only by surrounding spaces are one text."""

    def __init__(self) -> None:
        self.texts: list[str] = []

    def __missing__(self, cell: str) -> int:
        text = unicodedata.normalize("NFC", cell.strip())
        self[cell] = code = len(self.texts) if text == cell else self[text]
        if text == cell:
            self.texts.append(text)
        return code


@dataclass
class Texts:
    values: list[str]  # the distinct ones
    codes: array[int]  # for each row, an index into them

    def cells(self) -> list[str]:
        return list(map(self.values.__getitem__, self.codes))


@dataclass
class Table:
    sheet: Sheet
    header: Header
    lines: array[int]  # of the rows
    texts: dict[str, Texts]  # by role
    numbers: dict[str, array[float]]  # by role; NaN where a cell has no value

    def at(self, row: int) -> str:
        return self.sheet.at(self.lines[row])

    def describe(self, things: str, defaults: dict[str, str]) -> None:
        """Tells the user what was assumed, and which columns were taken."""
        for text in self.sheet.notes:
            note(f"{self.sheet.name}: {text}")
        taken = {role: repr(self.header.heading(role)) for role in self.header.places
                 if ":" not in role and not (role == "geometry" and self.sheet.spatial)}
        taken |= {role: value for role, value in defaults.items() if role not in taken}
        say(f"Read {things} from {self.sheet.name}" + ": " * bool(taken)
            + ", ".join(f"{role} is {column}" for role, column in taken.items()))


def _tidy(sheet: Sheet, header: Header, block: Block) -> Block:
    """Drops blank rows and repeated headers, and gives the others a cell for every heading."""
    width, repeat = len(header.cells), header.cells[header.added:]
    lines, rows = [], []
    for line, cells in zip(*block):
        cells = [cell.strip() for cell in cells]
        if line <= header.line or not any(cells) or cells == repeat:  # files joined end to end
            continue
        if any(cells[width:]):
            raise Refusal(f"{sheet.at(line)} has {len(cells)} fields but the header has "
                          f"{width - header.added}; is a heading missing, or does a value hold "
                          f"{header.delimiter!r} without quotation marks?")
        if len(cells) < width and "\n" in cells[-1]:
            raise Refusal(f"{sheet.at(line)}: a quotation mark is left open")
        lines.append(line)
        rows.append(cells[:width] + [""] * (width - len(cells)))
    return lines, rows


def _is_regular(header: Header, block: Block) -> bool:
    """True only if _tidy would do no more than trim the cells."""
    lines, rows = block
    if not rows or lines[0] <= header.line or set(map(len, rows)) != {len(header.cells)}:
        return False
    first = min(header.places.values(), default=0)
    keys = set(map(str.strip, map(itemgetter(first), rows)))
    return "" not in keys and header.cells[first] not in keys


def _without_footer(sheet: Sheet, block: Block, lone: set[int]) -> Block:
    """Remarks below a table have one cell. They are known by a blank row or by lacking the rest."""
    lines, rows = block
    end = len(rows)
    while end > 1 and len(rows[end - 1]) > 1 and not any(map(str.strip, rows[end - 1][1:])):
        end -= 1
    end = next((i for i in range(end, len(rows)) if lines[i] in lone or (
        lines[i] > lines[i - 1] + 1 and lines[1] == lines[0] + 1)), len(rows))
    notes = [f"{sheet.at(line)} is taken for a remark and left out" for line in lines[end:end + 1]]
    if rows and rows[end - 1][0].strip().casefold().rstrip(":") in TOTALS:
        end -= 1
        notes.append(f"{sheet.at(lines[end])} is taken for a row of totals and left out")
    sheet.notes += [text for text in notes if text not in sheet.notes]
    return lines[:end], rows[:end]


def data_blocks(sheet: Sheet, header: Header) -> Iterator[Block]:
    """Two blocks are held back, since the last rows may be totals or remarks."""
    held: list[Block] = []
    lone: set[int] = set()  # the lines that have no delimiter
    size = max(FEWEST_BLOCK_ROWS, BLOCK_CELLS // len(header.cells))
    for block in sheet.blocks(header.delimiter, size):
        if not _is_regular(header, block):
            lone.update(line for line, cells in zip(*block) if len(cells) == 1)
            block = _tidy(sheet, header, block)
        if block[1]:
            held.append(block)
        if len(held) > 2:
            yield held.pop(0)
    last = [line for lines, _ in held for line in lines], [row for _, rows in held for row in rows]
    yield _without_footer(sheet, last, lone) if sheet.first else last


def read_table(sheet: Sheet, header: Header) -> Table:
    """A role may be numbered, as in "distance:3", for several columns of one kind."""
    kinds = {role: role.partition(":")[0] for role in header.places}
    codes = {role: _Codes() for role, kind in kinds.items() if kind in TEXT_ROLES}
    table = Table(sheet, header, array("i"),
                  {role: Texts(found.texts, array("i")) for role, found in codes.items()},
                  {role: array("d") for role in kinds if role not in codes})
    reader = NumberReader(sheet, header.delimiter)
    for lines, rows in data_blocks(sheet, header):
        table.lines.fromlist(list(lines))
        for role, place in header.places.items():
            cells = map(itemgetter(place), rows)
            if role in codes:
                table.texts[role].codes.fromlist(list(map(codes[role].__getitem__, cells)))
            else:
                reader.append(table.numbers[role], kinds[role], list(cells), lines)
    reader.finish()
    if not table.lines:
        raise Refusal("there is no row below the header"
                      + f" on {sheet.at(header.line)}" * bool(header.line))
    return table
