-- Calls that are natural but wrong. PostgreSQL would only say that the function does not exist.
--
-- No declaration here may take a call from the others, or make one ambiguous, even where its
-- arguments are untyped. test/server/test_resolution.py tries all such calls.

-- A mistaken argument is cast to one of these types, whose input function raises the error. They
-- count as numbers, so that an untyped argument still goes to the preferred float8.
@table  | misplaced_shape        | text_id
for     | point                  | point
slip    | maxcov_misplaced_shape | maxcov_text_id

@since 0.3.0
CREATE TYPE {slip};

@since 0.3.0
CREATE FUNCTION {slip}_in(cstring) RETURNS {slip} STRICT
    COMMENT 'text input, which only gives a hint';

@since 0.3.0
CREATE FUNCTION {slip}_out({slip}) RETURNS cstring STRICT SYMBOL {slip}_in
    COMMENT 'text output, of which there is none';

@since 0.3.0
CREATE TYPE {slip} (INPUT = {slip}_in, OUTPUT = {slip}_out, LIKE = float8, CATEGORY = 'N')
    COMMENT 'marks a form of a call that only gives a hint';

-- A shape in the place of eps, or a radius in the place of the shape

@for point
@since 0.3.0
CREATE CAST ({shape} AS maxcov_misplaced_shape) WITH INOUT AS IMPLICIT
    COMMENT 'gives a hint';

@for box
@since 0.3.0
CREATE AGGREGATE max_coverage(p {point}, weight float8, m bigint, shape maxcov_misplaced_shape)
    (SFUNC = {prefix}_coverage_step, FINALFUNC = {final}, {covers})
    COMMENT 'only gives a hint: eps comes before the shape';

@for geography
@since 0.3.0
CREATE AGGREGATE max_coverage(p {point}, weight float8, m bigint, shape maxcov_misplaced_shape)
    (SFUNC = {prefix}_coverage_step, FINALFUNC = {final}, {covers})
    COMMENT 'only gives a hint: eps comes before the shape';

@for point
@since 0.3.0
CREATE DOMAIN {prefix}_demand AS {points}
    COMMENT 'collected points, as the forms that only give a hint take them';

-- A domain for the points makes these forms lose to the others. On geography the general form has
-- that domain too, so there they win by a float8, which only calls without a shape can reach. The
-- curve has no such form there, since that would tie with untyped pairs.
@table    | place_slip                | fewest_slip              | curve_slip
for       | point geometry geography  | point geometry geography | point geometry
asked     | place                     | fewest                   | curve
own_options | {method},               |                          |
amount    | m                         | share                    | max_m
columns   | {slip_rows}               | {slip_rows}, {fewest}    | m bigint, {proof}

@table       | point         | geometry      | geography
slip_number  | maxcov_number | maxcov_number | float8
slip_shape   | circle        | geometry      | geography

@define fewest     fewest_possible bigint
@define slip_rows  rank integer, center {point}, shape {slip_shape}, candidate integer, {gains}
@define whatever   candidates "any" DEFAULT NULL, effort "any" DEFAULT NULL,
    inside "any" DEFAULT NULL, outside "any" DEFAULT NULL,
    min_distance "any" DEFAULT NULL, overlap "any" DEFAULT NULL

@since 0.3.0
CREATE FUNCTION maxcov_{asked}(
    points {prefix}_demand, {amount} {slip_number}, radius "any",
    existing anyarray DEFAULT NULL::point[], {eps}, {whatever})
    RETURNS TABLE ({columns}) SYMBOL maxcov_misplaced_shape_in
    COMMENT 'only gives a hint: pass shape => maxcov_circle(radius)';

@since 0.3.0
CREATE FUNCTION maxcov_{asked}(
    points {prefix}_demand, {amount} {slip_number}, unnamed_eps maxcov_number, radius maxcov_number,
    existing "any" DEFAULT NULL, {whatever})
    RETURNS TABLE ({columns}) SYMBOL maxcov_misplaced_shape_in
    COMMENT 'only gives a hint: pass shape => maxcov_circle(radius)';

-- An array of geometries for a region, which works. On geography it would tie with the general form.

@for geometry
@since 0.3.0
CREATE FUNCTION maxcov_{asked}(
    points {prefix}_demand, {amount} maxcov_number, {eps}, shape anyelement DEFAULT NULL::circle,
    existing {prefix}_shapes DEFAULT NULL, candidates {prefix}_shapes DEFAULT NULL,
    {own_options}{effort}, inside {region}[] DEFAULT NULL, outside {region}[] DEFAULT NULL,
    min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true)
    RETURNS TABLE ({columns}) {solves} SYMBOL {prefix}_{asked}
    COMMENT 'the same as the general form, with arrays of polygons for the regions';

-- Text for the ids of pairs

@table   | text | varchar | bpchar | uuid | int2 | int4 | int8
for      | point | point  | point  | point | point | point | point
id_type  | text | varchar | bpchar | uuid | int2 | int4 | int8

@since 0.3.0
CREATE CAST ({id_type} AS maxcov_text_id) WITH INOUT AS IMPLICIT
    COMMENT 'gives a hint';

@table     | without_cost | with_cost
cost_slot  |              | , cost float8

@since 0.3.0
CREATE AGGREGATE maxcov_collect_pairs(
    site maxcov_text_id, demand maxcov_text_id, weight maxcov_number{cost_slot})
    (SFUNC = maxcov_pairs_step, FINALFUNC = maxcov_pairs_final, {pairs_state})
    COMMENT 'only gives a hint: the ids of pairs are numbers';
