-- The install script runs as a superuser, perhaps in a schema that others can write to. It
-- therefore replaces nothing, runs no query, and gives no function an SQL body.

\echo Use "CREATE EXTENSION maxcov" to load this file. \quit

-- Shape templates

CREATE FUNCTION maxcov_box(width float8, height float8) RETURNS box
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_box(float8, float8) IS 'a box template of the given size';

CREATE FUNCTION maxcov_circle(radius float8) RETURNS circle
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_circle(float8) IS 'a circle template of the given radius';

-- Collected points

CREATE TYPE maxcov_points;

CREATE FUNCTION maxcov_points_in(cstring) RETURNS maxcov_points
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_points_in(cstring) IS 'text input';

CREATE FUNCTION maxcov_points_out(maxcov_points) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_points_out(maxcov_points) IS 'text output';

CREATE FUNCTION maxcov_points_recv(internal) RETURNS maxcov_points
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_points_recv(internal) IS 'binary input';

CREATE FUNCTION maxcov_points_send(maxcov_points) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_points_send(maxcov_points) IS 'binary output';

-- Coordinates hardly compress, so large values are stored as they are.
CREATE TYPE maxcov_points (
    INPUT = maxcov_points_in, OUTPUT = maxcov_points_out,
    RECEIVE = maxcov_points_recv, SEND = maxcov_points_send,
    INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = external,
    PREFERRED = true -- so that an untyped literal or NULL means this type, beside the companion's
);
COMMENT ON TYPE maxcov_points IS 'a set of weighted points, made by maxcov_collect';

CREATE FUNCTION maxcov_info(
    points maxcov_points,
    OUT rows_collected bigint, OUT points_held bigint, OUT total_weight float8,
    OUT extent box, OUT cell_size float8)
    RETURNS record
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_info(maxcov_points) IS 'what a collected set holds';

-- What all the aggregates share

