-- The functions of maxcov, declared again for geometry and for geography. Every one is in C, so
-- none depends on the search path once it has been created.

\echo Use "CREATE EXTENSION maxcov_postgis CASCADE" to load this file. \quit

-- Collected geometry

CREATE TYPE maxcov_geometry_points;

CREATE FUNCTION maxcov_geometry_points_in(cstring) RETURNS maxcov_geometry_points
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_points_in(cstring) IS 'text input';

CREATE FUNCTION maxcov_geometry_points_out(maxcov_geometry_points) RETURNS cstring
    AS 'MODULE_PATHNAME', 'maxcov_points_out' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_points_out(maxcov_geometry_points) IS 'text output';

CREATE FUNCTION maxcov_geometry_points_recv(internal) RETURNS maxcov_geometry_points
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_points_recv(internal) IS 'binary input';

CREATE FUNCTION maxcov_geometry_points_send(maxcov_geometry_points) RETURNS bytea
    AS 'MODULE_PATHNAME', 'maxcov_points_send' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_points_send(maxcov_geometry_points) IS 'binary output';

CREATE TYPE maxcov_geometry_points (
    INPUT = maxcov_geometry_points_in, OUTPUT = maxcov_geometry_points_out,
    RECEIVE = maxcov_geometry_points_recv, SEND = maxcov_geometry_points_send,
    INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = external
);
COMMENT ON TYPE maxcov_geometry_points
    IS 'a set of weighted geometry points, made by maxcov_collect';

CREATE FUNCTION maxcov_info(
    points maxcov_geometry_points, OUT rows_collected bigint, OUT points_held bigint,
    OUT total_weight float8, OUT extent box, OUT cell_size float8, OUT srid integer) RETURNS record
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_info(maxcov_geometry_points) IS 'what a collected set holds';

