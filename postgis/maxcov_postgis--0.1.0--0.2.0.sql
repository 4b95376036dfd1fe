\echo Use "ALTER EXTENSION maxcov_postgis UPDATE" to load this file. \quit

-- The general forms, as in maxcov's own script. Where a released call may leave one argument
-- untyped, the others must decide, so those are domains too.

CREATE DOMAIN maxcov_geometry_demand AS maxcov_geometry_points;
COMMENT ON DOMAIN maxcov_geometry_demand IS 'collected points, as the general forms take them';

CREATE DOMAIN maxcov_geometry_shapes AS geometry[];
COMMENT ON DOMAIN maxcov_geometry_shapes IS 'shapes, as the general forms take them';

CREATE DOMAIN maxcov_geography_demand AS maxcov_geography_points;
COMMENT ON DOMAIN maxcov_geography_demand IS 'collected points, as the general forms take them';

CREATE DOMAIN maxcov_geography_shapes AS geography[];
COMMENT ON DOMAIN maxcov_geography_shapes IS 'shapes, as the general forms take them';

CREATE DOMAIN maxcov_geography_point AS geography;
COMMENT ON DOMAIN maxcov_geography_point IS 'a point, as the general forms take it';

-- Geometry

CREATE FUNCTION maxcov_curve(
    points maxcov_geometry_points, max_m maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape anyelement DEFAULT NULL::circle, existing geometry[] DEFAULT NULL,
    candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1, inside geometry DEFAULT NULL,
    outside geometry DEFAULT NULL, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        m bigint, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_curve'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(
    maxcov_geometry_points, maxcov_number, maxcov_number, anyelement, geometry[], geometry[],
    float8, geometry, geometry, float8, boolean)
    IS 'the weight that 1 to max_m shapes cover where the rules allow';

CREATE FUNCTION maxcov_certificate(
    points maxcov_geometry_points, m maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape anyelement DEFAULT NULL::circle, existing geometry[] DEFAULT NULL,
    candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1, inside geometry DEFAULT NULL,
    outside geometry DEFAULT NULL)
    RETURNS TABLE (p geometry, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_certificate'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_geometry_points, maxcov_number, maxcov_number, anyelement, geometry[], geometry[],
    float8, geometry, geometry)
    IS 'multipliers and a price that bound what m shapes cover';

CREATE FUNCTION maxcov_place(
    points maxcov_geometry_points, m maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape anyelement DEFAULT NULL::circle, existing geometry[] DEFAULT NULL,
    candidates geometry[] DEFAULT NULL, method text DEFAULT 'auto', effort float8 DEFAULT 1,
    inside geometry DEFAULT NULL, outside geometry DEFAULT NULL, min_distance float8 DEFAULT NULL,
    overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center geometry, shape geometry, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_place'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_geometry_points, maxcov_number, maxcov_number, anyelement, geometry[], geometry[], text,
    float8, geometry, geometry, float8, boolean)
    IS 'place at most m shapes where the rules allow';

CREATE FUNCTION maxcov_fewest(
    points maxcov_geometry_points, share maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape anyelement DEFAULT NULL::circle, existing geometry[] DEFAULT NULL,
    candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1, inside geometry DEFAULT NULL,
    outside geometry DEFAULT NULL, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center geometry, shape geometry, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_fewest'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_geometry_points, maxcov_number, maxcov_number, anyelement, geometry[], geometry[],
    float8, geometry, geometry, float8, boolean)
    IS 'cover a share of the weight with few shapes, where the rules allow';

CREATE FUNCTION maxcov_evaluate(points maxcov_geometry_points, centers geometry[], shape anyelement)
    RETURNS TABLE (
        site integer, center geometry, shape geometry, weight float8, sole_weight float8,
        covered float8, total_weight float8)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_evaluate'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_evaluate(maxcov_geometry_points, geometry[], anyelement)
    IS 'what shapes at given centres cover';

CREATE FUNCTION maxcov_svg(
    points maxcov_geometry_demand, shapes maxcov_geometry_shapes DEFAULT NULL,
    width integer DEFAULT 800, existing maxcov_geometry_shapes DEFAULT NULL,
    region geometry DEFAULT NULL, extent anycompatible DEFAULT NULL, title text DEFAULT NULL)
    RETURNS text
    AS 'MODULE_PATHNAME', 'maxcov_postgis_svg' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxcov_svg(
    maxcov_geometry_demand, maxcov_geometry_shapes, integer, maxcov_geometry_shapes, geometry,
    anycompatible, text)
    IS 'an SVG picture with existing shapes, a region, an extent or a title';

