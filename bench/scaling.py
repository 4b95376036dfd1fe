"""How time and memory grow with the rows, for five distributions of the points."""

from collections.abc import Iterator
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from distributions import create_points, locations
from measure import (Measurement, against, duration, measure, measure_together, megabytes,
                     print_table)
from questions import Question, proof
from session import MEGABYTE, Session

QUESTION = Question("circle", 1, 100)
GRID = "grid query, towns"
SHIFTING = "shifting, towns"

# The targets: for ten times the rows, and for the peak.
MOST_GROWTH = 11
SHIFTING_ROWS_MOST = 1_000_000  # ten times as many would use up its work, which takes minutes
BYTES_A_ROW, FIXED_BYTES = 64, 32 * MEGABYTE

# Below this, a peak is too small to be measured in pages and compared.
LEAST_MEMORY = MEGABYTE

Times = dict[str, dict[int, float]]


def _at_each_size(query: str, sizes: list[int], workers: int) -> Iterator[tuple[int, Measurement]]:
    return zip(sizes, measure_together(
        [query.replace("FROM demand", f"FROM demand_{size}") for size in sizes], workers))


def _rows(session: Session, sizes: list[int], workers: int, times: Times) -> Iterator[list[str]]:
    for distribution in locations(1):
        for size in sizes:
            create_points(session, distribution, size, f"demand_{size}")
        if distribution == "towns":
            times[GRID] = {size: found.seconds
                           for size, found in _at_each_size(QUESTION.grid(), sizes, workers)}
        smaller: Measurement | None = None
        for size, found in _at_each_size(QUESTION.aggregate(), sizes, workers):
            times.setdefault(distribution, {})[size] = found.seconds
            yield [distribution, f"{size:,}", duration(found.seconds),
                   against(found.seconds / smaller.seconds, MOST_GROWTH) if smaller else "",
                   megabytes(found.memory),
                   against(found.memory / smaller.memory, MOST_GROWTH)
                   if smaller and smaller.memory > LEAST_MEMORY else "",
                   against(found.memory / (BYTES_A_ROW * size + FIXED_BYTES), 1)]
            smaller = found


def _shifting(session: Session, sizes: list[int], workers: int,
              times: Times) -> Iterator[list[str]]:
    for size in sizes:
        create_points(session, "towns", size)
        found = measure(QUESTION.place("shifting"), workers)
        times.setdefault(SHIFTING, {})[size] = found.seconds
        yield [f"{size:,}", duration(found.seconds), megabytes(found.memory), proof(found.rows)]


def _plot(times: Times, path: Path) -> None:
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes = figure.subplots()
    for name in sorted(times, key=lambda name: name == GRID):
        style = {"color": "0.4", "linestyle": "--"} if name == GRID else {"marker": "o"}
        axes.loglog(list(times[name]), list(times[name].values()), label=name, **style)
    axes.set(xlabel="Rows", ylabel="Seconds", title=str(QUESTION))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.0f}"))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.grid(color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    path.parent.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context({"svg.hashsalt": "maxcov", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})


def scaling(session: Session, rows: int, workers: int, plot: Path | None) -> None:
    """Measures at `rows`, and at each tenth of it down to 10,000; at two sizes at least."""
    sizes = [rows // 10, rows]
    while sizes[0] >= 100_000:
        sizes.insert(0, sizes[0] // 10)
    times: Times = {}
    print_table(f"Scaling: {QUESTION}",
                ["Points", "Rows", "Time", "× previous", "Peak memory", "× previous",
                 f"× ({BYTES_A_ROW} bytes a row + {FIXED_BYTES // MEGABYTE} MB)"],
                _rows(session, sizes, workers, times))
    print_table("The same by `method => 'shifting'`, on the towns",
                ["Rows", "Time", "Peak memory", "Of its bound"],
                _shifting(session, [size for size in sizes if size <= SHIFTING_ROWS_MOST], workers,
                          times))
    if plot:
        _plot(times, plot)
