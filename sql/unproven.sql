-- No silent miss: an answer that is not proven comes with one warning, or an error if asked for.
\i sql/helpers.psql

-- Circles that must pack, with no work allowed, cannot be proven optimal.
CREATE TABLE plain AS
SELECT point(10 * noise(i, 1), 10 * noise(i, 2)) AS p, floor(1 + 9 * noise(i, 3)) AS weight
FROM generate_series(1, 600) i;
CREATE FUNCTION hard() RETURNS maxcov_points LANGUAGE sql STABLE
RETURN (SELECT maxcov_collect(p, weight) FROM plain);
\set place 'maxcov_place(hard(), 20, 0, maxcov_circle(1), effort => 0)'

-- The numbers in the message depend on the solver, so only its code is shown.
\set VERBOSITY sqlstate
CREATE TABLE answer AS SELECT * FROM :place;
SELECT audit('answer', 0, 'plain');
SELECT count(*) AS rows, bool_and(proven) AS proven
FROM maxcov_curve(hard(), 20, 0, maxcov_circle(1), effort => 0);
SELECT bool_or(proven) AS proven FROM maxcov_fewest(hard(), 0.9, 0, maxcov_circle(1), effort => 0);

-- More effort is never worse, and the usual effort is enough.
SELECT max(covered) >= (SELECT max(covered) FROM answer) AS no_worse
FROM maxcov_place(hard(), 20, 0, maxcov_circle(1));

-- The greedy baseline does not try for a proof, so it neither warns nor fails.
SELECT bool_or(proven) AS proven FROM maxcov_place(hard(), 20, 0, maxcov_circle(1), method => 'greedy');
SET maxcov.require_proof = on;
SELECT bool_or(proven) AS proven FROM maxcov_place(hard(), 20, 0, maxcov_circle(1), method => 'greedy');

SELECT count(*) FROM :place;
SELECT count(*) FROM maxcov_curve(hard(), 20, 0, maxcov_circle(1), effort => 0);
SELECT count(*) FROM maxcov_fewest(hard(), 0.9, 0, maxcov_circle(1), effort => 0);

-- The message gives the proven ratio, rounded down, and the eps that goes with it.
CREATE TABLE said AS
SELECT *, substring(message FROM '[0-9.]+$')::numeric AS ratio,
       substring(hint FROM '([0-9]\.[0-9]+)')::numeric AS eps
FROM failure('SELECT ' || :'place');
\x
SELECT replace(message, ratio::text, 'R') AS message, detail, replace(hint, eps::text, 'E') AS hint,
       (SELECT max(covered / upper_bound) FROM answer) - ratio BETWEEN 0 AND 0.0001 AS rounded_down,
       ratio + eps = 1 AS complementary
FROM said;
