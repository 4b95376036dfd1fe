"""Turn the options of scripts/demo and a file of points into the SQL that the demo runs.

Usage: demo_plan.py DIRECTORY [OPTION...]. The directory is created, with these files:

    place.sql   loads the points, places the shapes and prints the result
    draw.sql    selects the picture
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
from dataclasses import dataclass
from pathlib import Path

from points_csv import HEADINGS, CsvError, PointTable, read_points

CITIES = Path(__file__).resolve().parents[2] / "data" / "natural_earth_cities.csv"
CITIES_RADIUS = 500_000.0

# Without a size, circles get this share of the points' typical distance from their middle.
RADIUS_SHARE = 0.25
METRES_PER_DEGREE = 111_195

NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
METRES = {"": 1, "m": 1, "km": 1000}
COPY_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})

EXAMPLES = """examples:
  scripts/demo                                   the world's cities
  scripts/demo data/snow_cholera.csv -m 3 --radius 75
  scripts/demo customers.csv -m 10 --radius 25km --eps 0.01 --shell
  scripts/demo defects.csv -m 5 --box 40x30
"""


@dataclass(frozen=True)
class Layout:
    """The names and types that the SQL uses."""

    table: str
    weight: str
    geographic: bool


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


def parse_radius(text: str) -> float | None:
    match = re.fullmatch(rf"({NUMBER}) ?(km|m|)", text.lower())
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
    return (role, heading) if role in HEADINGS and heading else None


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="scripts/demo", epilog=EXAMPLES, formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Build maxcov, start a throwaway cluster, and place shapes over some points.")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE.csv",
                        help="columns lon and lat in degrees, or planar x and y; and optionally "
                             "weight and name (default: the world's cities)")
    parser.add_argument("-m", "--m", default=20, type=checked("a count of 1 or more", parse_count),
                        help="how many shapes (default: %(default)s)")
    parser.add_argument("--eps", default=0.02,
                        type=checked("a number from 0 to below 1, such as 0.05", parse_eps),
                        help="how far below the best the answer may be (default: %(default)s)")
    shape = parser.add_mutually_exclusive_group()
    shape.add_argument("--radius", type=checked("a length such as 400 or 25km", parse_radius),
                       help="of circles: metres or km for lon and lat, else the units of x and y")
    shape.add_argument("--box", dest="template", metavar="WIDTH[xHEIGHT]",
                       type=checked("a size such as 40 or 40x30", parse_box),
                       help="place boxes (x and y only)")
    shape.add_argument("--polygon", dest="template", metavar="'X,Y X,Y ...'",
                       type=checked("a list of vertices such as '0,0 4,0 2,3'", parse_polygon),
                       help="place copies of a convex polygon (x and y only)")
    parser.add_argument("--svg", type=Path, default=Path("maxcov-demo.svg"), metavar="PATH",
                        help="where to write the picture (default: %(default)s)")
    parser.add_argument("--shell", action="store_true", help="stay in psql afterwards")
    reading = parser.add_argument_group("reading the file")
    reading.add_argument("--column", action="append", default=[], metavar="ROLE=HEADING",
                         type=checked(f"ROLE=HEADING with a role among {', '.join(HEADINGS)}",
                                      parse_column),
                         help="use this column, as in --column weight=Sales")
    reading.add_argument("--decimal", choices=[".", ","], metavar="MARK",
                         help="the decimal mark, if the file does not make it clear")
    reading.add_argument("--encoding", help="such as cp1251, if the file is not Unicode")
    return parser


def literal(number: float) -> str:
    return repr(float(number)).removesuffix(".0")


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


def load_sql(layout: Layout, table: PointTable) -> str:
    """The rows go in as COPY data, so nothing in the user's file is ever read as SQL."""
    extension, kind, place = (("maxcov_postgis CASCADE", "geography", "POINT({!r} {!r})")
                              if layout.geographic else ("maxcov", "point", "({!r},{!r})"))
    rows = "".join(f"{point.name.translate(COPY_ESCAPES)}\t{place.format(point.x, point.y)}\t"
                   f"{point.weight!r}\n" for point in table.points)
    return f"""SET client_min_messages = warning;
CREATE EXTENSION {extension};
CREATE TABLE {layout.table} (name text, location {kind}, {layout.weight} float8);
COPY {layout.table} FROM STDIN;
{rows}\\.
CREATE INDEX ON {layout.table} USING gist (location);
ANALYZE {layout.table};
"""


