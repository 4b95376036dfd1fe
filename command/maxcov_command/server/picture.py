"""The SQL that draws the answer."""

from __future__ import annotations

from . import regions
from .tables import Job

# In pixels, by the most characters of labels that it has room for.
WIDTHS = {100: 800, 600: 1200}
WIDEST = 1600

# Outlines of areas are kept to this share of their extent, which is less than a pixel.
OUTLINE_DETAIL = 0.0005


def _demand(job: Job) -> str:
    """Areas are drawn by their cells. Points get lines, except to a site with no place."""
    if job.case.has_areas and not job.case.links and not job.case.goal.allocates:
        return "points => (TABLE cells)"
    job.database.run("""CREATE TABLE drawn AS
SELECT array_agg(location) AS demands, array_agg(position) AS served_by,
       array_agg(amount) AS amounts
FROM (SELECT location, position, amount
      FROM assignments JOIN demands USING (demand) LEFT JOIN marks USING (site)
      WHERE assignments.site IS NULL OR center IS NOT NULL ORDER BY demand, position) AS parts;""")
    return ", ".join(f"{name} => (SELECT {name} FROM drawn)"
                     for name in ("demands", "served_by", "amounts"))


def _region(job: Job) -> str | None:
    if job.rules:
        return regions.shaded(job.rules, job.kind)
    if job.case.has_areas:
        return f"""SELECT ST_Collect(piece.geom)::{job.kind} FROM demands, (
            SELECT ST_Perimeter(ST_Extent(area)::geometry) / 4 * {OUTLINE_DETAIL} FROM demands
        ) AS least (detail), ST_Dump(ST_Simplify(area, detail)) AS piece"""
    return None


def _extent(job: Job) -> str:
    """Where areas are drawn as points, the frame must still hold their outlines."""
    is_narrow = "ST_XMax(bounds) - ST_XMin(bounds) < 180" if job.kind == "geography" else "true"
    return f"""SELECT bounds FROM (SELECT ST_Extent(place) FROM (
        SELECT area FROM demands UNION ALL SELECT center::geometry FROM marks) AS places (place)
    ) AS whole (bounds) WHERE {is_narrow}"""


def picture(job: Job) -> str:
    """New sites come first and in their ranks, since only the first of very many are labelled."""
    job.database.run("""CREATE TABLE title (words text);
CREATE TABLE marks AS
SELECT *, row_number() OVER (ORDER BY existing, rank, site)::int AS position FROM chosen;""")
    job.database.copy("title", [[job.options.title]])
    count = job.database.value("SELECT coalesce(sum(length(name)), 0) FROM marks")
    columns = {"sites": "center", "names": "name", "existing": "existing"}
    columns |= {"shapes": "shape"} if job.case.template else {}
    arguments = [f"{name} => ARRAY(SELECT {column} FROM marks ORDER BY position)"
                 for name, column in columns.items()]
    width = next((width for most, width in WIDTHS.items() if count <= most), WIDEST)
    arguments += [_demand(job), f"width => {width}", "title => (TABLE title)"]
    if job.case.has_areas and (job.case.links or job.case.goal.allocates):
        arguments.append(f"extent => ({_extent(job)})")
    if region := _region(job):
        arguments.append(f"region => ({region})")
    return f"SELECT maxcov_map({', '.join(arguments)});"
