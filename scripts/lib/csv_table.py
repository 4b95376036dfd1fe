"""Read named columns from a CSV file, as programs write it and as spreadsheets save it.

The encoding, the delimiter, the header's line and the decimal mark are found from the file.
Whatever had to be assumed is reported in a note, and whatever is ambiguous raises CsvError.
"""

from __future__ import annotations

import codecs
import csv
import gzip
import io
import itertools
import math
import re
import unicodedata
import zlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

DELIMITERS = ",;\t|"
COORDINATES = ("lon", "lat", "x", "y")

# Words that a heading may have beside a role's name, as in latitude_deg or total population.
QUALIFIERS = ("deg", "degrees", "dd", "decimal", "wgs84", "coord", "coordinate", "total")

# Two more for a column of text. A heading such as demand_id is never that of an amount.
TEXT_QUALIFIERS = (*QUALIFIERS, "id", "name")

# Exports put a title and a few lines of remarks above the header, never pages of them.
MAX_ROWS_ABOVE_HEADER = 50

# The UTF-32 marks come first because they begin like the UTF-16 ones.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
BINARY_SIGNATURES = {b"PK\x03\x04": "a workbook or a zip archive", b"\0\0\x27\x0a": "a shapefile",
                     b"\xd0\xcf\x11\xe0": "a workbook", b"SQLite format": "a database"}
GZIP_SIGNATURE = b"\x1f\x8b"

# Cells that stand for "no value" in R, pandas, databases and spreadsheets.
MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "<null>", "(null)", "none", "\\n", "-"}

# The distance between places with no route, in R, pandas, databases and JavaScript.
INFINITE = re.compile(r"(?i)\+?(inf|infinity|\u221e)")

# How a spreadsheet's last row begins when it sums the others.
TOTALS = {"total", "totals", "grand total", "sum"}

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


class CsvError(Exception):
    """The file cannot be read. The message names the cause."""


class Schema(NamedTuple):
    """Each role's headings, of which the first wins where a file has several."""

    needed: Mapping[str, tuple[str, ...]]
    optional: Mapping[str, tuple[str, ...]]
    texts: tuple[str, ...]  # the roles that are not numbers
    keeps_gaps: bool = False  # a row that lacks a number is kept, without that role


@dataclass(frozen=True)
class Table:
    headings: dict[str, str]  # of the roles that were found
    rows: list[tuple[dict[str, str], dict[str, float]]]  # the texts and the numbers, by role
    notes: list[str]  # what was assumed or left out, for the user to see
    lines: list[int]  # of the rows
    unused: dict[str, list[str]]  # the rows' cells in the other columns, by heading
    guessed: set[str]  # the roles whose columns the user did not name


class _Row(NamedTuple):
    line: int
    cells: list[str]


class _Cell(NamedTuple):
    line: int
    role: str
    text: str

    def __str__(self) -> str:
        return f"line {self.line}: {self.role} {self.text!r}"


def read_table(path: Path, schemas: Sequence[Schema], *, encoding: str | None = None,
               decimal: str | None = None, columns: Mapping[str, str] | None = None) -> Table:
    """Read a file by the first schema that its header fits.

    `columns` maps some roles to the file's own headings, or to "" for no column. `decimal` is
    "." or ",".
    """
    notes: list[str] = []
    text = _decode(_load(path), encoding, notes)
    header, schema, places, rows = _find_header(text, schemas, columns or {})
    roles = [role for role in places if role not in schema.texts]
    if rows and rows[-1].cells[0].casefold().rstrip(":") in TOTALS:
        notes.append(f"line {rows.pop().line} is taken for a row of totals and left out")

    rows = list(_data_rows(header, rows))
    if not schema.keeps_gaps:
        rows = _complete_rows(rows, [places[role] for role in roles], notes)
    if not rows:
        raise CsvError(f"no row below the header on line {header.line}"
                       + f" has all of {', '.join(roles)}" * (not schema.keeps_gaps))
    numbers = [[_Cell(line, role, cells[places[role]]) for role in roles
                if cells[places[role]].casefold() not in MISSING] for line, cells in rows]
    mark = decimal or _decimal_mark([cell for cells in numbers for cell in cells])
    return Table(
        {role: header.cells[place] for role, place in places.items()},
        [({role: row.cells[place] for role, place in places.items() if role not in roles},
          {cell.role: _value(cell, mark) for cell in cells}) for row, cells in zip(rows, numbers)],
        notes, [row.line for row in rows],
        {heading: [row.cells[i] for row in rows] for i, heading in enumerate(header.cells)
         if heading and i not in places.values()},
        places.keys() - (columns or {}).keys())


def read_text(path: Path, binary_hint: str) -> str:
    """Any file of text, in whatever encoding and perhaps compressed."""
    return _decode(_load(path, binary_hint), None, [])


