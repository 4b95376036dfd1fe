"""Reads a file of weighted points for the benchmarks, with the command's reader."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "command"))

from maxcov_command.files.places import DEMAND_ROLES, OTHER_WEIGHTS, read_located  # noqa: E402
from maxcov_command.files.sheet import Sheet  # noqa: E402
from maxcov_command.files.text import decode  # noqa: E402
from maxcov_command.messages import Refusal as CsvError  # noqa: E402

__all__ = ["CsvError", "Point", "PointTable", "read_points"]


class Point(NamedTuple):
    name: str
    x: float
    y: float
    weight: float


@dataclass(frozen=True)
class PointTable:
    geographic: bool  # x is longitude and y is latitude, in degrees
    points: list[Point]
    notes: list[str]  # what was assumed or left out, for the user to see


def read_points(path: Path) -> PointTable:
    notes: list[str] = []
    try:
        with path.open("rb") as file, decode(file, None, notes) as text:
            table, places = read_located(Sheet(path.name, text, notes=notes), DEMAND_ROLES,
                                         OTHER_WEIGHTS)
    except OSError as error:
        raise CsvError(f"cannot be read: {error.strerror}") from error
    count = len(table.lines)
    names = table.texts["name"].cells() if "name" in table.texts else [""] * count
    weights = table.numbers.get("weight", [1.0] * count)
    return PointTable(places.headed_in_degrees,
                      list(map(Point, names, places.x, places.y, weights)), notes)
