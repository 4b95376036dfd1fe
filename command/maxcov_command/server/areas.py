"""Areas as demand: the size of their cells, and which part of each area a site serves."""

from __future__ import annotations

import math

from ..messages import Refusal, note, plain
from ..model.goal import DEFAULT_EPS
from .tables import Job

# A cell is this share of a shape's width, which loses about 4% of a cover's proof, unless that
# makes more cells than can be solved in some seconds.
CELL_SHARE = 0.01
MOST_CELLS = 30_000

# A shape must hold many cells, however large the areas are.
COARSEST_CELL_SHARE = 0.08

# The cells on a shape's edge hold so much of its weight, times their share of its width.
EDGE_LOSS = 6

# A geography polygon as a GIS must have it: cut at the antimeridian, and closed over a pole.
FLAT = """CREATE FUNCTION flat(shape geography) RETURNS geometry LANGUAGE sql RETURN (
SELECT CASE WHEN ST_XMax(plain) - ST_XMin(plain) <= 180 THEN plain
    WHEN pole IS NOT NULL THEN ST_MakeValid(ST_MakePolygon(ST_MakeLine(
        ARRAY[ST_Point(-180, pole, 4326), ST_Point(-180, ST_Y(rim[1]), 4326)] || rim
        || ARRAY[ST_Point(180, ST_Y(rim[1]), 4326), ST_Point(180, pole, 4326),
                 ST_Point(-180, pole, 4326)])))
    ELSE ST_CollectionExtract(ST_WrapX(ST_ShiftLongitude(plain), 180, -360), 3) END
FROM (SELECT shape::geometry) AS given (plain),
     LATERAL (SELECT max(end_) FROM unnest(ARRAY[-90, 90]) AS end_
              WHERE ST_Covers(shape, ST_Point(0, end_)::geography)) AS poles (pole),
     LATERAL (SELECT ARRAY(SELECT geom FROM ST_DumpPoints(plain) ORDER BY ST_X(geom))) AS r (rim));
"""


def flat(job: Job, shape: str) -> str:
    return f"flat({shape})" if job.kind == "geography" else shape


def _width(job: Job) -> float | None:
    if job.case.radius or not job.case.template:
        return job.case.radius and 2 * job.case.radius
    return float(job.database.value(f"""SELECT least(width(bounds), height(bounds))
                                        FROM box(polygon({job.case.template})) AS bounds"""))


def choose_cells(job: Job) -> float:
    """Returns their size. If the user gave no eps, sets one that such cells can prove."""
    options, width = job.options, _width(job)
    if options.cell_size:
        size = float(options.cell_size.value)
    else:
        size = math.sqrt(job.database.value(f"SELECT sum(ST_Area(area::{job.kind})) FROM demands")
                         / MOST_CELLS)
        if size == 0:
            raise Refusal("the areas have no size")
        size = min(max(size, CELL_SHARE * width), COARSEST_CELL_SHARE * width) if width else size
        size = float(f"{size:.2g}")
        note(f"areas are counted in cells of {plain(size)}{' m' * (job.kind == 'geography')}; one "
             "is covered only if a shape holds all of it (choose a size with --cell-size)")
    if options.eps is None and width and job.case.goal.name == "coverage":
        options.eps = min(0.9, round(DEFAULT_EPS + EDGE_LOSS * size / width, 2))
        note(f"eps is {options.eps}, to allow for the cells along the shapes' edges")
    return size


def assign_areas(job: Job) -> None:
    """Where shapes overlap, the ground goes to an existing site or to the first in rank."""
    job.database.run(f"""CREATE TABLE outlines AS
SELECT site, center, coalesce(rank, 0) AS turn, {flat(job, "shape")} AS outline FROM chosen;
CREATE INDEX ON outlines USING gist (outline);
CREATE INDEX ON demands USING gist (area);
CREATE TABLE territories AS
SELECT site, center, coalesce(ST_Difference(outline, (
    SELECT ST_Union(outline) FROM outlines AS earlier
    WHERE earlier.outline && own.outline AND (earlier.turn, earlier.site) < (own.turn, own.site))),
    outline) AS territory FROM outlines AS own;
CREATE TABLE parts AS
SELECT demand, site, center, ST_CollectionExtract(ST_Intersection(territory, area), 3) AS part
FROM territories JOIN demands ON ST_Intersects(territory, area)
UNION ALL
SELECT demand, NULL, NULL, coalesce(ST_Difference(area, (
    SELECT ST_Union(outline) FROM outlines WHERE outline && area)), area) FROM demands;
CREATE TABLE assignments AS
SELECT demand, site, weight * (size / sum(size) OVER (PARTITION BY demand)) AS amount,
       ST_Distance(center, ST_Centroid(part)::{job.kind}) AS distance
FROM parts JOIN demands USING (demand), ST_Area(part::{job.kind}) AS size WHERE size > 0;
CREATE VIEW reach AS SELECT demand, site, amount AS weight FROM assignments;
DROP TABLE outlines, territories, parts;""")
