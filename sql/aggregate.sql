-- max_coverage in each of its forms, and wherever an aggregate can stand.
\i sql/helpers.psql

SELECT maxcov_box(2, 0.5), maxcov_circle(3);

-- The heavier pair wins, and the shape is centred on it.
CREATE TABLE pairs (p point, weight float8);
INSERT INTO pairs VALUES ('(0,0)', 1), ('(0.5,0)', 1), ('(10,10)', 2), ('(10.5,10)', 2), ('(20,0)', 3);
SELECT max_coverage(p, weight, 1, 0) AS squares,
       max_coverage(p, weight, 1, 0, maxcov_box(4, 2)) AS boxes
FROM pairs;
SELECT pg_typeof(c), center(c[1]) ~= '(10.25,10)' AS centred, radius(c[1])
FROM (SELECT max_coverage(p, weight, 1, 0, maxcov_circle(1)) AS c FROM pairs) a;
SELECT pg_typeof(h), npoints(h[1]), point '(10,10)' <@ h[1] AND point '(10.5,10)' <@ h[1] AS covers
FROM (SELECT max_coverage(p, weight, 1, 0, hexagon(1)) AS h FROM pairs) a;

-- A template's position does not count, even if it differs from row to row.
SELECT max_coverage(p, weight, 2, 0, box(p, p + '(4,2)'))::text
           = max_coverage(p, weight, 2, 0, maxcov_box(4, 2))::text AS boxes,
       max_coverage(p, weight, 2, 0, circle(p, 1))::text
           = max_coverage(p, weight, 2, 0, maxcov_circle(1))::text AS circles,
       max_coverage(p, weight, 2, 0, polygon(path '((0,0),(2,0),(0,2))' + p))::text
           = max_coverage(p, weight, 2, 0, polygon '((0,0),(2,0),(0,2))')::text AS polygons
FROM pairs;

-- m may be any integer type, and a weight any number.
SELECT cardinality(max_coverage(p, weight::int, (SELECT count(*) - 3 FROM pairs), 0)) AS bigint,
       cardinality(max_coverage(p, weight::numeric, 2::smallint, 0)) AS smallint
FROM pairs;

-- Every other use must agree with maxcov_place on the same rows.
CREATE FUNCTION expected(low int, high int, wanted int DEFAULT NULL) RETURNS text LANGUAGE sql STABLE
RETURN (SELECT array_agg(shape ORDER BY rank)::text FROM maxcov_place(
    (SELECT maxcov_collect(p, weight) FROM towns
     WHERE id BETWEEN low AND high AND region = coalesce(wanted, region)),
    3, 0.1, maxcov_circle(4)));
\set solve 'max_coverage(p, weight, 3, 0.1, maxcov_circle(4))'

SET enable_sort = off;
SELECT region, :solve::text = expected(1, 2000, region) AS hashed FROM towns GROUP BY 1 ORDER BY 1;
RESET enable_sort;
SET enable_hashagg = off;
SELECT region, :solve::text = expected(1, 2000, region) AS sorted FROM towns GROUP BY 1 ORDER BY 1;
RESET enable_hashagg;
SELECT region, :solve::text = expected(1, 2000, region) AS rolled_up
FROM towns GROUP BY ROLLUP (region) ORDER BY 1;
SELECT (:solve FILTER (WHERE region = 2))::text = expected(1, 2000, 2) AS filtered,
       :solve FILTER (WHERE false) IS NULL AS nothing_left,
       max_coverage(p, weight, 3, 0.1, maxcov_circle(4) ORDER BY id DESC)::text
           = expected(1, 2000) AS ordered
FROM towns;

-- The question may differ between groups.
SELECT region, cardinality(max_coverage(p, weight, region, 0.1, maxcov_circle(region + 1)))
FROM towns GROUP BY 1 ORDER BY 1;

SELECT count(*), bool_and(growing::text = expected(1, id)) AS growing,
       bool_and(moving::text = expected(id - 9, id)) AS moving
FROM (SELECT id, :solve OVER (ORDER BY id) AS growing,
             :solve OVER (ORDER BY id ROWS 9 PRECEDING) AS moving
      FROM towns WHERE id <= 60) w;

CREATE VIEW best AS SELECT :solve AS shapes FROM towns;
CREATE MATERIALIZED VIEW kept AS SELECT * FROM best;
REFRESH MATERIALIZED VIEW kept;
SELECT shapes::text = expected(1, 2000) AS materialized FROM kept;

SET plan_cache_mode = force_generic_plan;
PREPARE ask AS SELECT max_coverage(p, weight, $1, $2, maxcov_circle($3))::text = expected(1, 2000)
    AS same FROM towns;
EXECUTE ask(3, 0.1, 4);
EXECUTE ask(2, 0.1, 4);
EXECUTE ask(3, 0.1, 4);

-- A polygon may arrive compressed or out of line.
CREATE TABLE outline (shape polygon);
ALTER TABLE outline ALTER shape SET STORAGE external;
INSERT INTO outline VALUES (polygon(200, circle '<(0,0),1>'));
SELECT max_coverage(p, weight, 1, 0.1, shape)::text
           = max_coverage(p, weight, 1, 0.1, polygon(200, circle '<(0,0),1>'))::text AS toasted
FROM pairs, outline;
