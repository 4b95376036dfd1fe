-- Like the install script, this runs as a superuser, perhaps in a schema that others can write to.

\echo Use "ALTER EXTENSION maxcov UPDATE" to load this file. \quit

-- maxcov_certificate

CREATE FUNCTION maxcov_certificate(
    points maxcov_points, m bigint, eps float8, shape box,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (p point, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_points, bigint, float8, box, point[], point[], float8)
    IS 'multipliers and a price that bound what m boxes cover';

CREATE FUNCTION maxcov_certificate(
    points maxcov_points, m bigint, eps float8, shape circle,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (p point, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_points, bigint, float8, circle, point[], point[], float8)
    IS 'multipliers and a price that bound what m circles cover';

CREATE FUNCTION maxcov_certificate(
    points maxcov_points, m bigint, eps float8, shape polygon,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (p point, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_points, bigint, float8, polygon, point[], point[], float8)
    IS 'multipliers and a price that bound what m polygons cover';
