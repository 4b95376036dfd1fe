-- The bound allows for whatever the server's operators count, and `proven` follows from the figures.
\i sql/helpers.psql

CREATE FUNCTION set_of(places point[]) RETURNS maxcov_points LANGUAGE sql
RETURN (SELECT maxcov_collect(p, 1) FROM unnest(places) p);

-- What each method and question says of one shape. Every line should read 2 2 true.
CREATE FUNCTION claims(places point[], shape anyelement) RETURNS TABLE (call text, claim text)
LANGUAGE sql AS $$
    SELECT method, concat_ws(' ', covered, upper_bound, proven::text)
    FROM unnest('{auto,shifting,greedy}'::text[]) method,
         maxcov_place(set_of(places), 1, 0, $2, method => method)
    UNION ALL
    SELECT 'curve', concat_ws(' ', covered, upper_bound, proven::text)
    FROM maxcov_curve(set_of(places), 1, 0, $2)
    UNION ALL
    SELECT 'fewest', concat_ws(' ', covered, upper_bound, (fewest_possible = 1)::text)
    FROM maxcov_fewest(set_of(places), 1, 0, $2)
    UNION ALL
    SELECT 'aggregate', concat_ws(' ', count(*), cardinality(places), 'true')
    FROM unnest(places) p
    WHERE p <@ (SELECT (max_coverage(q, 1, 1, 0, $2))[1] FROM unnest(places) q)
$$;

\set utm '''{"(500000,4649776.0)","(500000,4649778.4)"}'''
SELECT name, claim, count(*) AS calls
FROM (SELECT 'box, far out' AS name, * FROM claims(:utm, maxcov_box(2.4, 2.4))
      UNION ALL SELECT 'circle, far out', * FROM claims(:utm, maxcov_circle(1.2))
      UNION ALL SELECT 'polygon, far out', * FROM claims(:utm, polygon(maxcov_box(2.4, 2.4)))
      UNION ALL SELECT 'slanted edges, blurred',
                       * FROM claims('{"(-0.0024,-0.0013)","(0.0024,0.0013)"}', hexagon(0.003))
      UNION ALL SELECT 'upright edges, blurred',
                       * FROM claims('{"(0,0)","(1.000001,0)"}', polygon(maxcov_box(1, 1)))) cases
GROUP BY 1, 2 ORDER BY 1, 2;

-- Points just inside what <@ accepts, all round a polygon: only that very centre covers them all.
CREATE FUNCTION rim(shape polygon, radius float8, angle float8) RETURNS point LANGUAGE plpgsql AS $$
DECLARE
    low float8 := 0;
    high float8 := 2 * radius;
    direction point := point(cos(angle), sin(angle));
BEGIN
    FOR halving IN 1..44 LOOP
        IF direction * point((low + high) / 2, 0) <@ shape THEN low := (low + high) / 2;
        ELSE high := (low + high) / 2;
        END IF;
    END LOOP;
    RETURN direction * point(low, 0);
END $$;
SET client_min_messages = error;
SELECT count(*) AS polygons, count(*) FILTER (WHERE upper_bound < 24) AS false_bounds,
       count(*) FILTER (WHERE covered <> (SELECT count(*) FROM unnest(places) p WHERE p <@ placed.shape))
           AS miscounts
FROM unnest('{3,4,5,8,12,40}'::int[]) corners, unnest('{0.02,1,700}'::float8[]) radius,
     unnest('{0,0.3}'::float8[]) turn,
     LATERAL (SELECT polygon(path(polygon(corners, circle(point(0, 0), radius)))
                             * point(cos(turn), sin(turn))) AS template) made,
     LATERAL (SELECT array_agg(rim(template, radius, turn + i * pi() / 12)) AS places
              FROM generate_series(1, 24) i) around,
     maxcov_place(set_of(places), 1, 0, template) placed;
RESET client_min_messages;

-- Where no outline can hold what the bound must count, the answer says so and does not ask for effort.
SELECT covered, upper_bound, proven
FROM maxcov_place(set_of('{"(0,0)","(1.00000000025,0)"}'), 1, 0, maxcov_box(1, 1), effort => 'Infinity');
SELECT count(*), max(covered) AS covered, max(fewest_possible) AS fewest_possible
FROM maxcov_fewest(set_of('{"(0,0)","(1.00000000025,0)"}'), 1, 0.05, maxcov_box(1, 1));

-- A cell that an existing shape only touches may hold weight to gain, even if no shape is placed.
CREATE TABLE one_cell AS SELECT maxcov_collect(point(x, 0), 1, 1) AS points FROM unnest('{0,0.9}'::float8[]) x;
SELECT covered, upper_bound, proven
FROM one_cell, maxcov_curve(points, 1, 0.05, maxcov_circle(0.5), existing => '{"(0,0)"}');
SELECT count(*) FROM one_cell, maxcov_place(points, 1, 0.05, maxcov_circle(0.5), existing => '{"(0,0)"}');

-- A template's position rounds its size. The rows still agree, on the same size in any order.
CREATE TABLE moving AS
SELECT i, point(i, 0) AS p, box(point(i / 10.0, 0), point(i / 10.0 + 0.3, 0.3)) AS box,
       polygon(path '((0,0),(0.1,0.1),(0.3,0.3),(0,0.3))' + point(i * 1000.1, i / 10.0)) AS polygon
FROM generate_series(0, 9) i;
SELECT max_coverage(p, 1, 2, 0.05, box ORDER BY i)::text
           = max_coverage(p, 1, 2, 0.05, box ORDER BY i DESC)::text AS boxes,
       max_coverage(p, 1, 2, 0.05, polygon ORDER BY i)::text
           = max_coverage(p, 1, 2, 0.05, polygon ORDER BY i DESC)::text AS polygons
FROM moving;
SELECT code, message
FROM failure('SELECT max_coverage(p, 1, 2, 0.05, maxcov_box(0.3 + i * 1e-14, 0.3)) FROM moving');

-- Whatever was stored can be written out and read back, whatever the memory limit is now.
CREATE TABLE kept AS SELECT maxcov_collect(point(i, i), 1) AS points FROM generate_series(1, 20000) i;
SET maxcov.memory_limit = '64kB';
SELECT length(points::text) AS text, length(maxcov_points_send(points)) AS binary,
       (maxcov_info(points::text::maxcov_points)).rows_collected
FROM kept;
RESET maxcov.memory_limit;
