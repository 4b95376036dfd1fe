-- Like the install script, this runs as a superuser, perhaps in a schema that others can write to.

\echo Use "ALTER EXTENSION maxcov UPDATE" to load this file. \quit

-- The general forms. A released function cannot gain an argument or a default, so these stand beside
-- them. Their types are polymorphic or domains, which never match exactly and are never preferred:
-- a released call still finds its own function, and is not ambiguous.

CREATE DOMAIN maxcov_number AS float8;
COMMENT ON DOMAIN maxcov_number IS 'a number of any type, as the general forms take it';

CREATE FUNCTION maxcov_curve(
    points maxcov_points, max_m maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape anyelement DEFAULT NULL::circle, existing point[] DEFAULT NULL,
    candidates point[] DEFAULT NULL, effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL,
    outside polygon[] DEFAULT NULL, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        m bigint, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(
    maxcov_points, maxcov_number, maxcov_number, anyelement, point[], point[], float8, polygon[],
    polygon[], float8, boolean)
    IS 'the weight that 1 to max_m shapes cover where the rules allow';

CREATE FUNCTION maxcov_certificate(
    points maxcov_points, m maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape anyelement DEFAULT NULL::circle, existing point[] DEFAULT NULL,
    candidates point[] DEFAULT NULL, effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL,
    outside polygon[] DEFAULT NULL)
    RETURNS TABLE (p point, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_points, maxcov_number, maxcov_number, anyelement, point[], point[], float8, polygon[],
    polygon[])
    IS 'multipliers and a price that bound what m shapes cover';

-- PostgreSQL mistakes a polymorphic column's type when arguments are named or left out, so these are
-- declared for each shape. The last of each takes a bare number, or no shape, only to give a hint.

CREATE FUNCTION maxcov_place(
    points maxcov_points, m maxcov_number, eps maxcov_number DEFAULT 0.05, shape box DEFAULT NULL,
    existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL, method text DEFAULT 'auto',
    effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL, outside polygon[] DEFAULT NULL,
    min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center point, shape box, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_points, maxcov_number, maxcov_number, box, point[], point[], text, float8, polygon[],
    polygon[], float8, boolean)
    IS 'place at most m shapes where the rules allow';

CREATE FUNCTION maxcov_fewest(
    points maxcov_points, share maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape box DEFAULT NULL, existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL,
    effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL, outside polygon[] DEFAULT NULL,
    min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center point, shape box, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_points, maxcov_number, maxcov_number, box, point[], point[], float8, polygon[],
    polygon[], float8, boolean)
    IS 'cover a share of the weight with few shapes, where the rules allow';

CREATE FUNCTION maxcov_evaluate(points maxcov_points, centers point[], shape box)
    RETURNS TABLE (
        site integer, center point, shape box, weight float8, sole_weight float8, covered float8,
        total_weight float8)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_evaluate(maxcov_points, point[], box)
    IS 'what shapes at given centres cover';

CREATE FUNCTION maxcov_place(
    points maxcov_points, m maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape circle DEFAULT NULL, existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL,
    method text DEFAULT 'auto', effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL,
    outside polygon[] DEFAULT NULL, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center point, shape circle, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_points, maxcov_number, maxcov_number, circle, point[], point[], text, float8, polygon[],
    polygon[], float8, boolean)
    IS 'place at most m shapes where the rules allow';

CREATE FUNCTION maxcov_fewest(
    points maxcov_points, share maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape circle DEFAULT NULL, existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL,
    effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL, outside polygon[] DEFAULT NULL,
    min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center point, shape circle, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_points, maxcov_number, maxcov_number, circle, point[], point[], float8, polygon[],
    polygon[], float8, boolean)
    IS 'cover a share of the weight with few shapes, where the rules allow';

CREATE FUNCTION maxcov_evaluate(points maxcov_points, centers point[], shape circle)
    RETURNS TABLE (
        site integer, center point, shape circle, weight float8, sole_weight float8, covered float8,
        total_weight float8)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_evaluate(maxcov_points, point[], circle)
    IS 'what shapes at given centres cover';

CREATE FUNCTION maxcov_place(
    points maxcov_points, m maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape polygon DEFAULT NULL, existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL,
    method text DEFAULT 'auto', effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL,
    outside polygon[] DEFAULT NULL, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center point, shape polygon, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_points, maxcov_number, maxcov_number, polygon, point[], point[], text, float8, polygon[],
    polygon[], float8, boolean)
    IS 'place at most m shapes where the rules allow';

CREATE FUNCTION maxcov_fewest(
    points maxcov_points, share maxcov_number, eps maxcov_number DEFAULT 0.05,
    shape polygon DEFAULT NULL, existing point[] DEFAULT NULL, candidates point[] DEFAULT NULL,
    effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL, outside polygon[] DEFAULT NULL,
    min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center point, shape polygon, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_points, maxcov_number, maxcov_number, polygon, point[], point[], float8, polygon[],
    polygon[], float8, boolean)
    IS 'cover a share of the weight with few shapes, where the rules allow';

CREATE FUNCTION maxcov_evaluate(points maxcov_points, centers point[], shape polygon)
    RETURNS TABLE (
        site integer, center point, shape polygon, weight float8, sole_weight float8,
        covered float8, total_weight float8)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_evaluate(maxcov_points, point[], polygon)
    IS 'what shapes at given centres cover';

CREATE FUNCTION maxcov_place(
    points maxcov_points, m float8, eps maxcov_number DEFAULT 0.05,
    shape maxcov_number DEFAULT NULL, existing point[] DEFAULT NULL,
    candidates point[] DEFAULT NULL, method text DEFAULT 'auto', effort float8 DEFAULT 1,
    inside polygon[] DEFAULT NULL, outside polygon[] DEFAULT NULL, min_distance float8 DEFAULT NULL,
    overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center point, shape circle, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_points, float8, maxcov_number, maxcov_number, point[], point[], text, float8, polygon[],
    polygon[], float8, boolean)
    IS 'refuses a shape that is only a number';

CREATE FUNCTION maxcov_fewest(
    points maxcov_points, share float8, eps maxcov_number DEFAULT 0.05,
    shape maxcov_number DEFAULT NULL, existing point[] DEFAULT NULL,
    candidates point[] DEFAULT NULL, effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL,
    outside polygon[] DEFAULT NULL, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center point, shape circle, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_points, float8, maxcov_number, maxcov_number, point[], point[], float8, polygon[],
    polygon[], float8, boolean)
    IS 'refuses a shape that is only a number';

CREATE FUNCTION maxcov_evaluate(points maxcov_points, centers point[], shape maxcov_number)
    RETURNS TABLE (
        site integer, center point, shape circle, weight float8, sole_weight float8, covered float8,
        total_weight float8)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_evaluate(maxcov_points, point[], maxcov_number)
    IS 'refuses a shape that is only a number';

CREATE FUNCTION maxcov_svg(
    points maxcov_points, shapes anycompatible DEFAULT NULL, width integer DEFAULT 800,
    existing anycompatible DEFAULT NULL, region polygon[] DEFAULT NULL, extent box DEFAULT NULL,
    title text DEFAULT NULL)
    RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION maxcov_svg(
    maxcov_points, anycompatible, integer, anycompatible, polygon[], box, text)
    IS 'an SVG picture with existing shapes, a region, an extent or a title';

CREATE FUNCTION maxcov_collect_step(internal, point)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_collect_step(internal, point)
    IS 'aggregate transition function';

CREATE AGGREGATE maxcov_collect(p point) (
    SFUNC = maxcov_collect_step, FINALFUNC = maxcov_collect_final,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_state_deserialize
);
COMMENT ON AGGREGATE maxcov_collect(point)
    IS 'collect points, each with the weight 1';

CREATE FUNCTION maxcov_general_step(internal, point, maxcov_number, maxcov_number, maxcov_number)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'maxcov_coverage_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_general_step(
    internal, point, maxcov_number, maxcov_number, maxcov_number)
    IS 'aggregate transition function';

