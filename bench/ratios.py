"""Benchmarks that each set one use of maxcov against a yardstick."""

from collections.abc import Iterator

from distributions import create_points, create_table, points_query
from measure import against, duration, measure, measure_together, megabytes, print_table
from questions import COLLECTED, SCAN, Question, proof
from session import Session

HUNDRED_CIRCLES = Question("circle", 1, 100)

# For each call, the most times the grid query that it should take, by the number of rows.
GRID_TARGETS: dict[tuple[str, Question], dict[int, float]] = {
    ("max_coverage", Question("box", 2, 1, eps=0)): {10**6: 0.6},
    ("max_coverage", Question("box", 2, 1)): {10**7: 0.55},
    ("max_coverage", Question("circle", 1, 1)): {10**6: 0.5},
    ("max_coverage", Question("circle", 1, 10)): {10**6: 0.7, 10**7: 0.65},
    ("max_coverage", Question("box", 2, 100)): {10**6: 0.9},
    ("max_coverage", HUNDRED_CIRCLES): {10**6: 1, 10**7: 0.85},
    ("max_coverage", Question("circle", 0.5, 1000)): {10**6: 2.5, 10**7: 1.3},
    ("maxcov_place", Question("circle", 1, 1)): {10**6: 0.75},
    ("maxcov_place", HUNDRED_CIRCLES): {10**6: 1.25, 10**7: 1.1},
    ("max_coverage", Question("circle", 1, 100, eps=0.02)): {10**6: 2},
    ("max_coverage", Question("circle", 1, 100, eps=0.01)): {10**6: 12},
    ("max_coverage", Question("circle", 0.5, 1000, eps=0.02)): {10**6: 20},
}
POLYGON_CORNERS = 256

# Small enough to prove eps = 0.05 for a radius of 1, and large enough to merge most rows.
CELL_SIZE = 0.04

GROUP_ROWS = 20
COAST_VERTICES = 100_000


def speed(session: Session, rows: int, workers: int) -> None:
    def table() -> Iterator[list[object]]:
        for (call, question), targets in GRID_TARGETS.items():
            query = question.aggregate() if call == "max_coverage" else question.place()
            ours, grid = measure_together([query, question.grid()], workers)
            yield [f"`{call}`: {question}", duration(ours.seconds), megabytes(ours.memory),
                   against(ours.seconds / grid.seconds, targets.get(rows)),
                   f"{ours.seconds / scan.seconds:.1f}"]

    create_points(session, "towns", rows)
    scan = measure(SCAN, workers)
    print_table(f"Against the grid query: towns, {rows:,} rows, "
                f"scanned in {duration(scan.seconds)}",
                ["Question", "Time", "Peak memory", "× grid", "× scan"], table())


def polygon(session: Session, rows: int, workers: int) -> None:
    def table() -> Iterator[list[object]]:
        shape = f"polygon({POLYGON_CORNERS}, maxcov_circle(1))"
        for count in rows // 10, rows:
            create_points(session, "towns", count)
            for m in 1, 100:
                query = Question("circle", 1, m).place()
                circle, ours = measure_together(
                    [query, query.replace("maxcov_circle(1)", shape)], workers)
                yield [f"{count:,} rows, m = {m}", duration(circle.seconds), duration(ours.seconds),
                       against(ours.seconds / circle.seconds, 5), proof(ours.rows)]

    print_table(f"A polygon of {POLYGON_CORNERS} corners against its circle: towns",
                ["Question", "Circle", "Polygon", "× circle", "Of its bound"], table())


def cells(session: Session, rows: int, workers: int) -> None:
    """The rows are generated as they are read, and never stored."""
    source = f"FROM ({points_query('towns', rows)}) AS demand"
    collect = measure(f"""DROP TABLE IF EXISTS collected; CREATE UNLOGGED TABLE collected AS
                          SELECT maxcov_collect(location, weight, {CELL_SIZE}) AS points
                          {source}""", workers)
    generate = measure(SCAN.replace("FROM demand", source), workers)
    held = session.value("SELECT points_held FROM collected, maxcov_info(points)")
    solve = measure(HUNDRED_CIRCLES.place(points="(TABLE collected)"), workers)
    print_table(f"Collecting in cells of {CELL_SIZE}: towns, {rows:,} rows, {HUNDRED_CIRCLES}",
                ["Step", "Time", "Peak memory", "Result"],
                [["Generate and scan", duration(generate.seconds), megabytes(generate.memory), ""],
                 ["Generate and collect", duration(collect.seconds), megabytes(collect.memory),
                  f"{held:,} cells"],
                 ["Place", duration(solve.seconds), megabytes(solve.memory),
                  f"of its bound: {proof(solve.rows)}"]])


