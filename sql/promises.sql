-- What every answer promises. Order and plans are in parallel.sql, giving up in unproven.sql and
-- cell sizes in cells.sql.
\i sql/helpers.psql
\i sql/optimum.psql

-- Covered means what <@ says.
SELECT shape, m, audit(format('maxcov_place(collected(), %s, 0.1, %s)', m, shape), 0.1)
FROM unnest(ARRAY['maxcov_box(5, 3)', 'maxcov_circle(3)', 'hexagon(3)']) shape, unnest(ARRAY[1, 8]) m
ORDER BY 1, 2;

-- That includes points on the boundary: of a lattice whose step doubles cannot hold, ...
CREATE TABLE lattice AS
SELECT point(1000 + 0.1 * i, 0.1 * j) AS p, 1::float8 AS weight
FROM generate_series(0, 5) i, generate_series(0, 5) j;
SELECT shape, audit(format('maxcov_place((SELECT maxcov_collect(p, weight) FROM lattice), 2, 0.1, %s)',
                           shape), 0.1, 'lattice')
FROM unnest(ARRAY['maxcov_box(0.2, 0.1)', 'maxcov_circle(0.1)']) shape;

-- ... and of a circle, where the server's own rounding rejects (153,104) at radius 185.
CREATE TABLE rim AS
SELECT point(x * sx, y * sy) AS p, 1::float8 AS weight
FROM (VALUES (153, 104), (104, 153), (57, 176)) v(x, y), unnest('{1,-1}'::int[]) sx,
     unnest('{1,-1}'::int[]) sy;
SELECT covered, (SELECT count(*) FROM rim WHERE p <@ shape) AS recounted,
       radius(shape) BETWEEN 185 AND 185 * (1 + 2e-9) AS sized
FROM maxcov_place((SELECT maxcov_collect(p, weight) FROM rim), 1, 0, maxcov_circle(185));

-- Otherwise a shape has the size asked for, and is centred on what it covers.
SELECT bool_and(radius(shape) = 3 AND center(shape) ~= center AND candidate IS NULL) AS circles
FROM maxcov_place(collected(), 8, 0.1, maxcov_circle(3));
SELECT bool_and(abs(width(shape) - 5) < 1e-12 AND abs(height(shape) - 3) < 1e-12) AS boxes
FROM maxcov_place(collected(), 8, 0.1, maxcov_box(5, 3));
SELECT center ~= (SELECT point((min(p[0]) + max(p[0])) / 2, (min(p[1]) + max(p[1])) / 2)
                  FROM towns WHERE p <@ shape) AS centred
FROM maxcov_place(collected(), 1, 0, maxcov_box(5, 3));

-- The guarantee and the bound, against optima found by enumeration.
CREATE VIEW asked AS
SELECT m, eps, method FROM generate_series(1, 4) m, unnest('{0,0.1,0.5}'::float8[]) eps,
                           unnest('{auto,shifting}'::text[]) method;
CREATE TABLE answers AS
SELECT 'box' AS name, asked.*, max(covered) AS covered, max(upper_bound) AS bound, count(*) AS shapes,
       bool_and(proven) AS proven
FROM asked, maxcov_place(few_collected(), m, eps, maxcov_box(2, 1), method => method)
GROUP BY m, eps, method
UNION ALL
SELECT 'circle', asked.*, max(covered), max(upper_bound), count(*), bool_and(proven)
FROM asked, maxcov_place(few_collected(), m, eps, maxcov_circle(1), method => method)
GROUP BY m, eps, method;
SELECT name, m, best, count(*) AS answers,
       bool_and(covered BETWEEN (1 - eps) * best AND best) AS guaranteed,
       bool_and(bound >= best) AS bounded, bool_and(proven AND shapes <= m) AS proven
FROM (SELECT name, m, optimum(name, m) AS best FROM answers GROUP BY 1, 2) optima
     JOIN answers USING (name, m)
GROUP BY 1, 2, 3 ORDER BY 1, 2;

-- Greedy takes the middle pair and then has to settle for one end. Its bound is still valid.
CREATE TABLE trap AS
SELECT maxcov_collect(point(x, 0), weight) AS points
FROM (VALUES (0, 2), (0.9, 3), (1.8, 3), (2.7, 2)) v(x, weight);
SELECT method, max(covered) AS covered, min(upper_bound) >= 10 AS bounded, bool_and(proven) AS proven
FROM trap, unnest('{auto,greedy}'::text[]) method,
     maxcov_place(points, 2, 0.05, maxcov_box(1, 1), method => method)
GROUP BY 1 ORDER BY 1;

-- A shape that would add nothing is left out, however large m is.
SELECT count(*) <= 16 AS few_shapes, max(covered) = max(total_weight) AS all_covered, min(gain) > 0 AS useful
FROM maxcov_place(few_collected(), 9223372036854775807, 0, maxcov_circle(1));
SELECT cardinality(max_coverage(p, weight, 2147483647, 0, maxcov_box(100, 100))) FROM few;

-- Weights need not be whole, nor alike in size.
SELECT covered, total_weight, upper_bound >= covered AS bounded
FROM maxcov_place((SELECT maxcov_collect(point(x, 0), weight)
                   FROM (VALUES (0, 0.25), (1, 0.125), (5, 1e-300)) v(x, weight)),
                  1, 0, maxcov_box(1, 1));
