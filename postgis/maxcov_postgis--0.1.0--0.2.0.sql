\echo Use "ALTER EXTENSION maxcov_postgis UPDATE" to load this file. \quit

-- maxcov_certificate

CREATE FUNCTION maxcov_certificate(
    points maxcov_geometry_points, m bigint, eps float8, shape box,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (p geometry, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_certificate'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_geometry_points, bigint, float8, box, geometry[], geometry[], float8)
    IS 'multipliers and a price that bound what m boxes cover';

CREATE FUNCTION maxcov_certificate(
    points maxcov_geometry_points, m bigint, eps float8, shape circle,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (p geometry, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_certificate'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_geometry_points, bigint, float8, circle, geometry[], geometry[], float8)
    IS 'multipliers and a price that bound what m circles cover';

CREATE FUNCTION maxcov_certificate(
    points maxcov_geometry_points, m bigint, eps float8, shape polygon,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (p geometry, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_certificate'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_geometry_points, bigint, float8, polygon, geometry[], geometry[], float8)
    IS 'multipliers and a price that bound what m polygons cover';

CREATE FUNCTION maxcov_certificate(
    points maxcov_geography_points, m bigint, eps float8, shape circle,
    existing geography[] DEFAULT NULL, candidates geography[] DEFAULT NULL, effort float8 DEFAULT 1,
    use_spheroid boolean DEFAULT true)
    RETURNS TABLE (p geography, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME', 'maxcov_geography_certificate'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_geography_points, bigint, float8, circle, geography[], geography[], float8, boolean)
    IS 'multipliers and a price that bound what m circles cover';
