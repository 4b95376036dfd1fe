"""Capacities, quotas, backup and the goals about trips: maxcov_locate."""

from __future__ import annotations

from ..messages import Refusal, listed, literal, note, plain, working
from . import regions
from .report import SUM_DIGITS, Answer, create_report, most_covered, share_of, site_columns, verdict
from .tables import Job

# More trips than this take minutes to measure, and gigabytes to solve.
MOST_TRIPS = 20_000_000

OBJECTIVES = {"median": "the sum of weight times distance",
              "total_cost": "the new sites' cost, plus weight times distance",
              "center": "the longest trip", "fewest": "new sites",
              "cheapest": "the new sites' cost"}


def _measure_trips(job: Job) -> None:
    """From each allowed site to each demand in reach, along the ground or in the plane."""
    within, database = job.case.goal.within, job.database
    if job.rules:
        database.run(f"""DELETE FROM sites WHERE NOT existing
                         AND NOT ({regions.allows(job.rules, job.kind, "location")});""")
    count = database.value("SELECT count(*) FROM sites") * len(job.case.demands.ids)
    if count == 0:
        raise Refusal("no candidate is where the region allows")
    if within is None and count > MOST_TRIPS:
        raise Refusal(f"there are {count:,} trips from sites to demands, and {MOST_TRIPS:,} is the "
                      "most; limit their length with --radius")
    near = ("true" if within is None else
            f"demands.location <@ circle(sites.location, {literal(within)})" if job.kind == "point"
            else f"ST_DWithin(sites.location, demands.location, {literal(within)})")
    database.run("CREATE INDEX ON demands USING gist (location);" * (within is not None) + f"""
CREATE TABLE trips AS
SELECT site, demand, {job.distance("sites.location", "demands.location")} AS distance
FROM sites JOIN demands ON {near} LIMIT {MOST_TRIPS + 1};
ANALYZE trips;""")
    if database.value("SELECT count(*) FROM trips") > MOST_TRIPS:
        raise Refusal(f"more than {MOST_TRIPS:,} trips are in reach; use a smaller --radius")


def _create_views(job: Job) -> None:
    """maxcov_locate names sites and demands by their ids, so its errors have the user's own.

    Rows with no distance tell it of the sites and the demands that are in no trip.
    """
    options, links = job.options, job.case.links
    distinct = len(set(job.case.demands.ids)) == len(job.case.demands.ids)
    key = "demands.name" if distinct else "format('%s (row %s)', demands.name, demand)"
    moving = options.move is not None
    low, high = ("NULL" if end is None else end for end in options.per_group or (None, None))
    quotas = [f"""SELECT "group" AS name, array_agg(id ORDER BY id) AS sites, {low}::int AS min,
                         {high}::int AS max FROM sites WHERE "group" IS NOT NULL GROUP BY "group"
                  HAVING {bool(options.per_group)}"""]
    quotas += [f"""SELECT 'the existing sites', array_agg(id ORDER BY id),
                          greatest(count(*) - {options.move}, 0), NULL FROM sites WHERE existing"""
               ] * moving
    job.database.run(f"""CREATE VIEW keys AS SELECT demand, {key} AS key, weight FROM demands;
CREATE VIEW travel AS
SELECT id AS site, key AS demand, keys.weight,
       {"0::float8" if links and not links.distances else "distance"} AS distance
FROM trips JOIN sites USING (site) JOIN keys USING (demand)
UNION ALL SELECT NULL, key, weight, NULL FROM keys
UNION ALL SELECT id, key, weight, NULL FROM sites, keys WHERE demand = 1;
CREATE VIEW terms AS
SELECT id, CASE WHEN existing THEN 0 ELSE cost END AS cost,
       nullif(capacity, 'Infinity') AS capacity, existing AND {not moving} AS existing FROM sites;
CREATE VIEW quotas AS {" UNION ALL ".join(quotas)};""")


