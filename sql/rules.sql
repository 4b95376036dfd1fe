-- Rules on where shapes may go, for plain points.
\i sql/helpers.psql

CREATE TABLE town AS
SELECT point(sin(i) * 4, cos(i * i) * 4) AS p, (1 + i % 7)::float8 AS weight FROM generate_series(1, 200) i;
CREATE FUNCTION town() RETURNS maxcov_points RETURN (SELECT maxcov_collect(p, weight) FROM town);
CREATE FUNCTION row_of(VARIADIC weights float8[]) RETURNS maxcov_points
RETURN (SELECT maxcov_collect(point(i, 0), w) FROM unnest(weights) WITH ORDINALITY v (w, i));

-- Every centre passes the server's own test, with each shape, and the bound knows of the region.
\set land 'polygon ''((-3,-3),(3,-2),(0,0),(3,3),(-2,2))'''
\set lake 'polygon ''((-2,-2),(0,-1.5),(-1,1))'''
\set rules 'inside => ARRAY[' :land '], outside => ARRAY[' :lake ']'
SELECT count(*), bool_and(proven) AS proven,
       bool_and(center <@ :land AND (NOT center <@ :lake OR center <-> path(:lake) < 2e-6)) AS allowed
FROM (SELECT center, proven FROM maxcov_place(town(), 3, 0, maxcov_circle(1), :rules)
      UNION ALL SELECT center, proven FROM maxcov_place(town(), 3, 0, maxcov_box(2, 1), :rules)
      UNION ALL SELECT center, proven FROM maxcov_place(town(), 3, 0, polygon(5, maxcov_circle(1)), :rules)) placed;
SELECT (SELECT max(covered) FROM maxcov_curve(town(), 3, 0, maxcov_circle(1), :rules))
           = (SELECT max(covered) FROM maxcov_place(town(), 3, 0, maxcov_circle(1), :rules)) AS curve,
       (SELECT max(upper_bound) FROM maxcov_certificate(town(), 3, 0.05, maxcov_circle(1), :rules))
           < (SELECT max(covered) FROM maxcov_place(town(), 3, 0, maxcov_circle(1))) AS certificate;

-- A boundary is allowed, by either rule, for free centres and for candidates.
SELECT round(center[0]::numeric, 6) AS x, covered, proven
FROM maxcov_place(row_of(0, 5, 9), 1, 0, maxcov_circle(1), inside => '{"((0,-1),(1,-1),(1,1),(0,1))"}');
SELECT covered, proven
FROM maxcov_place(row_of(0, 5), 1, 0, maxcov_box(2, 2), outside => '{"((1,-9),(9,-9),(9,9),(1,9))"}');
SELECT candidate FROM maxcov_place(row_of(1, 2, 3), 3, 0, maxcov_circle(0.5), outside => '{"((2,-1),(4,-1),(4,1),(2,1))"}',
                                   candidates => '{"(1,0)", "(2,0)", "(3,0)"}');

-- An empty inside allows nothing. NULL is no rule, and so is an empty outside.
SELECT (SELECT count(*) FROM maxcov_place(town(), 2, 0.1, maxcov_circle(1), inside => '{}')) AS empty,
       (SELECT count(*) FROM maxcov_place(town(), 2, 0.1, maxcov_circle(1), inside => '{NULL}')) AS nulls,
       (SELECT count(*) FROM maxcov_place(town(), 2, 0.1, maxcov_circle(1), inside => NULL, outside => '{}',
                                          min_distance => NULL)) AS no_rule;

-- Spacing: among candidates, from existing sites, and where fewer than m fit. Shapes may touch.
SELECT array_agg(candidate ORDER BY candidate) AS sites, max(covered) AS covered, bool_and(proven) AS proven
FROM maxcov_place(row_of(4, 5, 4), 2, 0, maxcov_circle(0.1), min_distance => 2,
                  candidates => '{"(1,0)", "(2,0)", "(3,0)"}');
SELECT gain, proven FROM maxcov_place(row_of(1, 9, 3, 2), 1, 0, maxcov_circle(0.1), existing => '{"(1,0)"}',
                                      min_distance => 1.5);
SELECT count(*), bool_and(proven) AS proven
FROM maxcov_place(row_of(4, 5, 4), 3, 0, maxcov_circle(0.1), min_distance => 100);
SELECT count(*), max(covered) AS covered
FROM maxcov_place(row_of(1, 1, 1), 3, 0, maxcov_box(1, 1), overlap => false,
                  candidates => '{"(1,0)", "(2,0)", "(3,0)"}');
