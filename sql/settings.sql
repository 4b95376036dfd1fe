-- The settings raise errors and send notices, and never change an answer.
\i sql/helpers.psql

SELECT maxcov_circle(1) AS loads_the_library \gset
SELECT name, setting, unit, context FROM pg_settings WHERE name LIKE 'maxcov.%' ORDER BY 1;

\set solve 'SELECT max_coverage(p, weight, 5, 0.1, maxcov_circle(3))::text'
:solve AS answer FROM towns \gset
SET maxcov.memory_limit = '32MB';
SET maxcov.require_proof = on;
SET maxcov.progress_interval = '1ms';
SET client_min_messages = warning;
:solve = :'answer' AS same FROM towns;
RESET client_min_messages;
RESET maxcov.progress_interval;

-- The memory limit holds in every phase. These values take about 470 kB each.
CREATE TABLE many AS
SELECT point(1000 * noise(i, 1), 1000 * noise(i, 2)) AS p FROM generate_series(1, 20000) i;
CREATE TABLE stored AS SELECT maxcov_collect(p, 1) AS points FROM many;
CREATE FUNCTION within(kilobytes int, query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    error record;
BEGIN
    PERFORM set_config('maxcov.memory_limit', kilobytes::text, true);
    error := failure(query);
    RETURN CASE WHEN error.code IS NULL THEN 'fits'
                WHEN error.message ~ format('[0-9]+ kB.* %s kB', kilobytes) AND error.hint ~ 'cell_size'
                THEN error.code ELSE error.message END;
END $$;
SELECT phase, within(tight, query) AS tight, within(100000, query) AS ample
FROM (VALUES ('adding rows', 400, 'SELECT max_coverage(p, 1, 0, 0.1) FROM many'),
             ('adding cells', 400, 'SELECT maxcov_collect(p, 1, 0.1) FROM many'),
             ('storing', 800, 'SELECT maxcov_collect(p, 1) FROM many'),
             ('solving', 520, 'SELECT max_coverage(p, 1, 5, 0.3, maxcov_circle(9)) FROM many'),
             ('merging', 1200, 'SELECT maxcov_merge(points) FROM stored, generate_series(1, 3)'),
             ('reading', 400, 'SELECT maxcov_place(points, 0, 0.1, maxcov_circle(9)) FROM stored'),
             ('placing', 520, 'SELECT maxcov_place(points, 5, 0.3, maxcov_circle(9)) FROM stored'),
             ('listing sites', 400, 'SELECT maxcov_place(collected(), 0, 0.1, maxcov_circle(9),
                                            candidates => ARRAY(TABLE many))'),
             ('output', 1200, 'SELECT points::text FROM stored')) v(phase, tight, query);

-- It applies to each group by itself, and maxcov_info reads only a header.
SELECT within(64, 'SELECT maxcov_collect(p, 1) FROM many GROUP BY floor(p[0] / 10)') AS groups,
       within(64, 'SELECT maxcov_info(points) FROM stored') AS info;

-- In workers, and in the leader once their parts meet.
CALL prefer_parallel_plans();
SET parallel_leader_participation = off;
\set VERBOSITY sqlstate
SET maxcov.memory_limit = '200kB';
SELECT max_coverage(p, 1, 0, 0.1) FROM many;
SET maxcov.memory_limit = '900kB';
SELECT maxcov_collect(p, 1) FROM many;
