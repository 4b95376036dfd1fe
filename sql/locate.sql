-- maxcov_locate: its rows, its arguments and its messages.
\i sql/helpers.psql

CREATE TABLE travel (site text, demand int, weight float8, minutes float8);
INSERT INTO travel VALUES ('a', 1, 10, 1), ('b', 1, 10, 4), ('a', 2, 20, 6), ('b', 2, 20, 2), ('c', 2, 20, 3),
    ('b', 3, 5, 9), ('c', 3, 5, 1), ('c', 4, 0, 1), ('idle', 1, 10, NULL);
CREATE FUNCTION trips() RETURNS maxcov_trips LANGUAGE sql STABLE
RETURN (SELECT maxcov_collect_trips(site, demand, weight, minutes) FROM travel);

-- Weight that is not served has no site, an idle site has no demand, and a demand of weight 0 has no row.
SELECT * FROM maxcov_locate(trips(), 'coverage', m => 1, within => 5, sites => '[{"id": "idle", "existing": true}]');
SELECT * FROM maxcov_locate(trips(), 'coverage', m => 2, within => 5, times => 2);
SELECT site, demand, amount, objective, proven FROM maxcov_locate(trips(), 'coverage', m => 2, within => 5, busy => 0.5);
SELECT * FROM maxcov_locate(trips(), 'median', m => 2, capacity => 18);
SELECT count(*) FROM maxcov_locate(NULL, 'fewest');

-- Each goal and argument. The objectives follow from the nine rows above.
CREATE FUNCTION ask(arguments text, OUT sites text, OUT objective float8, OUT proven boolean) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT string_agg(DISTINCT site, '' ''), max(objective), bool_and(proven)
                    FROM maxcov_locate(trips(), %s, eps => 0)', arguments) INTO sites, objective, proven;
END $$;
SELECT arguments, a.* FROM unnest(ARRAY[
    $$'median', 1$$, $$'MEDIAN', 2.0$$, $$'median', 1, penalty => 3.5$$,
    $$'median', budget => 3, sites => '[{"id": "a", "cost": 2.5}, null, {"id": "b", "cost": null}]'$$,
    $$'median', 0, sites => '[{"id": "b", "existing": true, "capacity": "Infinity"}]', quotas => 'null'$$,
    $$'median', 2, quotas => '[{"sites": ["b", "b", null], "min": 1}, {"sites": null, "max": 1e30}]'$$,
    $$'median', 2, capacity => 20, split => false$$,
    $$'median', 2, capacity => 1, sites => '[{"id": "b", "capacity": 34}]'$$,
    $$'total_cost', sites => '[{"id": "b", "cost": 21}]'$$, $$'center', 1$$, $$'center', 1, share => 0.7$$,
    $$'fewest', within => 3$$, $$'cheapest', sites => '[{"id": "b", "cost": 3}]'$$
]) arguments, ask(arguments) a;

-- Ids in JSON: numbers, padded strings, and any text. One notice speaks for those that are in no trip.
SELECT site, demand FROM maxcov_locate(
    (SELECT maxcov_collect_trips(id, id, 1, 1) FROM unnest(ARRAY['70', '1.50', 'ab', 'true', '', E'"'';\\\n--']) id),
    'coverage', 0, sites => (SELECT jsonb_agg(jsonb_build_object('id', id, 'existing', true)) FROM jsonb_array_elements(
        '[70.00, 1.50, "ab  ", true, "", "\"'';\\\n--", 7, "AB"]') id));