def _load(path: Path, binary_hint: str = "save the sheet as CSV") -> bytes:
    try:
        content = path.read_bytes()
        if content.startswith(GZIP_SIGNATURE):
            content = gzip.decompress(content)
    except (OSError, EOFError, zlib.error) as error:
        raise CsvError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from error
    for signature, kind in BINARY_SIGNATURES.items():
        if content.startswith(signature):
            raise CsvError(f"this is {kind}; {binary_hint}")
    return content


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    if len(content) >= 2 and content[:2].count(0) == 1:
        return "utf-16-le" if content[0] else "utf-16-be"
    return None


def _decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = _marked_encoding(content) or encoding
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError as error:
        raise CsvError(f"there is no encoding called {encoding!r}") from error
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        if encoding:
            raise CsvError(f"line {line} is not valid {encoding}") from error
        # Digits are the same in every code page, so a wrong guess can spoil only the names.
        text = content.decode("cp1252", errors="replace")
        notes.append(f"line {line} is not UTF-8, so names are read as Windows-1252 "
                     "(choose another with --encoding)")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise CsvError("this is not a text file: it holds NUL bytes")
    return text


def _rows(text: str, delimiter: str) -> Iterator[_Row]:
    """Yield the rows that are not blank, with trimmed cells."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            row = _Row(line, [cell.strip() for cell in cells])
            if any(row.cells):
                yield row
            line = reader.line_num + 1
    except csv.Error as error:
        raise CsvError(f"line {line}: {error}; is a quotation mark left open?") from error


def _plain(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFKC", text).translate(TYPOGRAPHY)


def _heading(text: str) -> str:
    """Reduce a heading such as "# decimalLongitude (deg)" to "decimal longitude"."""
    bare = re.sub(r"\s*[(\[].*[)\]]$", "", _plain(text)).strip("#*: ")
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|[\s_.-]+", " ", bare).casefold()


def could_head(heading: str, role: str, names: tuple[str, ...], is_text: bool) -> bool:
    """Whether a heading is one of the names, perhaps with qualifiers.

    A coordinate may also follow any one word, as in stop_lat and POINT_X.
    """
    rest = [word for word in _heading(heading).split()
            if word not in (TEXT_QUALIFIERS if is_text else QUALIFIERS)]
    return _heading(heading) in names or (
        0 < len(rest) <= (2 if role in COORDINATES else 1) and rest[-1] in names)


def _named_columns(header: _Row, chosen: str) -> list[int]:
    return ([i for i, cell in enumerate(header.cells) if cell == chosen]
            or [i for i, cell in enumerate(header.cells)
                if cell and _heading(cell) == _heading(chosen)])


def _guessed_columns(header: _Row, role: str, schema: Schema, taken: Collection[int]) -> list[int]:
    """A whole heading wins over one that only has the name among its words."""
    names = {**schema.needed, **schema.optional}[role]
    free = {i: cell for i, cell in enumerate(header.cells) if i not in taken}
    return ([i for i in free if _heading(free[i]) == names[0]]
            or [i for i in free if _heading(free[i]) in names]
            or [i for i in free if could_head(free[i], role, names, role in schema.texts)])


def _match_header(header: _Row, schema: Schema, columns: Mapping[str, str]) -> dict[str, int]:
    """Return where each role's column is, or nothing if this row lacks one that is needed.

    The user's columns are set aside first, so that no guess can take one.
    """
    roles = [*schema.needed, *schema.optional]
    if not columns.keys() <= set(roles):
        return {}
    found = {role: _named_columns(header, chosen) if chosen else []
             for role, chosen in columns.items()}
    for role in roles:
        if role not in columns:
            taken = [places[0] for places in found.values() if places]
            found[role] = _guessed_columns(header, role, schema, taken)
    if not all(found[role] for role in schema.needed):
        return {}

    owners: dict[int, str] = {}
    for role in roles:
        if columns.get(role) and not found[role]:
            raise CsvError(f"line {header.line}: no column is headed {columns[role]!r}")
        if len(found[role]) > 1 and role != "name":
            both = " and ".join(repr(header.cells[i]) for i in found[role])
            raise CsvError(f"line {header.line}: {both} could each be the {role}; "
                           f"rename one, or choose with --column {role}=HEADING")
        if found[role] and (owner := owners.setdefault(found[role][0], role)) != role:
            raise CsvError(f"{columns[role]!r} cannot be both the {owner} and the {role}")
    return {role: place for place, role in owners.items()}


def _explain_no_header(text: str, schemas: Sequence[Schema], columns: Mapping[str, str]) -> str:
    fitting = [schema for schema in schemas
               if columns.keys() <= {*schema.needed, *schema.optional}]
    if not fitting:
        return f"no kind of file has columns for all of {', '.join(columns)}"
    begins = f"the file begins {text.strip().splitlines()[0][:60]!r}"
    for chosen in filter(None, columns.values()):
        if not any(_named_columns(row, chosen) for delimiter in DELIMITERS
                   for row in itertools.islice(_rows(text, delimiter), MAX_ROWS_ABOVE_HEADER)):
            return f"no column is headed {chosen!r}; {begins}"
    wanted = ", or ".join(" and ".join(schema.needed) for schema in fitting)
    options = " ".join(f"--column {role}=HEADING" for role in fitting[0].needed)
    return (f"no header row names the columns {wanted}; {begins}. Add a header, or name the "
            f"columns with {options}")


def _find_header(text: str, schemas: Sequence[Schema], columns: Mapping[str, str]
                 ) -> tuple[_Row, Schema, dict[str, int], list[_Row]]:
    """Return the header, its schema, each role's place in it, and the rows below it."""
    if not text.strip():
        raise CsvError("the file is empty")
    for delimiter in DELIMITERS:
        rows = _rows(text, delimiter)
        for row in itertools.islice(rows, MAX_ROWS_ABOVE_HEADER):
            for schema in schemas:
                if places := _match_header(row, schema, columns):
                    return row, schema, places, list(rows)
    raise CsvError(_explain_no_header(text, schemas, columns))