CREATE FUNCTION maxcov_geometry_collect_step(internal, geometry)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_collect_step(internal, geometry)
    IS 'aggregate transition function';

CREATE AGGREGATE maxcov_collect(p geometry) (
    SFUNC = maxcov_geometry_collect_step, FINALFUNC = maxcov_geometry_collect_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_state_deserialize
);
COMMENT ON AGGREGATE maxcov_collect(geometry)
    IS 'collect points, each with the weight 1';

CREATE FUNCTION maxcov_geometry_general_step(
    internal, geometry, maxcov_number, maxcov_number, maxcov_number)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'maxcov_geometry_coverage_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_general_step(
    internal, geometry, maxcov_number, maxcov_number, maxcov_number)
    IS 'aggregate transition function';

CREATE AGGREGATE max_coverage(
    p geometry, weight maxcov_number, m maxcov_number, eps maxcov_number) (
    SFUNC = maxcov_geometry_general_step, FINALFUNC = maxcov_geometry_coverage_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(geometry, maxcov_number, maxcov_number, maxcov_number)
    IS 'the same, for an m of any numeric type';

CREATE FUNCTION maxcov_geometry_general_step(
    internal, geometry, maxcov_number, maxcov_number, maxcov_number, anyelement)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'maxcov_geometry_coverage_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_general_step(
    internal, geometry, maxcov_number, maxcov_number, maxcov_number, anyelement)
    IS 'aggregate transition function';

CREATE AGGREGATE max_coverage(
    p geometry, weight maxcov_number, m maxcov_number, eps maxcov_number, shape anyelement) (
    SFUNC = maxcov_geometry_general_step, FINALFUNC = maxcov_geometry_coverage_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(geometry, maxcov_number, maxcov_number, maxcov_number, anyelement)
    IS 'the same, for an m of any numeric type';

-- Geography

CREATE FUNCTION maxcov_curve(
    points maxcov_geography_demand, max_m maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape anyelement DEFAULT NULL::circle, existing geography[] DEFAULT NULL,
    candidates geography[] DEFAULT NULL, effort float8 DEFAULT 1, use_spheroid boolean DEFAULT true,
    inside geography DEFAULT NULL, outside geography DEFAULT NULL, min_distance float8 DEFAULT NULL,
    overlap boolean DEFAULT true)
    RETURNS TABLE (
        m bigint, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geography_curve'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(
    maxcov_geography_demand, maxcov_number, maxcov_number, anyelement, geography[], geography[],
    float8, boolean, geography, geography, float8, boolean)
    IS 'the weight that 1 to max_m shapes cover where the rules allow';

CREATE FUNCTION maxcov_certificate(
    points maxcov_geography_points, m maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape anyelement DEFAULT NULL::circle, existing geography[] DEFAULT NULL,
    candidates geography[] DEFAULT NULL, effort float8 DEFAULT 1, use_spheroid boolean DEFAULT true,
    inside geography DEFAULT NULL, outside geography DEFAULT NULL)
    RETURNS TABLE (p geography, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME', 'maxcov_geography_certificate'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_geography_points, maxcov_number, maxcov_number, anyelement, geography[], geography[],
    float8, boolean, geography, geography)
    IS 'multipliers and a price that bound what m shapes cover';

CREATE FUNCTION maxcov_place(
    points maxcov_geography_demand, m maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape anyelement DEFAULT NULL::circle, existing geography[] DEFAULT NULL,
    candidates geography[] DEFAULT NULL, method text DEFAULT 'auto', effort float8 DEFAULT 1,
    use_spheroid boolean DEFAULT true, inside geography DEFAULT NULL,
    outside geography DEFAULT NULL, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center geography, shape geography, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geography_place'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_geography_demand, maxcov_number, maxcov_number, anyelement, geography[], geography[],
    text, float8, boolean, geography, geography, float8, boolean)
    IS 'place at most m shapes where the rules allow';

CREATE FUNCTION maxcov_fewest(
    points maxcov_geography_demand, share maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape anyelement DEFAULT NULL::circle, existing geography[] DEFAULT NULL,
    candidates geography[] DEFAULT NULL, effort float8 DEFAULT 1, use_spheroid boolean DEFAULT true,
    inside geography DEFAULT NULL, outside geography DEFAULT NULL, min_distance float8 DEFAULT NULL,
    overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center geography, shape geography, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME', 'maxcov_geography_fewest'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_geography_demand, maxcov_number, maxcov_number, anyelement, geography[], geography[],
    float8, boolean, geography, geography, float8, boolean)
    IS 'cover a share of the weight with few shapes, where the rules allow';

CREATE FUNCTION maxcov_evaluate(
    points maxcov_geography_points, centers geography[], shape anyelement,
    use_spheroid boolean DEFAULT true)
    RETURNS TABLE (
        site integer, center geography, shape geography, weight float8, sole_weight float8,
        covered float8, total_weight float8)
    AS 'MODULE_PATHNAME', 'maxcov_geography_evaluate'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_evaluate(maxcov_geography_points, geography[], anyelement, boolean)
    IS 'what shapes at given centres cover';

CREATE FUNCTION maxcov_svg(
    points maxcov_geography_demand, shapes maxcov_geography_shapes DEFAULT NULL,
    width integer DEFAULT 800, existing maxcov_geography_shapes DEFAULT NULL,
    region geography DEFAULT NULL, extent anycompatible DEFAULT NULL, title text DEFAULT NULL)
    RETURNS text
    AS 'MODULE_PATHNAME', 'maxcov_postgis_svg' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxcov_svg(
    maxcov_geography_demand, maxcov_geography_shapes, integer, maxcov_geography_shapes, geography,
    anycompatible, text)
    IS 'an SVG picture with existing shapes, a region, an extent or a title';

CREATE FUNCTION maxcov_geography_collect_step(internal, geography)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_collect_step(internal, geography)
    IS 'aggregate transition function';

CREATE AGGREGATE maxcov_collect(p geography) (
    SFUNC = maxcov_geography_collect_step, FINALFUNC = maxcov_geography_collect_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_state_deserialize
);
COMMENT ON AGGREGATE maxcov_collect(geography)
    IS 'collect points, each with the weight 1';

CREATE FUNCTION maxcov_geography_general_step(
    internal, maxcov_geography_point, maxcov_number, maxcov_number, maxcov_number)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'maxcov_geography_coverage_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_general_step(
    internal, maxcov_geography_point, maxcov_number, maxcov_number, maxcov_number)
    IS 'aggregate transition function';

