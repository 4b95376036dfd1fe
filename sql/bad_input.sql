-- Odd input gets a sensible answer, and bad input an error of class 22. Damaged values are in
-- format.sql, and the limits in settings.sql.
\i sql/helpers.psql
\pset null NULL

-- No rows, or only skipped rows.
CREATE TABLE skipped (p point, weight float8);
CREATE VIEW nothing AS
SELECT max_coverage(p, weight, 1, 0.1) AS squares, max_coverage(p, weight, 1, 0.1, hexagon(1)) AS polygons,
       maxcov_collect(p, weight) AS points, maxcov_collect(p, weight, 1) AS cells
FROM skipped;
SELECT * FROM nothing;
INSERT INTO skipped VALUES (NULL, 1), ('(0,0)', NULL), (NULL, -1), ('(NaN,0)', NULL);
SELECT * FROM nothing;
SELECT maxcov_merge(points) FROM nothing;
SELECT (SELECT count(*) FROM maxcov_place(NULL::maxcov_points, 1, 0.1, maxcov_circle(1))) AS place,
       (SELECT count(*) FROM maxcov_curve(NULL::maxcov_points, 1, 0.1, maxcov_circle(1))) AS curve,
       (SELECT count(*) FROM maxcov_fewest(NULL::maxcov_points, 1, 0.1, maxcov_circle(1))) AS fewest;
INSERT INTO skipped VALUES ('(3,3)', 1);
SELECT squares, (maxcov_info(points)).rows_collected FROM nothing;

-- Nothing to cover, or nothing to cover it with.
SELECT max_coverage(p, 0, 3, 0.1) AS no_weight, max_coverage(p, weight, 0, 0.1) AS no_shapes,
       max_coverage(p, '-0', 3, 0.1, hexagon(1)) AS negative_zero
FROM towns;
SELECT count(*) FROM maxcov_place(collected(), 0, 0.1, maxcov_circle(1));
SELECT count(*) FROM maxcov_place((SELECT maxcov_collect(p, 0) FROM towns), 3, 0.1, maxcov_circle(1));

-- A far outlier is a point like any other, and takes no memory to reach.
SET maxcov.memory_limit = '16MB';
CREATE TABLE far AS SELECT p, weight FROM towns UNION ALL VALUES (point(1e12, -1e12), 5000);
SELECT shape, audit(format('maxcov_place((SELECT maxcov_collect(p, weight) FROM far), 3, 0.1, %s)',
                           shape), 0.1, 'far')
FROM unnest(ARRAY['maxcov_box(4, 4)', 'maxcov_circle(2)']) shape;
SELECT point(1e12, -1e12) <@ ANY (max_coverage(p, weight, 1, 0.1, maxcov_circle(2))) AS found FROM far;
RESET maxcov.memory_limit;

\pset format unaligned
\pset tuples_only on
\pset fieldsep ' | '

-- Bad rows.
SELECT code, message, detail
FROM (VALUES ('(1,2)', '-0.5'), ('(1,2)', 'NaN'), ('(1,2)', 'Infinity'), ('(NaN,2)', '1'),
             ('(1,-Infinity)', '0')) v(p, weight),
     unnest(ARRAY['max_coverage(%L::point, %L, 1, 0.1)', 'maxcov_collect(%L::point, %L)']) call,
     failure('SELECT ' || format(call, p, weight));
SELECT code, message
FROM unnest(ARRAY['max_coverage(p, 1e308, 1, 0.1)', 'maxcov_collect(p, 1e308)',
                  'maxcov_collect(p, 1e308, 1)']) call,
     failure(format('SELECT %s FROM towns', call));
SELECT code, message
FROM failure($$SELECT maxcov_merge(c) FROM (SELECT maxcov_collect(point(0, 0), 1e308) c) a,
                                           generate_series(1, 2)$$);

