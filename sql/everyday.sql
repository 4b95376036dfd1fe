-- Defaults, given sites, natural mistakes, wrong units, and the picture's further arguments.
\i sql/helpers.psql

CREATE TABLE town AS
SELECT point(sin(i) * 4, cos(i * i) * 4) AS p, 1 + i % 7 AS weight FROM generate_series(1, 200) i;
CREATE FUNCTION town() RETURNS maxcov_points RETURN (SELECT maxcov_collect(p, weight) FROM town);
\set disk maxcov_circle(1)

-- A missing weight is 1, and a missing eps is 0.05.
SELECT maxcov_collect(p)::text = maxcov_collect(p, 1)::text AS same FROM (SELECT p FROM town UNION ALL SELECT NULL) v;
SELECT name, array_agg(given::text) = array_agg(missing::text) AS same FROM (
    SELECT 'place', maxcov_place(town(), 9, 0.05, :disk)::text, maxcov_place(town(), 9, shape => :disk)::text
    UNION ALL SELECT 'curve', maxcov_curve(town(), 9, 0.05, :disk)::text, maxcov_curve(town(), 9, shape => :disk)::text
    UNION ALL SELECT 'fewest', maxcov_fewest(town(), 0.5, 0.05, :disk)::text, maxcov_fewest(town(), 0.5, shape => :disk)::text
    UNION ALL SELECT 'certificate', maxcov_certificate(town(), 9, 0.05, :disk)::text,
                     maxcov_certificate(town(), 9, shape => :disk)::text) calls (name, given, missing)
GROUP BY name ORDER BY name;

-- An m of any numeric type gives what an integer does.
SELECT max_coverage(p, weight, 3.0, 0.1)::text = max_coverage(p, weight, 3, 0.1)::text AS squares,
       max_coverage(p, weight, ceil(2.5::float8), 0.1, :disk)::text = max_coverage(p, weight, 3, 0.1, :disk)::text AS circles,
       pg_typeof(max_coverage(p, weight, 3.0, 0.1, polygon(5, :disk))),
       max_coverage(weight, weight, weight, 2.0, 0) AS pairs
FROM town;
SELECT (SELECT count(*) FROM maxcov_place(town(), 3.0, 0.1, :disk)) AS place,
       (SELECT count(*) FROM maxcov_curve(town(), 3::float4, 0.1, :disk)) AS curve,
       (SELECT max(covered) FROM maxcov_place(town(), 9223372036854775807, shape => :disk)) AS largest;

-- Named arguments may come in any order.
SELECT pg_typeof(shape), count(*) FROM maxcov_place(shape => maxcov_box(1, 1), overlap => false, m => 2, eps => 0.1, points => town()) GROUP BY 1
UNION ALL SELECT pg_typeof(shape), count(*) FROM maxcov_fewest(shape => polygon(5, :disk), share => 0.01, points => town()) GROUP BY 1
UNION ALL SELECT pg_typeof(shape), count(*) FROM maxcov_evaluate(shape => :disk, points => town(), centers => '{"(0,0)"}') GROUP BY 1;

SELECT code, message, hint FROM unnest(ARRAY[
    'maxcov_place(town(), 2.5, 0.1, maxcov_circle(1))', 'maxcov_curve(town(), -1.0, 0.1, maxcov_circle(1))',
    'maxcov_place(town(), 1e19, 0.1, maxcov_circle(1))', 'maxcov_place(town(), ''NaN''::float8, 0.1, maxcov_circle(1))',
    'maxcov_place(town(), 2)', 'maxcov_certificate(town(), 2, 0.1, 500)', 'maxcov_evaluate(town(), ''{}'', 1.5)',
    'max_coverage(p, weight, 2, 0.1, 500) FROM town', 'max_coverage(p, weight, weight * 1.0, 0.1) FROM town',
    'maxcov_evaluate(town(), ''{"(0,NaN)"}'', maxcov_circle(1))',
    'maxcov_svg(town(), existing => ARRAY[point(0, 0)])', 'maxcov_svg(town(), extent => box(point(1, 1)))',
    'maxcov_svg(town(), extent => ''(0,0),(1,Infinity)'')', 'maxcov_svg(town(), extent => ''(0,0),(NaN,1)'')',
    'maxcov_svg(town(), region => ''{"((0,0),(1,NaN),(1,1))"}'')',
    'maxcov_svg(town(), existing => ARRAY[circle ''<(0,Infinity),1>''])', 'maxcov_svg(town(), title => repeat(''x'', 1000001))'
]) call, failure('SELECT ' || call);

-- Given sites, in their order and with their subscripts, against the server's own operators.
\set sites '''[0:5]={"(0,0)", NULL, "(1,0.5)", "(1,0.5)", "(1e299,0)", "(-3,3)"}'''
SELECT site, center, weight, sole_weight, covered, total_weight FROM maxcov_evaluate(town(), :sites, :disk);
CREATE FUNCTION agrees(template anyelement) RETURNS boolean LANGUAGE sql AS $$
    WITH sites AS (SELECT * FROM maxcov_evaluate(town(), ARRAY(SELECT p + point(1, 0) FROM town LIMIT 30), template)),
         held AS (SELECT site, t.weight, count(*) OVER (PARTITION BY t.ctid) AS holders FROM town t JOIN sites ON p <@ shape)
    SELECT count(*) = 30 AND bool_and((weight, sole_weight, covered) = (
               SELECT coalesce(sum(weight), 0), coalesce(sum(weight) FILTER (WHERE holders = 1), 0),
                      (SELECT sum(weight) FROM town WHERE p <@ ANY (ARRAY(SELECT shape FROM sites)))
               FROM held WHERE site = sites.site))
    FROM sites $$;
