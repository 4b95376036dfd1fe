"""Turn the options of scripts/demo and a file of points or pairs into the SQL that the demo runs.

Usage: demo_plan.py DIRECTORY [OPTION...]. The directory is created, with these files:

    place.sql   loads the points, places the shapes and prints the result
    draw.sql    selects the picture; absent for pairs
    picture     the path to save it at
    postgis     present if the SQL needs PostGIS
    shell       present if psql is to stay open; holds a greeting
"""

import argparse
import math
import os
import re
import statistics
import sys
from collections.abc import Callable
from pathlib import Path

import pairs_csv
import points_csv
from csv_table import CsvError, Table, read_table
from demo_sql import Goal, Layout, draw_sql, literal, pairs_sql, points_sql
from points_csv import PointTable

SCHEMAS = [*points_csv.SCHEMAS, pairs_csv.SCHEMA]
ROLES = list({role: None for schema in SCHEMAS for role in (*schema.needed, *schema.optional)})
DEFAULT_M = 20

CITIES = Path(__file__).resolve().parents[2] / "data" / "natural_earth_cities.csv"
CITIES_RADIUS = 500_000.0

# Without a size, circles get this share of the points' typical distance from their middle.
RADIUS_SHARE = 0.25
METRES_PER_DEGREE = 111_195

NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
METRES = {"": 1, "m": 1, "km": 1000, "mi": 1609.344, "ft": 0.3048, "nmi": 1852}

EXAMPLES = """examples:
  scripts/demo                                   the world's cities
  scripts/demo data/snow_cholera.csv -m 3 --radius 75
  scripts/demo customers.csv -m 10 --radius 25km --eps 0.01 --shell
  scripts/demo defects.csv -m 5 --box 40x30
  scripts/demo customers.csv --cover-all --radius 10mi
  scripts/demo travel_times.csv -m 4 --within 15
"""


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


def parse_radius(text: str) -> float | None:
    match = re.fullmatch(rf"({NUMBER}) ?({'|'.join(METRES)})", text.lower())
    radius = float(match[1]) * METRES[match[2]] if match else 0
    return radius if 0 < radius < math.inf else None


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
    role, _, heading = text.partition("=")
    return (role, heading) if role in ROLES and heading else None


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
    shape.add_argument("--radius", type=checked("a length such as 400 or 25km", parse_radius),
                       help="of circles: m, km, mi, ft or nmi for lon and lat, else the units of "
                            "x and y")
    shape.add_argument("--box", dest="template", metavar="WIDTH[xHEIGHT]",
                       type=checked("a size such as 40 or 40x30", parse_box),
                       help="place boxes (x and y only)")
    shape.add_argument("--polygon", dest="template", metavar="'X,Y X,Y ...'",
                       type=checked("a list of vertices such as '0,0 4,0 2,3'", parse_polygon),
                       help="place copies of a convex polygon (x and y only)")
    parser.add_argument("--svg", type=Path, default=Path("maxcov-demo.svg"), metavar="PATH",
                        help="where to write the picture (default: %(default)s)")
    parser.add_argument("--shell", action="store_true", help="stay in psql afterwards")
    pairs = parser.add_argument_group("for pairs")
    pairs.add_argument("--budget", type=checked("an amount of 0 or more", parse_amount),
                       help="the most that the sites may cost")
    pairs.add_argument("--within", type=checked("an amount of 0 or more", parse_amount),
                       help="the largest distance or time at which a site serves a demand")
    reading = parser.add_argument_group("reading the file")
    reading.add_argument("--column", action="append", default=[], metavar="ROLE=HEADING",
                         type=checked(f"ROLE=HEADING with a role among {', '.join(ROLES)}",
                                      parse_column),
                         help="use this column, as in --column weight=Sales")
    reading.add_argument("--decimal", choices=[".", ","], metavar="MARK",
                         help="the decimal mark, if the file does not make it clear")
    reading.add_argument("--encoding", help="such as cp1251, if the file is not Unicode")
    return parser


def suggest_radius(table: PointTable) -> float:
    """Return a round radius that suits the points' spread, whatever their outliers."""
    middle_x = statistics.median_low(point.x for point in table.points)
    middle_y = statistics.median_low(point.y for point in table.points)
    offsets = [(point.x - middle_x, point.y - middle_y) for point in table.points]
    if table.geographic:
        parallel = METRES_PER_DEGREE * math.cos(math.radians(middle_y))
        offsets = [(math.remainder(x, 360) * parallel, y * METRES_PER_DEGREE) for x, y in offsets]
    distances = [distance for x, y in offsets if 0 < (distance := math.hypot(x, y)) < math.inf]
    radius = float(f"{RADIUS_SHARE * statistics.median(distances):.0e}") if distances else 1.0
    return min(radius, CITIES_RADIUS) if table.geographic else radius


