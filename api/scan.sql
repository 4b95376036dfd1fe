-- maxcov_scan, which reads its rows from a query, and the aggregate that each of its passes runs.

@since 0.3.0
CREATE FUNCTION maxcov_pass_combine(internal, internal) RETURNS internal
    COMMENT 'aggregate combine function';

@since 0.3.0
CREATE FUNCTION maxcov_pass_serialize(internal) RETURNS bytea STRICT
    COMMENT 'aggregate serial function';

@since 0.3.0
CREATE FUNCTION maxcov_pass_final(internal) RETURNS bytea
    COMMENT 'aggregate final function';

@since 0.3.0
CREATE AGGREGATE maxcov_pass(p {point}, weight float8, plan bytea)
    (SFUNC = {prefix}_pass_step, FINALFUNC = maxcov_pass_final, SSPACE = 1048576,
    COMBINEFUNC = maxcov_pass_combine, SERIALFUNC = maxcov_pass_serialize,
    DESERIALFUNC = maxcov_state_deserialize)
    COMMENT 'one pass of maxcov_scan over some rows; for its own use';

@table  | point        | geometry              | geography
scan    | maxcov_scan  | maxcov_scan_geometry  | maxcov_scan_geography

-- The query may read anything, and is to have the workers for itself.
@since 0.3.0
CREATE FUNCTION {scan}(
    query text, m {any_number}, {eps}, shape {any_shape} DEFAULT {no_shape},
    {sites}, {method}, {effort}{spheroid}, {rules})
    RETURNS TABLE ({general_rows}) STABLE PARALLEL UNSAFE {solves} SYMBOL {prefix}_place
    COMMENT 'place at most m shapes over the points of a query, which is read a few times';
