"""Turn the options of scripts/demo and a file of points or pairs into the SQL that the demo runs.

Usage: demo_plan.py DIRECTORY [OPTION...]. The directory is created, with these files:

    place.sql   loads the points, places the shapes and prints the result
    KIND.sql    selects a file's content, for each of svg, geojson and csv that is wanted
    KIND        the path to save that at
    postgis     present if the SQL needs PostGIS
    shell       present if psql is to stay open; holds a greeting
"""

from __future__ import annotations

import argparse
import math
import os
import statistics
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pairs_csv
import points_csv
from csv_table import CsvError, Schema, Table, read_table
from demo_options import DEFAULT_M, SCHEMAS, make_parser
from demo_sql import Goal, Layout, Setting, literal, pairs_files, points_files
from pairs_checks import check_costs, check_ids, check_share
from points_csv import Point, PointTable, fit_degrees
from region_file import Polygon, in_degrees, long_way_round, read_region

DATA = Path(__file__).resolve().parents[2] / "data"
CITIES = DATA / "natural_earth_cities.csv"
LAND = DATA / "natural_earth_land.geojson"
CITIES_RADIUS = 500_000.0
OUTPUTS = {"svg": "picture", "geojson": "GeoJSON", "csv": "CSV"}
SITE_NAMES = Schema({"site": (*pairs_csv.SCHEMA.needed["site"], "name")}, {}, ("site",))

# Without a size, circles get this share of the points' typical distance from their middle.
RADIUS_SHARE = 0.25
METRES_PER_DEGREE = 111_195


def note(text: str) -> None:
    print(f"Note: {text}", file=sys.stderr)


@contextmanager
def reading(path: Path) -> Iterator[None]:
    try:
        yield
    except CsvError as error:
        sys.exit(f"demo: {path}: {error}")


def describe(path: Path, table: Table, things: str, defaults: dict[str, str]) -> None:
    taken = {role: repr(heading) for role, heading in table.headings.items()}
    taken |= {role: value for role, value in defaults.items() if role not in taken}
    print(f"Read {len(table.rows):,} {things} from {path.name}: "
          + ", ".join(f"{role} is {column}" for role, column in taken.items()), file=sys.stderr)


def settle_units(options: argparse.Namespace, table: PointTable) -> PointTable:
    """Columns x and y may be degrees, as QGIS exports them. A length with a unit decides."""
    if table.geographic:
        return table
    in_metres = any(size and size.in_metres for size in (options.radius, options.min_distance))
    degrees = fit_degrees((point.x, point.y) for point in table.points)
    if in_metres and degrees:
        note("x and y are taken for longitude and latitude in degrees; if they are planar, give "
             "lengths with no unit")
        return replace(table, geographic=True, points=[
            point._replace(x=math.remainder(point.x, 360)) for point in table.points])
    if in_metres and fit_degrees((point.y, point.x) for point in table.points):
        raise CsvError("x and y look like latitude and longitude, in that order; say so with "
                       "--column lat=x --column lon=y, or give lengths with no unit")
    if in_metres:
        note("x and y are taken for metres")
    elif degrees:
        note("x and y are taken as planar; if they are degrees, give --radius a unit, as in 500m")
    return table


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


def choose_radius(options: argparse.Namespace, table: PointTable) -> float | None:
    if options.template or options.radius or not options.file:
        return None if options.template else (options.radius or [CITIES_RADIUS])[0]
    radius = suggest_radius(table)
    note(f"trying a radius of {literal(radius)}{' m' if table.geographic else ''} "
         "(choose one with --radius)")
    return radius


def check_outputs(parser: argparse.ArgumentParser, options: argparse.Namespace) -> None:
    taken = [path for path in (options.file or CITIES, options.existing, options.inside,
                               options.outside) if path]
    for kind, name in OUTPUTS.items():
        if not (path := getattr(options, kind)):
            continue
        exists = os.path.exists(path)
        for other in taken:
            if (path.samefile(other) if exists and os.path.exists(other)
                    else os.path.realpath(path) == os.path.realpath(other)):
                parser.error(f"the {name} would overwrite {other}")
        if os.path.isdir(path) or not os.access(path if exists else path.parent, os.W_OK):
            parser.error(f"cannot write the {name} to {path}; choose a path with --{kind}")
        taken.append(path)


def read_existing(options: argparse.Namespace, schemas: list[Schema]) -> Table:
    table = read_table(options.existing, schemas, encoding=options.encoding,
                       decimal=options.decimal, columns=dict(options.existing_column))
    for text in table.notes:
        note(f"{options.existing.name}: {text}")
    describe(options.existing, table, "existing sites", {})
    return table


