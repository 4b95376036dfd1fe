-- Sets collected with a cell size: bounded in size, and honest about the original rows.
\i sql/helpers.psql
\i sql/optimum.psql

SELECT size, rows_collected, cell_size, total_weight = (SELECT sum(weight) FROM towns) AS total,
       extent ~= (maxcov_info(collected())).extent AS extent,
       points_held = (SELECT count(DISTINCT (floor(p[0] / size), floor(p[1] / size))) FROM towns) AS cells,
       octet_length(maxcov_points_send(points)) = 92 + 64 * points_held AS bytes
FROM unnest('{0.01,1,10,1000}'::float8[]) size,
     LATERAL (SELECT maxcov_collect(p, weight, size) AS points FROM towns) a, maxcov_info(points);

-- A cell holds its lower edges, on both sides of zero.
SELECT (maxcov_info(maxcov_collect(point(x, 0), 1, 1))).points_held
FROM unnest('{-1,-0.001,0,0.999,1}'::float8[]) x;

-- Memory follows the occupied cells, not the rows or the extent.
SET maxcov.memory_limit = '64kB';
SELECT rows_collected, points_held
FROM maxcov_info((SELECT maxcov_collect(point(i % 10 * 1e12, i % 7 * 0.1), 1, 1)
                  FROM generate_series(1, 100000) i));
RESET maxcov.memory_limit;

-- Fine cells prove eps for the original rows.
SELECT bool_and(proven) AS proven,
       max(covered) <= (SELECT sum(weight) FROM towns WHERE p <@ ANY (array_agg(shape))) AS at_least,
       max(upper_bound) >= (SELECT max(covered) FROM maxcov_place(collected(), 4, 0.05, maxcov_circle(5)))
           AS bounded
FROM maxcov_place((SELECT maxcov_collect(p, weight, 0.25) FROM towns), 4, 0.1, maxcov_circle(5));

-- However coarse the cells, the rows hold at least "covered", and nothing beats the bound.
SET client_min_messages = error;
CREATE TABLE coarse AS
SELECT size, maxcov_collect(p, weight, size) AS points
FROM few, unnest('{0.1,0.7,1.5}'::float8[]) size GROUP BY size;
SELECT size, m, max(upper_bound) >= optimum('box', m) AS bounded,
       max(covered) <= (SELECT sum(weight) FROM few WHERE p <@ ANY (array_agg(shape))) AS at_least
FROM coarse, generate_series(1, 3) m, maxcov_place(points, m, 0.05, maxcov_box(2, 1))
GROUP BY 1, 2 ORDER BY 1, 2;
SELECT size, m, max(upper_bound) >= optimum('circle', m) AS bounded,
       max(covered) <= (SELECT sum(weight) FROM few WHERE p <@ ANY (array_agg(shape))) AS at_least
FROM coarse, generate_series(1, 3) m, maxcov_place(points, m, 0.05, maxcov_circle(1))
GROUP BY 1, 2 ORDER BY 1, 2;
RESET client_min_messages;

-- When they are too coarse for eps, the message says so.
SET maxcov.require_proof = on;
SELECT detail, hint LIKE '%smaller cell_size%' AS hint
FROM failure('SELECT maxcov_place((SELECT maxcov_collect(p, weight, 3) FROM towns), 2, 0.01,
                                  maxcov_circle(3))');