SELECT agrees(:disk) AS circles, agrees(maxcov_box(2, 1)) AS boxes, agrees(polygon(6, :disk)) AS polygons;
SELECT (SELECT count(*) FROM maxcov_evaluate(town(), NULL, :disk)) AS no_centers,
       (SELECT count(*) FROM maxcov_evaluate(NULL, :sites, :disk)) AS no_points,
       (SELECT sum(weight) FROM maxcov_evaluate((SELECT maxcov_collect(p, 0) FROM town), :sites, :disk)) AS no_weight,
       (SELECT max(covered) FROM maxcov_evaluate((SELECT maxcov_collect(p, weight, 0.5) FROM town), :sites, :disk)) AS cells;

-- Degrees under a radius in metres get one notice for the statement. Other coordinates get none.
SELECT count(*) FROM (SELECT max_coverage(p + point(10, 60), 1, 1, 0, maxcov_circle(500)) FROM town GROUP BY weight) v
WHERE max_coverage IS NOT NULL;
SELECT count(*) FROM maxcov_place(town(), 1, 0, polygon(4, maxcov_circle(300)));
SELECT cardinality(max_coverage(p + point(100, 100), 1, 1, 0, maxcov_circle(500))) FROM town;

-- The picture counts existing shapes, and its title stays text.
\set texts 'SELECT (regexp_matches(svg, ''<text[^>]*font-size="1[237]"[^>]*>(.*?)</text>'', ''gn''))[1] AS header FROM '
:texts maxcov_svg(town(), ARRAY[circle '<(0,0),2>'], existing => ARRAY[circle '<(3,3),2>', NULL, '<(-4,4),2>'],
                  title => E'</text><b a="1">&amp; \'%s\'\x01') svg;
SELECT round(100.0 * sum(weight) FILTER (WHERE p <@ ANY ('{"<(3,3),2>", "<(-4,4),2>"}'::circle[])) / sum(weight), 1)
       AS existing_alone FROM town;
:texts maxcov_svg(town(), existing => ARRAY[box '(0,0),(4,4)'], title => repeat('A long title. ', 30)) svg;
SELECT substring(svg FROM 'Beyond[^<]*') AS note, (SELECT count(*) FROM town WHERE NOT p <@ box '(0,0),(3,3)') AS beyond,
       substring(svg FROM 'class="region"[^>]*>\n([^\n]*)') AS region
FROM maxcov_svg(town(), extent => '(0,0),(3,3)',
                region => '{"((0,0),(3,0),(3,1e-4),(0,1.5))", "((9,0),(9,1),(8,1))"}') svg;
SELECT length(maxcov_svg(town(), region => ARRAY[polygon(500000, maxcov_circle(3))])) < 100000 AS thinned,
       maxcov_svg(NULL, title => '') IS NULL AS no_points;

-- An existing site that is far from all the points, or in no pair, gets one notice for the statement.
SELECT m, max(covered) > 0 AS placed FROM generate_series(1, 2) m, maxcov_place(collected(), m, 0.05, maxcov_circle(5),
    existing => ARRAY[point(50, 50), NULL, point(-3500, 50), point(50, 9000)]) GROUP BY m ORDER BY m;
SELECT count(*) FROM maxcov_place(collected(), 1, 0.05, maxcov_circle(5), existing => ARRAY[point(130, 50)]);
SELECT site FROM maxcov_place((SELECT maxcov_collect_pairs(s, s, 1) FROM generate_series(1, 2) s), m => 1,
                              existing => ARRAY[2, 99999, -4]);

-- A shape may be of a domain, whose constraints then hold for the result.
CREATE DOMAIN reach AS circle CHECK ((center(VALUE))[0] < 10);
SELECT max_coverage(point(3, 0), 1, 2.0, 0.05, maxcov_circle(1)::reach);
SELECT code FROM failure('SELECT max_coverage(point(30, 0), 1, 2.0, 0.05, maxcov_circle(1)::reach)');

-- Natural slips get a hint.
SELECT code, message, count(*) FROM unnest(ARRAY[
    'max_coverage(p, weight, 2, maxcov_circle(5)) FROM towns', 'max_coverage(p, 1, 2, hexagon(5)) FROM towns GROUP BY region',
    'rank, center FROM maxcov_place(collected(), 2, maxcov_box(5, 5))', '* FROM maxcov_place(collected(), 2, radius => 5)',
    '* FROM maxcov_place(collected(), m => 2, eps => 0.1, radius => 5.5, existing => ARRAY[point(0, 0)])',
    'fewest_possible FROM maxcov_fewest(collected(), 0.5, 0.1, radius => 5, overlap => false)',
    'm FROM maxcov_curve(collected(), 3, maxcov_circle(5), effort => 2)',
    'maxcov_collect_pairs(id::text, region, weight) FROM towns', 'maxcov_collect_pairs(id, md5(p::text)::uuid, 1, 2) FROM towns',
    'maxcov_collect_pairs(id::varchar, region::char(5), weight) FROM towns'
]) call, failure('SELECT ' || call) GROUP BY 1, 2 ORDER BY 2;
