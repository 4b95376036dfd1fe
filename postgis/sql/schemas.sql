-- Each extension in a schema of its own, off the search path, and through a dump and a restore.
\set home :DBNAME
CREATE DATABASE maxcov_postgis_dumped;
CREATE DATABASE maxcov_postgis_restored;
\connect maxcov_postgis_dumped
CREATE SCHEMA "Geo @ things";
CREATE SCHEMA core;
CREATE SCHEMA cover;
CREATE EXTENSION postgis SCHEMA "Geo @ things";
CREATE EXTENSION maxcov;
CREATE EXTENSION maxcov_postgis;
ALTER EXTENSION maxcov SET SCHEMA core;
ALTER EXTENSION maxcov_postgis SET SCHEMA cover;

-- An SRID other than 4326 makes the companion consult PostGIS.
CREATE TABLE demand (p "Geo @ things".geography, weight float8);
INSERT INTO demand VALUES ('SRID=4269;POINT(-75 40)', 1), ('SRID=4269;POINT(-75.01 40)', 2),
                          ('SRID=4269;POINT(-76 40)', 2.5);
CREATE TABLE stored AS SELECT cover.maxcov_collect(p, weight) AS points FROM demand;
CREATE MATERIALIZED VIEW sites AS
SELECT covered, "Geo @ things".ST_SRID(shape) AS srid
FROM stored, cover.maxcov_place(points, 1, 0, core.maxcov_circle(500));
CREATE VIEW shapes AS
SELECT cardinality(cover.max_coverage(p::"Geo @ things".geometry, weight, 5, 0,
                                      core.maxcov_box(0.1, 0.1)))
FROM demand;
SET search_path = '';
TABLE public.sites;
TABLE public.shapes;

\! pg_dump maxcov_postgis_dumped | psql -X -q -v ON_ERROR_STOP=1 maxcov_postgis_restored >/dev/null
\connect maxcov_postgis_restored
TABLE sites;
TABLE shapes;

-- maxcov outlives the companion and PostGIS.
SET client_min_messages = warning;
DROP EXTENSION postgis CASCADE;
SELECT cardinality(core.max_coverage(point(0, 0), 1, 1, 0));

\connect :home
DROP DATABASE maxcov_postgis_dumped;
DROP DATABASE maxcov_postgis_restored;
