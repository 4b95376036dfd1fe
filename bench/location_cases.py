"""Location problems for the benchmarks: published ones from a directory, or generated ones.

docs/performance.md describes the directory's files.
"""

import gzip
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, spatial

Array = NDArray[Any]

KILOMETRES_A_DEGREE = 111.195

# West, south, east and north; then which points have a site, and how many sites each can reach.
AREAS = {"state": (-109, 32.1, -103, 37, 5, 25), "nation": (-125, 24, -66, 50, 50, 20)}

# Each has its data, its goal, its eps and its other arguments.
MEDIANS = {"pmed1": 5, "pmed10": 67, "pmed16": 5, "pmed25": 167, "pmed36": 10, "pmed40": 90}
LOCATE: list[tuple[str, str, float, dict[str, Any]]] = [
    *((name, "median", 0.01, {"m": m}) for name, m in MEDIANS.items()),
    *((name, "center", 0.01, {"m": MEDIANS[name]}) for name in ("pmed1", "pmed25", "pmed40")),
    ("cap71", "total_cost", 0.01, {}),
    ("cap131", "total_cost", 0.01, {}),
    ("capa", "total_cost", 0.01, {}),
    ("capb", "total_cost", 0.01, {}),
    ("state", "median", 0.01, {"m": 40, "penalty": 80}),
    ("nation", "median", 0.01, {"m": 1000, "penalty": 100}),
]
CAPACITY: list[tuple[str, str, float, dict[str, Any]]] = [
    ("cap41", "total_cost", 0, {"capacity": 5000}),
    ("cap83", "total_cost", 0, {"capacity": 5000}),
    ("cap114", "total_cost", 0, {"capacity": 5000}),
    ("cap124", "total_cost", 0, {"capacity": 15000}),
    ("cap92", "total_cost", 0.01, {"capacity": 15000, "split": False}),
    ("cap124", "total_cost", 0.01, {"capacity": 15000, "split": False}),
    ("capa", "total_cost", 0.02, {"capacity": 10000}),
    ("capb", "total_cost", 0.02, {"capacity": 6000}),
    ("capb", "total_cost", 0.02, {"capacity": 6000, "split": False}),
    ("pmedcap1", "median", 0.03, {"m": 5, "capacity": 120, "split": False}),
    ("pmedcap10", "median", 0.04, {"m": 5, "capacity": 120, "split": False}),
    *((f"pmedcap{number}", "median", 0.03, {"m": 10, "capacity": 120, "split": False})
      for number in (11, 14, 17)),
    ("state", "coverage", 0.02, {"m": 40, "within": 25, "capacity": 40000}),
    ("nation", "coverage", 0.05, {"m": 1000, "within": 50, "capacity": 300000}),
]


@dataclass(frozen=True)
class Case:
    name: str
    site: Array  # of each trip, like the next two; sites and demands are numbered from 0
    demand: Array
    distance: Array
    weight: Array  # of each demand
    cost: Array | None = None  # of each site
    goal: str = ""
    eps: float = 0.01
    arguments: dict[str, Any] = field(default_factory=dict)

    def ask(self, goal: str, eps: float, **arguments: Any) -> "Case":
        return replace(self, goal=goal, eps=eps, arguments=arguments)


def from_matrix(name: str, distances: Array, weight: Array, cost: Array | None = None) -> Case:
    """The matrix has a row for each site."""
    sites, demands = distances.shape
    return Case(name, np.repeat(np.arange(sites), demands), np.tile(np.arange(demands), sites),
                distances.ravel(), weight, cost)


def from_graph(name: str, source: Array, target: Array, length: Array) -> Case:
    """Each node is a site and a demand of weight 1."""
    nodes = int(max(source.max(), target.max())) + 1
    edges = sparse.csr_matrix((length, (source.astype(int), target.astype(int))), (nodes, nodes))
    return from_matrix(name, sparse.csgraph.shortest_path(edges, directed=False), np.ones(nodes))


def from_points(name: str, places: Array, weight: Array, every: int, nearest: int) -> Case:
    """Every so many points have a site, and each point has a trip from its nearest few."""
    nearest = min(nearest, len(places[::every]))
    distance, site = spatial.cKDTree(places[::every]).query(places, nearest)
    return Case(name, site.ravel(), np.arange(site.size) // nearest, distance.ravel().round(2),
                weight)


