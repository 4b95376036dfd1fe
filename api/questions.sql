-- The functions that return rows about collected points. types.sql explains their two forms.

@define exact_rows    rank integer, center {point}, shape {placed}, candidate integer, {gains}
@define general_rows  rank integer, center {point}, shape {any_placed}, candidate integer, {gains}

-- maxcov_place

CREATE FUNCTION maxcov_place(
    points {points}, m bigint, eps float8, shape {shape}, {sites}, {method}, {effort}{spheroid})
    RETURNS TABLE ({exact_rows}) {solves} SYMBOL {prefix}_place
    COMMENT 'place at most m {shapes}, with a bound on what any placement covers';

CREATE FUNCTION maxcov_place(
    points {any_points}, m {any_number}, {eps}, shape {any_shape} DEFAULT {no_shape},
    {sites}, {method}, {effort}{spheroid}, {rules})
    RETURNS TABLE ({general_rows}) {solves} SYMBOL {prefix}_place
    COMMENT 'place at most m shapes where the rules allow';

-- maxcov_fewest

CREATE FUNCTION maxcov_fewest(
    points {points}, share float8, eps float8, shape {shape}, {sites}, {effort}{spheroid})
    RETURNS TABLE ({exact_rows}, fewest_possible bigint) {solves} SYMBOL {prefix}_fewest
    COMMENT 'cover a share of the weight with few {shapes}';

CREATE FUNCTION maxcov_fewest(
    points {any_points}, share {any_number}, {eps}, shape {any_shape} DEFAULT {no_shape},
    {sites}, {effort}{spheroid}, {rules})
    RETURNS TABLE ({general_rows}, fewest_possible bigint) {solves} SYMBOL {prefix}_fewest
    COMMENT 'cover a share of the weight with few shapes, where the rules allow';

-- maxcov_curve

CREATE FUNCTION maxcov_curve(
    points {points}, max_m bigint, eps float8, shape {shape}, {sites}, {effort}{spheroid})
    RETURNS TABLE (m bigint, {proof}) {solves} SYMBOL {prefix}_curve
    COMMENT 'the weight that 1 to max_m {shapes} cover';

CREATE FUNCTION maxcov_curve(
    points {any_points}, max_m maxcov_number, {eps}, shape anyelement DEFAULT NULL::circle,
    {sites}, {effort}{spheroid}, {rules})
    RETURNS TABLE (m bigint, {proof}) {solves} SYMBOL {prefix}_curve
    COMMENT 'the weight that 1 to max_m shapes cover where the rules allow';

-- maxcov_certificate

CREATE FUNCTION maxcov_certificate(
    points {points}, m maxcov_number, {eps}, shape anyelement DEFAULT NULL::circle,
    {sites}, {effort}{spheroid}, {regions})
    RETURNS TABLE (p {point}, multiplier float8, price float8, upper_bound float8)
    COST 1000 ROWS 1000 SYMBOL {prefix}_certificate
    COMMENT 'multipliers and a price that bound what m shapes cover';

-- maxcov_evaluate

CREATE FUNCTION maxcov_evaluate(points {points}, centers {point}[], shape {any_shape}{spheroid})
    RETURNS TABLE (site integer, center {point}, shape {any_placed}, weight float8,
        sole_weight float8, covered float8, total_weight float8) {solves} SYMBOL {prefix}_evaluate
    COMMENT 'what shapes at given centres cover';
