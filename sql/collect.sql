-- maxcov_collect, maxcov_merge and maxcov_info.
\i sql/helpers.psql

SELECT info.*
FROM (SELECT maxcov_collect(p, weight) AS points
      FROM (VALUES (point(1, 2), 3), ('(-4,5)', 0), ('(1,2)', 3), (NULL, 9)) v(p, weight)) a,
     maxcov_info(points) info;
SELECT octet_length(maxcov_points_send(collected())) - 24 * 2000 AS header_bytes;

-- Zero has one spelling.
SELECT maxcov_collect(point '(-0,-0)', '-0')::text = maxcov_collect(point '(0,0)', 0)::text AS points,
       maxcov_collect(point '(-0,-0)', '-0', 1)::text = maxcov_collect(point '(0,0)', 0, 1)::text AS cells;

-- The total is rounded once: added one at a time, each 1 would be lost.
SELECT (maxcov_info(maxcov_collect(point(0, 0), weight))).total_weight - 2::float8 ^ 53 AS kept
FROM (SELECT 2::float8 ^ 53 UNION ALL SELECT 1 FROM generate_series(1, 10)) v(weight);
SELECT (maxcov_info(maxcov_collect(point(0, 0), weight))).total_weight = 3 * min(weight) AS exact
FROM unnest('{5e-324,1e-310,0.1,5e307}'::float8[]) weight, generate_series(1, 3) GROUP BY weight;

-- Values are canonical however the coordinates are spread. Input checks that they are sorted.
CREATE TABLE spreads AS
SELECT name, id, p, CASE name WHEN 'one place' THEN noise(id, 3) ELSE 1 END AS weight
FROM generate_series(1, 3000) id, LATERAL (VALUES
    ('even', point(noise(id, 1) - 0.5, noise(id, 2))),
    ('lattice', point(id % 7, id % 11)),
    ('one place', point(1, 1)),
    ('every size', point((noise(id, 1) - 0.5) * 2::float8 ^ (id % 2000 - 1000), 0)),
    ('whole range', point((2 * noise(id, 1) - 1) * 1.7e308, 0)),
    ('subnormal', point(id % 90 * 5e-324::float8, -id))) v(name, p);
SELECT name, maxcov_collect(p, weight ORDER BY id)::text::maxcov_points::text
             = maxcov_collect(p, weight ORDER BY noise(id, 9))::text AS same
FROM spreads GROUP BY 1 ORDER BY 1;

-- Merging few sets, many sets and merged sets gives the bytes of collecting at once.
CREATE VIEW demand AS SELECT id, p, weight * 2::float8 ^ (id % 150) / 3 AS weight FROM towns;
SELECT pieces, maxcov_merge(points)::text = (SELECT maxcov_collect(p, weight)::text FROM demand) AS points,
       maxcov_merge(cells)::text = (SELECT maxcov_collect(p, weight, 2)::text FROM demand) AS cells
FROM (SELECT pieces, maxcov_collect(p, weight) AS points, maxcov_collect(p, weight, 2) AS cells
      FROM demand, unnest('{1,2,7,60,61,2000}'::int[]) pieces GROUP BY pieces, id % pieces) a
GROUP BY 1 ORDER BY 1;
SELECT maxcov_merge(points)::text = collected()::text AS nested
FROM (SELECT maxcov_merge(points) AS points
      FROM (SELECT region, maxcov_collect(p, weight) AS points FROM towns GROUP BY region, id % 3) a
      GROUP BY region UNION ALL SELECT NULL) b;

-- Reading a state leaves it usable: in a window, and when a hash table is scanned again.
SELECT bool_and(points::text = (SELECT maxcov_collect(p, weight)::text FROM towns WHERE id <= w.id)) AS points,
       bool_and(cells::text = (SELECT maxcov_collect(p, weight, 9)::text FROM towns WHERE id <= w.id)) AS cells
FROM (SELECT id, maxcov_collect(p, weight) OVER (ORDER BY id) AS points,
             maxcov_collect(p, weight, 9) OVER (ORDER BY id) AS cells FROM towns WHERE id <= 100) w;
SELECT region, (maxcov_info(maxcov_merge(maxcov_collect(p, weight))
                            OVER (ORDER BY region ROWS 1 PRECEDING))).rows_collected
FROM towns GROUP BY region;
SET enable_sort = off;
SELECT i, (SELECT sum((maxcov_info(points)).rows_collected * i)
           FROM (SELECT maxcov_collect(p, weight) AS points FROM towns GROUP BY region) a) AS rescanned
FROM generate_series(1, 2) i;
RESET enable_sort;

-- Sets merge only if they have the same cell size.
SELECT code, message
FROM unnest(ARRAY['maxcov_collect(p, weight)', 'maxcov_collect(p, weight, 0.5)']) other,
     failure(format('SELECT maxcov_merge(points) FROM (SELECT maxcov_collect(p, weight, 2) AS points
                     FROM towns UNION ALL SELECT %s FROM towns) a', other));

-- A set counts up to 2^32 - 1 rows.
CREATE FUNCTION doubled(times int) RETURNS maxcov_points LANGUAGE plpgsql AS $$
DECLARE
    points maxcov_points := (SELECT maxcov_collect(point(0, 0), 0.75, 1));
BEGIN
    FOR i IN 1 .. times LOOP
        points := (SELECT maxcov_merge(twice) FROM unnest(ARRAY[points, points]) twice);
    END LOOP;
    RETURN points;
END $$;
SELECT info.* FROM (SELECT maxcov_merge(doubled(i)) AS points FROM generate_series(0, 31) i) a,
                   maxcov_info(points::text::maxcov_points) info;
SELECT code, message FROM failure('SELECT doubled(32)');
