-- maxcov_scan: its answers, what it accepts as a query, and what that query may do.
\i sql/helpers.psql

-- Few rows give just what maxcov_place gives.
CREATE FUNCTION same(arguments text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    answers text[];
BEGIN
    EXECUTE format($f$SELECT ARRAY[(SELECT array_agg(s)::text FROM maxcov_scan('SELECT p, weight FROM towns', %1$s) s),
                                   (SELECT array_agg(s)::text FROM maxcov_place(collected(), %1$s) s)]$f$,
                   arguments) INTO answers;
    RETURN answers[1] = answers[2];
END $$;
SELECT arguments, same(arguments) FROM unnest(ARRAY[
    '5, 0.05, maxcov_circle(3)', '1, 0, maxcov_box(4, 2)', '3, shape => hexagon(4)',
    '4, 0.05, maxcov_circle(3), candidates => ARRAY(SELECT p FROM towns WHERE id <= 50 ORDER BY id)',
    '4, 0.1, maxcov_circle(3), method => ''greedy''',
    '4, 0.1, maxcov_circle(3), outside => ARRAY[polygon(box ''(0,0),(50,100)'')]']) AS arguments;

-- Too many rows to keep: the first pass sums pixels. Few places stay exact however many rows they have.
CREATE TABLE many AS
SELECT floor(1 + 9 * noise(id, 5)) AS weight,
       point(10 + 80 * noise(id % 8, 6) + 8 * (noise(id, 1) - noise(id, 2)),
             10 + 80 * noise(id % 8, 7) + 8 * (noise(id, 3) - noise(id, 4))) AS p
FROM generate_series(1, 140000) id;
ANALYZE many;
CREATE VIEW repeated AS SELECT p, weight FROM towns, generate_series(1, 70);
CREATE TABLE site AS SELECT p FROM towns WHERE id = 1;

SELECT source, arguments,
       audit(format('maxcov_scan(%L, %s)', 'SELECT p, weight FROM ' || source, arguments), eps, source, built)
FROM (VALUES ('many', '4, 0.05, maxcov_circle(3)', 0.05, 'false'),
             ('many', '2, 0.1, hexagon(3)', 0.1, 'false'),
             ('many', '1, 0, maxcov_box(2, 3)', 0, 'false'),
             ('many', '2, 0.1, maxcov_circle(3), existing => ARRAY(TABLE site), overlap => false', 0.1,
              'p <@ circle((TABLE site), 3)'),
             ('repeated', '1, 0, maxcov_circle(3)', 0, 'false')) AS v (source, arguments, eps, built);

-- The bound holds for what a search on the rows themselves covers.
SELECT (SELECT max(upper_bound) FROM maxcov_scan('SELECT p, weight FROM many', 4, 0.05, maxcov_circle(3)))
       >= (SELECT max(covered) FROM maxcov_place((SELECT maxcov_collect(p, weight) FROM many), 4, 0.02,
                                                 maxcov_circle(3))) AS holds;

-- Workers and the order of the rows change no bit.
CREATE FUNCTION answer(query text) RETURNS text LANGUAGE sql
RETURN (SELECT array_agg(s)::text FROM maxcov_scan(query, 4, 0.05, maxcov_circle(3)) s);
CREATE TABLE serial AS SELECT answer('SELECT p, weight FROM many');
CALL prefer_parallel_plans();
SELECT answer = answer('SELECT p, weight FROM many') AS parallel,
       answer = answer('SELECT p, weight FROM many ORDER BY p[0]') AS sorted FROM serial;
RESET max_parallel_workers_per_gather;

-- Any one SELECT will do. The weight is 1 unless given, and rows with a NULL are skipped.
CREATE DOMAIN place AS point;
SELECT query, (SELECT covered FROM maxcov_scan(query, 1, 0, maxcov_circle(1))) FROM unnest(ARRAY[
    'SELECT point(0, 0);', ' /* ) */ SELECT point(0, 0), 2 -- )', ';SELECT point(0, 0)::place, 2.5 ; -- end',
    'VALUES (point(0, 0), 3), (NULL, 1), (point(0, 1), NULL)', 'TABLE site',
    'WITH a (x) AS (VALUES (1), (2)) SELECT point(x, 0) AS weight, x AS p FROM a ORDER BY x DESC LIMIT 1',
    'SELECT point(0, 0), 0', 'SELECT point(0, 0) WHERE false', NULL]) AS query;

CREATE FUNCTION writes() RETURNS float8 LANGUAGE sql AS 'DELETE FROM towns; SELECT 1::float8';
SELECT query, code, CASE WHEN code NOT IN ('42601', '42P02', '25006') THEN message END AS message, hint
FROM unnest(ARRAY[
    '', 'SELECT point(0, 0); SELECT point(0, 0)', 'SELECT point(0, 0); DROP TABLE towns',
    'DELETE FROM towns RETURNING p', 'WITH d AS (DELETE FROM towns RETURNING p) TABLE d',
    'SELECT p INTO copy FROM towns', 'SELECT p FROM towns FOR UPDATE', 'EXPLAIN SELECT point(0, 0)',
    'SELECT point(0, 0)) AS a (p), (SELECT 1', 'SELECT point(0, length($1::bytea))',
    'SELECT point(0, 0), writes()',
    'SELECT', 'SELECT point(0, 0), 1, 1', 'SELECT 1, point(0, 0)', 'SELECT point(0, 0), text ''1''',
    'SELECT point(0, 0), -1', 'SELECT point(''NaN'', 0)',
    'SELECT p, 1e308 FROM many', 'TABLE site UNION ALL SELECT p FROM many UNION ALL SELECT point(1e18, 0)',
    'SELECT p, random() FROM many']) AS query,
    failure(format('SELECT maxcov_scan(%L, 2, 0.05, maxcov_circle(1))', query));
SELECT count(*) AS towns_left, current_setting('transaction_read_only') AS read_only FROM towns;

-- It has the caller's rights, and sees what row security shows.
BEGIN;
CREATE ROLE regress_maxcov_reader;
GRANT USAGE ON SCHEMA scratch TO regress_maxcov_reader;
GRANT SELECT ON towns TO regress_maxcov_reader;
ALTER TABLE towns ENABLE ROW LEVEL SECURITY;
CREATE POLICY few ON towns USING (id <= 10);
SET LOCAL ROLE regress_maxcov_reader;
SELECT total_weight FROM maxcov_scan('SELECT p FROM towns', 1, 0.05, maxcov_circle(1));
SELECT code FROM failure($$SELECT maxcov_scan('SELECT p FROM many', 1, 0.05, maxcov_circle(1))$$);
ROLLBACK;

-- Its aggregate refuses what is not a plan.
SELECT code, message FROM unnest(ARRAY['NULL', '''''', '''\x000009''']) AS plan,
    failure(format('SELECT maxcov_pass(p, weight, %s) FROM towns', plan));
