-- Rules on where shapes may go. PostGIS confirms every centre, and given centres try every bound.

CREATE TEMP TABLE cases (name text, x float8, y float8, land geometry, lake geometry);
INSERT INTO cases VALUES
    ('parts and holes', 10, 50,
     'MULTIPOLYGON(((7 47, 12 48, 10 50, 12 53, 8 52, 7 47), (8.5 49, 9.5 49.5, 8.5 51, 8.5 49)), ((12 50, 13 49, 13 51, 12 50)))',
     'POLYGON((9 47, 11 47, 10 49.5, 9 47))'),
    ('a bow tie', -60, -20, 'POLYGON((-63 -23, -57 -17, -57 -23, -63 -17, -63 -23))', 'POLYGON EMPTY'),
    ('the antimeridian', 180, 10, 'POLYGON((177 8, -178 7, -179 10, -177 13, 178 12, 177 8))',
     'POLYGON((179 9, -179.5 9, 180 11, 179 9))'),
    ('a pole', 0, 90, 'POLYGON((0 87, 100 88, -170 87, -80 89, 0 87))', 'POLYGON((30 89.2, 150 89, -100 89.6, 30 89.2))');

CREATE FUNCTION pg_temp.spiral(x float8, y float8, count int, metres float8) RETURNS SETOF geography BEGIN ATOMIC
    SELECT ST_Project(ST_Point(x, least(y, 89.99))::geography, metres * sqrt(i::float8 / count), mod(2.39996 * i, 6.28318)::float8)
    FROM generate_series(1, count) i;
END;

-- Geography. The rival has no rules, but only candidates that PostGIS allows.
SELECT name, free.*, rival.covered <= free.upper_bound AS bounded
FROM cases,
     LATERAL (SELECT maxcov_collect(p, 1 + i % 5) AS points FROM pg_temp.spiral(x, y, 60, 4e5) WITH ORDINALITY s (p, i)) collected,
     LATERAL (SELECT count(*), bool_and(proven) AS proven, max(upper_bound) AS upper_bound,
                     bool_and(ST_Covers(land::geography, center) AND NOT ST_Covers(lake::geography, center)) AS allowed
              FROM maxcov_place(points, 3, 0, maxcov_circle(130000), inside => land, outside => lake)) free,
     LATERAL (SELECT max(covered) AS covered
              FROM maxcov_place(points, 3, 0, maxcov_circle(130000), candidates => ARRAY(
                  SELECT c FROM pg_temp.spiral(x, y, 1500, 4e5) c
                  WHERE ST_Covers(land::geography, c) AND NOT ST_Covers(lake::geography, c)))) rival
ORDER BY name COLLATE "C";

-- Candidates are kept exactly where PostGIS keeps them.
SELECT name, ARRAY(SELECT candidate FROM maxcov_place(points, 999, 0, maxcov_circle(1), candidates => sites,
                                                      inside => land, outside => lake) ORDER BY 1)
           = ARRAY(SELECT i::int FROM unnest(sites) WITH ORDINALITY s (c, i)
                   WHERE ST_Covers(land::geography, c) AND NOT ST_Covers(lake::geography, c) ORDER BY 1) AS same
FROM cases, LATERAL (SELECT maxcov_collect(p, 1) AS points, array_agg(p) AS sites FROM pg_temp.spiral(x, y, 300, 4e5) p) collected
ORDER BY name COLLATE "C";

-- Geometry, with a box and with Z.
SELECT name, free.*, rival.covered <= free.upper_bound AS bounded
FROM cases,
     LATERAL (SELECT maxcov_collect(ST_SetSRID(p::geometry, 0), 1 + i % 5) AS points
              FROM pg_temp.spiral(x, y, 60, 4e5) WITH ORDINALITY s (p, i)) collected,
     LATERAL (SELECT count(*), bool_and(proven) AS proven, max(upper_bound) AS upper_bound,
                     bool_and(ST_Covers(land, center) AND NOT ST_Contains(lake, center)) AS allowed
              FROM maxcov_place(points, 3, 0, maxcov_box(3, 2), inside => ST_Force3D(land),
                                outside => ST_Collect(lake, 'POINT EMPTY'))) free,
     LATERAL (SELECT max(covered) AS covered
              FROM maxcov_place(points, 3, 0, maxcov_box(3, 2), candidates => ARRAY(
                  SELECT c FROM pg_temp.spiral(x, y, 1500, 4e5) p, ST_SetSRID(p::geometry, 0) c
                  WHERE ST_Covers(land, c) AND NOT ST_Contains(lake, c)))) rival