CREATE AGGREGATE max_coverage(
    p maxcov_geography_point, weight maxcov_number, m maxcov_number, eps maxcov_number) (
    SFUNC = maxcov_geography_general_step, FINALFUNC = maxcov_geography_coverage_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(
    maxcov_geography_point, maxcov_number, maxcov_number, maxcov_number)
    IS 'the same, for an m of any numeric type';

CREATE FUNCTION maxcov_geography_general_step(
    internal, maxcov_geography_point, maxcov_number, maxcov_number, maxcov_number, anyelement)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'maxcov_geography_coverage_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_general_step(
    internal, maxcov_geography_point, maxcov_number, maxcov_number, maxcov_number, anyelement)
    IS 'aggregate transition function';

CREATE AGGREGATE max_coverage(
    p maxcov_geography_point, weight maxcov_number, m maxcov_number, eps maxcov_number,
    shape anyelement) (
    SFUNC = maxcov_geography_general_step, FINALFUNC = maxcov_geography_coverage_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(
    maxcov_geography_point, maxcov_number, maxcov_number, maxcov_number, anyelement)
    IS 'the same, for an m of any numeric type';

CREATE FUNCTION maxcov_geography_general_step(
    internal, maxcov_geography_point, maxcov_number, maxcov_number, maxcov_number, anyelement,
    boolean)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'maxcov_geography_coverage_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_general_step(
    internal, maxcov_geography_point, maxcov_number, maxcov_number, maxcov_number, anyelement,
    boolean)
    IS 'aggregate transition function';

CREATE AGGREGATE max_coverage(
    p maxcov_geography_point, weight maxcov_number, m maxcov_number, eps maxcov_number,
    shape anyelement, use_spheroid boolean) (
    SFUNC = maxcov_geography_general_step, FINALFUNC = maxcov_geography_coverage_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(
    maxcov_geography_point, maxcov_number, maxcov_number, maxcov_number, anyelement, boolean)
    IS 'the same, for an m of any numeric type';