def _read(directory: Path, name: str, kind: type = float) -> Array:
    with gzip.open(directory / f"{name}.csv.gz", "rt") as file:
        return np.loadtxt(file, kind, delimiter=",", skiprows=1)


def _published(directory: Path, name: str) -> Case:
    if name in AREAS:
        west, south, east, north, every, nearest = AREAS[name]
        rows = _read(directory, "us_blockgroups")
        lon, lat, weight = rows[((rows[:, :2] > (west, south))
                                 & (rows[:, :2] < (east, north))).all(axis=1)].T
        places = np.column_stack([(lon - (west + east) / 2) * np.cos(np.radians(lat)), lat])
        return from_points(name, places * KILOMETRES_A_DEGREE, weight, every, nearest)
    if name.startswith("pmedcap"):
        rows = _read(directory, "orlib/pmedcap1")
        rows = rows[rows[:, 0] == int(name.removeprefix("pmedcap"))]

        # These charge a whole demand its distance, whatever its weight.
        whole = np.floor(spatial.distance_matrix(rows[:, 2:4], rows[:, 2:4]))
        return from_matrix(name, whole / rows[:, 4], rows[:, 4])
    if name.startswith("pmed"):
        source, target, length = _read(directory, f"orlib/{name}").T
        return from_graph(name, source - 1, target - 1, length)
    rows = _read(directory, "orlib/cap_sites", str)
    cost = rows[rows[:, 0] == name, 3].astype(float)
    trips = _read(directory, f"orlib/{name if name.isalpha() else f'cap_{len(cost)}x50'}")
    _, _, weight, charge = trips[np.lexsort((trips[:, 1], trips[:, 0]))].T.reshape(4, len(cost), -1)
    return from_matrix(name, charge / weight, weight[0], cost)


def towns(trips: int) -> Case:
    """People in towns of very unequal size, at one density whatever their number. Units are km."""
    random, count = np.random.default_rng(1), max(trips // 20, 10)
    middles = random.uniform(0, 6 * math.sqrt(count), (count // 100 + 1, 2))
    sizes = np.minimum(1 + random.pareto(1.2, len(middles)), 100)
    town = random.choice(len(middles), count, p=sizes / sizes.sum())
    places = middles[town] + random.normal(size=(count, 2)) * 8 * np.sqrt(sizes[town])[:, None]
    weight = random.integers(500, 2500, count).astype(float)
    return from_points("towns", places, weight, min(50, count // 10), 20)


def _generated(trips: int, capacitated: bool) -> Iterator[Case]:
    """Of the same kinds as the published ones. The largest has about so many trips."""
    random, nodes = np.random.default_rng(1), math.isqrt(trips // 6) + 5
    lengths = sparse.triu(random.integers(1, 101, (nodes, nodes)), 1).tocoo()
    kept = (random.random(lengths.nnz) < 0.04) | (lengths.col == lengths.row + 1)
    graph = from_graph("graph", lengths.row[kept], lengths.col[kept], lengths.data[kept])
    sites, weight = nodes // 10 + 3, random.integers(1, 100, nodes).astype(float)
    depots = from_matrix(
        "depots", spatial.distance_matrix(random.random((sites, 2)), random.random((nodes, 2))),
        weight, random.uniform(0.5, 1.5, sites) * weight.sum() / 50)
    people = towns(trips)
    m = len(people.weight) // 240 + 1
    if capacitated:
        for split in True, False:
            yield depots.ask("total_cost", 0.02, capacity=weight.sum() // 8 + 200, split=split)
        yield people.ask("coverage", 0.05, m=m, within=50, capacity=300000)
    else:
        yield graph.ask("median", 0.01, m=nodes // 10 + 1)
        yield graph.ask("center", 0.01, m=nodes // 10 + 1)
        yield depots.ask("total_cost", 0.01)
        yield people.ask("median", 0.01, m=m, penalty=100)


def cases(directory: Path | None, trips: int, capacitated: bool,
          only: list[str] | None) -> Iterator[Case]:
    if not directory:
        yield from (case for case in _generated(trips, capacitated)
                    if not only or case.name in only)
        return
    for name, goal, eps, arguments in CAPACITY if capacitated else LOCATE:
        if not only or name in only:
            yield _published(directory, name).ask(goal, eps, **arguments)