def _ask(job: Job) -> None:
    """Sites that may move are ordinary ones, of which a quota keeps all but so many."""
    goal, options, m = job.case.goal, job.options, job.case.goal.m
    if options.move is not None:
        have = sum(site.existing for site in job.case.sites)
        note(f"of the {have} existing sites, up to {options.move} may move"
             + f", and {m} may be added" * bool(m))
        m = have + (m or 0) if m is not None or goal.name not in ("fewest", "cheapest") else None
    has_quotas = options.per_group or options.move is not None
    job.ask("allocation", "maxcov_locate",
            "SELECT maxcov_collect_trips(site, demand, weight, distance) FROM travel",
            job.arguments(
                goal=f"'{goal.name}'", m=m, budget=goal.budget, share=goal.share,
                within=goal.within if job.case.links else None, penalty=options.penalty,
                capacity=options.capacity, split="false" if options.whole else None,
                times=options.times, busy=options.busy,
                sites="(SELECT jsonb_agg(terms) FROM terms)",
                quotas="(SELECT jsonb_agg(quotas) FROM quotas)" if has_quotas else None))


def _read_allocation(job: Job) -> None:
    """A demand of weight 0 has no row there. It is listed with its nearest open site."""
    radius = job.case.radius
    job.database.run(f"""CREATE TABLE chosen AS
SELECT site, NULL::int AS rank, id, name, existing, location AS center,
       NULL::{"circle" if job.kind == "point" else job.kind} AS shape
FROM sites WHERE id IN (SELECT site FROM allocation);
CREATE TABLE assignments AS
SELECT keys.demand, chosen.site, amount, distance
FROM allocation JOIN keys ON key = allocation.demand LEFT JOIN chosen ON id = allocation.site
UNION ALL
(SELECT DISTINCT ON (demand) demand, site, 0, distance
 FROM demands LEFT JOIN (trips JOIN chosen USING (site)) USING (demand) WHERE demands.weight = 0
 ORDER BY demand, distance, site);""" + f"""
UPDATE chosen SET shape = (SELECT shape FROM maxcov_evaluate(
    (SELECT maxcov_collect(location) FROM demands WHERE demand = 1), ARRAY[chosen.center],
    {job.case.template}));""" * bool(radius))


def _summary(job: Job) -> list[str]:
    goal = job.case.goal
    (row,) = job.database.rows("""
        SELECT coalesce(sum(amount) FILTER (WHERE site IS NOT NULL), 0) AS covered,
               (SELECT sum(weight) FROM demands) AS total, max(objective) AS objective,
               max(bound) AS bound, bool_and(proven) AS proven FROM allocation""")
    objective, bound = (plain(row[name], SUM_DIGITS) for name in ("objective", "bound"))
    lines = [f"Covered: {share_of(row['covered'], row['total'], SUM_DIGITS)}"]
    if goal.name == "coverage":
        lines.append(most_covered(job, row["bound"], row["total"], SUM_DIGITS))
    else:
        what = OBJECTIVES[goal.name] + ", plus the penalty" * (job.options.penalty is not None)
        if goal.name == "median" and job.options.penalty is None:
            what += f"; the mean trip is {plain(row['objective'] / row['total'], 4)}"
        lines = [f"Objective: {objective} ({what})", *lines,
                 f"Bound:   nothing less than {bound} will do"]
    lines.append(verdict(row["proven"], row["objective"], row["bound"], goal.name == "coverage"))
    if job.options.move is not None:
        closed = job.database.value("""ARRAY(SELECT id FROM sites WHERE existing
                                       AND site NOT IN (SELECT site FROM chosen) ORDER BY site)""")
        lines.append(f"Closed:  {listed(closed, len(closed)) or 'none'}")
    return lines


def answer_allocation(job: Job) -> Answer:
    sites = job.case.sites
    if not job.case.links:
        with working("Measuring the trips"):
            _measure_trips(job)
    _create_views(job)
    _ask(job)
    _read_allocation(job)
    columns = site_columns(job)
    default = "NULL" if job.options.capacity is None else literal(job.options.capacity)
    for name, sql, wanted in (
            ("existing", "chosen.existing", any(site.existing for site in sites)),
            ("group", 'sites."group"', any(site.group for site in sites)),
            ("cost", "sites.cost", any(site.cost is not None for site in sites)),
            ("capacity", f"coalesce(sites.capacity, {default})",
             job.options.capacity is not None or any(site.capacity is not None for site in sites))):
        columns |= {name: sql} if wanted else {}
    names = create_report(job, columns)
    return Answer(names, [name for name in names if not (
        job.case.links and name in job.coordinates(""))], True, _summary(job), ["allocation"])
