"""The options of scripts/demo."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import pairs_csv
import points_csv
from demo_sql import literal

SCHEMAS = [*points_csv.SCHEMAS, pairs_csv.SCHEMA]
ROLES = list({role: None for schema in SCHEMAS for role in (*schema.needed, *schema.optional)})
DEFAULT_M = 20

NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
METRES = {"": 1, "m": 1, "km": 1000, "mi": 1609.344, "ft": 0.3048, "nmi": 1852}

EXAMPLES = """examples:
  scripts/demo                                   the world's cities
  scripts/demo data/snow_cholera.csv -m 3 --radius 75
  scripts/demo customers.csv -m 10 --radius 25km --eps 0.01 --shell
  scripts/demo customers.csv --existing shops.csv -m 5 --radius 3km --inside land.geojson
  scripts/demo defects.csv -m 5 --box 40x30 --csv answer.csv
  scripts/demo customers.csv --cover-all --radius 10mi
  scripts/demo travel_times.csv -m 4 --within 15
"""


class Length(NamedTuple):
    value: float
    in_metres: bool  # it was given with a unit


def checked(wanted: str, parse: Callable[[str], object]) -> Callable[[str], object]:
    """Make an argparse type from a function that returns None for what it rejects."""
    def convert(text: str) -> object:
        value = parse(text.strip())
        if value is None:
            raise argparse.ArgumentTypeError(f"{text!r} is not {wanted}")
        return value
    return convert


def parse_count(text: str) -> int | None:
    return int(text) if re.fullmatch(r"[0-9]{1,18}", text) and int(text) > 0 else None


def parse_eps(text: str) -> float | None:
    return float(text) if re.fullmatch(NUMBER, text) and 0 <= float(text) < 1 else None


def parse_amount(text: str) -> float | None:
    return float(text) if re.fullmatch(NUMBER, text) and 0 <= float(text) < math.inf else None


def parse_share(text: str) -> float | None:
    return float(text) if re.fullmatch(NUMBER, text) and 0 < float(text) <= 1 else None


def parse_length(text: str) -> Length | None:
    match = re.fullmatch(rf"({NUMBER}) ?({'|'.join(METRES)})", text.lower())
    value = float(match[1]) * METRES[match[2]] if match else 0
    return Length(value, bool(match[2])) if match and 0 < value < math.inf else None


def parse_box(text: str) -> str | None:
    match = re.fullmatch(rf"({NUMBER})(?:x({NUMBER}))?", text.lower())
    sides = [float(side or match[1]) for side in match.groups()] if match else [0]
    if not all(0 < side < math.inf for side in sides):
        return None
    return f"maxcov_box({literal(sides[0])}, {literal(sides[1])})"


def parse_polygon(text: str) -> str | None:
    vertices = text.split()
    if len(vertices) < 3 or not all(re.fullmatch(f"{NUMBER},{NUMBER}", v) for v in vertices):
        return None
    return "polygon '(" + ",".join(f"({vertex})" for vertex in vertices) + ")'"


def parse_column(text: str) -> tuple[str, str] | None:
    role, equals, heading = text.partition("=")
    return (role, heading) if role in ROLES and equals else None


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="scripts/demo", epilog=EXAMPLES, formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Build maxcov, start a throwaway cluster, and place shapes over some points.")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE.csv",
                        help="columns lon and lat in degrees, or planar x and y; and optionally "
                             "weight and name. Or pairs: site and demand, and optionally weight, "
                             "cost and distance (default: the world's cities)")
    goal = parser.add_mutually_exclusive_group()
    goal.add_argument("-m", "--m", type=checked("a count of 1 or more", parse_count),
                      help=f"how many shapes or sites (default: {DEFAULT_M})")
    goal.add_argument("--share", type=checked("a share above 0 and up to 1", parse_share),
                      help="instead, cover this share of the weight with as few as possible")
    goal.add_argument("--cover-all", dest="share", action="store_const", const=1.0,
                      help="the same as --share 1")
    parser.add_argument("--eps", default=0.02,
                        type=checked("a number from 0 to below 1, such as 0.05", parse_eps),
                        help="how far below the best the answer may be (default: %(default)s)")
    shape = parser.add_mutually_exclusive_group()
    length = checked("a length such as 400 or 25km", parse_length)
    shape.add_argument("--radius", type=length,
                       help="of circles, in m, km, mi, ft or nmi. A bare number is in metres for "
                            "lon and lat, and in the units of x and y")
    shape.add_argument("--box", dest="template", metavar="WIDTH[xHEIGHT]",
                       type=checked("a size such as 40 or 40x30", parse_box),
                       help="place boxes (x and y only)")
    shape.add_argument("--polygon", dest="template", metavar="'X,Y X,Y ...'",
                       type=checked("a list of vertices such as '0,0 4,0 2,3'", parse_polygon),
                       help="place copies of a convex polygon (x and y only)")
    add = parser.add_argument_group("where shapes may go").add_argument
    add("--existing", type=Path, metavar="SITES.csv",
        help="the sites that you have, with the same kind of coordinates; for pairs, a column site")
    add("--inside", "--region", type=Path, metavar="REGION",
        help="polygons, as GeoJSON or WKT, that new centres must be in")
    add("--outside", type=Path, metavar="REGION", help="the same, that they must not be in")
    add("--min-distance", type=length, metavar="LENGTH", help="between centres")
    add("--no-overlap", action="store_true", help="shapes may touch, but not overlap")
    add = parser.add_argument_group("output").add_argument
    add("--svg", type=Path, default=Path("maxcov-demo.svg"), metavar="PATH",
        help="where to write the picture (default: %(default)s)")
    add("--title", help="of the picture")
    add("--geojson", type=Path, metavar="PATH", help="write the new sites as GeoJSON points")
    add("--csv", type=Path, metavar="PATH", help="write them as CSV")
    add("--shell", action="store_true", help="stay in psql afterwards")
    pairs = parser.add_argument_group("for pairs")
    pairs.add_argument("--budget", type=checked("an amount of 0 or more", parse_amount),
                       help="the most that the sites may cost")
    pairs.add_argument("--within", type=checked("an amount of 0 or more", parse_amount),
                       help="the largest distance or time at which a site serves a demand")
    reading = parser.add_argument_group("reading the file")
    reading.add_argument("--column", action="append", default=[], metavar="ROLE=HEADING",
                         type=checked(f"ROLE=HEADING with a role among {', '.join(ROLES)}",
                                      parse_column),
                         help="use this column, as in --column weight=Sales; or none, as in "
                              "--column cost=")
    reading.add_argument("--existing-column", action="append", default=[], metavar="ROLE=HEADING",
                         type=checked("ROLE=HEADING", parse_column),
                         help="the same for the file of existing sites")
    reading.add_argument("--decimal", choices=[".", ","], metavar="MARK",
                         help="the decimal mark, if the file does not make it clear")
    reading.add_argument("--encoding", help="such as cp1251, if the file is not Unicode")
    return parser
