\echo Use "ALTER EXTENSION maxcov_postgis UPDATE" to load this file. \quit

-- maxcov_certificate

CREATE FUNCTION maxcov_certificate(
    points maxcov_geometry_points, m bigint, eps float8, shape box,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1,
    inside geometry DEFAULT NULL, outside geometry DEFAULT NULL)
    RETURNS TABLE (
        p geometry, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_certificate'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_geometry_points, bigint, float8, box, geometry[], geometry[], float8, geometry, geometry)
    IS 'multipliers and a price that bound what m boxes cover';

CREATE FUNCTION maxcov_certificate(
    points maxcov_geometry_points, m bigint, eps float8, shape circle,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1,
    inside geometry DEFAULT NULL, outside geometry DEFAULT NULL)
    RETURNS TABLE (
        p geometry, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_certificate'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_geometry_points, bigint, float8, circle, geometry[], geometry[], float8, geometry,
    geometry)
    IS 'multipliers and a price that bound what m circles cover';

CREATE FUNCTION maxcov_certificate(
    points maxcov_geometry_points, m bigint, eps float8, shape polygon,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1,
    inside geometry DEFAULT NULL, outside geometry DEFAULT NULL)
    RETURNS TABLE (
        p geometry, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_certificate'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_geometry_points, bigint, float8, polygon, geometry[], geometry[], float8, geometry,
    geometry)
    IS 'multipliers and a price that bound what m polygons cover';

CREATE FUNCTION maxcov_certificate(
    points maxcov_geography_points, m bigint, eps float8, shape circle,
    existing geography[] DEFAULT NULL, candidates geography[] DEFAULT NULL, effort float8 DEFAULT 1,
    use_spheroid boolean DEFAULT true, inside geography DEFAULT NULL,
    outside geography DEFAULT NULL)
    RETURNS TABLE (
        p geography, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME', 'maxcov_geography_certificate'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_geography_points, bigint, float8, circle, geography[], geography[], float8, boolean,
    geography, geography)
    IS 'multipliers and a price that bound what m circles cover';

-- Rules. A released function cannot gain an argument, so these stand beside them. Their shape is
-- polymorphic: a call with no rule finds its exact match, and is not ambiguous.

CREATE FUNCTION maxcov_place(
    points maxcov_geometry_points, m bigint, eps float8, shape anyelement,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL,
    method text DEFAULT 'auto', effort float8 DEFAULT 1, inside geometry DEFAULT NULL,
    outside geometry DEFAULT NULL, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center geometry, shape geometry, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_place'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_geometry_points, bigint, float8, anyelement, geometry[], geometry[], text, float8,
    geometry, geometry, float8, boolean)
    IS 'place at most m shapes where the rules allow';

CREATE FUNCTION maxcov_curve(
    points maxcov_geometry_points, max_m bigint, eps float8, shape anyelement,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1,
    inside geometry DEFAULT NULL, outside geometry DEFAULT NULL, min_distance float8 DEFAULT NULL,
    overlap boolean DEFAULT true)
    RETURNS TABLE (
        m bigint, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_curve'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(
    maxcov_geometry_points, bigint, float8, anyelement, geometry[], geometry[], float8, geometry,
    geometry, float8, boolean)
    IS 'the weight that 1 to max_m shapes cover where the rules allow';

CREATE FUNCTION maxcov_fewest(
    points maxcov_geometry_points, share float8, eps float8, shape anyelement,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1,
    inside geometry DEFAULT NULL, outside geometry DEFAULT NULL, min_distance float8 DEFAULT NULL,
    overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center geometry, shape geometry, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_fewest'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_geometry_points, float8, float8, anyelement, geometry[], geometry[], float8, geometry,
    geometry, float8, boolean)
    IS 'cover a share of the weight with few shapes, where the rules allow';

-- Geography takes one shape only, so a released call may leave that untyped. Then the points decide.
CREATE DOMAIN maxcov_geography_demand AS maxcov_geography_points;
COMMENT ON DOMAIN maxcov_geography_demand IS 'collected points, as the functions with rules take them';

CREATE FUNCTION maxcov_place(
    points maxcov_geography_demand, m bigint, eps float8, shape anyelement,
    existing geography[] DEFAULT NULL, candidates geography[] DEFAULT NULL,
    method text DEFAULT 'auto', effort float8 DEFAULT 1, use_spheroid boolean DEFAULT true,
    inside geography DEFAULT NULL, outside geography DEFAULT NULL, min_distance float8 DEFAULT NULL,
    overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center geography, shape geography, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geography_place'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_geography_demand, bigint, float8, anyelement, geography[], geography[], text, float8,
    boolean, geography, geography, float8, boolean)
    IS 'place at most m shapes where the rules allow';

CREATE FUNCTION maxcov_curve(
    points maxcov_geography_demand, max_m bigint, eps float8, shape anyelement,
    existing geography[] DEFAULT NULL, candidates geography[] DEFAULT NULL, effort float8 DEFAULT 1,
    use_spheroid boolean DEFAULT true, inside geography DEFAULT NULL,
    outside geography DEFAULT NULL, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        m bigint, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geography_curve'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(
    maxcov_geography_demand, bigint, float8, anyelement, geography[], geography[], float8, boolean,
    geography, geography, float8, boolean)
    IS 'the weight that 1 to max_m shapes cover where the rules allow';

CREATE FUNCTION maxcov_fewest(
    points maxcov_geography_demand, share float8, eps float8, shape anyelement,
    existing geography[] DEFAULT NULL, candidates geography[] DEFAULT NULL, effort float8 DEFAULT 1,
    use_spheroid boolean DEFAULT true, inside geography DEFAULT NULL,
    outside geography DEFAULT NULL, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center geography, shape geography, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME', 'maxcov_geography_fewest'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_geography_demand, float8, float8, anyelement, geography[], geography[], float8, boolean,
    geography, geography, float8, boolean)
    IS 'cover a share of the weight with few shapes, where the rules allow';
