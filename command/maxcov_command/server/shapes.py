"""Shapes over points or areas: maxcov_place, maxcov_fewest or maxcov_smallest_radius."""

from __future__ import annotations

from dataclasses import replace

from ..messages import literal, working
from . import areas, regions
from .pairs import RANKING
from .report import Answer, create_report, ranking_summary, share_of
from .tables import Job

FUNCTIONS = {"coverage": "maxcov_place", "fewest": "maxcov_fewest",
             "center": "maxcov_smallest_radius"}
EXISTING = "ARRAY(SELECT location FROM sites WHERE existing ORDER BY site)"
CANDIDATES = "ARRAY(SELECT location FROM sites WHERE NOT existing ORDER BY site)"

# A free circle on the Earth holds its points to a micrometre.
GROUND_TOLERANCE = 1e-6


def _collect(job: Job) -> str:
    """Returns a query for the collected demand."""
    if not job.case.has_areas:
        return "SELECT maxcov_collect(location, weight) FROM demands"
    with working("Dividing the areas into cells"):
        job.database.run(f"""CREATE TABLE cells AS SELECT maxcov_collect_areas(
            area::{job.kind}, weight, {literal(areas.choose_cells(job))}) FROM demands;""")
    return "TABLE cells"


def _evaluate(job: Job, points: str) -> None:
    job.ask("evaluation", "maxcov_evaluate", points, [EXISTING, str(job.case.template)])
    job.database.run("""CREATE VIEW existing AS
SELECT row_number() OVER (ORDER BY site)::int AS site, site AS number, name, location
FROM sites WHERE existing;""")
    places = ", ".join(f"{sql} AS {name}" for name, sql in job.coordinates("center").items())
    job.database.show(f"""SELECT site, name, {places}, weight::numeric, sole_weight::numeric
FROM evaluation JOIN existing USING (site) ORDER BY site;""")
    (row,) = job.database.rows("SELECT covered, total_weight FROM evaluation LIMIT 1")
    print(f"The existing sites cover {share_of(row['covered'], row['total_weight'])}\n")


def _rules(job: Job) -> list[str]:
    has_existing = any(site.existing for site in job.case.sites)
    return [f"existing => {EXISTING}"] * has_existing + regions.arguments(job.rules, job.kind)


def _place(job: Job, points: str) -> None:
    case, goal, options = job.case, job.case.goal, job.options
    job.ask("placements", FUNCTIONS[goal.name], points, job.arguments(
        m=goal.m, share=goal.share, shape=case.template,
        candidates=CANDIDATES if case.has_candidates else None,
        min_distance=options.min_distance and options.min_distance.value,
        overlap="false" if options.no_overlap else None) + _rules(job))


def _recenter(job: Job, points: str) -> None:
    options, radius = job.options, job.case.radius or 0
    spacing = max(options.min_distance.value if options.min_distance else 0,
                  2 * radius * options.no_overlap)
    job.ask("recentered", "maxcov_recenter", points,
            ["ARRAY(SELECT center FROM placements ORDER BY rank)", str(job.case.template),
             *_rules(job), *[f"min_distance => {literal(spacing)}"] * bool(spacing),
             *([f"margin => {literal(options.margin.value)}"] if options.margin else [])])
    job.database.run("""UPDATE placements SET center = moved.center, shape = moved.shape
FROM recentered AS moved WHERE moved.site = rank;""")


def _choose(job: Job, evaluated: bool) -> None:
    sites = job.case.sites
    prefix = "new " * any(site.id.isdigit() for site in sites)
    job.database.run(f"""CREATE TABLE chosen AS
SELECT coalesce(site, {len(sites)} + rank) AS site, rank, coalesce(id, '{prefix}' || rank) AS id,
       coalesce(name, '{prefix}' || rank) AS name, false AS existing, center, shape
FROM placements LEFT JOIN (SELECT *, row_number() OVER (ORDER BY site) AS candidate FROM sites
                           WHERE NOT existing) AS candidates USING (candidate)
WHERE rank IS NOT NULL;
INSERT INTO chosen SELECT site, NULL, id, name, true, location FROM sites WHERE existing;"""
                     + """UPDATE chosen SET shape = evaluation.shape
FROM evaluation JOIN existing USING (site) WHERE number = chosen.site;""" * evaluated)


