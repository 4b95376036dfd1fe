-- No figure for a set of cells is above what the original rows give.
\i sql/helpers.psql

-- One cell, which the first site holds whole. The second holds its heavy row, so closing the first
-- loses 1. Alone, or beside a site that is clear of the cell, it has all the weight to itself.
SELECT other, site, weight, sole_weight, covered
FROM (SELECT maxcov_collect(p, w, 1) AS cell
      FROM (VALUES (point(0.1, 0.5), 100), (point(0.9, 0.5), 1)) AS v (p, w)) AS one,
     unnest(ARRAY[-1.7, -5]) AS other,
     maxcov_evaluate(cell, ARRAY[point(0.5, 0.5), point(other, 0.5)], maxcov_circle(2))
ORDER BY other DESC, site;

-- Overlapping sites, against the same call on the rows.
SELECT size, bool_and(c.weight <= r.weight AND c.sole_weight <= r.sole_weight AND c.covered <= r.covered)
           AS never_above,
       sum(c.sole_weight) > 0 AS some_sole_weight
FROM (SELECT array_agg(p ORDER BY id) AS sites FROM towns WHERE id <= 40) AS chosen,
     unnest('{0.5,2,4}'::float8[]) AS size,
     LATERAL (SELECT maxcov_collect(p, weight, size) AS cells, maxcov_collect(p, weight) AS points
              FROM towns) AS sets,
     maxcov_evaluate(cells, sites, maxcov_circle(5)) AS c
     JOIN maxcov_evaluate(points, sites, maxcov_circle(5)) AS r USING (site)
GROUP BY size ORDER BY size;

-- Each cell's weight is rounded up, but the share that is covered does not pass 1.
SELECT weight = total_weight AS weight, sole_weight = total_weight AS sole, covered = total_weight AS covered
FROM maxcov_evaluate((SELECT maxcov_collect(p, weight / 7, 10) FROM towns), '{"(50,50)"}', maxcov_circle(200));
