-- On geography, a centre that has to keep clear of a region's edge keeps its points.

-- The point is 499.44 m from the edge.
SELECT covered, proven FROM maxcov_place((SELECT maxcov_collect(ST_Point(-0.095, 51.50449)::geography)),
    1, 0.05, maxcov_circle(500), inside => ST_MakeEnvelope(-0.11, 51.48, -0.08, 51.5, 4326)::geography);

-- One point is only just in reach, and the other by 180 m.
SELECT covered, proven FROM maxcov_place(
    (SELECT maxcov_collect(ST_Point(x, y)::geography) FROM (VALUES (10.00225, -0.00896), (10.00732, 0.005)) AS v (x, y)),
    1, 0.05, maxcov_circle(500), inside => ST_MakeEnvelope(9.9955, -0.0045, 10.0045, 0.0045, 4326)::geography);

-- Only a centre on the edge itself reaches the heavy point, so the light one is taken.
SET client_min_messages = error;
SELECT covered, upper_bound FROM maxcov_place(
    (SELECT maxcov_collect(p, w)
     FROM (VALUES (ST_Project('POINT(10 0)'::geography, 499.99995, 0), 9), ('POINT(10 -0.011)', 1)) AS v (p, w)),
    1, 0.05, maxcov_circle(500), inside => ST_MakeEnvelope(9.99, -0.01, 10.01, 0, 4326)::geography);
RESET client_min_messages;

-- Circles lean away from each other.
WITH placed AS (
    SELECT * FROM maxcov_place(
        (SELECT maxcov_collect(ST_Project('POINT(179.99 60)'::geography, 1800 * i, 1)) FROM generate_series(0, 1) AS i),
        2, 0.05, maxcov_circle(500), min_distance => 2790))
SELECT b.covered, b.proven, ST_Distance(a.center, b.center) >= 2790 - 1e-6 AS apart
FROM placed a JOIN placed b ON a.rank < b.rank;
