-- maxcov_collect_areas.
\i sql/helpers.psql

CREATE FUNCTION square(x float8, y float8, side float8) RETURNS polygon IMMUTABLE PARALLEL SAFE
RETURN polygon(box(point(x, y), point(x + side, y + side)));

-- A ring in a ring is a hole, and one in that a part. NULLs and empty arrays are skipped.
SELECT name, points_held, total_weight
FROM (VALUES ('a square', ARRAY[square(0, 0, 10)]),
             ('two parts', ARRAY[square(0, 0, 10), NULL, square(10, 0, 5)]),
             ('a hole', ARRAY[square(2, 2, 6), square(0, 0, 10)]),
             ('an island', ARRAY[square(4, 4, 2), square(2, 2, 6), square(0, 0, 10)]),
             ('nothing', '{}'), ('null', NULL)) v (name, area),
     maxcov_info((SELECT maxcov_collect_areas(a, 0.1, 1) FROM (SELECT area) s (a)));

-- Both figures hold for the true area, of which this circle has pi / 25.
SELECT cell_size, covered <= pi() / 25 AS covered, upper_bound >= pi() / 25 AS bound,
       covered / upper_bound > 1 - 3 * cell_size AS close
FROM unnest(ARRAY[0.1, 0.05]) cell_size,
     maxcov_place((SELECT maxcov_collect_areas(square(0.03, 0, 10), 1, c) FROM (SELECT cell_size) s (c)),
                  1, 0.2, maxcov_circle(2));

-- No spot is left out, not even the tip of a sliver, with existing circles or without.
CREATE TABLE zones AS
SELECT * FROM (VALUES (square(0, 0, 10), 1e6), ('(10,0),(19,0.0001),(10,0.0002)', 1e-9)) v (area, weight);
CREATE TABLE spots AS
SELECT point(x / 10.0, y / 10.0) AS p FROM generate_series(0, 100) x, generate_series(0, 100) y
UNION ALL SELECT point(x / 10.0, 0.0001) FROM generate_series(100, 190) x;
SET client_min_messages = error;
SELECT cardinality(existing) AS existing,
       (SELECT count(*) FROM spots WHERE NOT p <@ ANY (shapes || built)) AS left_out
FROM (VALUES ('{}'::point[], '{}'::circle[]), (ARRAY[point(5, 5)], ARRAY[circle '(5,5),3'])) v (existing, built),
     LATERAL (SELECT array_agg(shape) AS shapes
              FROM maxcov_fewest((SELECT maxcov_collect_areas(area, weight, 0.25) FROM zones), 1, 0.2,
                                 maxcov_circle(3), existing, effort => 0.001)) fewest;
RESET client_min_messages;

-- Four circles cover a square at a radius of its side over the root of 8.
SELECT DISTINCT least_radius <= 10 / sqrt(8) AS bound, radius / (10 / sqrt(8)) BETWEEN 1 AND 1.1 AS near, proven
FROM maxcov_smallest_radius((SELECT maxcov_collect_areas(square(0, 0, 10), 1, 0.1)), 4, 0.1);

-- Even weight is proven with little work. Where the cells leave too little of eps, the call says so.
SET maxcov.require_proof = on;
SELECT cell_size, eps, code, detail
FROM (VALUES (0.5, 0.1, 0.02), (1, 0.163, 0.3)) v (cell_size, eps, effort), failure(format(
    'SELECT * FROM maxcov_place((SELECT maxcov_collect_areas(square(0, 0, 100), 1, %s)), 10, %s,
                                maxcov_circle(15), effort => %s)', cell_size, eps, effort));
RESET maxcov.require_proof;

-- The bound is then still as low as the cells allow, and not just the total.
SET client_min_messages = error;
SELECT bool_or(proven) AS proven, max(covered) / max(upper_bound) > 0.8 AS close
FROM maxcov_place((SELECT maxcov_collect_areas(square(300 * i, 0, 20 * i * i), 1, 1.5)
                   FROM generate_series(1, 4) i), 6, 0.05, maxcov_circle(15));
RESET client_min_messages;

-- It is an ordinary set: the same under any plan and order, and it merges with points.
CREATE TABLE parcels AS
SELECT id, polygon(5 + id % 3, circle(p, weight / 4)) AS area, weight FROM towns;
ANALYZE parcels;
CREATE TABLE serial AS
SELECT maxcov_collect_areas(area, weight, 1.5 ORDER BY id DESC)::text AS cells FROM parcels;
CALL prefer_parallel_plans();
EXPLAIN (COSTS OFF) SELECT maxcov_collect_areas(area, weight, 1.5) FROM parcels;
SELECT maxcov_collect_areas(area, weight, 1.5)::text = (TABLE serial) AS same FROM parcels;
SELECT total_weight = (SELECT 2 * sum(weight) FROM towns) AS whole
FROM maxcov_info((SELECT maxcov_merge(points) FROM (
    SELECT cells::maxcov_points FROM serial UNION ALL SELECT maxcov_collect(p, weight, 1.5) FROM towns) s (points)));

-- Too many cells are refused with a size that does for all the rows, and that size does.
SET maxcov.memory_limit = '16MB';
SELECT message, hint FROM failure('SELECT maxcov_collect_areas(square(1000 * i, 0, 1000), 1, 1e-3)
                                   FROM generate_series(1, 4) i');
SELECT points_held FROM maxcov_info((SELECT maxcov_collect_areas(square(1000 * i, 0, 1000), 1, 10)
                                     FROM generate_series(1, 4) i));
RESET maxcov.memory_limit;

SELECT arguments, code, message FROM unnest(ARRAY[
    'square(0, 0, 1), -1, 1', 'square(0, 0, 1), ''NaN'', 1', 'square(0, 0, 1), 1, 0',
    'square(0, 0, 1), 1, NULL', 'square(0, 0, 1), 1, i', 'square(1e15, 0, 1), 1, 1',
    'polygon ''(0,0),(1,1),(2,2)'', 1, 1', 'polygon ''(0,0),(9,6),(9,0),(0,3)'', 1, 1',
    'polygon ''(0,0),(1,0),(0,Infinity)'', 1, 1']) arguments,
    failure(format('SELECT maxcov_collect_areas(%s) FROM generate_series(1, 2) i', arguments));
