-- Listed pairs: the stored type, its aggregates and its questions.

-- docs/format.md describes the fields.
CREATE TYPE maxcov_pairs AS (
    version integer, rows_collected bigint, checksum bigint, sites bigint[], costs float8[],
    demands bigint[], weights float8[], ends integer[], served_by integer[])
    COMMENT 'which sites serve which demands, made by maxcov_collect_pairs';

CREATE FUNCTION maxcov_pairs_info(
    pairs maxcov_pairs, OUT rows_collected bigint, OUT pairs_held bigint, OUT sites bigint,
    OUT demands bigint, OUT total_weight float8, OUT reachable_weight float8)
    RETURNS record STRICT
    COMMENT 'what a set of pairs holds';

-- The aggregates

CREATE FUNCTION maxcov_pairs_combine(internal, internal) RETURNS internal
    COMMENT 'aggregate combine function';

CREATE FUNCTION maxcov_pairs_serialize(internal) RETURNS bytea STRICT
    COMMENT 'aggregate serial function';

CREATE FUNCTION maxcov_pairs_deserialize(bytea, internal) RETURNS internal STRICT
    SUPPORT maxcov_transfer_cost
    COMMENT 'aggregate deserial function';

CREATE FUNCTION maxcov_pairs_final(internal) RETURNS maxcov_pairs
    COMMENT 'aggregate final function';

CREATE FUNCTION maxcov_pairs_coverage_final(internal) RETURNS bigint[]
    COMMENT 'aggregate final function';

@define pairs_state  SSPACE = 2048, COMBINEFUNC = maxcov_pairs_combine,
    SERIALFUNC = maxcov_pairs_serialize, DESERIALFUNC = maxcov_pairs_deserialize

CREATE AGGREGATE maxcov_collect_pairs(site bigint, demand bigint, weight float8)
    (SFUNC = maxcov_pairs_step, FINALFUNC = maxcov_pairs_final, {pairs_state})
    COMMENT 'collect what each site is worth to each demand';

CREATE AGGREGATE maxcov_collect_pairs(site bigint, demand bigint, weight float8, cost float8)
    (SFUNC = maxcov_pairs_step, FINALFUNC = maxcov_pairs_final, {pairs_state})
    COMMENT 'collect what each site costs, and is worth to each demand';

CREATE AGGREGATE maxcov_merge_pairs(pairs maxcov_pairs)
    (SFUNC = maxcov_pairs_merge_step, FINALFUNC = maxcov_pairs_final, {pairs_state})
    COMMENT 'the union of sets of pairs';

CREATE AGGREGATE max_coverage(site bigint, demand bigint, weight float8, m float8, eps float8)
    (SFUNC = maxcov_pairs_coverage_step, FINALFUNC = maxcov_pairs_coverage_final, {pairs_state})
    COMMENT 'at most m sites {promise}';

-- The questions

@define pair_options  eps float8 DEFAULT 0.05, existing bigint[] DEFAULT NULL, {effort}
@define site_rows     rank integer, site bigint, cost float8, {gains}

CREATE FUNCTION maxcov_place(
    pairs maxcov_pairs, m float8 DEFAULT NULL, eps float8 DEFAULT 0.05, budget float8 DEFAULT NULL,
    existing bigint[] DEFAULT NULL, {method}, {effort})
    RETURNS TABLE ({site_rows}) {solves} SYMBOL maxcov_pairs_place
    COMMENT 'choose at most m sites within a budget, with a bound on what any choice covers';

CREATE FUNCTION maxcov_curve(pairs maxcov_pairs, max_m float8, {pair_options})
    RETURNS TABLE (m bigint, {proof}) {solves} SYMBOL maxcov_pairs_curve
    COMMENT 'the weight that 1 to max_m sites cover';

CREATE FUNCTION maxcov_fewest(pairs maxcov_pairs, share float8, {pair_options})
    RETURNS TABLE ({site_rows}, fewest_possible bigint) {solves} SYMBOL maxcov_pairs_fewest
    COMMENT 'cover a share of the weight with few sites';

CREATE FUNCTION maxcov_cheapest(pairs maxcov_pairs, share float8, {pair_options})
    RETURNS TABLE ({site_rows}, least_cost float8) {solves} SYMBOL maxcov_pairs_cheapest
    COMMENT 'cover a share of the weight at little cost';

@since 0.3.0
CREATE FUNCTION maxcov_evaluate(pairs maxcov_pairs, sites bigint[])
    RETURNS TABLE (site bigint, cost float8, weight float8, sole_weight float8, covered float8,
        total_weight float8) {solves} SYMBOL maxcov_pairs_evaluate
    COMMENT 'what given sites cover';
