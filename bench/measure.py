"""Times queries, and prints what was found as Markdown."""

import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any

from session import MEGABYTE, Session

# A query that takes longer than this many seconds is steady enough to be run only once.
REPEAT_BELOW = 10
REPEATS = 3


@dataclass(frozen=True)
class Measurement:
    seconds: float
    memory: float  # the backend's peak, beyond what it held before the query; NaN if not known
    rows: list[tuple[Any, ...]]


def if_known(memory: Callable[[], int]) -> float:
    """Memory is read from Linux's /proc. Elsewhere it is NaN, and the tables show "n/a"."""
    try:
        open("/proc/self/status").close()
    except FileNotFoundError:
        return math.nan
    return memory()


def _first_run(session: Session, query: str, workers: int, time_limit: float) -> Measurement:
    session.use_workers(workers)
    session.run(f"""LOAD 'maxcov'; SELECT postgis_version();
                    SET statement_timeout = {round(time_limit * 1000)}""")
    before = if_known(session.peak_memory)
    rows = session.run(query)
    growth = if_known(session.peak_memory) - before
    return Measurement(session.seconds, 0 if growth < 0 else growth, rows)


def measure_together(queries: Sequence[str], workers: int = 0,
                     time_limit: float = 0) -> list[Measurement]:
    """A first run on a new backend gives the memory, and the median of some more the time.

    The queries take turns, so that a change in the machine's speed does not show in their ratios.
    """
    with ExitStack() as stack:
        sessions = [stack.enter_context(Session()) for _ in queries]
        firsts = [_first_run(session, query, workers, time_limit)
                  for session, query in zip(sessions, queries)]
        if max(first.seconds for first in firsts) >= REPEAT_BELOW:
            return firsts
        times: list[list[float]] = [[] for _ in queries]
        for _ in range(REPEATS):
            for session, query, seconds in zip(sessions, queries, times):
                session.run(query)
                seconds.append(session.seconds)
    return [replace(first, seconds=statistics.median(seconds))
            for first, seconds in zip(firsts, times)]


def measure(query: str, workers: int = 0, time_limit: float = 0) -> Measurement:
    return measure_together([query], workers, time_limit)[0]


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def megabytes(size: float) -> str:
    return "n/a" if math.isnan(size) else f"{size / MEGABYTE:,.1f} MB"


def against(value: float, target: float | None) -> str:
    """A ratio beside the most that it should be."""
    if math.isnan(value):
        return "n/a"
    if target is None:
        return f"{value:.2f}"
    return f"{value:.2f} ({'target' if value <= target else '**misses**'} {target:g})"


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints each row as soon as it has been measured."""
    print(f"\n### {title}\n\n| {' | '.join(headings)} |\n|---|{'--:|' * (len(headings) - 1)}",
          flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
