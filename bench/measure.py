"""Times queries, and prints what was found as Markdown."""

import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from session import MEGABYTE, Session

# A query that takes longer than this many seconds is steady enough to be run only once.
REPEAT_BELOW = 10
REPEATS = 3


@dataclass(frozen=True)
class Measurement:
    seconds: float
    memory: int  # the backend's peak, beyond what it held before the query
    rows: list[tuple[Any, ...]]


def measure(query: str, workers: int = 0, time_limit: float = 0) -> Measurement:
    """A first run on a new backend gives the memory, and the median of three more the time."""
    with Session() as session:
        session.use_workers(workers)
        session.run(f"""LOAD 'maxcov'; SELECT postgis_version();
                        SET statement_timeout = {round(time_limit * 1000)}""")
        before = session.peak_memory()
        rows = session.run(query)
        memory, times = max(0, session.peak_memory() - before), [session.seconds]
        if session.seconds < REPEAT_BELOW:
            times.clear()
            for _ in range(REPEATS):
                session.run(query)
                times.append(session.seconds)
        return Measurement(statistics.median(times), memory, rows)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def megabytes(size: float) -> str:
    return f"{size / MEGABYTE:,.1f} MB"


def against(value: float, target: float | None) -> str:
    """A ratio beside the most that it should be."""
    if target is None:
        return f"{value:.2f}"
    return f"{value:.2f} ({'target' if value <= target else '**misses**'} {target:g})"


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints each row as soon as it has been measured."""
    print(f"\n### {title}\n\n| {' | '.join(headings)} |\n|---|{'--:|' * (len(headings) - 1)}",
          flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
