"""Reads cells as numbers, with either decimal mark, separators of thousands and currency signs.

A block of plain numbers is converted at once. Any other block is read cell by cell.
"""

from __future__ import annotations

import math
import re
import unicodedata
from array import array
from collections.abc import Callable, Sequence

from ..messages import Refusal
from .sheet import Sheet

COORDINATES = ("lon", "lat", "x", "y")

# Cells that stand for "no value" in R, pandas, databases and spreadsheets.
MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "<null>", "(null)", "none", "\\n", "-"}
COMMON_GAPS = dict.fromkeys(("", "NA", "NULL", "null", "None", "<Null>", "#N/A"), "nan")

# The distance between places with no route, in R, pandas, databases and JavaScript.
INFINITE = re.compile(r"(?i)\+?(inf|infinity|\u221e)")
UNBOUNDED_ROLES = ("distance", "capacity")

# For each decimal mark, a number: its whole part is plain, or in thousands with one separator.
NUMBER = {
    mark: re.compile(
        rf"(?P<whole>[-+]?(?:[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other} '])[0-9]{{3}}"
        rf"(?:(?P=gap)[0-9]{{3}})*))(?:[{mark}](?P<part>[0-9]*))?(?P<power>[eE][-+]?[0-9]+)?")
    for mark, other in ((".", ","), (",", "."))
}
CURRENCY = "$\u20ac\u00a3\u00a5\u20b9 "
TYPOGRAPHY = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'", "\u200b": None,
                            "\u200e": None, "\u200f": None, "\ufeff": None})

LARGEST = 1.7976931348623157e308
RANGES = {"lon": (-180.0, 180.0), "lat": (-90.0, 90.0), "x": (-LARGEST, LARGEST),
          "y": (-LARGEST, LARGEST), **dict.fromkeys(UNBOUNDED_ROLES, (0.0, math.inf))}


def untypeset(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text).translate(TYPOGRAPHY)


def is_missing(text: str) -> bool:
    return untypeset(text).strip().casefold() in MISSING


def _number(text: str, role: str, mark: str) -> float | None:
    """The cell's value under one decimal mark, or None if it has none."""
    degrees = role in ("lon", "lat")
    text = untypeset(text).strip().removeprefix("'")  # a spreadsheet's way to keep a cell as text
    match = NUMBER[mark].fullmatch(text.removesuffix("\u00b0") if degrees else text.strip(CURRENCY))
    if not match or (degrees and match["gap"]):
        return None
    whole = match["whole"].replace(match["gap"], "") if match["gap"] else match["whole"]
    try:
        return float(f"{whole}.{match['part'] or ''}{match['power'] or ''}")
    except ValueError:  # no digits at all
        return None


def is_number(text: str) -> bool:
    return bool(INFINITE.fullmatch(text)) or any(
        _number(text, "", mark) is not None for mark in NUMBER)


def _value(text: str, role: str, mark: str) -> float:
    """Raises ValueError with the end of a sentence about the cell."""
    if is_missing(text):
        return math.nan
    if role in UNBOUNDED_ROLES and INFINITE.fullmatch(text.strip()):
        return math.inf
    value = _number(text, role, mark)
    if value is None and _number(text, role, "," if mark == "." else ".") is not None:
        raise ValueError(f"does not use the file's decimal mark, {mark!r}")
    if value is None:
        raise ValueError("is not a number" + " of decimal degrees" * (role in ("lon", "lat")))
    if not math.isfinite(value):
        raise ValueError("is too large")
    if role not in COORDINATES and value < 0:
        raise ValueError("is negative" + "; leave it blank for no route" * (role == "distance"))
    if role == "lat" and abs(value) > 90:
        raise ValueError("is not between -90 and 90; are lon and lat swapped?")
    if role == "lon" and abs(value) > 360:
        raise ValueError("is not in degrees; head projected coordinates x and y")
    return math.remainder(value, 360) if role == "lon" else value


def _plain_values(cells: Sequence[str], joined: str, role: str, mark: str) -> array[float] | None:
    """The values of cells that need no more than float(), if they are all in range."""
    if "_" in joined or ("." if mark == "," else ",") in joined:
        return None
    if mark == ",":
        cells = "\0".join(cells).replace(",", ".").split("\0")
    or_gap: Callable[[str, str], str] = COMMON_GAPS.get
    try:
        values = list(map(float, map(or_gap, cells, cells)))
    except ValueError:
        return None
    low, high = RANGES.get(role, (0.0, LARGEST))
    known = [value for value in values if value == value] if math.isnan(sum(values)) else values
    in_range = not known or (low <= min(known) and max(known) <= high)
    return array("d", values) if in_range else None


class NumberReader:
    """Reads a sheet's columns of numbers. A missing value becomes NaN.

    The first cell that can be read only one way decides the decimal mark, as 1,5 does and 1,500
    does not. Blocks that depend on it wait until then.
    """

    def __init__(self, sheet: Sheet, delimiter: str) -> None:
        self.sheet, self.delimiter, self.mark = sheet, delimiter, sheet.mark
        self.doubt = ""
        self.waiting: list[tuple[array[float], int, str, Sequence[str], Sequence[int]]] = []

    def append(self, column: array[float], role: str, cells: Sequence[str],
               lines: Sequence[int]) -> None:
        joined = "".join(cells)
        if not self.mark and ("." in joined or "," in joined):
            self._look_for_mark(role, cells, lines)
            if not self.mark:
                self.waiting.append((column, len(column), role, cells, lines))
                column.extend([math.nan] * len(cells))
                return
        column.extend(self._values(role, cells, lines, joined))

    def finish(self) -> None:
        if self.doubt and not self.mark:
            raise Refusal(f"{self.doubt}; give the decimal mark with --decimal . or --decimal ,")
        for column, start, role, cells, lines in self.waiting:
            column[start:start + len(cells)] = self._values(role, cells, lines, "".join(cells))

    def _look_for_mark(self, role: str, cells: Sequence[str], lines: Sequence[int]) -> None:
        for line, text in zip(lines, cells):
            point, comma = _number(text, role, "."), _number(text, role, ",")
            if (point is None) != (comma is None):
                self.mark = "," if point is None else "."
                return
            if point == comma:
                continue
            # A program that separates its measurements by commas does not group their digits.
            if self.delimiter == "," and "." in text and role in ("distance", *COORDINATES):
                self.mark = "."
                return
            self.doubt = self.doubt or (f"{self.sheet.at(line)}: {role} {text.strip()!r} could be "
                                        f"{point:g} or {comma:g}")

    def _values(self, role: str, cells: Sequence[str], lines: Sequence[int],
                joined: str) -> array[float]:
        mark = self.mark or "."
        if (values := _plain_values(cells, joined, role, mark)) is not None:
            return values
        known = {}
        for text in dict.fromkeys(cells):
            try:
                known[text] = _value(text, role, mark)
            except ValueError as error:
                raise Refusal(f"{self.sheet.at(lines[cells.index(text)])}: {role} "
                              f"{text.strip()[:60]!r} {error}") from None
        return array("d", map(known.__getitem__, cells))
