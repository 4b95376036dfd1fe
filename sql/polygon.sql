-- Convex polygons as templates.
\i sql/helpers.psql
\i sql/optimum.psql

SELECT m, max(covered) = optimum('diamond', m) AS optimal, bool_and(proven) AS proven
FROM generate_series(1, 3) m, maxcov_place(few_collected(), m, 0, :diamond) GROUP BY 1 ORDER BY 1;

-- A rectangle is the same problem as a box: either way round, closed, or with a redundant vertex.
SELECT outline, max(covered) = optimum('box', 2) AS optimal
FROM unnest(ARRAY['((0,0),(2,0),(2,1),(0,1))', '((7,7),(7,8),(9,8),(9,7))',
                  '((0,0),(2,0),(2,1),(0,1),(0,0))', '((0,0),(1,0),(2,0),(2,1),(0,1))']) outline,
     maxcov_place(few_collected(), 2, 0, outline::polygon)
GROUP BY 1 ORDER BY outline COLLATE "C";

-- A polygon is moved so that its centroid is the centre. It is never rotated.
SELECT center, shape ~= '((9,9),(12,9),(9,12))' AS moved, box(shape) ~= '(9,9),(12,12)' AS bounds
FROM maxcov_place((SELECT maxcov_collect(point(10, 10), 1)), 1, 0, polygon '((50,50),(53,50),(50,53))',
                  candidates => '{"(10,10)"}');

-- The server blurs a polygon's edges, and a short edge by far more than 1e-6. Here points lie at
-- many distances outside an edge, and the count is still the server's.
CREATE TABLE fringe AS
SELECT point(0.01 + 1e-9 * 1.5 ^ i, 0.01) AS p, 1::float8 AS weight FROM generate_series(0, 35) i
UNION ALL VALUES (point(0, 0), 1);
SELECT covered = (SELECT count(*) FROM fringe WHERE p <@ shape) AS recounted,
       covered > (SELECT count(*) FROM fringe WHERE p[0] < 0.01 + 1e-5) AS blurred,
       covered < total_weight AS not_all
FROM maxcov_place((SELECT maxcov_collect(p, weight) FROM fringe), 1, 0.5,
                  polygon '((0.02,0),(0,0.02),(-0.02,0),(0,-0.02))', candidates => '{"(0,0)"}');

CREATE TABLE tiny AS SELECT p * point(0.003, 0) AS p, weight FROM towns;
SELECT audit('maxcov_place((SELECT maxcov_collect(p, weight) FROM tiny), 4, 0.2, hexagon(0.01))',
             0.2, 'tiny');

-- Smaller still, the blur is all there is.
\x
SELECT * FROM failure('SELECT max_coverage(p, weight, 1, 0.1, hexagon(0.001)) FROM tiny');
\x
SELECT code AS too_many_vertices
FROM failure('SELECT max_coverage(p, weight, 1, 0.1, polygon(1000, maxcov_circle(50))) FROM towns');
