"""The command's options."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, NoReturn

from .files.geometry import NUMBER
from .messages import UsageError, literal
from .model.goal import DEFAULT_EPS, DEFAULT_M

GOALS = ("coverage", "fewest", "cheapest", "median", "total_cost", "center")
ROLES = ("lon", "lat", "x", "y", "geometry", "name", "weight", "site", "demand", "distance", "cost",
         "capacity", "group", "existing")
METRES = {"": 1, "m": 1, "km": 1000, "mi": 1609.344, "ft": 0.3048, "nmi": 1852}

EXAMPLES = """examples:
  %(prog)s                                 (the world's cities)
  %(prog)s customers.csv --existing shops.csv -m 5 --radius 3km --inside land.geojson
  %(prog)s people.shp --candidates lots.xlsx -m 4 --goal median --gpkg answer.gpkg
  %(prog)s districts.gpkg --cover-all --radius 10mi
  %(prog)s minutes.csv --demands blocks.csv --sites clinics.csv -m 4 --within 15
  %(prog)s --source "host=db dbname=shop" --query "SELECT geom, sales AS weight FROM orders"
"""


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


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
    return int(text) if re.fullmatch(r"[0-9]{1,18}", text) else None


def parse_times(text: str) -> int | None:
    return parse_count(text) or None


def parse_range(text: str) -> tuple[int | None, int | None] | None:
    match = re.fullmatch(r"([0-9]{0,9}):([0-9]{0,9})", text if ":" in text else f"{text}:{text}")
    if not match or not any(match.groups()):
        return None
    low, high = (int(end) if end else None for end in match.groups())
    return (low, high) if high is None or (low or 0) <= high else None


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


def parse_reach(text: str) -> Length | None:
    return Length(0, False) if parse_amount(text) == 0 else parse_length(text)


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


COUNT = checked("a count, such as 5", parse_count)
AMOUNT = checked("an amount of 0 or more", parse_amount)
LENGTH = checked("a length such as 400 or 25km", parse_length)
FRACTION = checked("a number from 0 to below 1, such as 0.05", parse_eps)


def _add_inputs(parser: Parser) -> None:
    add = parser.add_argument_group(
        "inputs", "Each may be CSV, GeoJSON, a GeoPackage, a shapefile or a workbook. FILE:NAME "
        "chooses a layer\nor a worksheet, and with --source, query:SQL reads a query.").add_argument
    add("--candidates", metavar="FILE",
        help="for points: the only places allowed, with any cost, capacity and group")
    add("--existing", metavar="FILE", help="the sites that you have")
    add("--demands", metavar="FILE", help="for travel times: each demand's weight and place")
    add("--sites", metavar="FILE", help="for travel times: each site's cost, capacity, group and "
                                        "place, and whether it is existing")
    add("--source", metavar="CONNINFO", help="a PostgreSQL server to read from, read-only")
    add("--query", metavar="SQL", help="what to read there, in place of FILE")


def _add_question(parser: Parser) -> None:
    group = parser.add_argument_group("the question")
    add = group.add_argument
    add("--goal", choices=GOALS, metavar="GOAL", type=lambda text: text.replace("-", "_"),
        help="coverage (the default): the most weight. fewest, cheapest: cover a share. median: "
             "the least travel. total_cost: that plus the sites' costs. center: the shortest "
             "longest trip, or the smallest radius")
    add("-m", "--m", type=COUNT, help=f"the most new shapes or sites (default: {DEFAULT_M}); 0 "
                                      "measures the existing ones")
    share = group.add_mutually_exclusive_group().add_argument
    share("--share", type=checked("a share above 0 and up to 1", parse_share),
          help="instead, cover this share of the weight with as few as possible")
    share("--cover-all", dest="share", action="store_const", const=1.0,
          help="the same as --share 1")
    add("--budget", type=AMOUNT, help="the most that the new sites may cost")
    add("--within", type=checked("a time or a distance, such as 15", parse_reach),
        help="the longest trip on which a site serves a demand")
    add("--eps", type=FRACTION,
        help=f"how far from the best the answer may be (default: {DEFAULT_EPS})")
    add("--effort", type=AMOUNT, help="multiplies the work allowed for the proof (default: 1)")


def _add_shapes(parser: Parser) -> None:
    group = parser.add_argument_group("shapes, and where they may go")
    shape, add = group.add_mutually_exclusive_group().add_argument, group.add_argument
    shape("--radius", type=LENGTH, help="of circles, in m, km, mi, ft or nmi. A bare number is in "
                                        "metres, or in the units of planar x and y")
    shape("--box", dest="template", metavar="WIDTH[xHEIGHT]",
          type=checked("a size such as 40 or 40x30", parse_box), help="place boxes, in a plane")
    shape("--polygon", dest="template", metavar="'X,Y X,Y ...'",
          type=checked("a list of vertices such as '0,0 4,0 2,3'", parse_polygon),
          help="place copies of a convex polygon, in a plane")
    add("--inside", "--region", metavar="REGION", help="polygons that new centres must be in")
    add("--outside", metavar="REGION", help="polygons that they must not be in")
    add("--min-distance", type=LENGTH, metavar="LENGTH", help="between centres")
    add("--no-overlap", action="store_true", help="shapes may touch, but not overlap")
    add("--recenter", action="store_true",
        help="then move the circles to shorten the trips, losing no covered point")
    add("--margin", type=LENGTH, metavar="LENGTH",
        help="in doing so, keep points this far inside the rim where that is possible")
    add("--cell-size", type=LENGTH, metavar="LENGTH",
        help="of the grid in which areas are counted; smaller is tighter and slower")


def _add_allocation(parser: Parser) -> None:
    add = parser.add_argument_group("allocation", "For travel times, or points with "
                                                  "--candidates.").add_argument
    add("--capacity", type=AMOUNT, metavar="WEIGHT",
        help="the most that a site serves, for those with no capacity of their own")
    add("--whole", action="store_true", help="a demand is never split between sites")
    add("--times", type=checked("a count of 1 or more", parse_times), metavar="K",
        help="backup: a demand is served only if K open sites reach it")
    add("--busy", type=FRACTION, metavar="CHANCE", help="that a site is busy when it is needed")
    add("--penalty", type=AMOUNT,
        help="for median and total_cost: what a unit of unserved weight adds")
    add("--per-group", type=checked("MIN:MAX, such as 1:3, 1: or :3", parse_range),
        metavar="MIN:MAX", help="how many sites are open in each group")
    add("--move", type=COUNT, metavar="K", help="up to K of the existing sites may move")


def _add_outputs(parser: Parser) -> None:
    add = parser.add_argument_group("results").add_argument
    add("--svg", type=Path, metavar="PATH",
        help="where to write the picture (default: maxcov-demo.svg)")
    add("--title", help="of the picture")
    add("--csv", type=Path, metavar="PATH", help="write the sites and their loads")
    add("--geojson", type=Path, metavar="PATH", help="write them as GeoJSON points")
    add("--assignments", type=Path, metavar="PATH",
        help="write which site serves each demand, as CSV")
    add("--gpkg", "--geopackage", type=Path, metavar="PATH",
        help="write a GeoPackage of sites, shapes, demands and assignment lines")
    add("--shell", action="store_true", help="stay in psql afterwards")


def _add_reading(parser: Parser) -> None:
    add = parser.add_argument_group("reading the inputs").add_argument
    column = checked(f"ROLE=HEADING with a role among {', '.join(ROLES)}", parse_column)
    add("--column", action="append", default=[], metavar="ROLE=HEADING", type=column,
        help="use this column, as in --column weight=Sales; or none, as in --column cost=")
    for name in ("candidates", "existing", "demands", "sites"):
        add(f"--{name}-column", action="append", default=[], metavar="ROLE=HEADING", type=column,
            help=f"the same for --{name}")
    add("--matrix", choices=["demands", "sites"], nargs="?", const="demands",
        help="FILE is a matrix with a row for each of these")
    add("--crs", help="such as EPSG:27700: of x and y where a file names none, and of the results")
    add("--decimal", choices=[".", ","], metavar="MARK",
        help="the decimal mark, if the file does not make it clear")
    add("--encoding", help="such as cp1251, if the file is not Unicode")


# Options could be shortened in 0.2.0. These beginnings now fit newer options too.
ABBREVIATIONS = {"--bu": "--budget", "--g": "--geojson", "--ge": "--geojson", "--geo": "--geojson",
                 "--t": "--title", "--ti": "--title", "--w": "--within", "--p": "--polygon",
                 "--d": "--decimal", "--de": "--decimal", "--re": "--region"}


def make_parser(program: str, version: str) -> Parser:
    parser = Parser(
        prog=program, usage="%(prog)s [FILE] [OPTION...]", epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Choose where sites should go, with a proof of how near the best that is.\n"
                    "It runs in a throwaway PostgreSQL cluster, and needs no server of yours.")
    parser.add_argument("file", nargs="?", metavar="FILE",
                        help="the demand: points or areas, with any weight and name. Or travel "
                             "times: a list of trips, or a matrix (default: the world's cities)")
    parser.add_argument("--version", action="version", version=f"maxcov {version}")
    for add in (_add_inputs, _add_question, _add_shapes, _add_allocation, _add_outputs,
                _add_reading):
        add(parser)
    return parser


def parse_options(program: str, version: str, arguments: list[str]) -> argparse.Namespace:
    whole = [ABBREVIATIONS.get(flag, flag) + equals + value
             for flag, equals, value in (argument.partition("=") for argument in arguments)]
    options = make_parser(program, version).parse_args(whole)
    if options.query and options.file:
        raise UsageError("give FILE or --query, not both")
    return options
