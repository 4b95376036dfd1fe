-- Coverage by listed pairs.
\i sql/helpers.psql

-- Greedy takes site 1 and ends with 72. Demand 6 is out of everyone's reach.
CREATE TABLE trips (site bigint, demand bigint, weight float8, cost float8);
INSERT INTO trips VALUES (1, 2, 30, 5), (1, 3, 30, 5), (2, 1, 10, 3), (2, 2, 30, 3), (3, 3, 30, 3),
    (3, 4, 9, 3), (4, 5, 8, 0.1), (4, 4, 4, 0.1), (NULL, 6, 21, NULL), (1, NULL, 5, 5), (9, 1, NULL, 1);
CREATE FUNCTION pairs() RETURNS maxcov_pairs LANGUAGE sql STABLE
RETURN (SELECT maxcov_collect_pairs(site, demand, weight, cost) FROM trips);

-- This text is format version 1, which every later release must read.
SELECT pairs();
SELECT * FROM maxcov_pairs_info(pairs());
SELECT * FROM maxcov_place(pairs(), 2, 0);
SELECT site, proven FROM maxcov_place(pairs(), 2, 0, method => 'greedy');
SELECT max_coverage(site, demand, weight, 2, 0) FROM trips;
SELECT * FROM maxcov_place(pairs(), budget => 5.1, eps => 0);
SELECT site, gain, covered FROM maxcov_place(pairs(), m => 1, budget => 4, existing => '{3, NULL, 77}');
SELECT * FROM maxcov_curve(pairs(), 5, 0);
SELECT site, covered, proven, fewest_possible FROM maxcov_fewest(pairs(), 0.7, 0);
SELECT site, cost, covered, proven, round(least_cost::numeric, 6) AS least_cost FROM maxcov_cheapest(pairs(), 0.6, 0);
SELECT count(*) AS nothing FROM maxcov_place(pairs(), 0) a FULL JOIN maxcov_place(NULL::maxcov_pairs, 3) b ON false
    FULL JOIN maxcov_place(pairs(), budget => 0) c ON false FULL JOIN maxcov_fewest(pairs(), 0) d ON false;
SELECT maxcov_collect_pairs(site, demand, weight) IS NULL AS no_rows, max_coverage(site, demand, weight, 1, 0) FROM trips WHERE false;
SELECT max_coverage(NULL::bigint, 1, 1, 1, 0) AS no_sites;

-- Decimal costs that add up to the budget fit it, and a huge one takes no digits from the rest.
SELECT count(*) FROM maxcov_place((SELECT maxcov_collect_pairs(i, i, 1, 0.1) FROM generate_series(1, 5) i), budget => 0.3, eps => 0);
SELECT site, least_cost FROM maxcov_cheapest((SELECT maxcov_collect_pairs(s, 1, 1, c)
    FROM (VALUES (-9223372036854775807, 3), (9223372036854775807, 2), (0, 1e300)) v (s, c)), 1, 0);

-- The same rows give the same value in any order, from parts, in a window and in a parallel plan.
CREATE TABLE reach AS
SELECT a.id AS site, b.id AS demand, b.weight * ceil(4 - (a.p <-> b.p)) AS weight, 1 + a.id % 3 AS cost
FROM towns a JOIN towns b ON a.id % 10 = 0 AND a.p <-> b.p < 4;
CREATE TABLE whole AS SELECT maxcov_collect_pairs(site, demand, weight, cost) AS pairs,
                             max_coverage(site, demand, weight, 9, 0.01) AS sites FROM reach;