CREATE AGGREGATE max_coverage(p point, weight maxcov_number, m maxcov_number, eps maxcov_number) (
    SFUNC = maxcov_general_step, FINALFUNC = maxcov_final_boxes,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(point, maxcov_number, maxcov_number, maxcov_number)
    IS 'the same, for an m of any numeric type';

CREATE FUNCTION maxcov_general_step(
    internal, point, maxcov_number, maxcov_number, maxcov_number, anyelement)
    RETURNS internal
    AS 'MODULE_PATHNAME', 'maxcov_coverage_step' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_general_step(
    internal, point, maxcov_number, maxcov_number, maxcov_number, anyelement)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_final_shapes(
    internal, point, maxcov_number, maxcov_number, maxcov_number, anyelement)
    RETURNS anyarray
    AS 'MODULE_PATHNAME', 'maxcov_coverage_final' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_final_shapes(
    internal, point, maxcov_number, maxcov_number, maxcov_number, anyelement)
    IS 'aggregate final function';

CREATE AGGREGATE max_coverage(
    p point, weight maxcov_number, m maxcov_number, eps maxcov_number, shape anyelement) (
    SFUNC = maxcov_general_step, FINALFUNC = maxcov_final_shapes, FINALFUNC_EXTRA,
    STYPE = internal, SSPACE = 1024, PARALLEL = SAFE, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize, DESERIALFUNC = maxcov_coverage_deserialize
);
COMMENT ON AGGREGATE max_coverage(point, maxcov_number, maxcov_number, maxcov_number, anyelement)
    IS 'the same, for an m of any numeric type';

-- Collected pairs. docs/format.md describes the fields.

CREATE TYPE maxcov_pairs AS (
    version integer, rows_collected bigint, checksum bigint,
    sites bigint[], costs float8[],
    demands bigint[], weights float8[], ends integer[], served_by integer[]
);
COMMENT ON TYPE maxcov_pairs IS 'which sites serve which demands, made by maxcov_collect_pairs';

CREATE FUNCTION maxcov_pairs_info(
    pairs maxcov_pairs, OUT rows_collected bigint, OUT pairs_held bigint, OUT sites bigint,
    OUT demands bigint, OUT total_weight float8, OUT reachable_weight float8)
    RETURNS record
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_pairs_info(maxcov_pairs) IS 'what a set of pairs holds';

-- The aggregates over pairs

CREATE FUNCTION maxcov_pairs_step(internal, bigint, bigint, float8) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_pairs_step(internal, bigint, bigint, float8)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_pairs_step(internal, bigint, bigint, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_pairs_step(internal, bigint, bigint, float8, float8)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_pairs_coverage_step(
    internal, bigint, bigint, float8, float8, float8)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_pairs_coverage_step(internal, bigint, bigint, float8, float8, float8)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_pairs_merge_step(internal, maxcov_pairs) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_pairs_merge_step(internal, maxcov_pairs)
    IS 'aggregate transition function';

CREATE FUNCTION maxcov_pairs_combine(internal, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_pairs_combine(internal, internal) IS 'aggregate combine function';

CREATE FUNCTION maxcov_pairs_serialize(internal) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_pairs_serialize(internal) IS 'aggregate serial function';

CREATE FUNCTION maxcov_pairs_deserialize(bytea, internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT maxcov_transfer_cost;
COMMENT ON FUNCTION maxcov_pairs_deserialize(bytea, internal) IS 'aggregate deserial function';

CREATE FUNCTION maxcov_pairs_final(internal) RETURNS maxcov_pairs
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_pairs_final(internal) IS 'aggregate final function';

CREATE FUNCTION maxcov_pairs_coverage_final(internal) RETURNS bigint[]
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_pairs_coverage_final(internal) IS 'aggregate final function';

CREATE AGGREGATE maxcov_collect_pairs(site bigint, demand bigint, weight float8) (
    SFUNC = maxcov_pairs_step, FINALFUNC = maxcov_pairs_final,
    STYPE = internal, SSPACE = 2048, PARALLEL = SAFE, COMBINEFUNC = maxcov_pairs_combine,
    SERIALFUNC = maxcov_pairs_serialize, DESERIALFUNC = maxcov_pairs_deserialize
);
COMMENT ON AGGREGATE maxcov_collect_pairs(bigint, bigint, float8)
    IS 'collect what each site is worth to each demand';

CREATE AGGREGATE maxcov_collect_pairs(site bigint, demand bigint, weight float8, cost float8) (
    SFUNC = maxcov_pairs_step, FINALFUNC = maxcov_pairs_final,
    STYPE = internal, SSPACE = 2048, PARALLEL = SAFE, COMBINEFUNC = maxcov_pairs_combine,
    SERIALFUNC = maxcov_pairs_serialize, DESERIALFUNC = maxcov_pairs_deserialize
);
COMMENT ON AGGREGATE maxcov_collect_pairs(bigint, bigint, float8, float8)
    IS 'collect what each site costs, and is worth to each demand';

CREATE AGGREGATE maxcov_merge_pairs(pairs maxcov_pairs) (
    SFUNC = maxcov_pairs_merge_step, FINALFUNC = maxcov_pairs_final,
    STYPE = internal, SSPACE = 2048, PARALLEL = SAFE, COMBINEFUNC = maxcov_pairs_combine,
    SERIALFUNC = maxcov_pairs_serialize, DESERIALFUNC = maxcov_pairs_deserialize
);
COMMENT ON AGGREGATE maxcov_merge_pairs(maxcov_pairs) IS 'the union of sets of pairs';

CREATE AGGREGATE max_coverage(site bigint, demand bigint, weight float8, m float8, eps float8) (
    SFUNC = maxcov_pairs_coverage_step, FINALFUNC = maxcov_pairs_coverage_final,
    STYPE = internal, SSPACE = 2048, PARALLEL = SAFE, COMBINEFUNC = maxcov_pairs_combine,
    SERIALFUNC = maxcov_pairs_serialize, DESERIALFUNC = maxcov_pairs_deserialize
);
COMMENT ON AGGREGATE max_coverage(bigint, bigint, float8, float8, float8)
    IS 'at most m sites that cover at least (1 - eps) of the most weight possible';

-- The questions about pairs

CREATE FUNCTION maxcov_place(
    pairs maxcov_pairs, m float8 DEFAULT NULL, eps float8 DEFAULT 0.05, budget float8 DEFAULT NULL,
    existing bigint[] DEFAULT NULL, method text DEFAULT 'auto', effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, site bigint, cost float8, weight float8, gain float8, covered float8,
        total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_pairs_place' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(maxcov_pairs, float8, float8, float8, bigint[], text, float8)
    IS 'choose at most m sites within a budget, with a bound on what any choice covers';

CREATE FUNCTION maxcov_curve(
    pairs maxcov_pairs, max_m float8, eps float8 DEFAULT 0.05, existing bigint[] DEFAULT NULL,
    effort float8 DEFAULT 1)
    RETURNS TABLE (
        m bigint, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_pairs_curve' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(maxcov_pairs, float8, float8, bigint[], float8)
    IS 'the weight that 1 to max_m sites cover';

CREATE FUNCTION maxcov_fewest(
    pairs maxcov_pairs, share float8, eps float8 DEFAULT 0.05, existing bigint[] DEFAULT NULL,
    effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, site bigint, cost float8, weight float8, gain float8, covered float8,
        total_weight float8, upper_bound float8, proven boolean, fewest_possible bigint)
    AS 'MODULE_PATHNAME', 'maxcov_pairs_fewest'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(maxcov_pairs, float8, float8, bigint[], float8)
    IS 'cover a share of the weight with few sites';

CREATE FUNCTION maxcov_cheapest(
    pairs maxcov_pairs, share float8, eps float8 DEFAULT 0.05, existing bigint[] DEFAULT NULL,
    effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, site bigint, cost float8, weight float8, gain float8, covered float8,
        total_weight float8, upper_bound float8, proven boolean, least_cost float8)
    AS 'MODULE_PATHNAME', 'maxcov_pairs_cheapest'
    LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_cheapest(maxcov_pairs, float8, float8, bigint[], float8)
    IS 'cover a share of the weight at little cost';