def _data_rows(header: _Row, rows: list[_Row]) -> Iterator[_Row]:
    """Yield the rows of data, each with a cell for every heading."""
    width = len(header.cells)
    for line, cells in rows:
        if cells == header.cells:  # files joined end to end
            continue
        if any(cells[width:]):
            raise CsvError(f"line {line} has {len(cells)} fields but the header has {width}; "
                           "a value that contains the delimiter needs quotation marks")
        if len(cells) < width and "\n" in cells[-1]:
            raise CsvError(f"line {line}: a quotation mark is left open")
        cells += [""] * (width - len(cells))
        yield _Row(line, cells)


def _complete_rows(rows: list[_Row], places: list[int], notes: list[str]) -> list[_Row]:
    complete: list[_Row] = []
    lacking: list[_Row] = []
    for row in rows:
        has_gap = any(row.cells[place].casefold() in MISSING for place in places)
        (lacking if has_gap else complete).append(row)
    if lacking:
        notes.append(f"rows left out for a missing number: {len(lacking)}, "
                     f"the first on line {lacking[0].line}")
    return complete


def _number(cell: _Cell, mark: str) -> float | None:
    """Return the cell's value under one decimal mark, or None if it has none."""
    degrees = cell.role in ("lon", "lat")
    text = _plain(cell.text).removeprefix("'")  # a spreadsheet's way to keep a cell as text
    match = NUMBER[mark].fullmatch(text.removesuffix("\u00b0") if degrees else text.strip(CURRENCY))
    if not match or (degrees and match["gap"]):
        return None
    whole = match["whole"].replace(match["gap"], "") if match["gap"] else match["whole"]
    try:
        return float(f"{whole}.{match['part'] or ''}{match['power'] or ''}")
    except ValueError:  # no digits at all
        return None


def _decimal_mark(cells: list[_Cell]) -> str:
    """Decide by the first cell that can be read only one way, as 1,5 can and 1,500 cannot."""
    doubtful = None
    for cell in cells:
        point, comma = _number(cell, "."), _number(cell, ",")
        if (point is None) != (comma is None):
            return "," if point is None else "."
        if point != comma:
            doubtful = doubtful or cell
    if doubtful:
        raise CsvError(f"{doubtful} could be {_number(doubtful, '.'):g} or "
                       f"{_number(doubtful, ','):g}; give the decimal mark with "
                       "--decimal . or --decimal ,")
    return "."


def _value(cell: _Cell, mark: str) -> float:
    if cell.role == "distance" and INFINITE.fullmatch(cell.text):
        return math.inf
    value = _number(cell, mark)
    if value is None and _number(cell, "," if mark == "." else ".") is not None:
        raise CsvError(f"{cell} does not use the file's decimal mark, {mark!r}")
    if value is None:
        kind = "a number of decimal degrees" if cell.role in ("lon", "lat") else "a number"
        raise CsvError(f"{cell} is not {kind}")
    if not math.isfinite(value):
        raise CsvError(f"{cell} is too large")
    if cell.role not in COORDINATES and value < 0:
        raise CsvError(f"{cell} is negative")
    if cell.role == "lat" and abs(value) > 90:
        raise CsvError(f"{cell} is not between -90 and 90; are lon and lat swapped?")
    if cell.role == "lon" and abs(value) > 360:
        raise CsvError(f"{cell} is not in degrees; head projected coordinates x and y")
    return math.remainder(value, 360) if cell.role == "lon" else value