CREATE FUNCTION maxcov_geometry_collect_step(internal, geometry, float8) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_collect_step(internal, geometry, float8)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_geometry_collect_step(internal, geometry, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_collect_step(internal, geometry, float8, float8)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_merge_step(internal, maxcov_geometry_points) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_merge_step(internal, maxcov_geometry_points)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_geometry_collect_final(internal) RETURNS maxcov_geometry_points
    AS 'MODULE_PATHNAME', 'maxcov_collect_final' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_collect_final(internal) IS 'aggregate final function';

CREATE AGGREGATE maxcov_collect(p geometry, weight float8) (
    SFUNC = maxcov_geometry_collect_step, FINALFUNC = maxcov_geometry_collect_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_state_deserialize
);
COMMENT ON AGGREGATE maxcov_collect(geometry, float8) IS 'collect weighted points, losing nothing';

CREATE AGGREGATE maxcov_collect(p geometry, weight float8, cell_size float8) (
    SFUNC = maxcov_geometry_collect_step, FINALFUNC = maxcov_geometry_collect_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_state_deserialize
);
COMMENT ON AGGREGATE maxcov_collect(geometry, float8, float8)
    IS 'collect weighted points, merging those that share a grid cell';

CREATE AGGREGATE maxcov_merge(points maxcov_geometry_points) (
    SFUNC = maxcov_merge_step, FINALFUNC = maxcov_geometry_collect_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_state_deserialize
);
COMMENT ON AGGREGATE maxcov_merge(maxcov_geometry_points) IS 'the union of collected sets';

-- max_coverage on geometry

CREATE FUNCTION maxcov_geometry_coverage_step(internal, geometry, float8, bigint, float8)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_coverage_step(internal, geometry, float8, bigint, float8)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_geometry_coverage_step(internal, geometry, float8, bigint, float8, box)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_coverage_step(internal, geometry, float8, bigint, float8, box)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_geometry_coverage_step(internal, geometry, float8, bigint, float8, circle)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_coverage_step(
    internal, geometry, float8, bigint, float8, circle) IS 'aggregate transition function';

CREATE FUNCTION maxcov_geometry_coverage_step(internal, geometry, float8, bigint, float8, polygon)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_coverage_step(
    internal, geometry, float8, bigint, float8, polygon) IS 'aggregate transition function';

CREATE FUNCTION maxcov_geometry_coverage_final(internal) RETURNS geometry[]
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geometry_coverage_final(internal) IS 'aggregate final function';

CREATE AGGREGATE max_coverage(p geometry, weight float8, m bigint, eps float8) (
    SFUNC = maxcov_geometry_coverage_step, FINALFUNC = maxcov_geometry_coverage_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(geometry, float8, bigint, float8)
    IS 'at most m unit squares that cover (1 - eps) of the most possible';

CREATE AGGREGATE max_coverage(p geometry, weight float8, m bigint, eps float8, shape box) (
    SFUNC = maxcov_geometry_coverage_step, FINALFUNC = maxcov_geometry_coverage_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(geometry, float8, bigint, float8, box)
    IS 'at most m boxes that cover (1 - eps) of the most possible';

CREATE AGGREGATE max_coverage(p geometry, weight float8, m bigint, eps float8, shape circle) (
    SFUNC = maxcov_geometry_coverage_step, FINALFUNC = maxcov_geometry_coverage_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(geometry, float8, bigint, float8, circle)
    IS 'at most m circles that cover (1 - eps) of the most possible';

CREATE AGGREGATE max_coverage(p geometry, weight float8, m bigint, eps float8, shape polygon) (
    SFUNC = maxcov_geometry_coverage_step, FINALFUNC = maxcov_geometry_coverage_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(geometry, float8, bigint, float8, polygon)
    IS 'at most m polygons that cover (1 - eps) of the most possible';

-- Functions of collected geometry

CREATE FUNCTION maxcov_place(
    points maxcov_geometry_points, m bigint, eps float8, shape box,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL,
    method text DEFAULT 'auto', effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, center geometry, shape geometry, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_place'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_geometry_points, bigint, float8, box, geometry[], geometry[], text, float8)
    IS 'place at most m boxes, with a bound on what any placement covers';

CREATE FUNCTION maxcov_place(
    points maxcov_geometry_points, m bigint, eps float8, shape circle,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL,
    method text DEFAULT 'auto', effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, center geometry, shape geometry, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_place'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_geometry_points, bigint, float8, circle, geometry[], geometry[], text, float8)
    IS 'place at most m circles, with a bound on what any placement covers';

CREATE FUNCTION maxcov_place(
    points maxcov_geometry_points, m bigint, eps float8, shape polygon,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL,
    method text DEFAULT 'auto', effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, center geometry, shape geometry, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_place'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_geometry_points, bigint, float8, polygon, geometry[], geometry[], text, float8)
    IS 'place at most m polygons, with a bound on what any placement covers';

CREATE FUNCTION maxcov_curve(
    points maxcov_geometry_points, max_m bigint, eps float8, shape box,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (
        m bigint, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_curve'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(
    maxcov_geometry_points, bigint, float8, box, geometry[], geometry[], float8)
    IS 'the weight that 1 to max_m boxes cover';

CREATE FUNCTION maxcov_curve(
    points maxcov_geometry_points, max_m bigint, eps float8, shape circle,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (
        m bigint, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_curve'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(
    maxcov_geometry_points, bigint, float8, circle, geometry[], geometry[], float8)
    IS 'the weight that 1 to max_m circles cover';

CREATE FUNCTION maxcov_curve(
    points maxcov_geometry_points, max_m bigint, eps float8, shape polygon,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (
        m bigint, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_curve'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(
    maxcov_geometry_points, bigint, float8, polygon, geometry[], geometry[], float8)
    IS 'the weight that 1 to max_m polygons cover';

CREATE FUNCTION maxcov_fewest(
    points maxcov_geometry_points, share float8, eps float8, shape box,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, center geometry, shape geometry, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_fewest'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_geometry_points, float8, float8, box, geometry[], geometry[], float8)
    IS 'cover a share of the weight with few boxes';

CREATE FUNCTION maxcov_fewest(
    points maxcov_geometry_points, share float8, eps float8, shape circle,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, center geometry, shape geometry, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_fewest'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_geometry_points, float8, float8, circle, geometry[], geometry[], float8)
    IS 'cover a share of the weight with few circles';

CREATE FUNCTION maxcov_fewest(
    points maxcov_geometry_points, share float8, eps float8, shape polygon,
    existing geometry[] DEFAULT NULL, candidates geometry[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, center geometry, shape geometry, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME', 'maxcov_geometry_fewest'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_geometry_points, float8, float8, polygon, geometry[], geometry[], float8)
    IS 'cover a share of the weight with few polygons';

CREATE FUNCTION maxcov_svg(
    points maxcov_geometry_points, shapes geometry[], width integer DEFAULT 800) RETURNS text
    AS 'MODULE_PATHNAME', 'maxcov_postgis_svg' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxcov_svg(maxcov_geometry_points, geometry[], integer)
    IS 'an SVG picture of points and shapes';

-- Collected geography

CREATE TYPE maxcov_geography_points;

CREATE FUNCTION maxcov_geography_points_in(cstring) RETURNS maxcov_geography_points
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_points_in(cstring) IS 'text input';

CREATE FUNCTION maxcov_geography_points_out(maxcov_geography_points) RETURNS cstring
    AS 'MODULE_PATHNAME', 'maxcov_points_out' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_points_out(maxcov_geography_points) IS 'text output';

CREATE FUNCTION maxcov_geography_points_recv(internal) RETURNS maxcov_geography_points
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_points_recv(internal) IS 'binary input';

CREATE FUNCTION maxcov_geography_points_send(maxcov_geography_points) RETURNS bytea
    AS 'MODULE_PATHNAME', 'maxcov_points_send' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_points_send(maxcov_geography_points) IS 'binary output';

CREATE TYPE maxcov_geography_points (
    INPUT = maxcov_geography_points_in, OUTPUT = maxcov_geography_points_out,
    RECEIVE = maxcov_geography_points_recv, SEND = maxcov_geography_points_send,
    INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = external
);
COMMENT ON TYPE maxcov_geography_points
    IS 'a set of weighted geography points, made by maxcov_collect';

CREATE FUNCTION maxcov_info(
    points maxcov_geography_points, OUT rows_collected bigint, OUT points_held bigint,
    OUT total_weight float8, OUT extent box, OUT cell_size float8, OUT srid integer) RETURNS record
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_info(maxcov_geography_points) IS 'what a collected set holds';

CREATE FUNCTION maxcov_geography_collect_step(internal, geography, float8) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_collect_step(internal, geography, float8)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_geography_collect_step(internal, geography, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_collect_step(internal, geography, float8, float8)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_merge_step(internal, maxcov_geography_points) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_merge_step(internal, maxcov_geography_points)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_geography_collect_final(internal) RETURNS maxcov_geography_points
    AS 'MODULE_PATHNAME', 'maxcov_collect_final' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_collect_final(internal) IS 'aggregate final function';

CREATE AGGREGATE maxcov_collect(p geography, weight float8) (
    SFUNC = maxcov_geography_collect_step, FINALFUNC = maxcov_geography_collect_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_state_deserialize
);
COMMENT ON AGGREGATE maxcov_collect(geography, float8) IS 'collect weighted points, losing nothing';

CREATE AGGREGATE maxcov_collect(p geography, weight float8, cell_size float8) (
    SFUNC = maxcov_geography_collect_step, FINALFUNC = maxcov_geography_collect_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_state_deserialize
);
COMMENT ON AGGREGATE maxcov_collect(geography, float8, float8)
    IS 'collect weighted points, merging those that share a cell of cell_size metres';

CREATE AGGREGATE maxcov_merge(points maxcov_geography_points) (
    SFUNC = maxcov_merge_step, FINALFUNC = maxcov_geography_collect_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_state_deserialize
);
COMMENT ON AGGREGATE maxcov_merge(maxcov_geography_points) IS 'the union of collected sets';

-- max_coverage on geography

CREATE FUNCTION maxcov_geography_coverage_step(internal, geography, float8, bigint, float8, circle)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_coverage_step(
    internal, geography, float8, bigint, float8, circle) IS 'aggregate transition function';

CREATE FUNCTION maxcov_geography_coverage_step(
    internal, geography, float8, bigint, float8, circle, boolean) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_coverage_step(
    internal, geography, float8, bigint, float8, circle, boolean)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_geography_coverage_final(internal) RETURNS geography[]
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_geography_coverage_final(internal) IS 'aggregate final function';

CREATE AGGREGATE max_coverage(p geography, weight float8, m bigint, eps float8, shape circle) (
    SFUNC = maxcov_geography_coverage_step, FINALFUNC = maxcov_geography_coverage_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(geography, float8, bigint, float8, circle)
    IS 'at most m circles on the spheroid that cover (1 - eps) of the most possible';

CREATE AGGREGATE max_coverage(
    p geography, weight float8, m bigint, eps float8, shape circle, use_spheroid boolean) (
    SFUNC = maxcov_geography_coverage_step, FINALFUNC = maxcov_geography_coverage_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(geography, float8, bigint, float8, circle, boolean)
    IS 'at most m circles on the spheroid or the sphere that cover (1 - eps) of the most possible';

-- Functions of collected geography

CREATE FUNCTION maxcov_place(
    points maxcov_geography_points, m bigint, eps float8, shape circle,
    existing geography[] DEFAULT NULL, candidates geography[] DEFAULT NULL,
    method text DEFAULT 'auto', effort float8 DEFAULT 1, use_spheroid boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center geography, shape geography, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geography_place'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_geography_points, bigint, float8, circle, geography[], geography[], text, float8,
    boolean) IS 'place at most m circles, with a bound on what any placement covers';

CREATE FUNCTION maxcov_curve(
    points maxcov_geography_points, max_m bigint, eps float8, shape circle,
    existing geography[] DEFAULT NULL, candidates geography[] DEFAULT NULL, effort float8 DEFAULT 1,
    use_spheroid boolean DEFAULT true)
    RETURNS TABLE (
        m bigint, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_geography_curve'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(
    maxcov_geography_points, bigint, float8, circle, geography[], geography[], float8, boolean)
    IS 'the weight that 1 to max_m circles cover';

CREATE FUNCTION maxcov_fewest(
    points maxcov_geography_points, share float8, eps float8, shape circle,
    existing geography[] DEFAULT NULL, candidates geography[] DEFAULT NULL, effort float8 DEFAULT 1,
    use_spheroid boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center geography, shape geography, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME', 'maxcov_geography_fewest'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_geography_points, float8, float8, circle, geography[], geography[], float8, boolean)
    IS 'cover a share of the weight with few circles';

CREATE FUNCTION maxcov_svg(
    points maxcov_geography_points, shapes geography[], width integer DEFAULT 800) RETURNS text
    AS 'MODULE_PATHNAME', 'maxcov_postgis_svg' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxcov_svg(maxcov_geography_points, geography[], integer)
    IS 'an SVG picture of points and shapes';