def groups(session: Session, rows: int, workers: int) -> None:
    def table() -> Iterator[list[str]]:
        aggregates = {"`array_agg`": "array_agg(location)"} | {
            str(question): f"max_coverage(location, weight, {question.arguments})"
            for question in (Question("box", 1, 1), Question("circle", 0.5, 1))}
        results = measure_together(
            [f"""SELECT sum(cardinality(answer))
                 FROM (SELECT {aggregate} AS answer FROM demand GROUP BY key) AS answers"""
             for aggregate in aggregates.values()], workers)
        for name, found in zip(aggregates, results):
            yield [name, duration(found.seconds),
                   "" if found is results[0] else against(found.seconds / results[0].seconds, 10),
                   megabytes(found.memory)]

    count = max(1, rows // GROUP_ROWS)
    create_table(session, "demand", f"""SELECT row_number() OVER () % {count} AS key, *
                                        FROM ({points_query('blob', rows)}) AS points""")
    print_table(f"{count:,} groups of {GROUP_ROWS} points, with work_mem at "
                f"{session.value('SHOW work_mem')}",
                ["Aggregate", "Time", "× `array_agg`", "Peak memory"], table())


def geography(session: Session, rows: int, workers: int) -> None:
    """The towns, with a kilometre to the unit, in a projection and on the Earth."""
    def table() -> Iterator[list[object]]:
        for m in 1, 10, 100:
            question = Question("circle", 1000, m)
            planar, earth = measure_together(
                [question.place(points=COLLECTED.replace("demand", name), center="rank")
                 for name in ("projected", "on_earth")], workers)
            yield [question, duration(planar.seconds), duration(earth.seconds),
                   against(earth.seconds / planar.seconds, 2), proof(earth.rows)]

    create_table(session, "projected", f"""
        SELECT ST_SetSRID((location * point(1000, 0) + point(45e4, 52e5))::geometry, 32632)
               AS location, weight FROM ({points_query('towns', rows)}) AS points""")
    create_table(session, "on_earth", "SELECT ST_Transform(location, 4326)::geography AS location, "
                 "weight FROM projected")
    print_table(f"Geography against geometry: towns, {rows:,} rows, in metres",
                ["Question", "Geometry", "Geography", "× geometry", "Of its bound"], table())


def rules(session: Session, rows: int, workers: int) -> None:
    """The coast winds through the towns at every scale, and about half of them are on land."""
    create_points(session, "towns", rows)
    create_table(session, "coast", f"""
        SELECT ARRAY[format('(%s)', string_agg(point(50 + r * cos(a), 50 + r * sin(a))::text, ','
                                               ORDER BY a))::polygon] AS land
        FROM generate_series(1, {COAST_VERTICES}) AS i,
             LATERAL (SELECT 2 * pi() * i / {COAST_VERTICES} AS a) AS angle,
             LATERAL (SELECT 40 + 8 * sin(7 * a) + 3 * sin(61 * a) + sin(997 * a) / 2 AS r) r""")
    cases = {"None": "", f"`inside` {COAST_VERTICES:,} vertices": ", inside => (TABLE coast)",
             "`outside` them": ", outside => (TABLE coast)",
             "`overlap => false`": ", overlap => false"}
    results = measure_together([HUNDRED_CIRCLES.place(more=more) for more in cases.values()],
                               workers)
    print_table(f"Rules: towns, {rows:,} rows, {HUNDRED_CIRCLES}",
                ["Rule", "Time", "× no rule", "Of its bound"],
                [[name, duration(found.seconds), against(found.seconds / results[0].seconds, 3),
                  proof(found.rows)] for name, found in zip(cases, results)])


def curve(session: Session, rows: int, workers: int) -> None:
    def table() -> Iterator[list[object]]:
        for question in HUNDRED_CIRCLES, Question("box", 2, 100):
            one, every = measure_together(
                [question.place(),
                 f"SELECT proven FROM maxcov_curve({COLLECTED}, {question.arguments})"], workers)
            yield [question, duration(one.seconds), duration(every.seconds),
                   against(every.seconds / one.seconds, 5),
                   f"{every.rows.count((True,))} of {len(every.rows)}"]

    create_points(session, "towns", rows)
    print_table(f"A curve against one solve: towns, {rows:,} rows",
                ["Question", "`maxcov_place`", "`maxcov_curve`", "× one solve", "Rows proven"],
                table())
