"""Queries that generate weighted points on a map about 100 units wide.

Each has the columns (location point, weight float8), streams any number of rows, and gives the
same rows every time on one server version.
"""

import math
import random

from session import Session

TOWN_COUNT = 300

# A town is drawn by picking one of this many tickets, of which it holds its share.
TICKETS = 8192

NORMAL = "sqrt(-2 * ln(1 - random())) * cos(2 * pi() * random())"


def _towns() -> str:
    """Round towns, with log-normal widths and a few that are far larger than the rest."""
    chance = random.Random(1)
    towns = [(chance.uniform(0, 100), chance.uniform(0, 100), chance.lognormvariate(0, 0.7))
             for _ in range(TOWN_COUNT)]
    tickets = chance.choices(towns, [chance.paretovariate(1.2) for _ in towns], k=TICKETS)
    x, y, width = ("('{" + ",".join(f"{number:.3f}" for number in column) + "}'::float8[])[ticket]"
                   for column in zip(*tickets))
    return f"point({x} + {width} * {NORMAL}, {y} + {width} * {NORMAL})"


def locations(rows: int) -> dict[str, str]:
    """For each distribution, an expression of the row's number and its random ticket."""
    side = math.ceil(math.sqrt(rows))
    return {
        "towns": _towns(),
        "uniform": "point(100 * random(), 100 * random())",
        "blob": f"point(50 + {NORMAL}, 50 + {NORMAL})",
        "lattice": f"point(number % {side} * 100::float8 / {side}, "
                   f"number / {side} * 100::float8 / {side})",
        "line": f"point(number * 100::float8 / {rows}, "
                f"number * 50::float8 / {rows} + random() / 100)",
    }


def points_query(distribution: str, rows: int) -> str:
    # In a select list, generate_series does not first write its rows to a file.
    return f"""SELECT {locations(rows)[distribution]} AS location,
                      floor(1 + 9 * random()) AS weight
               FROM (SELECT generate_series(0, {rows - 1}) AS number,
                            1 + floor({TICKETS} * random())::int AS ticket
                     FROM setseed(0.5) OFFSET 0) AS numbers"""


def create_table(session: Session, name: str, query: str) -> None:
    session.run(f"DROP TABLE IF EXISTS {name} CASCADE; CREATE UNLOGGED TABLE {name} AS {query}")
    session.run(f"VACUUM (FREEZE, ANALYZE) {name}")


def create_points(session: Session, distribution: str, rows: int, name: str = "demand") -> None:
    create_table(session, name, points_query(distribution, rows))
