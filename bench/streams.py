"""maxcov_scan: against the grid query with and without workers, and over generated rows."""

from collections.abc import Iterator

from distributions import create_points
from measure import against, duration, measure, measure_together, megabytes, print_table
from questions import Question, proof
from session import Session

HUNDRED_CIRCLES = Question("circle", 1, 100)

# The most times the grid query that a scan should take, by the rows and the workers.
TARGETS: dict[Question, dict[tuple[int, int], float]] = {
    Question("circle", 1, 1): {(10**7, 0): 0.8, (10**7, 2): 1},
    HUNDRED_CIRCLES: {(10**7, 0): 1, (10**7, 2): 1.25, (10**8, 0): 0.9, (10**8, 2): 1.1},
    Question("circle", 0.5, 1000): {(10**7, 0): 1.5, (10**7, 2): 2, (10**8, 2): 1.25},
}

# The server's own max_parallel_workers_per_gather.
DEFAULT_WORKERS = 2


def _scan(question: Question, query: str = "SELECT location, weight FROM demand") -> str:
    return f"""SELECT covered, upper_bound, proven
               FROM maxcov_scan($${query}$$, {question.arguments}) ORDER BY rank"""


def _under_default_settings(query: str) -> str:
    return f"""RESET max_parallel_workers_per_gather; RESET min_parallel_table_scan_size;
               RESET parallel_setup_cost; RESET parallel_tuple_cost; {query}"""


def scan(session: Session, rows: int, _: int) -> None:
    def table() -> Iterator[list[object]]:
        for workers in 0, DEFAULT_WORKERS:
            for question, targets in TARGETS.items():
                queries = [question.grid(), _scan(question), question.aggregate()]
                grid, ours, aggregate = measure_together(
                    list(map(_under_default_settings, queries)) if workers else queries)
                yield [question, "default" if workers else "serial", duration(ours.seconds),
                       against(ours.seconds / grid.seconds, targets.get((rows, workers))),
                       megabytes(ours.memory), proof(ours.rows),
                       against(aggregate.seconds / grid.seconds, None)]

    create_points(session, "towns", rows)
    print_table(f"`maxcov_scan` against the grid query: towns, {rows:,} rows",
                ["Question", "Plan", "Time", "× grid", "Peak memory", "Of its bound",
                 "`max_coverage` × grid"], table())


def hashed_towns(rows: int) -> str:
    """Unequal towns, made from each row's number alone, so that every run gives the same rows."""
    return f"""SELECT point(town * 37 % 101 + hashint4(i) * 1e-18::float8 * hashint4(~i),
                            town * 61 % 97 + hashint4(-i) * 1e-9::float8)
               FROM (SELECT i, i & i >> 8 & 255 AS town
                     FROM (SELECT generate_series(1, {rows}) AS i) AS numbers) AS towns"""


def generated(_: Session, rows: int, workers: int) -> None:
    found = measure("SET maxcov.memory_limit = '256MB'; "
                    + _scan(HUNDRED_CIRCLES, hashed_towns(rows)), workers)
    print_table(f"`maxcov_scan` over {rows:,} generated rows",
                ["Question", "Time", "Peak memory", "Of its bound"],
                [[HUNDRED_CIRCLES, duration(found.seconds), megabytes(found.memory),
                  proof(found.rows)]])
