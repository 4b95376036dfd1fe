-- maxcov_scan_geometry and maxcov_scan_geography.
CREATE TABLE rides AS
SELECT ST_Point(179.9 + 0.3 * (id % 3) + 0.1 * sin(id * 1.1) * sin(id * 0.37),
                64 + 0.05 * sin(id * 2.3) * sin(id * 0.71), 4269)::geometry AS lonlat, 1 + id % 5 AS fare
FROM generate_series(1, 140000) AS id;
ALTER TABLE rides ADD global geography, ADD planar geometry;
SET client_min_messages = warning;
UPDATE rides SET global = ST_SetSRID(ST_WrapX(lonlat, 180, -360), 4269)::geography,
                 planar = ST_Point(ST_X(lonlat) * 5e4, ST_Y(lonlat) * 1e5, 32660);
RESET client_min_messages;

-- Across the antimeridian, with an existing site. The SRID comes from the rows, and PostGIS counts the same.
WITH built AS (SELECT ST_Point(179.9, 64, 4269)::geography AS site),
answer AS MATERIALIZED (
    SELECT s.* FROM built, maxcov_scan_geography('SELECT global, fare FROM rides', 2, 0.1, maxcov_circle(2000),
                                                 existing => ARRAY[site]) AS s),
sites AS MATERIALIZED (SELECT center FROM answer UNION ALL TABLE built)
SELECT count(*), min(ST_SRID(center)) AS srid, bool_and(proven) AS proven,
       max(covered) = (SELECT sum(fare) FROM rides
                       WHERE EXISTS (SELECT FROM sites WHERE ST_DWithin(center, global, 2000))) AS recounted,
       max(upper_bound) >= (SELECT max(covered) FROM built, maxcov_place(
           (SELECT maxcov_collect(global, fare) FROM rides), 2, 0.05, maxcov_circle(2000), ARRAY[site])) AS holds
FROM answer;

WITH answer AS MATERIALIZED (
    SELECT * FROM maxcov_scan_geometry('SELECT planar, fare FROM rides', 2, 0.1, polygon(6, maxcov_circle(2000))))
SELECT count(*), min(ST_SRID(shape)) AS srid, bool_and(proven) AS proven,
       max(covered) = (SELECT sum(fare) FROM rides
                       WHERE EXISTS (SELECT FROM answer WHERE ST_Intersects(shape, planar))) AS recounted
FROM answer;

-- Empty points are skipped, and have no say in the SRID.
SELECT ST_AsEWKT(center), covered FROM maxcov_scan_geometry(
    $$SELECT 'POINT EMPTY'::geometry FROM generate_series(1, 150) UNION ALL SELECT ST_Point(1, 2, 32633)$$,
    1, 0, maxcov_circle(1));
SELECT count(*) FROM maxcov_scan_geography('SELECT NULL::geography', 1, 0, maxcov_circle(1));

\set VERBOSITY default
\set SHOW_CONTEXT never
SELECT maxcov_scan('SELECT global FROM rides', 1, 0.1, maxcov_circle(1));
SELECT maxcov_scan_geography('SELECT planar FROM rides', 1, 0.1, maxcov_circle(1));
SELECT maxcov_scan_geometry('SELECT point(0, 0)', 1, 0.1, maxcov_circle(1));
SELECT maxcov_scan_geometry('VALUES (ST_Point(0, 0, 32633)), (ST_Point(0, 0, 32634))', 1, 0.1, maxcov_circle(1));
SELECT maxcov_scan_geometry('SELECT planar FROM rides', 1, 0.1, maxcov_circle(1), ARRAY[ST_Point(0, 0, 32633)]);
DROP TABLE rides;
