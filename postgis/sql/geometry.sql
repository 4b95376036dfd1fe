-- Planar geometry: the optima of plain points, in shapes that PostGIS agrees with.
CREATE TEMP TABLE demand AS
SELECT ST_SetSRID(ST_MakePoint(530000 + (hashint4(i) & 15), 180000 + (hashint4(-i) & 15)), 27700)
           AS p,
       1 + i % 4 AS weight
FROM generate_series(1, 40) i;
CREATE TEMP TABLE sets AS
SELECT maxcov_collect(p, weight) AS points, maxcov_collect(p::point, weight) AS plain FROM demand;
CREATE FUNCTION pg_temp.recount(shapes geometry[]) RETURNS bigint
    RETURN (SELECT sum(weight) FROM demand
            WHERE EXISTS (SELECT FROM unnest(shapes) AS shape WHERE ST_Covers(shape, p)));

\set hexagon 'polygon ''((2,0),(1,2),(-1,2),(-2,0),(-1,-2),(1,-2))'''
CREATE TEMP TABLE placed AS
SELECT 'box' AS kind, answer.*,
       (SELECT max(covered) FROM maxcov_place(plain, 2, 0, maxcov_box(4, 3))) AS optimum
FROM sets, maxcov_place(points, 2, 0, maxcov_box(4, 3)) AS answer
UNION ALL
SELECT 'circle', answer.*, (SELECT max(covered) FROM maxcov_place(plain, 2, 0, maxcov_circle(2.6)))
FROM sets, maxcov_place(points, 2, 0, maxcov_circle(2.6)) AS answer
UNION ALL
SELECT 'polygon', answer.*, (SELECT max(covered) FROM maxcov_place(plain, 2, 0, :hexagon))
FROM sets, maxcov_place(points, 2, 0, :hexagon) AS answer;

SELECT kind, bool_and(proven) AS proven, max(covered) = optimum AS optimal,
       max(covered) = pg_temp.recount(array_agg(shape)) AS recounted,
       bool_and(ST_SRID(shape) = 27700 AND ST_SRID(center) = 27700 AND ST_IsValid(shape)) AS valid,
       bool_and(ST_DWithin(ST_Centroid(shape), center, 1e-6)) AS centred,
       round(avg(ST_Area(shape))::numeric, 1) AS area
FROM placed GROUP BY kind, optimum ORDER BY kind;

-- A circle covers what ST_DWithin says, and its polygon's edges stay just outside it.
SELECT weight = (SELECT sum(weight) FROM demand WHERE ST_DWithin(center, p, 2.6)) AS recounted,
       ST_Distance(center, ST_Boundary(shape)) BETWEEN 2.6 AND 2.600001 AS contains_circle
FROM placed WHERE kind = 'circle';

-- The aggregate.
SELECT pg_temp.recount(max_coverage(p, weight, 2, 0, maxcov_box(4, 3)))
           = (SELECT max(optimum) FROM placed WHERE kind = 'box') AS box,
       pg_temp.recount(max_coverage(p, weight, 2, 0, maxcov_circle(2.6)))
           = (SELECT max(optimum) FROM placed WHERE kind = 'circle') AS circle,
       pg_temp.recount(max_coverage(p, weight, 2, 0, :hexagon))
           = (SELECT max(optimum) FROM placed WHERE kind = 'polygon') AS polygon,
       round(ST_Area((max_coverage(p, weight, 1, 0))[1])::numeric, 6) AS unit_square,
       max_coverage(p, weight, 0, 0) AS no_shapes
FROM demand;

-- A template may repeat its first vertex.
SELECT ST_NPoints((max_coverage(p, weight, 1, 0.1, polygon '((0,0),(3,0),(0,3),(0,0))'))[1])
FROM demand;

-- Existing sites and candidates. Empty and NULL sites keep their subscripts.
SELECT rank, candidate, ST_AsEWKT(center), gain, covered
FROM maxcov_place(
    (SELECT maxcov_collect(ST_SetSRID(ST_MakePoint(x, 0), 3857), x) FROM generate_series(1, 9) x),
    2, 0, maxcov_circle(1), existing => ARRAY['SRID=3857;POINT(8 0)'::geometry],
    candidates => ARRAY['SRID=3857;POINT(7 0)', NULL, 'POINT EMPTY', 'SRID=3857;MULTIPOINT(5 0)',
                        'SRID=3857;POINT(2 0)']::geometry[]);

-- The curve and the fewest shapes agree with maxcov_place.
SELECT covered = (SELECT max(optimum) FROM placed WHERE kind = 'box') AS curve
FROM sets, maxcov_curve(points, 2, 0, maxcov_box(4, 3)) WHERE m = 2;
SELECT count(*) AS shapes, max(covered) = pg_temp.recount(array_agg(shape)) AS recounted
FROM sets,
     maxcov_fewest(points, (SELECT (max(optimum) - 0.5) / max(total_weight) FROM placed
                            WHERE kind = 'circle'), 0, maxcov_circle(2.6));
