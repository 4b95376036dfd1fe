"""The smallest radius against one cover, and whole areas against sampling them."""

import math
from collections.abc import Iterator

from distributions import create_points, create_table
from measure import against, duration, measure, measure_together, print_table
from questions import COLLECTED, proof
from session import Session

CIRCLES, EPS, SHARE = 100, 0.05, 0.9

SIDE = 10_000
AREA = f"""ST_Rotate(ST_Difference(ST_MakeEnvelope(0, 0, {SIDE}, {SIDE}),
                                   ST_Buffer(ST_Point(6000, 5000), 2500, 64)), 1)"""
AREA_FILLED = 1 - math.pi / 16


def radius(session: Session, rows: int, workers: int) -> None:
    """The cover is at the radius that the first call finds, and its centres are then moved."""
    create_points(session, "towns", rows)
    smallest = f"SELECT * FROM maxcov_smallest_radius({COLLECTED}, {CIRCLES}, {EPS}, {SHARE})"
    create_table(session, "plan", smallest)
    found, least, proven = session.run("SELECT radius, least_radius, proven FROM plan")[0]
    shape = f"maxcov_circle({found!r})"
    ours, fewest, moved = measure_together(
        [smallest, f"SELECT rank FROM maxcov_fewest({COLLECTED}, {SHARE}, {EPS}, {shape})",
         f"SELECT site FROM maxcov_recenter({COLLECTED}, ARRAY(SELECT center FROM plan), {shape})"],
        workers)
    print_table(f"The smallest radius: towns, {rows:,} rows, a share of {SHARE}, eps {EPS}",
                ["Call", "Time", "× `maxcov_fewest`", "Result"],
                [["`maxcov_fewest`", duration(fewest.seconds), "", f"{len(fewest.rows)} circles"],
                 [f"`maxcov_smallest_radius`, m = {CIRCLES}", duration(ours.seconds),
                  against(ours.seconds / fewest.seconds, 10),
                  f"{found:.4g}, at least {least:.4g}{'' if proven else ', **not proven**'}"],
                 ["`maxcov_recenter`", duration(moved.seconds),
                  against(moved.seconds / fewest.seconds, None), ""]])


def areas(session: Session, rows: int, workers: int) -> None:
    """A turned square with a hole, in about `rows` cells. Sampling gets a hundredth of them."""
    def collect(area: str, cells: float) -> str:
        size = SIDE * math.sqrt(AREA_FILLED / cells)
        return f"""SELECT (maxcov_info(maxcov_collect_areas({area}, 1, {size}))).points_held
                   FROM zone"""

    def table() -> Iterator[list[object]]:
        for area in "planar", "on_earth":
            ours = measure(collect(area, rows), workers)
            ((cells,),) = ours.rows
            yield ["`geometry`" if area == "planar" else "`geography`", f"{cells:,}",
                   duration(ours.seconds), against(1e6 * ours.seconds / cells, 0.3), ""]
        size = SIDE * math.sqrt(AREA_FILLED / (rows / 100))
        ours, sampled = measure_together([collect("planar", rows / 100), f"""
            SELECT (maxcov_info(maxcov_collect(ST_PointOnSurface(piece),
                                               ST_Area(piece) / ST_Area(planar)))).points_held
            FROM zone, ST_SquareGrid({size}, planar) AS cell,
                 ST_Intersection(cell.geom, planar) AS piece
            WHERE ST_Area(piece) > 0"""], workers)
        yield ["`geometry`", f"{ours.rows[0][0]:,}", duration(ours.seconds), "",
               against(ours.seconds / sampled.seconds, 0.1) + f" of {duration(sampled.seconds)}"]

    create_table(session, "zone", f"""
        SELECT planar, ST_Transform(ST_SetSRID(ST_Translate(planar, 5e5, 5e6), 32632),
                                    4326)::geography AS on_earth
        FROM {AREA} AS planar""")
    print_table("Collecting an area", ["Type", "Cells", "Time", "µs a cell",
                                       "× sampling it with PostGIS"], table())


def even(session: Session, rows: int, workers: int) -> None:
    """Cells of 25 m just allow the proof. With fewer rows than the default, all are coarser."""
    def table() -> Iterator[list[object]]:
        for metres in 10, 25, 28, 40:
            size = metres * max(1, round(math.sqrt(10**6 / rows)))
            found = measure(f"""
                SELECT covered, upper_bound, proven FROM maxcov_place(
                    (SELECT maxcov_collect_areas(ST_MakeEnvelope(0, 0, {SIDE}, {SIDE}), 1, {size})),
                    10, 0.05, maxcov_circle(1500)) ORDER BY rank""", workers)
            yield [f"{size} m", duration(found.seconds), proof(found.rows)]

    print_table("Even weight: 10 circles of 1,500 m on a square of 10 km, eps 0.05",
                ["Cells", "Time", "Of its bound"], table())
