"""Listed coverage: against a GROUP BY, as the pairs grow, and against HiGHS at the same gap."""

import math
import time
from collections.abc import Iterator

import numpy as np
from scipy import optimize, sparse

from measure import against, duration, measure_together, print_table
from session import Session

PAIRS_A_DEMAND = 10
GROUP_BY = "SELECT site, sum(weight) FROM pairs GROUP BY site ORDER BY 2 DESC LIMIT 100"
WEIGHTS = {"plain": "1 + demand % 97", "graded": "(1 + demand % 97) * (1 - k / 20.0)"}

# For the rival: the pairs, m as a part of the sites, and eps.
RIVAL_CASES = [(3_000, 0.1, 0.05), (3_000, 0.1, 0), (30_000, 0.1, 0.05), (30_000, 0.1, 0.01),
               (100_000, 0.03, 0.01)]
RIVAL_SECONDS = 20


def _create(session: Session, rows: int, sites: int, weight: str) -> None:
    """Sites stand on a square grid. Demand crowds towards one corner, and near sites serve it."""
    side = math.isqrt(sites) + 1
    session.run(f"""
        DROP TABLE IF EXISTS pairs; SELECT setseed(0.5);
        CREATE UNLOGGED TABLE pairs AS
        SELECT ((x + random() * 5)::int8 * {side + 6} + (y + random() * 5)::int8) * 7919 AS site,
               demand, ({weight})::float8 AS weight
        FROM (SELECT i::int8 * 104729 AS demand, random() ^ 1.5 * {side} AS x,
                     random() ^ 1.5 * {side} AS y
              FROM generate_series(1, {rows // PAIRS_A_DEMAND}) AS i) AS demands,
             generate_series(0, {PAIRS_A_DEMAND - 1}) AS k
        ORDER BY random()""")
    session.run("VACUUM ANALYZE pairs")


def _place(m: int, eps: float) -> str:
    return f"""SELECT max(covered), bool_and(proven) FROM maxcov_place(
                   (SELECT maxcov_collect_pairs(site, demand, weight) FROM pairs), {m}, {eps})"""


def _against_group_by(session: Session, rows: int, workers: int) -> Iterator[list[object]]:
    for name, weight in WEIGHTS.items():
        before = 0.0
        for count in rows // 10, rows:
            _create(session, count, count // 1000 + 100, weight)
            ours, theirs = measure_together([_place(100, 0.05), GROUP_BY], workers)
            judged = name == "plain" and count == 10**7
            yield [f"{count:,}, {name}",
                   duration(ours.seconds) + ", unproven" * (not ours.rows[0][1]),
                   against(ours.seconds / theirs.seconds, 2 if judged else None),
                   against(ours.memory / count, 48 if judged else None),
                   against(ours.seconds / before, 12 if judged else None) if before else ""]
            before = ours.seconds


def _highs(session: Session, m: int, eps: float) -> tuple[float, float, bool]:
    """Returns the seconds, the covered weight, and whether the gap was reached."""
    table = np.array(session.run("SELECT DISTINCT site, demand, weight FROM pairs"), dtype=float)
    started = time.perf_counter()
    site = np.unique(table[:, 0], return_inverse=True)[1]
    _, first, demand = np.unique(table[:, 1], return_index=True, return_inverse=True)
    serves = sparse.csr_matrix((np.ones(len(table)), (demand, site)))
    demands, sites = serves.shape
    result = optimize.milp(
        np.append(-table[first, 2], np.zeros(sites)), bounds=optimize.Bounds(0, 1),
        integrality=np.repeat([0, 1], [demands, sites]),
        constraints=optimize.LinearConstraint(
            sparse.bmat([[sparse.identity(demands), -serves], [None, np.ones((1, sites))]]),
            ub=np.append(np.zeros(demands), m)),
        options={"time_limit": RIVAL_SECONDS, "mip_rel_gap": eps / (1 - eps)})
    return time.perf_counter() - started, -(result.fun or 0), result.status == 0


def _against_highs(session: Session, rows: int) -> Iterator[list[object]]:
    for most, part, eps in RIVAL_CASES:
        count = min(most, rows)
        _create(session, count, count // 60, WEIGHTS["plain"])
        m = 1 + int(part * session.value("SELECT count(DISTINCT site) FROM pairs"))
        ((covered, proven),) = session.run(_place(m, eps))
        seconds = session.seconds
        theirs, their_covered, their_proof = _highs(session, m, eps)
        yield [f"{count:,} pairs, m = {m}, eps = {eps:g}",
               f"{duration(seconds)}, {covered:,.0f}" + ", unproven" * (not proven),
               f"{duration(theirs)}, {their_covered:,.0f}" + ", unproven" * (not their_proof),
               f"{seconds / theirs:.3f}"]


def pairs(session: Session, rows: int, workers: int) -> None:
    print_table("Pairs against GROUP BY site: m = 100, eps = 0.05",
                ["Pairs", "Time", "× GROUP BY", "Bytes a pair", "× a tenth of the pairs"],
                _against_group_by(session, rows, workers))
    print_table("Pairs against HiGHS, at the same gap", ["Question", "maxcov", "HiGHS", "Ratio"],
                _against_highs(session, rows))
