"""Measures maxcov, and prints Markdown tables. With no PART, runs all but the last three.

parts, and their default rows:
  compare     100,000       beside a scan, a grid query, k-means, a self-join and HiGHS,
                            on generated towns and the world's cities, or on your --csv
  small       400           candidates against HiGHS, at the same gap
  speed       1,000,000     against the grid query, for m from 1 to 1,000
  scan        10,000,000    maxcov_scan against the same, serially and under default settings
  polygon     1,000,000     a polygon of many corners against a circle
  scaling     1,000,000     ten times the rows, for five distributions and the shifting scheme
  groups      2,000,000     groups of 20 points, against array_agg
  geography   1,000,000     against the same points as geometry
  curve       1,000,000     maxcov_curve against one solve
  rules       1,000,000     with a region or no overlap, against the same call without
  radius      1,000,000     the smallest radius and recentring, against one cover
  areas       1,000,000     cells of a polygon, against sampling it with PostGIS
  even        1,000,000     circles on even weight, in cells from fine to too coarse
  pairs       10,000,000    listed coverage against GROUP BY, and against HiGHS
  locate      5,000,000     medians, centres and opening costs against HiGHS, at the same gap
  capacity    5,000,000     the same with capacities
  trips       10,000,000    a median on ten times the trips
  monotone    10,000        whether a smaller eps or more effort ever covers less
  generated   1,000,000,000 maxcov_scan over rows that its query generates
  cells       100,000,000   collected with a cell size, then solved
  ablation    1,000,000     the engine alone, with each optional technique off in turn
"""

import argparse
import math
import os
import platform
import re
from collections.abc import Callable
from pathlib import Path

import ablation
import circles
import compare
import locate
import location_cases
import monotone
import pairs
import ratios
import scaling
import streams
from distributions import create_points
from points_csv import CsvError, PointTable, read_points
from questions import Question
from session import Session

CITIES = Path(__file__).resolve().parents[1] / "data/natural_earth_cities.csv"
DEFAULT_ROWS = {"compare": 10**5, "small": 400, "speed": 10**6, "polygon": 10**6, "scaling": 10**6,
                "groups": 2 * 10**6, "geography": 10**6, "curve": 10**6, "rules": 10**6,
                "radius": 10**6, "areas": 10**6, "even": 10**6,
                "pairs": 10**7, "locate": 5 * 10**6, "capacity": 5 * 10**6, "trips": 10**7,
                "monotone": 10**4, "scan": 10**7, "generated": 10**9, "cells": 10**8,
                "ablation": 10**6}
RATIOS = {"speed": ratios.speed, "groups": ratios.groups, "geography": ratios.geography,
          "curve": ratios.curve, "cells": ratios.cells, "pairs": pairs.pairs,
          "rules": ratios.rules, "monotone": monotone.monotone, "small": compare.small,
          "polygon": ratios.polygon, "trips": locate.trips, "scan": streams.scan,
          "generated": streams.generated, "radius": circles.radius, "areas": circles.areas,
          "even": circles.even}


def within(kind: Callable[[str], float], low: float, high: float,
           description: str) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not low <= kind(text) < high:
            raise argparse.ArgumentTypeError(f"{text} is not {description}")
        return kind(text)
    return number