def existing_points(options: argparse.Namespace, geographic: bool) -> list[Point]:
    with reading(options.existing):
        sites = points_csv.points_of(read_existing(options, points_csv.SITE_SCHEMAS))
        if sites.geographic and not geographic:
            raise CsvError("these are lon and lat, but the points are planar")
        if geographic and not fit_degrees((site.x, site.y) for site in sites.points):
            raise CsvError("x and y are not degrees, but the points are")
    return [site._replace(x=math.remainder(site.x, 360)) if geographic else site
            for site in sites.points]


def region(path: Path, geographic: bool) -> list[Polygon]:
    with reading(path):
        polygons = read_region(path)
        if geographic and not in_degrees(polygons):
            raise CsvError("it is not in longitude and latitude, but the points are")
    if geographic and (edge := long_way_round(polygons)):
        west, east = sorted(edge)
        note(f"{path.name}: the edge from longitude {west:g} to {east:g} goes the long way round, "
             f"as a GIS draws it; for the short way, write {west + 360:g} in place of {west:g}")
    return polygons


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
    regions = {rule: region(path, table.geographic) for rule in ("inside", "outside")
               if (path := getattr(options, rule))}
    kind = "geography" if table.geographic else "geometry" if regions else "point"
    layout = (Layout("points", "weight", kind) if options.file
              else Layout("cities", "population", kind))
    radius = choose_radius(options, table)
    setting = Setting(
        options.template or f"maxcov_circle({literal(radius or 0)})", radius,
        existing_points(options, table.geographic) if options.existing else [], regions,
        options.min_distance and options.min_distance.value, not options.no_overlap, options.title,
        read_region(LAND) if options.shell and not options.file else [])
    return points_files(layout, table, goal_of(options), setting)


def plan_pairs(parser: argparse.ArgumentParser, options: argparse.Namespace,
               table: Table) -> dict[str, str]:
    if options.radius or options.template:
        parser.error("pairs need no shape; use --within for the distance at which a site serves")
    if any((options.inside, options.outside, options.min_distance, options.no_overlap,
            options.geojson, options.title)):
        parser.error("pairs have no places, so they take no region, spacing, title or GeoJSON")
    if options.budget is not None and options.share is not None:
        parser.error("--budget and --share are two questions; ask one")
    check_ids(table)
    matrix = pairs_csv.matrix_of(table, options.within)
    for text in matrix.notes:
        note(text)
    if not any(pair.site and pair.weight for pair in matrix.pairs):
        raise CsvError("no site serves any weight")
    existing = set()
    if options.existing:
        with reading(options.existing):
            existing = {texts["site"] for texts, _ in read_existing(options, [SITE_NAMES]).rows}
            if unknown := existing - matrix.costs.keys():
                note(f"existing sites that serve nothing: {len(unknown)}, such as {min(unknown)!r}")
    if options.budget is not None or options.share is not None:
        check_costs(matrix, existing)
    if options.share is not None:
        check_share(matrix, options.share)
    return pairs_files(matrix, goal_of(options, "cost" in table.headings), existing)


def plan(parser: argparse.ArgumentParser, options: argparse.Namespace,
         source: Path) -> dict[str, str]:
    table = read_table(source, SCHEMAS, encoding=options.encoding, decimal=options.decimal,
                       columns=dict(options.column))
    if not any(numbers.get("weight", 1) for _, numbers in table.rows):
        raise CsvError("every weight is 0, so there is nothing to cover")
    points = None if "site" in table.headings else points_csv.points_of(table)
    for text in (points or table).notes:
        note(text)
    describe(source, table, "points" if points else "pairs", {"weight": "1"})
    if points:
        return plan_points(parser, options, settle_units(options, points))
    return plan_pairs(parser, options, table)


def main(directory: Path, arguments: list[str]) -> None:
    parser = make_parser()
    options = parser.parse_args(arguments)
    source = options.file or CITIES
    check_outputs(parser, options)
    with reading(source):
        files = plan(parser, options, source)
    tables = files.pop("shell")
    if options.shell:
        files["shell"] = (f"\nThe tables are {tables} and placements. "
                          "The cluster is removed when you leave with \\q.")
    directory.mkdir()
    for name, content in files.items():
        (directory / name).write_text(content, encoding="utf-8", errors="replace")
    for kind in OUTPUTS:
        if f"{kind}.sql" in files and getattr(options, kind):
            (directory / kind).write_bytes(os.fsencode(getattr(options, kind)))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
