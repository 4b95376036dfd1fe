-- Covering everything, and what proven then means.
\i sql/helpers.psql

CREATE TABLE cover AS SELECT * FROM maxcov_fewest(collected(), 1, 0.1, maxcov_circle(6));
SELECT (SELECT count(*) FROM towns WHERE NOT p <@ ANY (ARRAY(SELECT shape FROM cover))) AS left_out,
       bool_and(proven) AS proven, 0.9 * count(*) <= max(fewest_possible) AS by_counts
FROM cover;

-- A miss is one notice with both counts, even where a proof is required.
SET maxcov.require_proof = on;
CREATE FUNCTION diagonal() RETURNS maxcov_points LANGUAGE sql
RETURN (SELECT maxcov_collect(point(i, i), 10 ^ i) FROM generate_series(1, 5) i);
SELECT count(*), bool_or(proven) AS proven, max(fewest_possible) AS fewest_possible
FROM maxcov_fewest(diagonal(), 1, 0.1, maxcov_box(0.5, 0.5), effort => 0);
SELECT count(*), bool_or(proven) AS proven, max(fewest_possible) AS fewest_possible
FROM maxcov_fewest(diagonal(), 1, 0.1, maxcov_box(0.5, 0.5));

-- The test by weight says nothing near a share of 1, nor near all that the candidates reach.
\set VERBOSITY sqlstate
SELECT bool_or(proven) AS proven FROM maxcov_fewest(collected(), 0.99, 0.02, maxcov_circle(2), effort => 0);
SELECT bool_or(proven) AS proven
FROM maxcov_fewest((SELECT maxcov_collect(p, weight) FROM (SELECT p, weight FROM towns UNION ALL SELECT '(999,0)', 2 * sum(weight) FROM towns) t),
                   0.333, 0.02, maxcov_circle(2), candidates => ARRAY(SELECT p FROM towns), effort => 0);
SELECT bool_or(proven) AS proven FROM maxcov_fewest(collected(), 0.9, 0.02, maxcov_circle(2), effort => 0);
