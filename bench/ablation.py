"""What each optional technique is worth: the engine alone, with that one switched off."""

import csv
import math
import os
import statistics
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from distributions import locations, points_query
from measure import print_table
from points_csv import read_points
from session import Session

BENCH = Path(__file__).resolve().parent
CITIES = BENCH.parent / "data/natural_earth_cities.csv"
EARTH_RADIUS = 6371008.8

# Enough to prove every case that can be, and it ends those that cannot within seconds.
EFFORT = 0.3

# A quick case is repeated, taking turns with the full engine, and the least times are compared.
REPEATS, REPEAT_BELOW = 3, 0.5

# Times below this many seconds are too short to compare.
LEAST_TIME = 0.01


@dataclass(frozen=True)
class Case:
    points: Path
    shape: str
    size: float
    m: int
    eps: float

    def __str__(self) -> str:
        return f"{self.points.stem} {self.shape} {self.m} at {self.eps:g}"


@dataclass(frozen=True)
class Run:
    seconds: float
    ratio: float  # of the covered weight to the bound
    proven: bool
    used: list[str]


def _build(folder: Path) -> Path:
    sources = Path(os.environ["MAXCOV_BUILD"]) / "src"
    objects = [path for path in sources.rglob("*.o") if sources / "pg" not in path.parents]
    subprocess.run(["gcc", "-O2", "-I", sources, "-o", folder / "engine", BENCH / "engine.c",
                    *objects, "-lm"], check=True)
    return folder / "engine"


def _save(folder: Path, name: str, rows: Sequence[Sequence[float]]) -> Path:
    np.array(rows, dtype=float).tofile(folder / name)
    return folder / name


def _save_file(folder: Path, path: Path) -> Path:
    """Longitudes and latitudes become metres, in a sinusoidal projection."""
    table = read_points(path)
    rows = [(row.x, row.y, row.weight) for row in table.points]
    if table.geographic:
        middle = statistics.median(x for x, _, _ in rows)
        rows = [(EARTH_RADIUS * math.radians(x - middle) * math.cos(math.radians(y)),
                 EARTH_RADIUS * math.radians(y), weight) for x, y, weight in rows]
    return _save(folder, path.stem, rows)


def _cases(session: Session, folder: Path, rows: int, more: Path | None) -> Iterator[Case]:
    def generate(name: str, count: int) -> Path:
        return _save(folder, f"{name}-{count}", session.run(
            f"SELECT location[0], location[1], weight FROM ({points_query(name, count)}) AS p"))

    for name in locations(1):
        points = generate(name, rows)
        yield Case(points, "circle", 1, 100, 0.05)
        yield Case(points, "circle", 1, 1, 0.05)
        if name in ("towns", "blob"):
            yield Case(points, "box", 2, 1, 0.05)
            yield Case(points, "box", 2, 10, 0.05)
        if name == "towns":
            yield Case(points, "circle", 1, 100, 0.02)
            yield Case(points, "circle", 0.5, 1000, 0.05)

    side = math.isqrt(rows) // 10 + 5
    smooth = _save(folder, "smooth", [(x, y, 2 + math.cos(x / 11) * math.sin(y / 17))
                                      for x in range(side) for y in range(side)])
    yield Case(smooth, "circle", 2.5, 1 + side * side // 36, 0.05)
    yield Case(smooth, "circle", 1, side * side // 6, 0.05)
    yield Case(smooth, "box", 4.5, 1 + side * side // 50, 0.01)

    # At eps = 0 the exact methods decide.
    yield Case(generate("towns", rows // 2000 + 50), "circle", 1, 30, 0)
    yield Case(generate("lattice", rows // 2500 + 16), "circle", 2.5, 40, 0)
    cities = _save_file(folder, CITIES)
    yield Case(cities, "circle", 250_000, 100, 0.01)
    yield Case(cities, "box", 200_000, 300, 0)

    listed = list(csv.DictReader(more.read_text().splitlines())) if more else []
    files = {name: _save_file(folder, Path(name)) for name in {row["points"] for row in listed}}
    for row in listed:
        yield Case(files[row["points"]], row["shape"], float(row["size"]), int(row["m"]),
                   float(row["eps"]))


def _run(engine: Path, case: Case, without: str = "") -> Run:
    arguments = (case.points, case.shape, case.size, case.m, case.eps, EFFORT, without)
    seconds, _, covered, bound, proven, *used = subprocess.check_output(
        [engine, *map(str, arguments)], text=True).strip().split(",")
    return Run(float(seconds), float(covered) / float(bound), proven == "1", used)


def _row(engine: Path, technique: str, full: dict[Case, Run]) -> list[str]:
    times: dict[Case, float] = {}
    quality, lost, gained = [0.0], 0, 0
    cases = [case for case, run in full.items() if technique in run.used]
    for case in cases:
        on, off = full[case], _run(engine, case, technique)
        pairs = [(on, off)]
        if max(on.seconds, off.seconds) < REPEAT_BELOW:
            pairs = [(_run(engine, case), _run(engine, case, technique)) for _ in range(REPEATS)]
        before, after = (min(run.seconds for run in runs) for runs in zip(*pairs))
        if (on.proven or off.proven) and max(before, after) > LEAST_TIME:
            times[case] = after / before
        if not (on.proven and off.proven):
            quality.append(off.ratio - on.ratio)
        lost, gained = lost + (on.proven > off.proven), gained + (off.proven > on.proven)
    worst = max(times, key=times.__getitem__, default=None)
    return [technique, str(len(cases)),
            *([f"{statistics.geometric_mean(times.values()):.2f}", f"{min(times.values()):.2f}",
               f"{times[worst]:.2f} ({worst})"] if worst else ["", "", ""]),
            f"{lost} / {gained}", f"{100 * min(quality):+.2f} / {100 * max(quality):+.2f}"]


def ablation(session: Session, rows: int, more: Path | None, only: list[str] | None) -> None:
    with tempfile.TemporaryDirectory() as name:
        engine = _build(Path(name))
        techniques = subprocess.check_output([engine], text=True).splitlines()
        if unknown := set(only or []) - set(techniques):
            raise SystemExit(f"no technique {unknown.pop()!r} among {', '.join(techniques)}")
        full = {case: _run(engine, case) for case in _cases(session, Path(name), rows, more)}
        proven = sum(run.proven for run in full.values())
        print_table(f"Ablation: {len(full)} cases, {proven} proven "
                    f"in {sum(run.seconds for run in full.values()):.1f} s",
                    ["Without", "Cases that use it", "Time: mean", "least", "most",
                     "Proofs lost / gained", "Unproven ratio, in points: worst / best"],
                    (_row(engine, technique, full) for technique in only or techniques))
