"""maxcov beside what people do without it. Every method's answer is recounted the same way."""

import io
import math
import statistics
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from psycopg2.errors import QueryCanceled
from scipy import spatial

import integer_program
from distributions import create_points, create_table
from integer_program import Array, NoAnswer
from measure import Measurement, against, duration, measure, megabytes, print_table
from points_csv import PointTable
from questions import AT_THE_POINTS, SCAN, Question, proof
from session import Session

METRES_A_DEGREE = 6371008.8 * math.pi / 180

# maxcov may grow a shape by this share to keep a point on its boundary. All methods may.
ROUNDING = 1e-9

# Over the root of the number of points, these radii let a tenth as many shapes cover nearly all of
# them, which is where the problem is hardest.
SMALL_RADII = {"towns": 110, "uniform": 190, "lattice": 180}
SMALL_SECONDS = 20


def load(session: Session, table: PointTable) -> None:
    """Fills demand. Degrees become metres, by a sinusoidal projection about the middle meridian."""
    middle = statistics.median(point.x for point in table.points)
    text = io.StringIO()
    for _, x, y, weight in table.points:
        if table.geographic:
            x = math.remainder(x - middle, 360) * math.cos(math.radians(y)) * METRES_A_DEGREE
            y *= METRES_A_DEGREE
        print(f"({x!r},{y!r})\t{weight!r}", file=text)
    text.seek(0)
    create_table(session, "demand", "SELECT NULL::point AS location, 0::float8 AS weight LIMIT 0")
    session.cursor.copy_expert("COPY demand FROM STDIN", text)
    session.run("VACUUM (FREEZE, ANALYZE) demand")


class Comparison:
    """One question on the table demand."""

    def __init__(self, points: Array, question: Question, workers: int, time_limit: float):
        self.points, self.question = points, question
        self.workers, self.time_limit = workers, time_limit
        self.grid = measure(question.grid(), workers)
        self.ours = measure(question.aggregate(), workers)

    def covered(self, found: Measurement) -> str:
        weights, weight = self.points[:, 2], 0.0
        if found.rows:
            distances, _ = spatial.cKDTree([row[:2] for row in found.rows]).query(
                self.points[:, :2], p=integer_program.norm(self.question))
            rounding = ROUNDING * self.question.size + 8 * np.spacing(abs(self.points[:, :2]))
            weight = weights[distances <= self.question.reach + rounding.max(axis=1)].sum()
        return f"{weight:,.{0 if weight >= 100 else 2}f} ({weight / (weights.sum() or 1):.1%})"

    def row(self, method: str, found: Measurement, note: str = "") -> list[str]:
        return [method, duration(found.seconds), f"{found.seconds / self.grid.seconds:,.2f}",
                megabytes(found.memory), self.covered(found) if found.rows else "", note]

    def rival(self, method: str, query: str) -> list[str]:
        try:
            return self.row(method, measure(query, self.workers, self.time_limit))
        except QueryCanceled:
            return [method, "", "", "", "", f"no answer in {self.time_limit:g} s"]

    def highs(self, ours: Measurement) -> list[str]:
        method = "HiGHS, sites at the points"
        try:
            found, proven = integer_program.solve(self.points, self.question, self.time_limit)
        except NoAnswer as reason:
            return [method, "", "", "", "", str(reason)]
        return self.row(method, found, f"{'within eps' if proven else 'out of time'}; "
                        f"{found.seconds / ours.seconds:,.2f} times as long as the row above")

    def rows(self) -> Iterator[list[str]]:
        yield self.row("`max_coverage`", self.ours)
        for method in "auto", "shifting", "greedy":
            found = measure(self.question.place(method), self.workers)
            yield self.row(f"`maxcov_place`, {method}", found, f"of its bound: {proof(found.rows)}")
        yield self.row("Bare scan", replace(measure(SCAN, self.workers), rows=[]))
        yield self.row("Grid query", self.grid)
        yield self.rival("`ST_ClusterKMeans`", self.question.k_means())
        if self.question.m == 1:
            yield self.rival("`ST_DWithin` self-join, indexed", self.question.self_join())
        listed = measure(self.question.place(more=AT_THE_POINTS), self.workers)
        yield self.row("`maxcov_place`, sites at the points", listed,
                       f"of its bound: {proof(listed.rows)}")
        yield self.highs(listed)


def _fetch_points(session: Session) -> Array:
    text = io.StringIO()
    session.cursor.copy_expert(
        "COPY (SELECT location[0], location[1], weight FROM demand) TO STDOUT", text)
    return np.fromstring(text.getvalue(), sep=" ").reshape(-1, 3)


def small(session: Session, rows: int, workers: int) -> None:
    """Both solvers get a candidate at each point, and the same gap."""
    def table() -> Iterator[list[str]]:
        for distribution, radius in SMALL_RADII.items():
            for count in rows // 2, rows:
                create_points(session, distribution, count)
                for eps in 0.05, 0:
                    question = Question("circle", round(radius / math.sqrt(count), 2),
                                        count // 10, eps)
                    yield [f"{count:,} {distribution}: {question}", *race(question)]

    def race(question: Question) -> list[str]:
        ours = measure(question.place(more=AT_THE_POINTS), workers)
        theirs, proven = integer_program.solve(_fetch_points(session), question, SMALL_SECONDS)
        return [duration(ours.seconds) + ", unproven" * (not ours.rows[-1][-1]),
                duration(theirs.seconds) + ", unproven" * (not proven),
                "**lost**" if proven and not ours.rows[-1][-1]
                else against(ours.seconds / theirs.seconds, 2)]

    print_table("Small problems, with a candidate at each point",
                ["Question", "maxcov", "HiGHS", "× HiGHS"], table())


def compare(session: Session, name: str, questions: list[Question], workers: int,
            time_limit: float) -> None:
    points = _fetch_points(session)
    if any(question.m == 1 for question in questions):
        create_table(session, "indexed", "SELECT location::geometry AS geom, weight FROM demand")
        session.run("CREATE INDEX ON indexed USING gist (geom)")
    for question in questions:
        print_table(f"{name}, {len(points):,} points: {question}",
                    ["Method", "Time", "× grid", "Peak memory", "Weight covered", "Note"],
                    Comparison(points, question, workers, time_limit).rows())
