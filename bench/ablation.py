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
from numpy.typing import ArrayLike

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
REPEATS, REPEAT_BELOW = 2, 0.2

# Times below this many seconds are too short to compare.
LEAST_TIME = 0.01


@dataclass(frozen=True)
class Case:
    """A file of points, pairs or trips, and the other arguments of engine.c."""

    file: Path
    arguments: str
    kind: str = "points"

    def __str__(self) -> str:
        return " ".join([self.file.stem, *(word.rpartition("/")[2]
                                           for word in self.arguments.split(","))])


@dataclass(frozen=True)
class Run:
    seconds: float
    ratio: float  # that is proven
    proven: bool
    used: list[str]


def _build(folder: Path) -> Path:
    sources = Path(os.environ["MAXCOV_BUILD"]) / "src"
    objects = [path for path in sources.rglob("*.o") if sources / "pg" not in path.parents]
    subprocess.run(["gcc", "-O2", "-I", sources, "-o", folder / "engine", BENCH / "engine.c",
                    *objects, "-lm"], check=True)
    return folder / "engine"


def _save(folder: Path, name: str, rows: ArrayLike) -> Path:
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


def _generate(session: Session, folder: Path, name: str, count: int) -> Path:
    return _save(folder, f"{name}-{count}", session.run(
        f"SELECT location[0], location[1], weight FROM ({points_query(name, count)}) AS p"))


