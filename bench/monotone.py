"""Whether asking for more, by a smaller eps or more effort, ever covers less."""

from collections.abc import Iterator

from distributions import create_points, create_table
from measure import against, print_table
from questions import COLLECTED
from session import Session

# Each request asks for more than all before it.
REQUESTS = [(0.2, 0.02), (0.1, 0.05), (0.07, 0.1), (0.05, 0.1), (0.03, 0.1), (0.02, 0.1),
            (0.01, 0.1), (0.001, 0.1), (0, 0.1), (0, 0.2)]
LOSS_MOST = 0.1  # percent


def monotone(session: Session, rows: int, workers: int) -> None:
    def ask(name: str, questions: list[tuple[int, str]]) -> Iterator[list[object]]:
        for m, shape in questions:
            best, worst = 0.0, (0.0, "")
            for eps, effort in REQUESTS:
                covered = session.value(f"SELECT max(covered) FROM maxcov_place({COLLECTED}, {m}, "
                                        f"{eps}, {shape}, effort => {effort * min(rows / 1e4, 1)})")
                best = max(best, covered)
                worst = max(worst, (100 * (1 - covered / best), f"eps = {eps:g}"))
            yield [f"{name}, {m} of {shape}", against(worst[0], LOSS_MOST),
                   worst[1] if worst[0] else ""]

    def table() -> Iterator[list[object]]:
        for name in "towns", "uniform", "lattice":
            create_points(session, name, rows)
            yield from ask(name, [(3, "maxcov_circle(2)"), (100, "maxcov_circle(3)"),
                                  (60, "maxcov_box(10, 10)")])
        side = int(rows ** 0.5)
        create_table(session, "demand", f"""
            SELECT point(x, y) AS location, 2 + cos(x / 11.0) * sin(y / 17.0) AS weight
            FROM generate_series(1, {side}) AS x, generate_series(1, {side}) AS y""")
        yield from ask("smooth", [(rows // 6, "maxcov_circle(1)"),
                                  (rows // 30, "maxcov_circle(2.5)")])

    session.use_workers(workers)
    print_table(f"Asking for more: {rows:,} points",
                ["Question", "Most below an easier request, in percent", "At"], table())
