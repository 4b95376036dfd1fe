"""How long the command takes to read a large file of trips, and how much memory it needs.

Usage: python3 bench/reading.py [TRIPS]. It needs no server. The time is all that comes before one:
reading, checking, and writing the rows for COPY. Each file is read by a process of its own.
"""

from __future__ import annotations

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LONGEST = 60

READ = f"""
import sys, tempfile
from pathlib import Path
sys.path.insert(0, sys.argv[1] + "/command")
from maxcov_command import main, options, programs
from maxcov_command.server.database import write_binary
given = options.parse_options("maxcov", "", [sys.argv[2], "--within", "{LONGEST}"])
links = main.prepare(given, programs.Checkout(Path(sys.argv[1]))).links
write_binary(tempfile.TemporaryFile(), [links.sites, links.demands, links.distances])
print(len(links.sites))
"""


def named_list(trips: int, minutes: Callable[[], float]) -> Iterator[str]:
    yield "site,demand,population,minutes"
    for i in range(trips):
        site, demand = divmod(i, trips // 200)
        yield f"clinic_{site},block_{demand},{demand * 7919 % 5000 + 1},{minutes():.2f}"


def matrix(trips: int, minutes: Callable[[], float]) -> Iterator[str]:
    yield "id," + ",".join(f"s{site}" for site in range(1000))
    for demand in range(trips // 1000):
        yield f"b{demand}," + ",".join(f"{minutes():.1f}" for _ in range(1000))


def arcgis(trips: int, minutes: Callable[[], float]) -> Iterator[str]:
    yield "ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_TravelTime,Shape_Length"
    for i in range(trips):
        demand, rank = divmod(i, 10)
        site = demand * 7919 % 100 * 10 + rank
        yield f'{i},"Location {demand} - Location {site}",{demand},{site},{rank},{minutes()},1.5'


FILES = {"A list with names and weights, 200 sites": named_list, "A matrix, 1,000 sites": matrix,
         "ArcGIS's seven columns, ten trips a demand": arcgis}


def measure(path: Path, trips: int) -> tuple[float, float]:
    """Seconds, and the peak in megabytes."""
    started = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        child = subprocess.Popen([sys.executable, "-B", "-c", READ, ROOT, path], stdout=output,
                                 stderr=output)
        _, child.returncode, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        output.seek(0)
        if not (said := output.read()).endswith(f"\n{trips}\n"):
            sys.exit(f"not every trip was read:\n{said}")
    return seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def bare_pass(path: Path) -> float:
    started = time.perf_counter()
    with path.open(newline="") as file:
        for _ in csv.reader(file):
            pass
    return time.perf_counter() - started


def main(trips: int) -> None:
    source = random.Random(1)
    print(f"| {trips:,} trips as | Size | Time | × `csv.reader` | Memory |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "trips.csv")
        for name, lines in FILES.items():
            with path.open("w") as file:
                file.writelines(f"{line}\n"
                                for line in lines(trips, lambda: source.uniform(0, LONGEST)))
            seconds, megabytes = min(measure(path, trips) for _ in range(3))
            print(f"| {name} | {path.stat().st_size / 2**20:.0f} MB | {seconds:.1f} s | "
                  f"{seconds / min(bare_pass(path) for _ in range(3)):.1f} | {megabytes:.0f} MB |")


if __name__ == "__main__":
    main(max(1, int(sys.argv[1]) // 1000) * 1000 if sys.argv[1:] else 1_000_000)
