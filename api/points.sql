-- Collected points: the stored types, and the aggregates that make them.

CREATE TYPE {points};

CREATE FUNCTION {points}_in(cstring) RETURNS {points} STRICT
    COMMENT 'text input';

CREATE FUNCTION {points}_out({points}) RETURNS cstring STRICT SYMBOL maxcov_points_out
    COMMENT 'text output';

CREATE FUNCTION {points}_recv(internal) RETURNS {points} STRICT
    COMMENT 'binary input';

CREATE FUNCTION {points}_send({points}) RETURNS bytea STRICT SYMBOL maxcov_points_send
    COMMENT 'binary output';

-- An untyped literal or NULL means the preferred type.
@table       | point | geometry           | geography
preferred    | true  | false              | false
srid_column  |       | , OUT srid integer | , OUT srid integer

-- Coordinates hardly compress, so large values are stored as they are.
CREATE TYPE {points} (
    INPUT = {points}_in, OUTPUT = {points}_out,
    RECEIVE = {points}_recv, SEND = {points}_send,
    INTERNALLENGTH = VARIABLE, ALIGNMENT = double, STORAGE = external, PREFERRED = {preferred})
    COMMENT 'a set of weighted points of type {point}, made by maxcov_collect';

@for geometry geography
CREATE DOMAIN {prefix}_demand AS {points}
    COMMENT 'collected points, as the general forms take them';

@for geography
CREATE DOMAIN maxcov_geography_point AS geography
    COMMENT 'a point, as the general forms take it';

CREATE FUNCTION maxcov_info(
    points {points}, OUT rows_collected bigint, OUT points_held bigint,
    OUT total_weight float8, OUT extent box, OUT cell_size float8{srid_column})
    RETURNS record STRICT
    COMMENT 'what a collected set holds';

-- The state of every aggregate over points.

CREATE FUNCTION maxcov_state_combine(internal, internal) RETURNS internal
    COMMENT 'aggregate combine function';

CREATE FUNCTION maxcov_state_serialize(internal) RETURNS bytea STRICT
    COMMENT 'aggregate serial function';

CREATE FUNCTION maxcov_state_deserialize(bytea, internal) RETURNS internal STRICT
    COMMENT 'aggregate deserial function';

@define points_state  SSPACE = 1024, COMBINEFUNC = maxcov_state_combine,
    SERIALFUNC = maxcov_state_serialize

-- maxcov_collect and maxcov_merge

CREATE FUNCTION {prefix}_collect_final(internal) RETURNS {points} SYMBOL maxcov_collect_final
    COMMENT 'aggregate final function';

@define collects  FINALFUNC = {prefix}_collect_final,
    {points_state}, DESERIALFUNC = maxcov_state_deserialize

CREATE AGGREGATE maxcov_collect(p {point})
    (SFUNC = {prefix}_collect_step, {collects})
    COMMENT 'collect points, each with the weight 1';

CREATE AGGREGATE maxcov_collect(p {point}, weight float8)
    (SFUNC = {prefix}_collect_step, {collects})
    COMMENT 'collect weighted points, losing nothing';

CREATE AGGREGATE maxcov_collect(p {point}, weight float8, cell_size float8)
    (SFUNC = {prefix}_collect_step, {collects})
    COMMENT 'collect weighted points, merging those that share a grid cell';

CREATE AGGREGATE maxcov_merge(points {points})
    (SFUNC = maxcov_merge_step, {collects})
    COMMENT 'the union of collected sets';
