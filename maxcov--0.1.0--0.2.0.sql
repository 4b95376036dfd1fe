-- Like the install script, this runs as a superuser, perhaps in a schema that others can write to.

\echo Use "ALTER EXTENSION maxcov UPDATE" to load this file. \quit

-- maxcov_certificate

CREATE FUNCTION maxcov_certificate(
    points maxcov_points, m bigint, eps float8, shape box, existing point[] DEFAULT NULL,
    candidates point[] DEFAULT NULL, effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL,
    outside polygon[] DEFAULT NULL)
    RETURNS TABLE (
        p point, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_points, bigint, float8, box, point[], point[], float8, polygon[], polygon[])
    IS 'multipliers and a price that bound what m boxes cover';

CREATE FUNCTION maxcov_certificate(
    points maxcov_points, m bigint, eps float8, shape circle, existing point[] DEFAULT NULL,
    candidates point[] DEFAULT NULL, effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL,
    outside polygon[] DEFAULT NULL)
    RETURNS TABLE (
        p point, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_points, bigint, float8, circle, point[], point[], float8, polygon[], polygon[])
    IS 'multipliers and a price that bound what m circles cover';

CREATE FUNCTION maxcov_certificate(
    points maxcov_points, m bigint, eps float8, shape polygon, existing point[] DEFAULT NULL,
    candidates point[] DEFAULT NULL, effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL,
    outside polygon[] DEFAULT NULL)
    RETURNS TABLE (
        p point, multiplier float8, price float8, upper_bound float8)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 1000;
COMMENT ON FUNCTION maxcov_certificate(
    maxcov_points, bigint, float8, polygon, point[], point[], float8, polygon[], polygon[])
    IS 'multipliers and a price that bound what m polygons cover';

-- Rules. A released function cannot gain an argument, so these stand beside them. Their shape is
-- polymorphic: a call with no rule finds its exact match, and is not ambiguous.

CREATE FUNCTION maxcov_place(
    points maxcov_points, m bigint, eps float8, shape anyelement, existing point[] DEFAULT NULL,
    candidates point[] DEFAULT NULL, method text DEFAULT 'auto', effort float8 DEFAULT 1,
    inside polygon[] DEFAULT NULL, outside polygon[] DEFAULT NULL, min_distance float8 DEFAULT NULL,
    overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center point, shape anyelement, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(
    maxcov_points, bigint, float8, anyelement, point[], point[], text, float8, polygon[], polygon[],
    float8, boolean)
    IS 'place at most m shapes where the rules allow';

CREATE FUNCTION maxcov_curve(
    points maxcov_points, max_m bigint, eps float8, shape anyelement, existing point[] DEFAULT NULL,
    candidates point[] DEFAULT NULL, effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL,
    outside polygon[] DEFAULT NULL, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        m bigint, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(
    maxcov_points, bigint, float8, anyelement, point[], point[], float8, polygon[], polygon[],
    float8, boolean)
    IS 'the weight that 1 to max_m shapes cover where the rules allow';

CREATE FUNCTION maxcov_fewest(
    points maxcov_points, share float8, eps float8, shape anyelement, existing point[] DEFAULT NULL,
    candidates point[] DEFAULT NULL, effort float8 DEFAULT 1, inside polygon[] DEFAULT NULL,
    outside polygon[] DEFAULT NULL, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE (
        rank integer, center point, shape anyelement, candidate integer, weight float8, gain float8,
        covered float8, total_weight float8, upper_bound float8, proven boolean,
        fewest_possible bigint)
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_fewest(
    maxcov_points, float8, float8, anyelement, point[], point[], float8, polygon[], polygon[],
    float8, boolean)
    IS 'cover a share of the weight with few shapes, where the rules allow';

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
    internal, bigint, bigint, float8, bigint, float8)
    RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION maxcov_pairs_coverage_step(internal, bigint, bigint, float8, bigint, float8)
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

CREATE AGGREGATE max_coverage(site bigint, demand bigint, weight float8, m bigint, eps float8) (
    SFUNC = maxcov_pairs_coverage_step, FINALFUNC = maxcov_pairs_coverage_final,
    STYPE = internal, SSPACE = 2048, PARALLEL = SAFE, COMBINEFUNC = maxcov_pairs_combine,
    SERIALFUNC = maxcov_pairs_serialize, DESERIALFUNC = maxcov_pairs_deserialize
);
COMMENT ON AGGREGATE max_coverage(bigint, bigint, float8, bigint, float8)
    IS 'at most m sites that cover at least (1 - eps) of the most weight possible';

-- The questions about pairs

CREATE FUNCTION maxcov_place(
    pairs maxcov_pairs, m bigint DEFAULT NULL, eps float8 DEFAULT 0.05, budget float8 DEFAULT NULL,
    existing bigint[] DEFAULT NULL, method text DEFAULT 'auto', effort float8 DEFAULT 1)
    RETURNS TABLE (
        rank integer, site bigint, cost float8, weight float8, gain float8, covered float8,
        total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_pairs_place' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_place(maxcov_pairs, bigint, float8, float8, bigint[], text, float8)
    IS 'choose at most m sites within a budget, with a bound on what any choice covers';

CREATE FUNCTION maxcov_curve(
    pairs maxcov_pairs, max_m bigint, eps float8 DEFAULT 0.05, existing bigint[] DEFAULT NULL,
    effort float8 DEFAULT 1)
    RETURNS TABLE (
        m bigint, covered float8, total_weight float8, upper_bound float8, proven boolean)
    AS 'MODULE_PATHNAME', 'maxcov_pairs_curve' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 1000 ROWS 20;
COMMENT ON FUNCTION maxcov_curve(maxcov_pairs, bigint, float8, bigint[], float8)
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