def place_sql(layout: Layout, m: int, eps: float, template: str) -> str:
    return f"""\\set ECHO queries
CREATE TABLE placements AS
SELECT * FROM maxcov_place((SELECT maxcov_collect(location, {layout.weight}) FROM {layout.table}),
                           m => {m}, eps => {literal(eps)}, shape => {template});
\\set ECHO none
\\echo
"""


def report_sql(layout: Layout, m: int, named: bool) -> str:
    if layout.geographic:
        columns = ("round(ST_X(center::geometry)::numeric, 5) AS lon, "
                   "round(ST_Y(center::geometry)::numeric, 5) AS lat")
        inside = "ST_Intersects(shape, location)"
    else:
        columns = "center[0]::numeric AS x, center[1]::numeric AS y"
        inside = "location <@ shape"
    if named:
        columns += (f", (SELECT name FROM {layout.table} t WHERE {inside} "
                    f"ORDER BY t.{layout.weight} DESC, name LIMIT 1) AS heaviest_point")
    return f"""\\pset footer off
SELECT rank, {columns}, gain::numeric, covered::numeric,
       round((covered / total_weight * 100)::numeric, 1) AS percent
FROM placements ORDER BY rank;
\\pset format unaligned
\\pset tuples_only on
SELECT format(E'Covered: %s of %s (%s%%)\\n'
              'Bound:   no placement of {m} can cover more than %s (%s%%)\\n'
              'Proven:  %s, this is at least %s%% of the best possible',
              covered::numeric, total_weight::numeric,
              round((covered / total_weight * 100)::numeric, 1),
              upper_bound::numeric, round((upper_bound / total_weight * 100)::numeric, 1),
              CASE WHEN proven THEN 'yes' ELSE 'not to eps' END,
              trunc((covered / upper_bound * 100)::numeric, 1))
FROM placements ORDER BY rank DESC LIMIT 1;
"""


def draw_sql(layout: Layout) -> str:
    return (f"SELECT maxcov_svg(maxcov_collect(location, {layout.weight}), "
            f"ARRAY(SELECT shape FROM placements ORDER BY rank)) FROM {layout.table};\n")


def check_picture_path(parser: argparse.ArgumentParser, picture: Path, source: Path) -> None:
    exists = os.path.exists(picture)
    if exists and os.path.exists(source) and picture.samefile(source):
        parser.error(f"the picture would overwrite {source}")
    if os.path.isdir(picture) or not os.access(picture if exists else picture.parent, os.W_OK):
        parser.error(f"cannot write the picture to {picture}; choose a path with --svg")


def main(directory: Path, arguments: list[str]) -> None:
    parser = make_parser()
    options = parser.parse_args(arguments)
    source = options.file or CITIES
    check_picture_path(parser, options.svg, source)
    try:
        table = read_points(source, encoding=options.encoding, decimal=options.decimal,
                            columns=dict(options.column))
        if not any(point.weight for point in table.points):
            raise CsvError("every weight is 0, so there is nothing to cover")
    except CsvError as error:
        sys.exit(f"demo: {source}: {error}")
    if table.geographic and options.template:
        parser.error("lon and lat take circles only; use --radius, or projected columns x and y")
    for note in table.notes:
        print(f"Note: {note}", file=sys.stderr)
    print(f"Read {len(table.points):,} points from {source.name}", file=sys.stderr)

    template = choose_template(options, table)
    layout = (Layout("points", "weight", table.geographic) if options.file
              else Layout("cities", "population", True))
    files = {
        "place.sql": (load_sql(layout, table) + place_sql(layout, options.m, options.eps, template)
                      + report_sql(layout, options.m, any(point.name for point in table.points))),
        "draw.sql": draw_sql(layout),
    }
    if layout.geographic:
        files["postgis"] = ""
    if options.shell:
        files["shell"] = (f"\nThe tables are {layout.table}(name, location, {layout.weight}) and "
                          "placements. The cluster is removed when you leave with \\q.")
    directory.mkdir()
    for name, content in files.items():
        (directory / name).write_text(content, encoding="utf-8")
    (directory / "picture").write_bytes(os.fsencode(options.svg))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
