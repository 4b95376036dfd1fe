"""Plain coverage among listed sites: maxcov_place, maxcov_fewest or maxcov_cheapest on pairs."""

from __future__ import annotations

from .report import Answer, create_report, ranking_summary, site_columns
from .tables import Job

RANKING = {name: f"placements.{name}" for name in (
    "weight", "gain", "covered", "total_weight", "upper_bound", "proven")}


def answer_pairs(job: Job) -> Answer:
    """A demand goes to the open site to which it is worth most, and of those the nearest."""
    case, goal = job.case, job.case.goal
    # A site has no cost only where costs play no part in the question, so 0 can stand in.
    default = 0 if any(site.cost is not None for site in case.sites) else 1
    job.database.run(f"""CREATE VIEW pairs AS
SELECT site::bigint, demand::bigint, coalesce(trips.weight, demands.weight) AS weight,
       coalesce(cost, {default}) AS cost
FROM trips JOIN demands USING (demand) JOIN sites USING (site)
UNION ALL SELECT NULL, demand, weight, NULL FROM demands;
CREATE VIEW serving AS SELECT site FROM trips;""")
    existing = "ARRAY(SELECT site::bigint FROM sites WHERE existing AND site IN (TABLE serving))"
    job.ask("placements", f"maxcov_{'place' if goal.name == 'coverage' else goal.name}",
            "SELECT maxcov_collect_pairs(site, demand, weight, cost) FROM pairs",
            job.arguments(m=goal.m, budget=goal.budget, share=goal.share,
                          existing=existing if any(site.existing for site in case.sites) else None))
    job.database.run(f"""CREATE TABLE chosen AS
SELECT site::int, rank, id, name, existing, location AS center, NULL::text AS shape
FROM sites LEFT JOIN placements USING (site) WHERE existing OR rank IS NOT NULL;
ANALYZE chosen;
CREATE TABLE assignments AS
SELECT DISTINCT ON (demand) demand, site, coalesce(trips.weight, demands.weight) AS amount, distance
FROM trips JOIN chosen USING (site) JOIN demands USING (demand)
ORDER BY demand, amount DESC, distance, site;
INSERT INTO assignments
SELECT demand, NULL, weight - coalesce(amount, 0) FROM demands LEFT JOIN assignments USING (demand)
WHERE amount IS NULL OR amount < weight;
UPDATE sites SET cost = 1 WHERE {default} = 1;""")
    places = site_columns(job)
    names = {name: places.pop(name) for name in ("site", "name") if name in places}
    columns = create_report(job, {"rank": "chosen.rank", **names, "cost": "sites.cost", **RANKING,
                                  **places}, "LEFT JOIN placements USING (site)")
    return Answer(columns, ["rank", *names, "cost", "gain", "covered", "percent", "load"], False,
                  ranking_summary(job), ["pairs", "placements"])
