"""Reads a cell that holds a point or an area: WKT, or PostGIS's or PostgreSQL's own output."""

from __future__ import annotations

import math
import re
import struct
from typing import NamedTuple

NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
WKT = re.compile(r"(?i)(?:SRID=(\d+);\s*)?(([A-Z]+?)\s*(?:ZM|Z|M)?\s*(EMPTY$|\())")
POSITION = re.compile(rf"({NUMBER})\s+({NUMBER})")
PLAIN_POINT = re.compile(rf"\(({NUMBER}), ?({NUMBER})\)")
HEXADECIMAL = re.compile(r"(?:\\x)?(0[01](?:[0-9A-Fa-f]{2})+)")
WKB_KINDS = ("", "POINT", "LINESTRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON",
             "GEOMETRYCOLLECTION")


class Geometry(NamedTuple):
    x: float  # for an area, of its first corner; NaN if it is empty
    y: float
    area: str = ""  # as WKT
    srid: int = 0


EMPTY = Geometry(math.nan, math.nan)


class _Wkb:
    """Turns well-known binary, with or without PostGIS's extensions, into text."""

    def __init__(self, content: bytes) -> None:
        self.content, self.at, self.srid = content, 0, 0

    def _take(self, layout: str) -> tuple[float, ...]:
        values = struct.unpack_from(layout, self.content, self.at)
        self.at += struct.calcsize(layout)
        return values

    def read(self) -> tuple[str, str]:
        """Returns the kind, and what follows it in WKT."""
        order = "<" if self._take("B")[0] else ">"
        code = int(self._take(order + "I")[0])
        if code & 1 << 29:
            self.srid = int(self._take(order + "I")[0])
        more, number = divmod(code & 0xffff, 1000)
        dimensions = 2 + (code >> 31) + (code >> 30 & 1) + (more + 1) // 2
        if not 0 < number < len(WKB_KINDS):
            raise ValueError("is curved, or of a kind that has no place; use ST_CurveToLine")

        def part(depth: int) -> str:
            if depth == 0:
                return "{!r} {!r}".format(*self._take(order + "d" * dimensions))
            if number > 3:
                members = [self.read() for _ in range(int(self._take(order + "I")[0]))]
                parts = [kind * (number == 7) + body for kind, body in members]
            else:
                parts = [part(depth - 1) for _ in range(int(self._take(order + "I")[0]))]
            return f"({','.join(parts)})" if parts else " EMPTY"

        body = part(number - 1)
        return WKB_KINDS[number], body if number > 1 else " EMPTY" if "nan" in body else f"({body})"


def parse_geometry(text: str) -> Geometry:
    """Raises ValueError with the end of a sentence about the cell."""
    if found := PLAIN_POINT.fullmatch(text):
        return Geometry(float(found[1]), float(found[2]))
    if found := HEXADECIMAL.fullmatch(text):
        binary = _Wkb(bytes.fromhex(found[1]))
        try:
            text = "".join(binary.read())
        except (struct.error, RecursionError):
            raise ValueError("is damaged WKB") from None
        text = f"SRID={binary.srid};{text}"
    if not (found := WKT.match(text)):
        raise ValueError("is not a point or a polygon, as WKT or as PostGIS writes one")
    kind, body = found[3].upper(), text[found.start(2):]
    if found[4] != "(":
        return EMPTY
    if not (first := POSITION.search(body)) or body.count("(") != body.count(")"):
        raise ValueError("is cut short, or lacks its coordinates")
    is_area = kind.endswith("POLYGON") or (kind == "GEOMETRYCOLLECTION" and "POLYGON" in body)
    if not is_area and (not kind.endswith("POINT") or "," in body):
        raise ValueError(f"is a {kind}, and not one point or an area")
    x, y = float(first[1]), float(first[2])
    if not math.isfinite(x) or not math.isfinite(y):
        raise ValueError("is too large")
    return Geometry(x, y, body if is_area else "", int(found[1] or 0))


def looks_like_geometry(text: str) -> bool:
    found = WKT.match(text)
    return bool(found and found[3].upper() in WKB_KINDS or PLAIN_POINT.fullmatch(text)
                or (len(text) >= 42 and HEXADECIMAL.fullmatch(text)))