WHERE x IN (10, -60) ORDER BY name COLLATE "C";

-- Spacing on both types, from each other and from an existing site, together with a region.
CREATE TEMP TABLE demand AS SELECT p, ST_Transform(p::geometry, 3035) AS flat FROM pg_temp.spiral(10, 50, 300, 4e5) p;
SET client_min_messages = error;
WITH placed AS (
    SELECT rank, center FROM maxcov_place((SELECT maxcov_collect(p, 1) FROM demand), 5, 0.1, maxcov_circle(50000),
                                          existing => '{POINT(10 51)}', min_distance => 130000, effort => 0.01,
                                          inside => (SELECT land FROM cases WHERE x = 10))
    UNION ALL SELECT 0, 'POINT(10 51)')
SELECT count(*) AS pairs, min(ST_Distance(a.center, b.center)) >= 130000 - 1e-6 AS apart
FROM placed a JOIN placed b ON a.rank < b.rank;
WITH placed AS (
    SELECT rank, center FROM maxcov_place((SELECT maxcov_collect(p, 1) FROM demand), 7, 0.1, maxcov_circle(150000),
                                          overlap => false, effort => 0.01))
SELECT count(*) AS pairs, min(ST_Distance(a.center, b.center)) >= 300000 - 1e-6 AS apart
FROM placed a JOIN placed b ON a.rank < b.rank;
WITH placed AS (
    SELECT * FROM maxcov_place((SELECT maxcov_collect(flat, 1) FROM demand), 6, 0.1, maxcov_box(3e5, 2e5),
                               overlap => false, min_distance => 250000, effort => 0.01))
SELECT count(*) AS pairs, min(ST_Distance(a.center, b.center)) >= 250000 * (1 - 1e-9) AS apart,
       max(ST_Area(ST_Intersection(a.shape, b.shape))) < 100 AS disjoint
FROM placed a JOIN placed b ON a.rank < b.rank;
RESET client_min_messages;

SELECT count(*) AS in_nothing
FROM maxcov_place((SELECT maxcov_collect(flat, 1) FROM demand), 1, 0, maxcov_circle(1), inside => 'POLYGON EMPTY');

-- A released call on geography may leave its shape untyped.
SELECT count(*) FROM maxcov_place((SELECT maxcov_collect(p, 1) FROM demand), 1, 0.1, '<(0,0),1000>');

SELECT maxcov_collect(flat, 1) AS flat, maxcov_collect(p, 1) AS round INTO TEMP sets FROM demand;
SELECT maxcov_place(flat, 1, 0, maxcov_circle(1), inside => 'SRID=3035;LINESTRING(0 0, 1 1)') FROM sets;
SELECT maxcov_place(flat, 1, 0, maxcov_circle(1), outside => 'SRID=3035;GEOMETRYCOLLECTION(POLYGON((0 0, 1 0, 1 1, 0 0)), POINT(1 1))') FROM sets;
SELECT maxcov_place(flat, 1, 0, maxcov_circle(1), inside => 'POLYGON((0 0, 1 0, 1 1, 0 0))') FROM sets;
SELECT maxcov_place(flat, 1, 0, maxcov_circle(1), inside => ST_MakeEnvelope(0, 0, 1, 1, 4326)) FROM sets;
SELECT maxcov_place(flat, 1, 0, maxcov_circle(1), inside => ST_MakeEnvelope(0, 0, 'Infinity', 1, 3035)) FROM sets;
SELECT maxcov_place(round, 1, 0, maxcov_circle(1), min_distance => 2e7) FROM sets;
SELECT maxcov_place(round, 1, 0, maxcov_box(1, 1), overlap => false) FROM sets;
