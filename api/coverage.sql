-- The aggregate max_coverage over points.

@table     | point                 | geometry                | geography
final      | maxcov_final_{shapes} | {prefix}_coverage_final | {prefix}_coverage_final
any_final  | {polymorphic_final}   | {final}                 | {final}

@define polymorphic_final  maxcov_final_shapes, FINALFUNC_EXTRA
@define covers             {points_state}, DESERIALFUNC = maxcov_coverage_deserialize
@define promise            that cover at least (1 - eps) of the most weight possible

CREATE FUNCTION maxcov_transfer_cost(internal) RETURNS internal STRICT
    COMMENT 'planner support function';

CREATE FUNCTION maxcov_coverage_deserialize(bytea, internal) RETURNS internal STRICT
    SUPPORT maxcov_transfer_cost SYMBOL maxcov_state_deserialize
    COMMENT 'aggregate deserial function';

CREATE FUNCTION {final}(internal) RETURNS {placed}[] SYMBOL {prefix}_coverage_final
    COMMENT 'aggregate final function';

CREATE FUNCTION maxcov_final_shapes(
    internal, point, maxcov_number, maxcov_number, maxcov_number, anyelement)
    RETURNS anyarray SYMBOL maxcov_coverage_final
    COMMENT 'aggregate final function';

-- The exact forms.

@define exact  p {point}, weight float8, m bigint, eps float8

@for point geometry box
CREATE AGGREGATE max_coverage({exact})
    (SFUNC = {prefix}_coverage_step, FINALFUNC = {final}, {covers})
    COMMENT 'at most m unit squares {promise}';

CREATE AGGREGATE max_coverage({exact}, shape {shape})
    (SFUNC = {prefix}_coverage_step, FINALFUNC = {final}, {covers})
    COMMENT 'at most m {shapes} {promise}';

@for geography
CREATE AGGREGATE max_coverage({exact}, shape circle, use_spheroid boolean)
    (SFUNC = {prefix}_coverage_step, FINALFUNC = {final}, {covers})
    COMMENT 'at most m circles on the spheroid or the sphere {promise}';

-- The general forms, for an m of any numeric type.

@define general  p {any_point}, weight maxcov_number, m maxcov_number, eps maxcov_number

@for box
CREATE AGGREGATE max_coverage({general})
    (SFUNC = {prefix}_general_step, FINALFUNC = {final}, {covers}) SYMBOL {prefix}_coverage_step
    COMMENT 'at most m unit squares {promise}';

CREATE AGGREGATE max_coverage({general}, shape anyelement)
    (SFUNC = {prefix}_general_step, FINALFUNC = {any_final}, {covers}) SYMBOL {prefix}_coverage_step
    COMMENT 'at most m shapes {promise}';

@for geography
CREATE AGGREGATE max_coverage({general}, shape anyelement, use_spheroid boolean)
    (SFUNC = {prefix}_general_step, FINALFUNC = {final}, {covers}) SYMBOL {prefix}_coverage_step
    COMMENT 'at most m circles on the spheroid or the sphere {promise}';
