"""The table of open sites with their loads, and the lines that sum an answer up."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..messages import literal, plain
from .tables import Job

# Sums of split amounts carry rounding in their last digits.
SUM_DIGITS = 12


@dataclass
class Answer:
    """The view `report` has a row for each open site: number, center, shape, and these columns."""

    columns: list[str]
    shown: list[str]  # those that are printed
    lists_existing: bool  # the CSV and the GeoJSON have the existing sites too
    summary: list[str]
    tables: list[str]  # to name in the shell


def create_report(job: Job, columns: Mapping[str, str], joins: str = "") -> list[str]:
    """Adds the loads to some columns of SQL, and returns the names of all."""
    columns = {**columns, "load": "coalesce(load, 0)", "demands": "coalesce(served, 0)"}
    if not job.case.links or job.case.links.distances:
        columns |= {"mean_distance": "mean_distance", "max_distance": "max_distance"}
    job.database.run(f"""CREATE TABLE report AS
SELECT chosen.site AS number, chosen.center, chosen.shape,
       {", ".join(f'{sql} AS "{name}"' for name, sql in
                  {"existing": "chosen.existing", **columns}.items())}
FROM chosen LEFT JOIN sites USING (site) LEFT JOIN (
    SELECT site, sum(amount) AS load, count(*) AS served, max(distance) AS max_distance,
           sum(amount / nullif(load, 0) * distance) AS mean_distance
    FROM (SELECT *, sum(amount) OVER (PARTITION BY site) AS load FROM assignments
          WHERE amount > 0) AS parts GROUP BY site) AS loads USING (site) {joins}
ORDER BY chosen.existing, chosen.rank, chosen.site;""")
    return list(columns)


def site_columns(job: Job) -> dict[str, str]:
    """A site's id, with its name and its coordinates if it has those."""
    columns = {"site": "chosen.id"}
    if any(site.name for site in job.case.sites):
        columns["name"] = "sites.name"
    return columns | (job.coordinates("chosen.center") if has_placed_sites(job) else {})


def has_placed_sites(job: Job) -> bool:
    return not job.case.links or any(site.place for site in job.case.sites)


def show_sites(job: Job, names: list[str], where: str) -> None:
    """Coordinates keep all their digits: a rounded centre can lose the points on its rim."""
    def readable(name: str) -> str:
        if name == "existing_site":
            return "site"
        if name == "percent":
            return "round((covered / total_weight * 100)::numeric, 1)"
        if name.endswith("_distance") or (name in ("load", "gain", "covered") and split):
            places = f"greatest(0, 4 - floor(log(nullif({name}, 0))))::int"  # five digits
            return f"trim_scale(round({name}::numeric, {places}))"
        return f'"{name}"' + "::numeric" * (name in numbers)

    split = job.case.has_areas or job.case.goal.allocates
    numbers = ("gain", "covered", "load", "cost", "capacity")
    if job.database.value(f"SELECT count(*) FROM report WHERE {where}"):
        job.database.show("SELECT " + ", ".join(f'{readable(name)} AS "{name}"' for name in names)
                          + f" FROM report WHERE {where};")


def share_of(part: float, whole: float, digits: int = 15) -> str:
    return f"{plain(part, digits)} of {plain(whole, digits)} ({part / whole * 100:.1f}%)"


def verdict(proven: bool, value: float, bound: float, maximises: bool) -> str:
    if value == bound:
        how = "at least 100.0% of the best possible" if maximises else "the least possible"
    elif maximises:
        how = f"at least {math.floor(value / bound * 1000) / 10:.1f}% of the best possible"
    elif bound > 0:
        how = f"at most {math.ceil((value / bound - 1) * 1000) / 10:g}% above the least possible"
    else:
        how = "only known to be no less than 0"
    return f"Proven:  {'yes' if proven else 'not to eps'}, this is {how}"


def most_covered(job: Job, bound: float, total: float, digits: int = 15) -> str:
    goal = job.case.goal
    limits = [f" of {goal.m}"] * (goal.m is not None) + [
        f" within {literal(goal.budget or 0)}"] * (goal.budget is not None)
    return (f"Bound:   no placement{''.join(limits)} can cover more than {plain(bound, digits)} "
            f"({bound / total * 100:.1f}%)")


def ranking_summary(job: Job) -> list[str]:
    """For the table placements, as maxcov_place and its kin make it."""
    goal = job.case.goal
    rows = job.database.rows("SELECT to_jsonb(p) - 'shape' - 'center' AS last FROM placements p "
                             "ORDER BY rank DESC LIMIT 1")
    if not rows:
        (served,) = job.database.rows("""
            SELECT coalesce(sum(amount) FILTER (WHERE site IS NOT NULL), 0) AS covered,
                   sum(amount) AS total FROM assignments""")
        return [f"Covered: {share_of(served['covered'], served['total'], SUM_DIGITS)}",
                *["No new site is both allowed and needed."] * (goal.m != 0)]
    last: dict[str, Any] = rows[0]["last"]
    digits = 10 if job.case.has_areas else 15
    covered = f"Covered: {share_of(last['covered'], last['total_weight'], digits)}"
    if goal.name == "coverage":
        return [covered, most_covered(job, last["upper_bound"], last["total_weight"], digits),
                verdict(last["proven"], last["covered"], last["upper_bound"], True)]
    if goal.name == "center":
        value, least, unit = last["radius"], last["least_radius"], " m" * (job.kind == "geography")
        return [f"Objective: {literal(value)} (the radius{', in metres' * bool(unit)})",
                covered, f"Bound:   no radius below {plain(least, SUM_DIGITS)}{unit} will do",
                verdict(last["proven"], value, least, False)]
    value, least = ((job.database.value("SELECT sum(cost) FROM placements"), last["least_cost"])
                    if goal.name == "cheapest" else (last["rank"], last["fewest_possible"]))
    what = "the new sites' cost" if goal.name == "cheapest" else "new sites"
    return [f"Objective: {plain(value)} ({what})", covered,
            f"Bound:   this takes {plain(value)}, and nothing less than {plain(least)} will do",
            verdict(last["proven"], value, least, False)]