SELECT maxcov_collect_pairs(site, demand, weight, cost ORDER BY noise(site, demand)) = (SELECT pairs FROM whole) AS shuffled FROM reach;
SELECT maxcov_merge_pairs(part) = (SELECT pairs FROM whole) AS merged
FROM (SELECT maxcov_collect_pairs(site, demand, weight, cost) AS part FROM reach GROUP BY (site + demand) % 7 UNION ALL SELECT NULL) parts;
SELECT pairs::text::maxcov_pairs = pairs AS through_text FROM whole;
SELECT max_coverage(site, demand, weight, 1, 0) OVER (ORDER BY site DESC) FROM trips WHERE site IN (2, 4);
CALL prefer_parallel_plans();
EXPLAIN (COSTS OFF) SELECT maxcov_collect_pairs(site, demand, weight, cost) FROM reach;
CREATE TABLE in_parallel AS SELECT maxcov_collect_pairs(site, demand, weight, cost) AS pairs,
                                   max_coverage(site, demand, weight, 9, 0.01) AS sites FROM reach;
SELECT a.pairs = b.pairs AND a.sites = b.sites AS same FROM whole a, in_parallel b;
RESET max_parallel_workers_per_gather;

-- A recount agrees.
CREATE TABLE chosen AS SELECT * FROM maxcov_place((SELECT pairs FROM whole), 12, 0.01, budget => 20);
SELECT sum(cost) <= 20 AS affordable, bool_and(proven) AS proven, max(covered) >= 0.99 * max(upper_bound) AS within,
       max(covered) = (SELECT sum(best) FROM (SELECT max(reach.weight) AS best FROM reach JOIN chosen USING (site) GROUP BY demand) d) AS recount
FROM chosen;

-- Misses are reported as for points.
\set VERBOSITY sqlstate
SELECT bool_or(proven) FROM maxcov_place((SELECT pairs FROM whole), 12, 0, effort => 0);
SET maxcov.require_proof = on;
SELECT bool_or(proven) FROM maxcov_place((SELECT pairs FROM whole), 12, 0, effort => 0);
SELECT bool_or(proven) FROM maxcov_cheapest((SELECT pairs FROM whole), 0.5, 0, effort => 0);
SELECT bool_or(proven) FROM maxcov_fewest((SELECT pairs FROM whole), 1, 0, effort => 0);
RESET maxcov.require_proof;
SET maxcov.memory_limit = '64kB';
SELECT code, hint FROM failure('SELECT maxcov_collect_pairs(site, demand, weight) FROM reach');
RESET maxcov.memory_limit;
\set VERBOSITY default

SELECT code, message FROM unnest(ARRAY[
    'maxcov_collect_pairs(1, 2, -1)', 'maxcov_collect_pairs(1, 2, ''NaN'')', 'maxcov_collect_pairs(1, 2, 3, ''Infinity'')',
    'maxcov_collect_pairs(1, 2, 3, NULL)', 'maxcov_collect_pairs(1, i, 3, i) FROM generate_series(1, 2) i',
    'maxcov_collect_pairs(1, i, 1e308) FROM generate_series(1, 2) i',
    'max_coverage(1, 1, 1, i, 0) FROM generate_series(1, 2) i', 'max_coverage(1, 1, 1, 1, 1)',
    'maxcov_place(pairs())', 'maxcov_place(pairs(), -1)', 'maxcov_place(pairs(), budget => -1)',
    'maxcov_place(pairs(), 1, method => ''shifting'')', 'maxcov_place(pairs(), 1, existing => ''{{1},{2}}'')',
    'maxcov_fewest(pairs(), 1)', 'maxcov_cheapest(pairs(), 0.9)', 'maxcov_cheapest(pairs(), 2)'
]) query, failure('SELECT ' || query);

-- The bound of the cheapest sites allows for site 3, which costs the same only before rounding.
SELECT site, covered, upper_bound >= 7.5 AS valid
FROM maxcov_cheapest((SELECT maxcov_collect_pairs(s, d, w, c) FROM (VALUES
    (1, 1, 2, 0.01), (2, 2, 5, 0.07), (3, 1, 2, 0.08), (3, 3, 5.5, 0.08), (4, 4, 1, 2)) v (s, d, w, c)), 0.5);