-- Bad arguments. The aggregate refuses them at the first row: it never divides by zero at the second.
CREATE FUNCTION refusals(arguments text) RETURNS TABLE (code text, message text) LANGUAGE sql AS $$
    SELECT DISTINCT code, message
    FROM unnest(ARRAY['max_coverage(point(i, i), 1 / (2 - i), %s) FROM generate_series(1, 2) i',
                      'maxcov_place(collected(), %s)', 'maxcov_place(NULL::maxcov_points, %s)']) call,
         failure('SELECT ' || format(call, arguments))
$$;
SELECT code, message
FROM unnest(ARRAY['-1, 0.1', 'NULL, 0.1', '1, -0.1', '1, 1', '1, ''NaN''', '1, NULL']) arguments,
     refusals(arguments || ', maxcov_circle(1)');
SELECT * FROM refusals('1, 0.1, NULL::box');
SELECT shape, code
FROM unnest(ARRAY[$$box '(0,0),(0,1)'$$, $$box '(0,0),(1,Infinity)'$$, $$box '(0,0),(NaN,1)'$$,
                  $$box '(-1e308,0),(1e308,1)'$$, $$circle '<(0,0),0>'$$, $$circle '<(0,0),NaN>'$$,
                  $$circle '<(0,0),Infinity>'$$, $$polygon '((0,0))'$$, $$polygon '((0,0),(1,1),(2,2))'$$,
                  $$polygon '((0,0),(1,0),(NaN,1))'$$, $$polygon '((0,0),(4,0),(1,1),(0,4))'$$,
                  $$polygon '((0,0),(1,1),(1,0),(0,1))'$$,
                  $$polygon '((0,10),(6,-8),(-10,3),(10,3),(-6,-8))'$$]) shape,
     LATERAL (SELECT string_agg(DISTINCT CASE WHEN code = '22012' THEN 'late' ELSE left(code, 2) END, ',')
                     || CASE WHEN count(*) > count(code) THEN ' but not always' ELSE '' END AS code
              FROM refusals('1, 0.1, ' || shape)) r;
SELECT call, left(code, 2)
FROM unnest(ARRAY['maxcov_box(-1, 1)', 'maxcov_box(1, 0)', 'maxcov_box(''NaN'', 1)', 'maxcov_circle(-1)',
                  'maxcov_circle(''Infinity'')']) call,
     failure('SELECT ' || call);
SELECT code, message
FROM unnest(ARRAY['method => ''best''', 'method => NULL', 'effort => -1', 'effort => ''NaN''',
                  'effort => NULL']) option,
     failure(format('SELECT maxcov_place(collected(), 1, 0.1, maxcov_circle(1), %s)', option));
SELECT code, message
FROM unnest(ARRAY['0', '-1', '''Infinity''', '''NaN''', 'NULL', '1e-300']) size,
     failure(format('SELECT maxcov_collect(point(1e100, 0), 1, %s)', size));

-- Arguments that change within a group.
SELECT code, message
FROM unnest(ARRAY['max_coverage(p, weight, region, 0.1)', 'max_coverage(p, weight, 1, region / 4.0)',
                  'max_coverage(p, weight, nullif(1, region / 2), 0.1)',
                  'max_coverage(p, weight, 1, 0.1, maxcov_box(region, 1))',
                  'max_coverage(p, weight, 1, 0.1, maxcov_box(1, region))',
                  'max_coverage(p, weight, 1, 0.1, maxcov_box(region, 2.0 / region))',
                  'max_coverage(p, weight, 1, 0.1, maxcov_circle(region))',
                  'max_coverage(p, weight, 1, 0.1, hexagon(region))',
                  'max_coverage(p, weight, 1, 0.1, polygon(3 + region, maxcov_circle(1)))',
                  'maxcov_collect(p, weight, region)']) call,
     failure(format('SELECT %s FROM towns WHERE id <= 2', call));

-- A shape that is lost in the rounding of a point's coordinates.
SELECT left(code, 2), concat(message, detail) ~ '1e-0?9' AS names_size,
       concat(message, detail) ~ '1e\+?15|1000000000000000' AS names_point
FROM unnest(ARRAY['maxcov_box(1e-9, 1e-9)', 'maxcov_circle(0.5e-9)']) shape,
     failure(format('SELECT max_coverage(point(1e15, 0), 1, 1, 0.1, %s)', shape));
