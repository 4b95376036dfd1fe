-- Shapes that are already built, and lists of the only centres allowed.
\i sql/helpers.psql
\i sql/optimum.psql

CREATE TABLE street AS
SELECT maxcov_collect(point(x, 0), weight) AS points
FROM (VALUES (0, 5), (1, 4), (10, 3), (20, 2), (30, 1)) v(x, weight);
\set columns 'rank, center, candidate, weight, gain, covered, total_weight, proven'
\set place 'FROM street, maxcov_place(points, 2, 0, maxcov_box(2, 2),'

-- Existing shapes get no rows, and "covered" starts from what they cover.
SELECT :columns :place existing => '{"(0.5,0)"}');
SELECT :columns :place existing => '{"(-1,0)"}', candidates => '{"(0.5,0)","(30,0)","(50,0)"}');

-- "candidate" is the subscript, whatever the array's bounds. NULL elements are skipped.
SELECT :columns :place existing => '{NULL}', candidates => '[-2:1]={"(30,0)",NULL,"(20,1)","(1,1)"}');

-- An empty list of candidates allows nothing; an empty list of existing shapes changes nothing.
SELECT count(*) :place candidates => '{}');
SELECT count(*) :place candidates => '{NULL}');
SELECT max(covered) :place existing => '{}');
SELECT count(*) :place existing => '{"(0,0)","(10,0)","(20,0)","(30,0)"}');

SELECT code, message
FROM unnest(ARRAY[$$existing => '{"(0,0)","(NaN,0)"}'$$, $$candidates => '[5:5]={"(0,Infinity)"}'$$,
                  $$candidates => '{{"(0,0)"},{"(1,1)"}}'$$]) sites,
     failure(format('SELECT * %s %s)', :'place', sites));

-- Against optima found by enumeration.
CREATE TABLE lots AS SELECT i, point(6 * noise(i, 21), 6 * noise(i, 22)) AS lot FROM generate_series(1, 14) i;
INSERT INTO reach SELECT 'lots', bit_or(1 << id) FROM lots, few WHERE p <@ circle(lot, 1) GROUP BY i;
SELECT 'ARRAY(SELECT lot FROM lots ORDER BY i)' AS lots, 'ARRAY[point(2, 2), point(4, 5)]' AS built,
       bit_or(1 << id) AS mask
FROM few WHERE p <@ circle '<(2,2),1>' OR p <@ circle '<(4,5),1>' \gset
SELECT m, max(covered) = optimum('lots', m) AS optimal, bool_and(proven) AS proven,
       bool_and(center ~= (:lots)[candidate] AND center(shape) ~= center) AS at_lots
FROM generate_series(1, 4) m, maxcov_place(few_collected(), m, 0, maxcov_circle(1), candidates => :lots)
GROUP BY 1 ORDER BY 1;
SELECT m, max(covered) = optimum('circle', m, :mask) AS optimal, bool_and(proven) AS proven
FROM generate_series(1, 3) m, maxcov_place(few_collected(), m, 0, maxcov_circle(1), existing => :built)
GROUP BY 1 ORDER BY 1;
SELECT m, max(covered) = optimum('lots', m, :mask) AS optimal, bool_and(proven) AS proven
FROM generate_series(1, 3) m, maxcov_place(few_collected(), m, 0, maxcov_circle(1), :built, :lots)
GROUP BY 1 ORDER BY 1;

-- Every shape takes both, and the guarantee is for the weight added.
SELECT shape, sites <> 'NULL' AS candidates,
       audit(format('maxcov_place(collected(), 5, 0.1, %s, ARRAY(SELECT p FROM towns WHERE id <= 3), %s)',
                    shape, sites), 0.1, 'towns',
             format('EXISTS (SELECT FROM towns t WHERE t.id <= 3 AND towns.p <@ %s)', placed))
FROM (VALUES ('maxcov_box(6, 4)', 'box(t.p - point(3, 2), t.p + point(3, 2))'),
             ('maxcov_circle(3)', 'circle(t.p, 3)'),
             ('hexagon(3)', 'polygon(6, circle(t.p, 3))')) v(shape, placed),
     unnest(ARRAY['NULL', 'ARRAY(SELECT p FROM towns WHERE id % 9 = 0)']) sites
ORDER BY 1, 2;
