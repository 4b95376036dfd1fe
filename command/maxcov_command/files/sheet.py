"""Rows of text. Every input becomes these, whether it was CSV, a GIS layer or a query."""

from __future__ import annotations

import csv
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import IO, NamedTuple

from ..messages import Refusal

# A row of its own after the last, unless a quotation mark was left open.
END = "\x1e\x1e"
LINE_BREAK = re.compile(r"\r\n?|\n")

csv.field_size_limit(2**31 - 1)  # a cell may hold a country's outline


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass
class Sheet:
    name: str  # for messages
    text: IO[str]
    flag: str = "--column"  # the option that names its columns
    columns: dict[str, str] = field(default_factory=dict)  # the user's heading for a role, or ""
    mark: str | None = None  # the decimal mark, if it is known
    delimiters: str = ",;\t|"  # that it may have
    word: str = "line"  # what messages call a row
    first: int = 1  # the number of the first row, which may be the header
    spatial: bool = False  # its first column is the geometry
    by_position: bool = False  # it has no ids, and numbers its places from 0
    crs: str | None = None  # its coordinate system, as GDAL takes it
    notes: list[str] = field(default_factory=list)  # what was assumed or left out

    def at(self, line: int) -> str:
        return f"{self.word} {line}" if line else "the header"

    def beginning(self) -> str:
        self.text.seek(0)
        return next((line.strip() for line in self.text if line.strip()), "")

    def blocks(self, delimiter: str, size: int) -> Iterator[tuple[Sequence[int], list[list[str]]]]:
        """Yields the rows, `size` at a time, with the lines on which they begin."""
        self.text.seek(0)
        reader = csv.reader(itertools.chain(self.text, [END]), delimiter=delimiter,
                            skipinitialspace=True)
        line = self.first
        while rows := list(itertools.islice(reader, size)):
            lines: Sequence[int] = range(line, line + len(rows) + 1)
            if self.word == "line" and reader.line_num + self.first != lines[-1]:
                lines = list(itertools.accumulate(
                    (1 + len(LINE_BREAK.findall(",".join(cells))) for cells in rows), initial=line))
            line = lines[-1]
            if rows[-1] == [END]:
                rows.pop()
            elif rows[-1] and rows[-1][-1].endswith(END):
                yield lines[:len(rows) - 1], rows[:-1]
                raise Refusal(f"{self.at(lines[-2])}: a quotation mark is left open")
            yield lines[:len(rows)], rows

    def head(self, delimiter: str, count: int) -> list[Row]:
        """The first rows that are not blank, with trimmed cells, as far as they can be read."""
        found: list[Row] = []
        try:
            for lines, rows in self.blocks(delimiter, count):
                trimmed = (Row(line, [cell.strip() for cell in cells])
                           for line, cells in zip(lines, rows))
                found += (row for row in trimmed if any(row.cells))
                if len(found) >= count:
                    break
        except Refusal:  # it may be the wrong delimiter; with the right one it is raised again
            pass
        return found[:count]
