-- The same rows give the same answer, whatever their order, the plan or the number of workers.
\i sql/helpers.psql

-- Fractional weights, whose plain sum would depend on the order, and many ties.
CREATE TABLE demand AS
SELECT id, region, p, weight / 7 AS weight FROM towns, generate_series(1, 3)
UNION ALL
SELECT id, region, point(round(p[0]), round(p[1])), 1e-9 * id FROM towns;
ANALYZE demand;

CREATE FUNCTION fingerprint(source text, clauses text DEFAULT '') RETURNS text LANGUAGE sql
RETURN format($$SELECT md5(concat(
    max_coverage(p, weight, 4, 0.1), max_coverage(p, weight, 4, 0.1, maxcov_circle(3)),
    max_coverage(p, weight, 2, 0.1, hexagon(3)), maxcov_collect(p, weight),
    maxcov_collect(p, weight, 0.5))) AS digest FROM %s %s$$, source, clauses);
SELECT fingerprint('demand') AS whole, fingerprint('demand', 'GROUP BY region') AS grouped,
       fingerprint('(SELECT * FROM demand ORDER BY noise(id, 9), weight DESC) d') AS shuffled,
       fingerprint('demand', 'WHERE id = 7') AS sparse,
       fingerprint('parts') AS parts_whole, fingerprint('parts', 'GROUP BY region') AS parts_grouped
\gset

SET max_parallel_workers_per_gather = 0;
CREATE TABLE serial AS (:whole) UNION ALL (:grouped) UNION ALL (:sparse);
SELECT count(DISTINCT digest) FROM serial;
\set compare 'SELECT count(*) AS answers, bool_and(digest IN (TABLE serial)) AS same FROM'
:compare (:shuffled) a;

CALL prefer_parallel_plans();
EXPLAIN (COSTS OFF) CREATE TABLE two_workers AS :whole;
CREATE TABLE two_workers AS :whole;
:compare two_workers;
SET parallel_leader_participation = off;
CREATE TABLE no_leader AS :whole;
:compare no_leader;
RESET parallel_leader_participation;
CREATE TABLE by_region AS :grouped;
:compare by_region;

-- Workers that see no rows.
CREATE TABLE few_rows AS :sparse;
:compare few_rows;
SELECT max_coverage(p, weight, 1, 0.1) IS NULL AND maxcov_collect(p, weight) IS NULL AS no_rows
FROM demand WHERE id < 0;

-- Partitions make the split certain: the first and the last are empty.
SET max_parallel_workers_per_gather = 0;
SET enable_partitionwise_aggregate = on;
CREATE TABLE parts (LIKE demand) PARTITION BY RANGE (region);
CREATE TABLE part_before PARTITION OF parts FOR VALUES FROM (-9) TO (0);
CREATE TABLE part_low PARTITION OF parts FOR VALUES FROM (0) TO (2);
CREATE TABLE part_high PARTITION OF parts FOR VALUES FROM (2) TO (4);
CREATE TABLE part_after PARTITION OF parts FOR VALUES FROM (4) TO (9);
INSERT INTO parts TABLE demand;
ANALYZE parts;
EXPLAIN (COSTS OFF) :parts_whole;
:compare (:parts_whole) a;
:compare (:parts_grouped) a;

-- Each part is consistent in itself, so it is combining them that fails.
SELECT code, message
FROM unnest(ARRAY['max_coverage(p, weight, region / 2, 0.1)',
                  'max_coverage(p, weight, 1, region / 2 * 0.5)',
                  'max_coverage(p, weight, 1, 0.1, maxcov_circle(1 + region / 2))',
                  'max_coverage(p, weight, 1, 0.1, hexagon(1 + region / 2))',
                  'maxcov_collect(p, weight, 1 + region / 2)', 'maxcov_collect(p, 3e304)']) call,
     failure(format('SELECT %s FROM parts', call));

-- Merging has a parallel plan too.
CREATE TABLE pieces AS SELECT maxcov_collect(p, weight) AS points FROM demand GROUP BY id % 500;
ANALYZE pieces;
SELECT md5(maxcov_collect(p, weight)::text) AS digest FROM demand \gset
CALL prefer_parallel_plans();
ALTER TABLE pieces SET (parallel_workers = 2);
EXPLAIN (COSTS OFF) SELECT md5(maxcov_merge(points)::text) FROM pieces;
SELECT md5(maxcov_merge(points)::text) = :'digest' AS same FROM pieces;

-- When moving rows has its usual cost, max_coverage is split only if that saves more.
RESET parallel_tuple_cost;
CREATE FUNCTION is_split(query text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    plan text;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT json) ' || query INTO plan;
    RETURN plan LIKE '%"Finalize"%';
END $$;
SELECT source, is_split('SELECT max_coverage(p, weight, 1, 0.1) FROM ' || source) AS coverage,
       is_split('SELECT maxcov_collect(p, weight) FROM ' || source) AS collect
FROM unnest(ARRAY['demand', 'parts', 'demand WHERE id % 9 = 0',
                  'demand JOIN (SELECT region FROM demand GROUP BY 1) r USING (region)',
                  '(TABLE demand UNION ALL TABLE demand) twice']) source;
