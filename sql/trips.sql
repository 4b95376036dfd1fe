-- Collecting, merging and storing trips.
\i sql/helpers.psql

CREATE TABLE travel (site text, demand int, weight float8, minutes float8);
INSERT INTO travel VALUES ('north', 1, 10, 5), ('north', 2, 20, 8), ('north', 2, 20, 6), ('south', 2, 20, 6),
    ('south', 10, 0, 1), ('island', 1, 10, NULL), ('south', 3, 7, 'Infinity'), (NULL, 4, 3, 2),
    ('south', NULL, 1, 1), ('south', 5, NULL, 1);

-- Rows with no demand or weight are skipped. Of two rows for one trip, one is kept.
SELECT (maxcov_trips_info(maxcov_collect_trips(site, demand, weight, minutes))).* FROM travel;
SELECT maxcov_collect_trips(site, demand, weight, minutes) IS NULL AS none,
       maxcov_merge_trips(NULL) IS NULL AS none_merged FROM travel WHERE demand = 5;

-- A value of version 1. Never edit it: every later release must read it, and it is what this one writes.
SELECT '\x' || regexp_replace('
    4d54010079522a7d26f29ffe0800000000000000030000000500000004000000100000000600000006000000
    000000000000244000000000000034400000000000001c400000000000000840000000000000000000000000
    0000144000000000000018400000000000001840000000000000f03f00000000000000000100000001000000
    0100000003000000030000000300000004000000050000000a00000010000000010000000200000003000000
    04000000060000006e6f727468736f75746869736c616e64313233343130000000000000', '\s', '', 'g') AS frozen \gset
SELECT * FROM maxcov_trips_info(:'frozen');
SELECT maxcov_collect_trips(site, demand, weight, minutes)::text = :'frozen' AS same,
       maxcov_trips_send(maxcov_collect_trips(site, demand, weight, minutes)) = :'frozen'::bytea AS same_binary
FROM travel;

-- An id of any type is its text, under the default settings whatever the session's are.
CREATE TYPE kind AS ENUM ('clinic');
CREATE DOMAIN code AS int;
CREATE FUNCTION is_named(id anyelement, name text) RETURNS boolean LANGUAGE sql
AS 'SELECT maxcov_collect_trips(id, id, 1, 1)::text = maxcov_collect_trips(name, name, 1, 1)::text';
SET DateStyle = 'German';
SET TimeZone = 'Asia/Tokyo';
SET extra_float_digits = -5;
SET bytea_output = 'escape';
SELECT is_named(-7::int2, '-7') AS int2, is_named(7::code, '7') AS domain,
       is_named('-9223372036854775808'::int8, '-9223372036854775808') AS int8,
       is_named(1.50, '1.50') AS numeric, is_named(1 / 3::float8, '0.3333333333333333') AS float8,
       is_named(1.0000001::float4, '1.0000001') AS float4, is_named('ab'::char(5), 'ab') AS char,
       is_named('ab'::varchar, 'ab') AS varchar, is_named(true, 'true') AS boolean,
       is_named('clinic'::kind, 'clinic') AS enum;
SELECT is_named(date '2030-01-02', '2030-01-02') AS date, is_named('\x41'::bytea, '\x41') AS bytea,
       is_named(timestamptz '2030-01-02 09:00', '2030-01-02 00:00:00+00') AS timestamptz,
       is_named(ROW(1, 'a b'), '(1,"a b")') AS record, is_named(ARRAY[1, 2], '{1,2}') AS array,
       is_named(md5('')::uuid, 'd41d8cd9-8f00-b204-e980-0998ecf8427e') AS uuid, is_named(1, '01') AS other,
       current_setting('TimeZone') AS kept;
SELECT maxcov_collect_trips('a', 1, 1 / 3::float8, 1 / 7::float8)::text::maxcov_trips::text
       = maxcov_collect_trips('a', '1', 1 / 3::float8, 1 / 7::float8)::text AS survives_text;
RESET ALL;
SET search_path = scratch, public;

-- The same bytes in any order, in parts, in a window and from parallel workers.
CREATE TABLE many AS
SELECT id, region, 'lot number ' || (noise(id, 1) * 40)::int AS site, id % 300 * 1000003 AS demand,
       id % 300 / 7.0::float8 AS weight, floor(noise(id, 2) * 20) AS minutes FROM towns;
ANALYZE many;
CREATE TABLE whole AS SELECT maxcov_collect_trips(site, demand, weight, minutes)::text AS trips FROM many;
SELECT (SELECT maxcov_collect_trips(site, demand, weight, minutes ORDER BY noise(id, 3))::text FROM many) = trips AS shuffled,
       (SELECT maxcov_merge_trips(part)::text FROM (SELECT maxcov_collect_trips(site, demand, weight, minutes)
        FROM many GROUP BY id % 7) parts (part)) = trips AS merged,
       (SELECT maxcov_collect_trips(site, demand, weight, minutes) OVER (ORDER BY region)::text
        FROM many ORDER BY region DESC LIMIT 1) = trips AS in_window
FROM whole;

-- A state is freed after its last use, which is not its first in a twin, a rollup or a rescanned hash table.
CREATE AGGREGATE twin(text, text, float8, float8) (SFUNC = maxcov_trips_step, STYPE = internal, FINALFUNC = maxcov_trips_final,
    COMBINEFUNC = maxcov_trips_combine, SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize);
SELECT maxcov_collect_trips(site, demand::text, weight, minutes)::text = twin(site, demand::text, weight, minutes)::text AS twins
FROM many;
SELECT count(*) FILTER (WHERE part::text = trips) AS rolled_up
FROM whole, (SELECT maxcov_collect_trips(site, demand, weight, minutes) FROM many GROUP BY ROLLUP (region)) parts (part);
SET enable_material = off;
SET enable_sort = off;
SELECT count(DISTINCT part::text) AS parts, count(*) AS rescanned
FROM generate_series(1, 3) i LEFT JOIN (SELECT maxcov_collect_trips(site, demand, weight, minutes) FROM many
                                        GROUP BY region) parts (part) ON length(part::text) > i;
RESET enable_sort;

CALL prefer_parallel_plans();
EXPLAIN (COSTS OFF) SELECT maxcov_collect_trips(site, demand, weight, minutes) FROM many;
SELECT maxcov_collect_trips(site, demand, weight, minutes)::text = (TABLE whole) AS parallel FROM many;
SELECT (maxcov_trips_info(maxcov_collect_trips(site, date '2030-01-01' + id, 1, minutes))).demands FROM many;
SELECT code, message FROM failure('SELECT maxcov_collect_trips(site, region, id, minutes) FROM many');
RESET max_parallel_workers_per_gather;

-- Bad rows.
SELECT code, message, detail FROM unnest(ARRAY['-1, 1', '''NaN'', 1', '''Infinity'', 1', '1, -0.5', '1, ''NaN''', '1, ''-Infinity''']) amounts,
    failure(format('SELECT maxcov_collect_trips(''north'', 7, %s)', amounts));
SELECT detail FROM failure('SELECT maxcov_collect_trips(1, repeat(''x'', 9999), -1, 1)');
SELECT code, message FROM failure('SELECT maxcov_collect_trips(1, i, 1e308, 1) FROM generate_series(1, 2) i');
SELECT code, message FROM failure('SELECT maxcov_merge_trips(t) FROM (SELECT maxcov_collect_trips(1, 1, i, 1)
                                   FROM generate_series(1, 2) i GROUP BY i) parts (t)');

-- Damaged values, and those of another type.
SELECT code, message FROM unnest(ARRAY['trips', '\x', left(:'frozen', 40), left(:'frozen', -16), :'frozen' || '00',
    overlay(:'frozen' PLACING '02' FROM 7), overlay(:'frozen' PLACING 'ff' FROM 101), collected()::text]) value,
    failure(format('SELECT %L::maxcov_trips', value));

-- The memory limit.
SET maxcov.memory_limit = '64kB';
SELECT code, hint FROM failure('SELECT maxcov_collect_trips(i, 1, 1, 1) FROM generate_series(1, 5000) i');