def choose_template(options: argparse.Namespace, table: PointTable) -> str:
    if options.template:
        return str(options.template)
    radius = options.radius or CITIES_RADIUS
    if options.file and not options.radius:
        radius = suggest_radius(table)
        print(f"Note: trying a radius of {literal(radius)}{' m' if table.geographic else ''} "
              "(choose one with --radius)", file=sys.stderr)
    return f"maxcov_circle({literal(radius)})"


def check_picture_path(parser: argparse.ArgumentParser, picture: Path, source: Path) -> None:
    exists = os.path.exists(picture)
    if exists and os.path.exists(source) and picture.samefile(source):
        parser.error(f"the picture would overwrite {source}")
    if os.path.isdir(picture) or not os.access(picture if exists else picture.parent, os.W_OK):
        parser.error(f"cannot write the picture to {picture}; choose a path with --svg")


def goal_of(options: argparse.Namespace, by_cost: bool = False) -> Goal:
    unlimited = options.share is None and options.budget is None
    return Goal(options.m or (DEFAULT_M if unlimited else None), options.budget, options.share,
                options.eps, by_cost)


def plan_points(parser: argparse.ArgumentParser, options: argparse.Namespace,
                table: PointTable) -> dict[str, str]:
    if options.budget is not None or options.within is not None:
        parser.error("--budget and --within are for a file of pairs")
    if table.geographic and options.template:
        parser.error("lon and lat take circles only; use --radius, or projected columns x and y")
    layout = (Layout("points", "weight", table.geographic) if options.file
              else Layout("cities", "population", True))
    files = {"place.sql": points_sql(layout, table, goal_of(options),
                                     choose_template(options, table)),
             "draw.sql": draw_sql(layout),
             "shell": f"{layout.table}(name, location, {layout.weight})"}
    return files | ({"postgis": ""} if layout.geographic else {})


def plan_pairs(parser: argparse.ArgumentParser, options: argparse.Namespace,
               table: Table) -> dict[str, str]:
    if options.radius or options.template:
        parser.error("pairs need no shape; use --within for the distance at which a site serves")
    if options.budget is not None and options.share is not None:
        parser.error("--budget and --share are two questions; ask one")
    pairs = pairs_csv.pairs_of(table, options.within)
    if not any(pair.site and pair.weight for pair in pairs):
        raise CsvError("no site serves any weight")
    return {"place.sql": pairs_sql(pairs, goal_of(options, "cost" in table.headings)),
            "shell": "sites, demands, pairs"}


def plan(parser: argparse.ArgumentParser, options: argparse.Namespace,
         source: Path) -> dict[str, str]:
    table = read_table(source, SCHEMAS, encoding=options.encoding, decimal=options.decimal,
                       columns=dict(options.column))
    if not any(numbers.get("weight", 1) for _, numbers in table.rows):
        raise CsvError("every weight is 0, so there is nothing to cover")
    points = None if "site" in table.headings else points_csv.points_of(table)
    for note in (points or table).notes:
        print(f"Note: {note}", file=sys.stderr)
    taken = {role: repr(heading) for role, heading in table.headings.items()}
    print(f"Read {len(table.rows):,} {'points' if points else 'pairs'} from {source.name}: "
          + ", ".join(f"{role} is {column}" for role, column
                      in (taken | {"weight": taken.get("weight", "1")}).items()), file=sys.stderr)
    return plan_points(parser, options, points) if points else plan_pairs(parser, options, table)


def main(directory: Path, arguments: list[str]) -> None:
    parser = make_parser()
    options = parser.parse_args(arguments)
    source = options.file or CITIES
    check_picture_path(parser, options.svg, source)
    try:
        files = plan(parser, options, source)
    except CsvError as error:
        sys.exit(f"demo: {source}: {error}")
    tables = files.pop("shell")
    if options.shell:
        files["shell"] = (f"\nThe tables are {tables} and placements. "
                          "The cluster is removed when you leave with \\q.")
    directory.mkdir()
    for name, content in files.items():
        (directory / name).write_text(content, encoding="utf-8")
    (directory / "picture").write_bytes(os.fsencode(options.svg))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
