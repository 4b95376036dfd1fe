"""maxcov_locate: against HiGHS at the same gap, and as the trips grow."""

import io
import json
import math
from collections.abc import Iterable, Iterator

import location_program
from location_cases import Case, towns
from measure import Measurement, against, duration, measure, megabytes, print_table
from session import Session

# HiGHS is not given more trips than this, which would take it gigabytes.
RIVAL_TRIPS_MOST = 1_000_000

# Where HiGHS takes longer than so many seconds, maxcov should take at most this part of its time.
SLOW_RIVAL, RIVAL_PART = 1, 0.1


def _measure(session: Session, case: Case, workers: int) -> Measurement:
    """The time runs from the rows of a table to the last row of the answer."""
    rows = zip(case.site.tolist(), case.demand.tolist(), case.weight[case.demand].tolist(),
               case.distance.tolist())
    session.run("""DROP TABLE IF EXISTS travel;
                   CREATE UNLOGGED TABLE travel (site int, demand int, weight float8, km float8)""")
    session.cursor.copy_from(io.StringIO("".join(map("%d\t%d\t%r\t%r\n".__mod__, rows))), "travel")
    session.run("VACUUM ANALYZE travel")
    arguments: dict[str, object] = {**case.arguments, "eps": case.eps}
    if case.cost is not None:
        sites = [{"id": site, "cost": cost} for site, cost in enumerate(case.cost.tolist())]
        arguments["sites"] = f"'{json.dumps(sites)}'"
    return measure(f"""
        SELECT max(objective), bool_and(proven) FROM maxcov_locate(
            (SELECT maxcov_collect_trips(site, demand, weight, km) FROM travel), '{case.goal}',
            {", ".join(f"{name} => {value}" for name, value in arguments.items())})""", workers)


def _outcome(seconds: float, objective: float, proven: bool) -> str:
    if math.isnan(objective):
        return f"no answer in {duration(seconds)}"
    return f"{duration(seconds)}, {objective:.8g}" + ", **unproven**" * (not proven)


def _against_highs(session: Session, cases: Iterable[Case], workers: int,
                   time_limit: float) -> Iterator[list[object]]:
    for case in cases:
        ours = _measure(session, case, workers)
        question = ", ".join([case.name, case.goal, *map("%s %s".__mod__, case.arguments.items())])
        row = [question, f"{len(case.site):,}", f"{case.eps:g}",
               _outcome(ours.seconds, *ours.rows[0]), megabytes(ours.memory)]
        if len(case.site) > RIVAL_TRIPS_MOST:
            yield [*row, "not run", ""]
            continue
        theirs = location_program.solve(case, time_limit)
        judged = theirs.seconds > SLOW_RIVAL and "capacity" not in case.arguments
        yield [*row, _outcome(theirs.seconds, theirs.objective, theirs.proven),
               "under " * (not theirs.proven)
               + against(ours.seconds / theirs.seconds, RIVAL_PART if judged else None)]


def against_highs(session: Session, title: str, cases: Iterable[Case], workers: int,
                  time_limit: float) -> None:
    print_table(f"{title}: the time and the objective, at the same gap",
                ["Question", "Trips", "eps", "maxcov", "Memory", "HiGHS", "Ratio"],
                _against_highs(session, cases, workers, time_limit))


def _growth(session: Session, rows: int, workers: int) -> Iterator[list[object]]:
    before = 0.0
    for count in rows // 100, rows // 10, rows:
        case = towns(count)
        ours = _measure(session, case.ask("median", 0.01, m=len(case.weight) // 240 + 1,
                                          penalty=100), workers)
        judged = count >= 10**6
        yield [f"{len(case.site):,}", _outcome(ours.seconds, *ours.rows[0]),
               against(ours.memory / len(case.site), 60 if judged else None),
               against(ours.seconds / before, 15 if judged else None) if before else ""]
        before = ours.seconds


def trips(session: Session, rows: int, workers: int) -> None:
    print_table("The median for towns, with a site for 240 demands: eps = 0.01",
                ["Trips", "Time and objective", "Bytes a trip", "× a tenth of the trips"],
                _growth(session, rows, workers))
