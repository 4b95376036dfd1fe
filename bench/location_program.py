"""The textbook integer programs of facility location, solved by HiGHS."""

import math
import multiprocessing
import time
from dataclasses import dataclass
from multiprocessing.connection import Connection

import numpy as np
from scipy import optimize, sparse

from integer_program import OVERRUN
from location_cases import Case


@dataclass(frozen=True)
class Outcome:
    seconds: float
    objective: float  # NaN if it found no answer
    proven: bool


def _assign(case: Case, deadline: float) -> tuple[float, bool]:
    """A variable for each site, each trip that may be used, and each demand's unserved part."""
    given = {"m": math.inf, "within": math.inf, "penalty": math.inf, "capacity": math.inf,
             "split": True, **case.arguments}
    usable = case.distance <= min(given["within"], given["penalty"])
    site, demand, distance = case.site[usable], case.demand[usable], case.distance[usable]
    sites, trips, demands = case.site.max() + 1, len(site), len(case.weight)
    leaves = sparse.csr_matrix((np.ones(trips), (np.arange(trips), site)), (trips, sites))
    reaches = sparse.csr_matrix((np.ones(trips), (demand, np.arange(trips))), (demands, trips))
    load, covers = case.weight[demand], case.goal == "coverage"

    # The blocks of each kind of row, and its lower and upper limits.
    rows = [([None, reaches, sparse.identity(demands)], np.ones(demands), np.ones(demands)),
            ([-leaves, sparse.identity(trips), None], np.full(trips, -np.inf), np.zeros(trips)),
            ([sparse.csr_matrix(np.ones(sites)), None, None], [0], [given["m"]])]
    if given["capacity"] < math.inf:
        rows.append(([-given["capacity"] * sparse.identity(sites), leaves.T.multiply(load), None],
                     np.full(sites, -np.inf), np.zeros(sites)))
    optional = covers or given["penalty"] < math.inf
    costs = np.concatenate([
        np.zeros(sites) if case.cost is None else case.cost, -load if covers else load * distance,
        case.weight * (given["penalty"] if optional and not covers else 0)])
    blocks, low, high = zip(*rows)
    result = optimize.milp(
        costs, integrality=np.repeat([1, not given["split"], 0], [sites, trips, demands]),
        bounds=optimize.Bounds(0, np.repeat([1, 1, optional], [sites, trips, demands])),
        constraints=optimize.LinearConstraint(sparse.bmat(blocks), np.concatenate(low),
                                              np.concatenate(high)),
        options={"time_limit": max(deadline - time.perf_counter(), 0),
                 "mip_rel_gap": case.eps / (1 - case.eps * covers)})
    return math.nan if result.x is None else abs(result.fun), result.status == 0


def _center(case: Case, deadline: float) -> tuple[float, bool]:
    """Bisects the distances with set covers, which is far quicker than one program."""
    radii = np.unique(case.distance)
    low, high, count = 0, len(radii) - 1, case.site.max() + 1
    while (1 - case.eps) * radii[high] > radii[low]:
        middle = (low + high) // 2
        near = case.distance <= radii[middle]
        reach = sparse.csr_matrix((np.ones(near.sum()), (case.demand[near], case.site[near])),
                                  (len(case.weight), count))
        result = optimize.milp(
            np.ones(count), integrality=np.ones(count), bounds=optimize.Bounds(0, 1),
            constraints=[optimize.LinearConstraint(reach, lb=1),
                         optimize.LinearConstraint(np.ones(count), ub=case.arguments["m"])],
            options={"time_limit": max(deadline - time.perf_counter(), 0), "mip_rel_gap": 1})
        if result.x is None and result.status != 2:
            return radii[high], False
        low, high = (middle + 1, high) if result.x is None else (low, middle)
    return radii[high], True


def _send(case: Case, time_limit: float, results: Connection) -> None:
    started = time.perf_counter()
    objective, proven = (_center if case.goal == "center" else _assign)(case, started + time_limit)
    results.send(Outcome(time.perf_counter() - started, objective, proven))


def solve(case: Case, time_limit: float) -> Outcome:
    """In a process of its own, since HiGHS can far overrun its limit."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    solver = multiprocessing.Process(target=_send, args=(case, time_limit, sender))
    solver.start()
    sender.close()
    try:
        if not receiver.poll(OVERRUN * time_limit):
            return Outcome(OVERRUN * time_limit, math.nan, False)
        outcome: Outcome = receiver.recv()
        return outcome
    finally:
        solver.kill()
        solver.join()