def _covers(job: Job) -> str:
    """The test that reproduces the covered weight, for each type."""
    radius = job.case.radius
    if radius == 0:
        return "location ~= center" if job.kind == "point" else "ST_DWithin(center, location, 0)"
    if job.kind == "point":
        return "location <@ shape"
    if radius is None:
        return "ST_Covers(shape, location)"
    if job.kind == "geography":
        return f"ST_DWithin(center, location, {literal(radius + GROUND_TOLERANCE)})"
    return (f"ST_DWithin(center, location, {literal(radius * (1 + 1e-9))} "
            "+ 1e-15 * (abs(ST_X(center)) + abs(ST_Y(center))))")


def _assign_points(job: Job) -> None:
    """A point goes to the nearest site whose shape holds it."""
    job.database.run(f"""CREATE INDEX ON demands USING gist (location);
ANALYZE chosen;
CREATE TABLE reach AS SELECT demand, site, weight, {job.distance("center", "location")} AS distance
FROM chosen JOIN demands ON {_covers(job)};
CREATE TABLE assignments AS
SELECT DISTINCT ON (demand) demand, site, demands.weight AS amount, distance
FROM demands LEFT JOIN reach USING (demand) ORDER BY demand, distance, site;""")


def _recount(job: Job) -> None:
    """Moved circles keep their ranks, but not their gains."""
    job.database.run("""WITH gains AS (
    SELECT turn, sum(weight) AS gain FROM (
        SELECT min(coalesce(rank, 0)) AS turn, min(weight) AS weight
        FROM reach JOIN chosen USING (site) GROUP BY demand) AS firsts GROUP BY turn)
UPDATE placements SET gain = coalesce((SELECT gain FROM gains WHERE turn = rank), 0),
    covered = coalesce((SELECT sum(gain) FROM gains WHERE turn <= rank), 0),
    weight = coalesce((SELECT sum(weight) FROM reach JOIN chosen USING (site)
                       WHERE chosen.rank = placements.rank), 0);""")


def _report(job: Job) -> tuple[list[str], list[str]]:
    """Returns all the columns, and those to print."""
    case = job.case
    site = {"site": "chosen.id"}
    first = {"rank": "chosen.rank", **(site if case.has_candidates else {}),
             **job.coordinates("chosen.center")}
    radius = {"radius": f"{literal(case.radius)}::float8"} if case.radius is not None else {}
    heaviest = {f"heaviest_{'area' if case.has_areas else 'point'}": "heaviest.name"}
    heaviest = heaviest if case.demands.named else {}
    ranking = {name: sql for name, sql in RANKING.items()
               if name != "upper_bound" or case.goal.name != "center"}
    columns = create_report(job, {**first, **radius, **heaviest, **ranking, **site}, """
LEFT JOIN placements USING (rank)
LEFT JOIN (SELECT DISTINCT ON (site) site, name FROM reach JOIN demands USING (demand)
           ORDER BY site, reach.weight DESC, name) AS heaviest USING (site)""")
    return columns, [*first, *heaviest, "gain", "covered", "percent", "load"]


def answer_shapes(job: Job) -> Answer:
    points = _collect(job)
    has_existing = any(site.existing for site in job.case.sites)
    if has_existing and job.case.template:
        _evaluate(job, points)
    _place(job, points)
    if job.case.goal.name == "center":
        radius = float(job.database.value("SELECT max(radius) FROM placements"))
        job.case = replace(job.case, radius=radius,
                           template=f"maxcov_circle({literal(radius)})" if radius else None)
        if has_existing and radius:
            _evaluate(job, points)
    moves = job.options.recenter and job.case.template and job.database.value(
        "SELECT count(rank) FROM placements")
    if moves:
        _recenter(job, points)
    evaluated = has_existing and bool(job.case.template)
    _choose(job, evaluated)
    with working("Assigning the demand"):
        (areas.assign_areas if job.case.has_areas else _assign_points)(job)
    if moves:
        _recount(job)
    return Answer(*_report(job), False, ranking_summary(job),
                  [*["existing", "evaluation"] * evaluated, "placements"])