def parse_arguments() -> argparse.Namespace:
    positive = within(float, math.ulp(0), math.inf, "above 0")
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART")
    add("--rows", type=within(int, 100, 2**31, "from 100 to 2 billion"), help="rows to generate")
    add("--workers", type=within(int, 0, 1025, "from 0 to 1024"), default=0,
        help="parallel workers (default 0); peak memory is the leader's alone")
    add("--plot", type=Path, metavar="FILE.svg", help="where scaling draws time against rows")
    add("--check-arguments", action="store_true", help=argparse.SUPPRESS)

    group = parser.add_argument_group("options of compare")
    add = group.add_argument
    add("--csv", type=Path, metavar="FILE",
        help="your points, as scripts/demo reads them; sizes for lon and lat are in metres")
    add("-m", "--m", type=within(int, 1, math.inf, "above 0"), nargs="+", default=[1, 100],
        help="numbers of shapes (default 1 100)")
    add("--eps", type=within(float, 0, 1, "at least 0 and below 1"), default=0.05)
    shape = group.add_mutually_exclusive_group()
    shape.add_argument("--circle", type=positive, metavar="RADIUS")
    shape.add_argument("--box", type=positive, metavar="SIDE")
    add("--time-limit", type=positive, default=30, metavar="SECONDS",
        help="for each of k-means, the self-join and HiGHS (default 30)")

    add = parser.add_argument_group("options of locate and capacity").add_argument
    add("--data", type=Path, metavar="DIRECTORY",
        help="published problems in place of generated ones; see docs/performance.md")
    add("--only", nargs="+", metavar="NAME", help="run only the problems with these names")

    add = parser.add_argument_group("options of ablation").add_argument
    add("--cases", type=Path, metavar="FILE",
        help="more cases, as CSV with the columns points (a file), shape, size, m and eps")
    add("--without", nargs="+", metavar="TECHNIQUE",
        help="switch off only these; A+B switches off both at once")

    options = parser.parse_args()
    for part in options.parts:
        if part not in DEFAULT_ROWS:
            parser.error(f"there is no part {part!r}; choose from: {', '.join(DEFAULT_ROWS)}")
    if options.data and not (options.data / "orlib").is_dir():
        parser.error(f"{options.data} has no folder orlib")
    if options.csv:
        if not (options.circle or options.box):
            parser.error("--csv needs --circle or --box")
        try:
            options.table = read_points(options.csv)
        except CsvError as error:
            parser.error(f"{options.csv}: {error}")
    options.parts = options.parts or (["compare"] if options.csv else list(DEFAULT_ROWS)[:-3])
    return options


def run_comparisons(session: Session, options: argparse.Namespace, rows: int) -> None:
    def ask(name: str, radius: float) -> None:
        kind, size = ("box", options.box) if options.box else ("circle", options.circle or radius)
        compare.compare(session, name, [Question(kind, size, m, options.eps) for m in options.m],
                        options.workers, options.time_limit)

    def ask_about(path: Path, table: PointTable) -> None:
        for note in table.notes:
            print(f"\n{path.name}: {note}")
        compare.load(session, table)
        ask(path.name, radius=250_000)

    if options.csv:
        ask_about(options.csv, options.table)
    else:
        create_points(session, "towns", rows)
        ask("Towns", radius=1)
        if not (options.circle or options.box):
            ask_about(CITIES, read_points(CITIES))


def processor() -> str:
    try:
        model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)
    except FileNotFoundError:
        model = None
    return model[1] if model else platform.machine()


def describe_machine(session: Session, workers: int) -> str:
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return (f"{processor()}, {os.cpu_count()} cores, "
            f"{memory / 2**30:.0f} GB; PostgreSQL {session.value('SHOW server_version')} with "
            f"default memory settings, no JIT and {workers or 'no'} parallel workers.")


def main() -> None:
    options = parse_arguments()
    if options.check_arguments:
        return
    with Session() as session:
        session.run("CREATE EXTENSION maxcov_postgis CASCADE")
        print(describe_machine(session, options.workers))
        for part in options.parts:
            rows = options.rows or DEFAULT_ROWS[part]
            if part == "compare":
                run_comparisons(session, options, rows)
            elif part == "scaling":
                scaling.scaling(session, rows, options.workers, options.plot)
            elif part in ("locate", "capacity"):
                cases = location_cases.cases(options.data, rows, part == "capacity", options.only)
                locate.against_highs(session, part.title(), cases, options.workers,
                                     options.time_limit)
            elif part == "ablation":
                ablation.ablation(session, rows, options.cases, options.without)
            else:
                RATIOS[part](session, rows, options.workers)


if __name__ == "__main__":
    main()
