-- Shapes that have to make room for each other, or can only touch a region or a neighbour.
\i sql/helpers.psql

CREATE FUNCTION points_at(VARIADIC point[]) RETURNS maxcov_points
RETURN (SELECT maxcov_collect(p) FROM unnest($1) AS p);

-- Only the region's corner reaches the point, wherever the origin is.
SELECT center - origin AS center, covered, proven
FROM unnest('{"(500000,4000000)", "(-7e8,3e9)"}'::point[]) AS origin,
     maxcov_place(points_at(origin + point(2, 3)), 1, 0.05, maxcov_circle(1),
                  inside => ARRAY[polygon(box(origin, origin + point(2, 2)))]);

-- Each circle has to lean away from the other. At 2,800 they only just fit.
SELECT apart, max(covered) AS covered, bool_and(proven) AS proven
FROM unnest('{2500,2800,2900}'::float8[]) AS apart,
     maxcov_place(points_at('(0,0)', '(1800,0)'), 2, 0.05, maxcov_circle(500), min_distance => apart)
GROUP BY apart ORDER BY apart;
SELECT count(*) FROM maxcov_fewest(points_at('(0,0)', '(1800,0)'), 1, 0.05, maxcov_circle(500), min_distance => 2500);

-- A box covers both points only where it touches the existing one.
SELECT center, covered, proven FROM maxcov_place(
    (SELECT maxcov_collect(point(x, y), w) FROM (VALUES (2905, 2383, 8), (2276, 2567, 4)) AS v (x, y, w)),
    1, 0.05, maxcov_box(1000, 800), existing => ARRAY[point(1776, 2095)], overlap => false);

-- A distance too large for the solver's cells is kept all the same.
SET client_min_messages = warning;
SELECT apart, far::float8, (SELECT count(*) FROM maxcov_place(points_at('(0,0)'), 1, 0.05, maxcov_circle(1),
                                                      min_distance => apart, existing => ARRAY[point(far, 0)]))
FROM (VALUES ('Infinity'::float8, 1e20), (1e30, 1e20), (1e300, 1e200), (1e19, 1e20)) AS v (apart, far);
RESET client_min_messages;

-- The heavy point misses the circle by so little that the bound counts it. The light one is taken.
SELECT m, gain, proven
FROM generate_series(1, 2) AS m,
     maxcov_place((SELECT maxcov_collect(p, w) FROM (VALUES (point(1, 3.00000000028), 9), (point(1, -0.5), 1)) AS v (p, w)),
                  m, 0.05, maxcov_circle(1), inside => ARRAY[polygon '((0,0),(2,0),(2,2),(0,2))']);

-- Five points of which neighbours clash. Two shapes fit, but so do five halves, and they are what
-- the bound counts. The search stops, however much effort it has.
CREATE TABLE pentagon AS
SELECT maxcov_collect(point(100 * cosd(72 * i), 100 * sind(72 * i)), 1 + i / 1000.0) AS points
FROM generate_series(0, 4) AS i;
SET maxcov.require_proof = on;
SELECT code, detail, regexp_replace(hint, '0\.\d+', 'N') AS hint
FROM failure($$SELECT maxcov_place(points, 3, 0.05, maxcov_circle(1), min_distance => 150, effort => 'Infinity')
               FROM pentagon$$) \gx
RESET maxcov.require_proof;
SELECT code, message, hint
FROM failure('SELECT maxcov_fewest(points, 0.45, 0.05, maxcov_circle(1), min_distance => 150) FROM pentagon') \gx
SELECT count(*), bool_and(proven) AS proven
FROM pentagon, maxcov_place(points, 3, 0.05, maxcov_circle(1), min_distance => 150,
                            candidates => ARRAY(SELECT point(100 * cosd(72 * i), 100 * sind(72 * i)) FROM generate_series(0, 4) AS i));
SELECT count(*), bool_and(proven) AS proven
FROM pentagon, maxcov_place(points, 3, 0.05, maxcov_circle(1), min_distance => 150, method => 'shifting');

-- Among many points, the spacing costs a fifth of the weight, and the bound knows that.
CREATE TABLE crowd AS
SELECT maxcov_collect(point(sqrt(i) * cos(i * 2.4), sqrt(i) * sin(i * 2.4)), 1000 / (50 + i)) AS points
FROM generate_series(1, 300) AS i;
SELECT bool_and(proven) AS proven,
       max(upper_bound) < 0.85 * (SELECT max(covered) FROM maxcov_place((TABLE crowd), 3, 0.05, maxcov_circle(3))) AS lower
FROM crowd, maxcov_place(points, 3, 0.05, maxcov_circle(3), min_distance => 12);