-- A dear site that is not needed takes no digits from the others, and a verdict is on the true cost.
SELECT site, proven, least_cost FROM maxcov_cheapest((SELECT maxcov_collect_pairs(s, d, 1, c)
    FROM (VALUES (1, 1, 100), (2, 1, 1), (3, 2, 1e20)) v (s, d, c)), 0.5, 0);
SET client_min_messages = error;
SELECT bool_and(proven) = (sum(cost) * (1 - 1e-9) <= max(least_cost)) AS honest
FROM maxcov_cheapest((SELECT maxcov_collect_pairs(s, d, 1, c) FROM (
    SELECT 0, 0, 1::float8 UNION ALL SELECT 10000 + i, 0, 200 FROM generate_series(1, 2000) i
    UNION ALL SELECT i, i, 1e-11 FROM generate_series(1, 1000) i
    UNION ALL SELECT 2000 + i, i, 0 FROM generate_series(1, 1000) i) v (s, d, c)), 1, 0, effort => 0.01);
RESET client_min_messages;

-- A share of subnormal weights.
SELECT site FROM maxcov_fewest((SELECT maxcov_collect_pairs(s, d, w * 5e-324::float8)
                                FROM (VALUES (1, 1, 11), (NULL, 2, 1)) v (s, d, w)), 0.9);

-- Values made or changed by hand.
SELECT code, message FROM unnest(ARRAY[
    '{"version": 2}', '{"checksum": 1}', '{"sites": null}', '{"sites": [1, 2, 3, 5]}', '{"sites": [2, 1, 3, 4]}',
    '{"sites": [[1, 2], [3, 4]]}', '{"costs": [1, null, 1, 1]}', '{"costs": [1]}', '{"rows_collected": 1}',
    '{"served_by": [1, 0, 1, 0, 2, 2, 3, 4]}', '{"ends": [9, 3, 5, 6, 7, 8, 8]}', '{"weights": [10, 30, 30, 4, 9, 8, 21]}'
]) change, failure(format('SELECT maxcov_place(jsonb_populate_record(pairs(), %L), 1)', change));

-- Costs whose sum has more digits than a double are still proven to be the least.
SELECT DISTINCT proven
FROM maxcov_cheapest((SELECT maxcov_collect_pairs(site, site, 1, cost)
                      FROM (VALUES (1, 1411.7600885755685), (2, 0.00012656211824866838),
                                   (3, 0.044893597958827323)) AS sites (site, cost)), 1, 0);

-- Text that has lost digits is refused, with a hint that names the setting.
SET extra_float_digits = 0;
SELECT code, hint FROM failure('SELECT maxcov_pairs_info(maxcov_collect_pairs(1, 1, 1 / 3::float8)::text::maxcov_pairs)');
RESET extra_float_digits;

-- Evaluating given sites. A site that is listed twice loses nothing by closing, and one in no pair serves nothing.
SELECT * FROM maxcov_evaluate(pairs(), '{3, NULL, 1, 77}');
SELECT site, sole_weight, covered FROM maxcov_evaluate(pairs(), '{2, 2}');
SELECT count(*) FROM maxcov_evaluate(pairs(), '{}') a FULL JOIN maxcov_evaluate(NULL, '{1}') b USING (site);
CREATE TABLE worth AS
SELECT (noise(id, 1) * 30)::int8 AS site, id % 200 AS demand, weight FROM towns;
CREATE FUNCTION worth_of(open int8[]) RETURNS float8 LANGUAGE sql
RETURN (SELECT sum(best) FROM (SELECT max(weight) FROM worth WHERE site = ANY (open) GROUP BY demand) d (best));
SELECT count(*), bool_and(weight = worth_of(ARRAY[site]) AND covered = worth_of(open)
                          AND sole_weight = covered - worth_of(array_remove(open, site))) AS recounted
FROM CAST('{4, 29, 11, 12, 20, 7}' AS int8[]) open,
     maxcov_evaluate((SELECT maxcov_collect_pairs(site, demand, weight) FROM worth), open);