def _free_cases(session: Session, folder: Path, rows: int) -> Iterator[Case]:
    for name in locations(1):
        points = _generate(session, folder, name, rows)
        yield Case(points, "size=1,m=100,eps=0.05")
        yield Case(points, "size=1,m=1,eps=0.05")
        if name in ("towns", "blob"):
            yield Case(points, "shape=box,size=2,m=10,eps=0.05")
        if name == "towns":
            yield Case(points, "size=1,m=100,eps=0.02")
            yield Case(points, "size=0.5,m=1000,eps=0.05")

    side = math.isqrt(rows) // 10 + 5
    smooth = _save(folder, "smooth", [(x, y, 2 + math.cos(x / 11) * math.sin(y / 17))
                                      for x in range(side) for y in range(side)])
    yield Case(smooth, f"size=2.5,m={1 + side * side // 36},eps=0.05")
    yield Case(smooth, f"size=1,m={side * side // 6},eps=0.05")

    # At eps = 0 the exact methods decide.
    yield Case(_generate(session, folder, "towns", rows // 2000 + 50), "size=1,m=30")
    yield Case(_generate(session, folder, "lattice", rows // 2500 + 16), "size=2.5,m=40")
    cities = _save_file(folder, CITIES)
    yield Case(cities, "size=250000,m=100,eps=0.01")
    yield Case(cities, "shape=box,size=200000,m=300")


def _other_cases(session: Session, folder: Path, rows: int) -> Iterator[Case]:
    """Polygons, curves, covers, radii, candidates and spacing."""
    towns = _generate(session, folder, "towns", rows // 10)
    few = _generate(session, folder, "uniform", rows // 5000 + 20)
    yield Case(towns, "shape=polygon,corners=256,size=1,m=100,eps=0.05")
    yield Case(towns, "question=curve,size=1,m=100,eps=0.05")
    yield Case(towns, f"size=8,m=15,candidates={few}")
    yield Case(towns, f"size=4,m=10,eps=0.03,min_distance=15,candidates={few}")
    yield Case(towns, "size=1,m=30,eps=0.05,min_distance=4")
    yield Case(towns, "size=1,m=3,eps=0.05,min_distance=12")
    yield Case(_generate(session, folder, "uniform", 30), "size=12,m=5,eps=0.05,min_distance=45")
    yield Case(_generate(session, folder, "towns", rows // 500 + 20),
               "question=fewest,share=1,size=3,eps=0.05")
    yield Case(_generate(session, folder, "uniform", rows // 50),
               "question=fewest,share=1,size=8,eps=0.3")
    yield Case(_generate(session, folder, "towns", rows),
               "question=radius,m=100,share=0.9,eps=0.05")
    yield Case(towns, "question=radius,m=7,share=1,eps=0.01")
    yield Case(_generate(session, folder, "towns", rows // 200 + 20),
               "question=radius,m=40,share=1,eps=0.02")


def _pair_cases(folder: Path, rows: int) -> Iterator[Case]:
    """Each of some crowded places is a demand, and a site that serves its near neighbours."""
    chance = np.random.default_rng(1)
    places = chance.random((rows // 400 + 20, 2)) ** 1.5
    weights = chance.integers(1, 100, len(places))
    sites, demands = np.nonzero(np.linalg.norm(places[:, None] - places, axis=2) < 0.06)
    pairs = _save(folder, "pairs", np.column_stack([sites, demands, weights[demands]]))
    yield Case(pairs, "m=60,eps=0.01", "pairs")
    yield Case(pairs, "question=fewest,share=1,eps=0.1", "pairs")


def _trip_cases(folder: Path, rows: int) -> Iterator[Case]:
    """Each of some crowded places is a demand, and a site. Each has up to 100 trips."""
    for count in rows // 1000 + 20, rows // 12500 + 20:
        places = np.random.default_rng(1).random((count, 2)) ** 1.5
        lengths = np.round(1000 * np.linalg.norm(places[:, None] - places, axis=2))
        sites = np.argsort(lengths, axis=1, kind="stable")[:, :100].ravel()
        demands = np.repeat(np.arange(count), min(count, 100))
        trips = _save(folder, f"trips-{count}",
                      np.column_stack([sites, demands, lengths[demands, sites]]))
        m = count // 10
        if count > 200:
            yield Case(trips, f"m={m}", "trips")
            yield Case(trips, f"goal=coverage,within=50,m={m},eps=0.005", "trips")
            yield Case(trips, f"goal=coverage,within=70,capacity=100,m={m},eps=0.02", "trips")
        else:
            yield Case(trips, f"m={m},capacity=150", "trips")
            yield Case(trips, "goal=total_cost,cost=40000,capacity=200,eps=0.01", "trips")
            yield Case(trips, f"m={m},capacity=150,whole=1,eps=0.005", "trips")


def _listed_cases(folder: Path, path: Path) -> Iterator[Case]:
    listed = list(csv.DictReader(path.read_text().splitlines()))
    files = {name: _save_file(folder, Path(name)) for name in {row["points"] for row in listed}}
    for row in listed:
        file = files[row.pop("points")]
        yield Case(file, ",".join(f"{name}={value}" for name, value in row.items() if value))


def _run(engine: Path, case: Case, without: Sequence[str] = ()) -> Run:
    seconds, _, proven, ratio, _, _, *used = subprocess.check_output(
        [engine, f"{case.kind}={case.file}", *case.arguments.split(","), f"effort={EFFORT}",
         *(f"without={technique}" for technique in without)], text=True).strip().split(",")
    return Run(float(seconds), float(ratio), proven == "1", used)


def _row(engine: Path, without: list[str], full: dict[Case, Run]) -> list[str]:
    times: dict[Case, float] = {}
    quality, lost, gained = [0.0], 0, 0
    cases = [case for case, run in full.items() if set(without) & set(run.used)]
    for case in cases:
        on, off = full[case], _run(engine, case, without)
        pairs = [(on, off)]
        if max(on.seconds, off.seconds) < REPEAT_BELOW:
            pairs += [(_run(engine, case), _run(engine, case, without)) for _ in range(REPEATS)]
        before, after = (min(run.seconds for run in runs) for runs in zip(*pairs))
        if (on.proven or off.proven) and max(before, after) > LEAST_TIME:
            times[case] = after / before
        if not (on.proven and off.proven):
            quality.append(off.ratio - on.ratio)
        lost, gained = lost + (on.proven > off.proven), gained + (off.proven > on.proven)
    worst = max(times, key=times.__getitem__, default=None)
    return [" + ".join(without), str(len(cases)),
            *([f"{statistics.geometric_mean(times.values()):.2f}", f"{min(times.values()):.2f}",
               f"{times[worst]:.2f} ({worst})"] if worst else ["", "", ""]),
            f"{lost} / {gained}", f"{100 * min(quality):+.2f} / {100 * max(quality):+.2f}"]


def ablation(session: Session, rows: int, more: Path | None, only: list[str] | None) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        engine = _build(folder)
        techniques = subprocess.check_output([engine], text=True).splitlines()
        groups = [group.split("+") for group in only or techniques]
        if unknown := {technique for group in groups for technique in group} - set(techniques):
            raise SystemExit(f"no technique {unknown.pop()!r} among {', '.join(techniques)}")
        cases = [*_free_cases(session, folder, rows), *_other_cases(session, folder, rows),
                 *_pair_cases(folder, rows), *_trip_cases(folder, rows),
                 *(_listed_cases(folder, more) if more else [])]
        full = {case: _run(engine, case) for case in cases}
        proven = sum(run.proven for run in full.values())
        print_table(f"Ablation: {len(full)} cases, {proven} proven "
                    f"in {sum(run.seconds for run in full.values()):.1f} s",
                    ["Without", "Cases that use it", "Time: mean", "least", "most",
                     "Proofs lost / gained", "Unproven ratio, in points: worst / best"],
                    (_row(engine, group, full) for group in groups))