CREATE FUNCTION maxcov_state_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_state_combine(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION maxcov_state_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_state_serialize(internal) IS 'aggregate serial function';

CREATE FUNCTION maxcov_state_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_state_deserialize(bytea, internal) IS 'aggregate deserial function';

-- maxcov_collect and maxcov_merge

CREATE FUNCTION maxcov_collect_step(internal, point, float8) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_collect_step(internal, point, float8)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_collect_step(internal, point, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_collect_step(internal, point, float8, float8)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_merge_step(internal, maxcov_points) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_merge_step(internal, maxcov_points) IS 'aggregate transition function';

CREATE FUNCTION maxcov_collect_final(internal) RETURNS maxcov_points
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_collect_final(internal) IS 'aggregate final function';

CREATE AGGREGATE maxcov_collect(p point, weight float8) (
    SFUNC = maxcov_collect_step, FINALFUNC = maxcov_collect_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_state_deserialize
);
COMMENT ON AGGREGATE maxcov_collect(point, float8)
    IS 'collect weighted points, losing nothing';

CREATE AGGREGATE maxcov_collect(p point, weight float8, cell_size float8) (
    SFUNC = maxcov_collect_step, FINALFUNC = maxcov_collect_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_state_deserialize
);
COMMENT ON AGGREGATE maxcov_collect(point, float8, float8)
    IS 'collect weighted points, merging those that share a grid cell';

CREATE AGGREGATE maxcov_merge(points maxcov_points) (
    SFUNC = maxcov_merge_step, FINALFUNC = maxcov_collect_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_state_deserialize
);
COMMENT ON AGGREGATE maxcov_merge(maxcov_points)
    IS 'the union of collected sets';

-- max_coverage

CREATE FUNCTION maxcov_coverage_step(internal, point, float8, bigint, float8) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_coverage_step(internal, point, float8, bigint, float8)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_coverage_step(internal, point, float8, bigint, float8, box)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_coverage_step(internal, point, float8, bigint, float8, box)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_coverage_step(internal, point, float8, bigint, float8, circle)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_coverage_step(internal, point, float8, bigint, float8, circle)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_coverage_step(internal, point, float8, bigint, float8, polygon)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_coverage_step(internal, point, float8, bigint, float8, polygon)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_transfer_cost(internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_transfer_cost(internal) IS 'planner support function';

CREATE FUNCTION maxcov_coverage_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'maxcov_state_deserialize' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT maxcov_transfer_cost;
COMMENT ON FUNCTION maxcov_coverage_deserialize(bytea, internal) IS 'aggregate deserial function';

CREATE FUNCTION maxcov_final_boxes(internal) RETURNS box[]
    AS 'MODULE_PATHNAME', 'maxcov_coverage_final' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_final_boxes(internal) IS 'aggregate final function';

CREATE FUNCTION maxcov_final_circles(internal) RETURNS circle[]
    AS 'MODULE_PATHNAME', 'maxcov_coverage_final' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_final_circles(internal) IS 'aggregate final function';

CREATE FUNCTION maxcov_final_polygons(internal) RETURNS polygon[]
    AS 'MODULE_PATHNAME', 'maxcov_coverage_final' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_final_polygons(internal) IS 'aggregate final function';

CREATE AGGREGATE max_coverage(p point, weight float8, m bigint, eps float8) (
    SFUNC = maxcov_coverage_step, FINALFUNC = maxcov_final_boxes,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(point, float8, bigint, float8)
    IS 'at most m unit squares that cover at least (1 - eps) of the most weight possible';

CREATE AGGREGATE max_coverage(p point, weight float8, m bigint, eps float8, shape box) (
    SFUNC = maxcov_coverage_step, FINALFUNC = maxcov_final_boxes,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(point, float8, bigint, float8, box)
    IS 'at most m boxes that cover at least (1 - eps) of the most weight possible';

CREATE AGGREGATE max_coverage(p point, weight float8, m bigint, eps float8, shape circle) (
    SFUNC = maxcov_coverage_step, FINALFUNC = maxcov_final_circles,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(point, float8, bigint, float8, circle)
    IS 'at most m circles that cover at least (1 - eps) of the most weight possible';

CREATE AGGREGATE max_coverage(p point, weight float8, m bigint, eps float8, shape polygon) (
    SFUNC = maxcov_coverage_step, FINALFUNC = maxcov_final_polygons,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(point, float8, bigint, float8, polygon)
    IS 'at most m polygons that cover at least (1 - eps) of the most weight possible';

-- maxcov_place

CREATE FUNCTION maxcov_place(
    points maxcov_points, m bigint, eps float8, shape box,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL,
    method text DEFAULT 'auto', effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, center point, shape box, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(maxcov_points, bigint, float8, box, point[], point[], text, float8)
    IS 'place at most m boxes, with a bound on what any placement covers';

CREATE FUNCTION maxcov_place(
    points maxcov_points, m bigint, eps float8, shape circle,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL,
    method text DEFAULT 'auto', effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, center point, shape circle, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_points, bigint, float8, circle, point[], point[], text, float8)
    IS 'place at most m circles, with a bound on what any placement covers';

CREATE FUNCTION maxcov_place(
    points maxcov_points, m bigint, eps float8, shape polygon,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL,
    method text DEFAULT 'auto', effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, center point, shape polygon, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_points, bigint, float8, polygon, point[], point[], text, float8)
    IS 'place at most m polygons, with a bound on what any placement covers';

-- maxcov_curve

CREATE FUNCTION maxcov_curve(
    points maxcov_points, max_m bigint, eps float8, shape box,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (m bigint, covered float8, total_weight float8, upper_bound float8,
                   proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(maxcov_points, bigint, float8, box, point[], point[], float8)
    IS 'the weight that 1 to max_m boxes cover';

CREATE FUNCTION maxcov_curve(
    points maxcov_points, max_m bigint, eps float8, shape circle,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (m bigint, covered float8, total_weight float8, upper_bound float8,
                   proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(maxcov_points, bigint, float8, circle, point[], point[], float8)
    IS 'the weight that 1 to max_m circles cover';

CREATE FUNCTION maxcov_curve(
    points maxcov_points, max_m bigint, eps float8, shape polygon,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (m bigint, covered float8, total_weight float8, upper_bound float8,
                   proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(maxcov_points, bigint, float8, polygon, point[], point[], float8)
    IS 'the weight that 1 to max_m polygons cover';

-- maxcov_fewest

CREATE FUNCTION maxcov_fewest(
    points maxcov_points, share float8, eps float8, shape box,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, center point, shape box, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(maxcov_points, float8, float8, box, point[], point[], float8)
    IS 'cover a share of the weight with few boxes';

CREATE FUNCTION maxcov_fewest(
    points maxcov_points, share float8, eps float8, shape circle,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, center point, shape circle, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(maxcov_points, float8, float8, circle, point[], point[], float8)
    IS 'cover a share of the weight with few circles';

CREATE FUNCTION maxcov_fewest(
    points maxcov_points, share float8, eps float8, shape polygon,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL, effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, center point, shape polygon, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(maxcov_points, float8, float8, polygon, point[], point[], float8)
    IS 'cover a share of the weight with few polygons';

-- maxcov_svg

CREATE FUNCTION maxcov_svg(points maxcov_points, shapes box[], width integer DEFAULT 800)
    RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxcov_svg(maxcov_points, box[], integer)
    IS 'an SVG picture of points and boxes';

CREATE FUNCTION maxcov_svg(points maxcov_points, shapes circle[], width integer DEFAULT 800)
    RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxcov_svg(maxcov_points, circle[], integer)
    IS 'an SVG picture of points and circles';

CREATE FUNCTION maxcov_svg(points maxcov_points, shapes polygon[], width integer DEFAULT 800)
    RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxcov_svg(maxcov_points, polygon[], integer)
    IS 'an SVG picture of points and polygons';
