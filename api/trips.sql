-- Trips: the stored type, its aggregates, and location-allocation.

@since 0.3.0
CREATE TYPE maxcov_trips;

@since 0.3.0
CREATE FUNCTION maxcov_trips_in(cstring) RETURNS maxcov_trips STRICT
    COMMENT 'text input';

@since 0.3.0
CREATE FUNCTION maxcov_trips_out(maxcov_trips) RETURNS cstring STRICT
    COMMENT 'text output';

@since 0.3.0
CREATE FUNCTION maxcov_trips_recv(internal) RETURNS maxcov_trips STRICT
    COMMENT 'binary input';

@since 0.3.0
CREATE FUNCTION maxcov_trips_send(maxcov_trips) RETURNS bytea STRICT SYMBOL maxcov_points_send
    COMMENT 'binary output';

@since 0.3.0
CREATE TYPE maxcov_trips (
    INPUT = maxcov_trips_in, OUTPUT = maxcov_trips_out,
    RECEIVE = maxcov_trips_recv, SEND = maxcov_trips_send,
    INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = external)
    COMMENT 'how far each site is from each demand, made by maxcov_collect_trips';

@since 0.3.0
CREATE FUNCTION maxcov_trips_info(
    trips maxcov_trips, OUT rows_collected bigint, OUT trips_held bigint, OUT sites bigint,
    OUT demands bigint, OUT total_weight float8, OUT reachable_weight float8)
    RETURNS record STRICT
    COMMENT 'what a set of trips holds';

-- The aggregates

@since 0.3.0
CREATE FUNCTION maxcov_trips_combine(internal, internal) RETURNS internal
    COMMENT 'aggregate combine function';

@since 0.3.0
CREATE FUNCTION maxcov_trips_final(internal) RETURNS maxcov_trips
    COMMENT 'aggregate final function';

@define trips_state  SSPACE = 4096, FINALFUNC = maxcov_trips_final,
    COMBINEFUNC = maxcov_trips_combine, SERIALFUNC = maxcov_state_serialize,
    DESERIALFUNC = maxcov_coverage_deserialize

-- The form for text serves a host that calls the transition function with no expression, from which
-- the ids' types could be learnt.
@table  | any_id | text_id
id      | "any"  | text

@since 0.3.0
CREATE AGGREGATE maxcov_collect_trips(site {id}, demand {id}, weight float8, distance float8)
    (SFUNC = maxcov_trips_step, {trips_state})
    COMMENT 'collect the size of each demand, and how far each site is from it';

@since 0.3.0
CREATE AGGREGATE maxcov_merge_trips(trips maxcov_trips)
    (SFUNC = maxcov_trips_merge_step, {trips_state})
    COMMENT 'the union of sets of trips';

-- The question

@since 0.3.0
CREATE FUNCTION maxcov_locate(
    trips maxcov_trips, goal text, m float8 DEFAULT NULL, budget float8 DEFAULT NULL,
    within float8 DEFAULT NULL, share float8 DEFAULT 1, penalty float8 DEFAULT NULL,
    sites jsonb DEFAULT NULL, quotas jsonb DEFAULT NULL, capacity float8 DEFAULT NULL,
    split boolean DEFAULT true, times float8 DEFAULT 1, busy float8 DEFAULT 0,
    eps float8 DEFAULT 0.01, {effort})
    RETURNS TABLE (site text, demand text, amount float8, distance float8, objective float8,
        bound float8, proven boolean) COST 1000 ROWS 1000
    COMMENT 'open sites and assign demands to them, with a bound on what any choice achieves';