-- Bad arguments.
SELECT code, message FROM unnest(ARRAY[
    $$NULL$$, $$'best'$$, $$'median'$$, $$'median', -1$$, $$'median', 1.5$$, $$'median', budget => 'NaN'$$,
    $$'fewest', within => -1$$, $$'fewest', share => 2$$, $$'fewest', share => NULL$$,
    $$'fewest', times => 0$$, $$'fewest', times => 1.5$$, $$'fewest', capacity => -1$$, $$'fewest', split => NULL$$,
    $$'coverage', 1, busy => 1$$, $$'coverage', 1, share => 0.5$$, $$'center', 1, penalty => 5$$,
    $$'median', 1, times => 2$$, $$'fewest', busy => 0.5$$, $$'coverage', 1, times => 2, busy => 0.5$$,
    $$'coverage', 1, busy => 0.5, capacity => 9$$, $$'fewest', times => 2, sites => '[{"id": "a", "capacity": 9}]'$$,
    $$'fewest', times => 2, split => false$$
]) arguments, failure(format('SELECT ask(%L)', arguments));

SELECT code, message FROM unnest(ARRAY[
    '{"id": "a"}', '7', '["a"]', '[[]]', '[{}]', '[{"id": null}]', '[{"id": ["a"]}]', '[{"id": "a", "beds": 3}]',
    '[{"id": "a"}, {"id": "b"}, {"id": "a"}]', '[{"id": "a", "cost": -1}]', '[{"id": "a", "cost": "3"}]',
    '[{"id": "a", "cost": 1e999}]', '[{"id": "a", "capacity": "NaN"}]', '[{"id": "a", "existing": 1}]'
]) sites, failure(format('SELECT maxcov_locate(trips(), ''fewest'', sites => %L)', sites));

SELECT code, message FROM unnest(ARRAY[
    '[{"min": 1}]', '[{"sites": "a"}]', '[{"sites": {}}]', '[{"sites": [["a"]]}]', '[{"sites": [], "min": 0.5}]',
    '[{"sites": [], "max": true}]', '[{"sites": [], "least": 1}]', '[{"sites": ["a"], "min": 1, "max": 0, "name": "west"}]',
    (SELECT jsonb_agg('{"sites": []}'::jsonb)::text FROM generate_series(0, 100000))
]) quotas, failure(format('SELECT maxcov_locate(trips(), ''fewest'', quotas => %L)', quotas));

-- Questions with no answer name what is at fault.
SELECT code, message FROM unnest(ARRAY[
    $$'median', 3, within => 1.5$$, $$'fewest', times => 3$$, $$'median', 1, within => 3$$, $$'median', 0$$,
    $$'fewest', quotas => '[{"sites": ["a"], "min": 2, "name": "west"}]'$$,
    $$'median', 1, quotas => '[{"sites": ["a"], "min": 1}, {"sites": ["b"], "min": 1}]'$$,
    $$'fewest', capacity => 5$$, $$'fewest', capacity => 19, split => false$$,
    $$'fewest', within => 2, sites => '[{"id": "b", "capacity": 15}]'$$
]) arguments, failure(format('SELECT ask(%L)', arguments));

-- An answer that is not proven gets a warning, or is an error. Its rows are those of any other order and plan.
CREATE TABLE scattered AS
SELECT site, demand, 1 + demand % 5 AS weight, floor(1000 * noise(site * 1000 + demand, 1)) AS minutes
FROM generate_series(1, 80) site, generate_series(1, 150) demand;
CREATE VIEW hard AS
SELECT * FROM maxcov_locate((SELECT maxcov_collect_trips(site, demand, weight, minutes) FROM scattered),
                            'median', 6, eps => 0, effort => 0);
SET client_min_messages = error;
CREATE TABLE first AS TABLE hard;
SELECT count(*), bool_or(proven) AS proven, sum(amount * distance) = max(objective) AS recounted,
       max(bound) < max(objective) AS open FROM first;
CALL prefer_parallel_plans();
SELECT count(*) AS different FROM (TABLE first EXCEPT TABLE hard) rest;
SET maxcov.require_proof = on;
SELECT code, message ~ '^could not prove eps = 0: ' AS message, detail ~ 'The objective is \d+, and its bound' AS detail
FROM failure('TABLE hard');
