-- maxcov_fewest: how many shapes a share of the weight takes.
\i sql/helpers.psql
\i sql/optimum.psql

CREATE TABLE street AS
SELECT maxcov_collect(point(10 * i, 0), i) AS points FROM generate_series(1, 4) i;
SELECT rank, center, gain, covered, total_weight, proven, fewest_possible
FROM street, maxcov_fewest(points, 0.75, 0, maxcov_box(1, 1));
SELECT rank, candidate, covered, proven, fewest_possible
FROM street, maxcov_fewest(points, 0.75, 0, maxcov_circle(1), existing => '{"(40,0)"}',
                           candidates => '{"(10,0)","(30,0)","(40,0)"}');

-- With eps = 0 the number is the least there is.
CREATE TABLE optima AS SELECT m, optimum('circle', m) AS best FROM generate_series(1, 5) m;
SELECT share, max(covered) >= share * max(total_weight) AS reached, bool_and(proven) AS proven,
       count(*) = (SELECT min(m) FROM optima WHERE best >= share * max(total_weight)) AS fewest,
       max(fewest_possible) = count(*) AS known_to_be
FROM unnest('{0.1,0.45,0.7}'::float8[]) share, maxcov_fewest(few_collected(), share, 0, maxcov_circle(1))
GROUP BY 1 ORDER BY 1;

SELECT max(covered) >= 0.5 * max(total_weight) AS reached, bool_and(proven) AS proven,
       max(fewest_possible) BETWEEN 1 AND count(*) AS bounded,
       max(covered) = (SELECT sum(weight) FROM towns WHERE p <@ ANY (array_agg(shape))) AS recounted
FROM maxcov_fewest(collected(), 0.5, 0.1, hexagon(4));
SELECT max(covered) = max(total_weight) AS everything
FROM maxcov_fewest(few_collected(), 1, 0.1, maxcov_box(2, 1));

-- A share that is already covered takes no shapes.
SELECT count(*) FROM street, maxcov_fewest(points, 0, 0.1, maxcov_circle(1));
SELECT count(*) FROM street, maxcov_fewest(points, 0.25, 0.1, maxcov_circle(1), existing => '{"(40,0)"}');

SELECT code, message
FROM unnest(ARRAY['-0.1', '95', '''NaN''', 'NULL']) share,
     failure(format('SELECT maxcov_fewest(collected(), %s, 0.1, maxcov_circle(1))', share));
SELECT left(code, 2) AS out_of_reach
FROM failure($$SELECT maxcov_fewest(points, 0.9, 0.1, maxcov_circle(1), candidates => '{"(10,0)"}')
               FROM street$$);