CREATE TABLE plots AS SELECT * FROM maxcov_place(town(), 8, 0.1, maxcov_circle(1), overlap => false);
SELECT count(*) AS pairs, min(a.center <-> b.center) >= 2 - 1e-9 AS apart FROM plots a JOIN plots b ON a.rank < b.rank;

-- The tip of a narrow wedge is no place for a centre in floating point, but the wedge is.
SELECT count(*) AS triangles, count(*) FILTER (WHERE NOT EXISTS (
    SELECT FROM maxcov_place((SELECT maxcov_collect(point(0, 0))), 1, 0, maxcov_circle(1), inside => ARRAY[wedge])
    WHERE center <@ wedge)) AS unanswered
FROM generate_series(1, 6) a, generate_series(1, 6) b, generate_series(1, 6) c, generate_series(1, 6) d,
     LATERAL (SELECT format('((0,0),(%s,%s),(%s,%s))', a, b, c, d)::polygon AS wedge) made
WHERE a * d > b * c;

-- An edge so long that its cross products lose the place. No centre left of x = -1 is inside.
SELECT covered, upper_bound
FROM unnest('{1e3,1e17,1e99}'::text[]) far,
     maxcov_place((SELECT maxcov_collect(point(x, -3)) FROM generate_series(-3, -2) x), 1, 0, maxcov_box(2, 2),
                  inside => ARRAY[format('((%s,-2),(-1,-3),(-1,-2))', far)::polygon]);

-- A candidate within rounding or blur of an edge is allowed just when <@ says so.
CREATE TABLE near_edges AS
SELECT region, edge[1] + (edge[0] - edge[1]) * point(along, 0) + point(dx, dy) AS p
FROM unnest('{0.0003,1,333333.3333333333}'::float8[]) size,
     LATERAL (SELECT path '((1,0),(4,0),(3,4),(1,2))' * point(size, 0) AS ring) r, polygon(ring) AS region,
     unnest(ARRAY[lseg '[(1,0),(4,0)]', '[(4,0),(3,4)]', '[(3,4),(1,2)]', '[(1,2),(1,0)]']) unit,
     lseg(unit[0] * point(size, 0), unit[1] * point(size, 0)) AS edge, unnest('{0,0.25,0.3}'::float8[]) along,
     unnest('{-1e-4,-5e-7,0,5e-7,1e-4}'::float8[]) dx, unnest('{-1e-4,-5e-7,0,5e-7,1e-4}'::float8[]) dy;
SELECT count(*) AS candidates, count(*) FILTER (WHERE p <@ region) AS inside,
       count(*) FILTER (WHERE (p <@ region) <> EXISTS (
           SELECT FROM maxcov_place((SELECT maxcov_collect(q) FROM (SELECT p) one (q)), 1, 0, maxcov_circle(1),
                                    candidates => ARRAY[p], inside => ARRAY[region]))) AS disagreements
FROM near_edges;

-- The bound for free centres knows that the middle point excludes the others.
SELECT covered, upper_bound, proven FROM maxcov_place(row_of(4, 5, 4), 3, 0, maxcov_circle(0.25), min_distance => 1.6)
ORDER BY rank DESC LIMIT 1;

-- A share is reached, though greedy misses it; or it is impossible.
SELECT array_agg(candidate ORDER BY candidate) AS sites, max(fewest_possible) AS fewest_possible
FROM maxcov_fewest(row_of(4, 5, 4), 0.6, 0, maxcov_circle(0.1), min_distance => 2,
                   candidates => '{"(1,0)", "(2,0)", "(3,0)"}');
SELECT code, message FROM unnest(ARRAY[
    'maxcov_circle(1), inside => ''{"((0,-1),(1,-1),(1,1))"}''',
    'maxcov_circle(0.1), min_distance => 2, candidates => ''{"(1,0)", "(2,0)", "(3,0)"}''',
    'maxcov_circle(0.25), min_distance => 1.6'
]) rules, failure(format('SELECT maxcov_fewest(row_of(4, 5, 4), 1, 0, %s)', rules));

SELECT code, message FROM unnest(ARRAY[
    'min_distance => -1', 'min_distance => ''NaN''', 'overlap => NULL',
    'inside => ''{"((0,0),(1,NaN),(1,1))"}''', 'outside => ''{"((0,0),(Infinity,0),(1,1))"}''',
    'inside => ''{"((0,0),(1e200,0),(1,1))"}''', 'inside => ''{{"((0,0),(1,0),(1,1))"}}''',
    'inside => array_fill(polygon(100000, maxcov_circle(1)), ARRAY[51])'
]) rules, failure(format('SELECT maxcov_place(town(), 1, 0, maxcov_circle(1), %s)', rules));
SELECT code, message, hint FROM failure('SELECT maxcov_place(town(), 1, 0, 500)');
