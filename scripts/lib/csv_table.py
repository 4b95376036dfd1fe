"""Read named columns from a CSV file, as programs write it and as spreadsheets save it.

The encoding, the delimiter, the header's line and the decimal mark are found from the file.
Whatever had to be assumed is reported in a note, and whatever is ambiguous raises CsvError.
"""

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
QUALIFIERS = ("deg", "degrees", "dd", "decimal", "wgs84", "coord", "coordinate", "id", "name",
              "total")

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


@dataclass(frozen=True)
class Table:
    headings: dict[str, str]  # of the roles that were found
    rows: list[tuple[dict[str, str], dict[str, float]]]  # the texts and the numbers, by role
    notes: list[str]  # what was assumed or left out, for the user to see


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

    `columns` maps some roles to the file's own headings. `decimal` is "." or ",".
    """
    notes: list[str] = []
    text = _decode(_load(path), encoding, notes)
    header, schema, places, rows = _find_header(text, schemas, columns or {})
    roles = [role for role in places if role not in schema.texts]
    if rows and rows[-1].cells[0].casefold().rstrip(":") in TOTALS:
        notes.append(f"line {rows.pop().line} is taken for a row of totals and left out")

    records = list(_records(header, rows, places, roles, notes))
    if not records:
        raise CsvError(f"no row below the header on line {header.line} has all of "
                       + ", ".join(roles))
    mark = decimal or _decimal_mark([cell for _, cells in records for cell in cells])
    return Table({role: header.cells[place] for role, place in places.items()},
                 [(texts, {cell.role: _value(cell, mark) for cell in cells})
                  for texts, cells in records], notes)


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


def _is_qualified(words: list[str], role: str, names: tuple[str, ...]) -> bool:
    """A coordinate may also follow any one word, as in stop_lat and POINT_X."""
    rest = [word for word in words if word not in QUALIFIERS]
    return 0 < len(rest) <= (2 if role in COORDINATES else 1) and rest[-1] in names


def _find_column(header: _Row, role: str, names: tuple[str, ...], chosen: str | None,
                 taken: Collection[int]) -> int | None:
    """A whole heading wins over one that only has the name among its words."""
    headings = {i: _heading(cell) for i, cell in enumerate(header.cells) if i not in taken}
    wanted = (_heading(chosen),) if chosen else names
    found = ([i for i in headings if header.cells[i] == chosen]
             or [i for i, heading in headings.items() if heading == wanted[0]]
             or [i for i, heading in headings.items() if heading in wanted]
             or [i for i, heading in headings.items()
                 if not chosen and _is_qualified(heading.split(), role, names)])
    if len(found) > 1 and role != "name":
        both = " and ".join(repr(header.cells[i]) for i in found)
        raise CsvError(f"line {header.line}: {both} could each be the {role}; "
                       f"rename one, or choose with --column {role}=HEADING")
    return found[0] if found else None


def _match_header(header: _Row, schema: Schema, columns: Mapping[str, str]) -> dict[str, int]:
    """Return where each role's column is, or nothing if this row lacks one that is needed."""
    places: dict[str, int] = {}
    roles = {**schema.needed, **schema.optional}
    if not columns.keys() <= roles.keys():
        return {}
    for role, names in roles.items():
        place = _find_column(header, role, names, columns.get(role), places.values())
        if place is not None:
            places[role] = place
        elif role in schema.needed:
            return {}
        elif role in columns:
            raise CsvError(f"line {header.line}: no column is headed {columns[role]!r}")
    return places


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
    wanted = ", or ".join(" and ".join(schema.needed) for schema in schemas)
    options = " ".join(f"--column {role}=HEADING" for role in schemas[0].needed)
    raise CsvError(f"no header row names the columns {wanted}; the file begins "
                   f"{text.strip().splitlines()[0][:60]!r}. Add a header, or name the columns "
                   f"with {options}")


def _records(header: _Row, rows: list[_Row], places: Mapping[str, int], roles: list[str],
             notes: list[str]) -> Iterator[tuple[dict[str, str], list[_Cell]]]:
    """Yield each row's texts and the cells of its numbers."""
    width = len(header.cells)
    incomplete = []
    for line, cells in rows:
        if cells == header.cells:  # files joined end to end
            continue
        if any(cells[width:]):
            raise CsvError(f"line {line} has {len(cells)} fields but the header has {width}; "
                           "a value that contains the delimiter needs quotation marks")
        if len(cells) < width and "\n" in cells[-1]:
            raise CsvError(f"line {line}: a quotation mark is left open")
        cells += [""] * (width - len(cells))
        numbers = [_Cell(line, role, cells[places[role]]) for role in roles]
        if any(cell.text.casefold() in MISSING for cell in numbers):
            incomplete.append(line)
        else:
            yield {role: cells[i] for role, i in places.items() if role not in roles}, numbers
    if incomplete:
        notes.append(f"rows left out for a missing number: {len(incomplete)}, "
                     f"the first on line {incomplete[0]}")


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
