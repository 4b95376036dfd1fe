"""The classic model of maximal covering, with a site at each point, solved by HiGHS."""

import multiprocessing
import os
import time
from multiprocessing.connection import Connection

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse, spatial

from measure import Measurement, if_known
from questions import Question
from session import process_memory

Array = NDArray[np.float64]

# The model takes some hundreds of bytes for each pair of a site and a point within its reach.
MOST_PAIRS = 20_000_000

# HiGHS looks at its time limit only now and then. It is stopped after this many times the limit.
OVERRUN = 1.5


class NoAnswer(Exception):
    """The message says why."""


def norm(question: Question) -> float:
    """The Minkowski distance whose ball is the shape."""
    return 2 if question.kind == "circle" else np.inf


def _own_memory(field: str) -> float:
    return if_known(lambda: process_memory(os.getpid())[field])


def _solve(points: Array, question: Question, time_limit: float, results: Connection) -> None:
    before, started = _own_memory("VmRSS"), time.perf_counter()
    count, tree = len(points), spatial.cKDTree(points[:, :2])
    pairs = tree.sparse_distance_matrix(tree, question.reach, norm(question), output_type="ndarray")
    reaches = sparse.coo_matrix((np.ones(len(pairs)), (pairs["i"], pairs["j"])), (count, count))

    # A variable for each point, then one for each site. The last row counts the sites.
    rows = sparse.bmat([[sparse.identity(count), -reaches], [None, np.ones((1, count))]])
    # HiGHS measures its gap from the placement, and eps is measured from the bound.
    result = optimize.milp(
        np.append(-points[:, 2], np.zeros(count)), integrality=np.repeat([0, 1], count),
        bounds=optimize.Bounds(0, 1),
        constraints=optimize.LinearConstraint(rows, ub=np.append(np.zeros(count), question.m)),
        options={"time_limit": time_limit, "mip_rel_gap": question.eps / (1 - question.eps)})
    sites = [] if result.x is None else points[result.x[count:] > 0.5, :2].tolist()
    found = Measurement(time.perf_counter() - started,
                        _own_memory("VmHWM") - before, [(x, y) for x, y in sites])
    results.send((found, result.status == 0))


def solve(points: Array, question: Question, time_limit: float) -> tuple[Measurement, bool]:
    """Returns the sites chosen, and whether they are proven within eps. Rows are x, y, weight."""
    sample = points[::len(points) // 1000 + 1, :2]
    pairs = len(points) * spatial.cKDTree(points[:, :2]).query_ball_point(
        sample, question.reach, norm(question), return_length=True).mean()
    if pairs > MOST_PAIRS:
        raise NoAnswer(f"not run: the matrix would have {pairs / 1e6:,.0f} million entries")

    receiver, sender = multiprocessing.Pipe(duplex=False)
    solver = multiprocessing.Process(target=_solve, args=(points, question, time_limit, sender))
    solver.start()
    sender.close()
    try:
        found, proven = receiver.recv() if receiver.poll(OVERRUN * time_limit) else (None, False)
    except EOFError:
        raise NoAnswer("the solver died") from None
    finally:
        solver.kill()
        solver.join()
    if not found or not found.rows:
        raise NoAnswer(f"no answer in {time_limit:g} s")
    return found, proven
