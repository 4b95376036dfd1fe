-- The functions that are about circles only.

@table   | point  | geometry | geography
circled  | circle | geometry | geography

@since 0.3.0
CREATE FUNCTION maxcov_smallest_radius(
    points {points}, m maxcov_number, eps maxcov_number DEFAULT 0.01, share maxcov_number DEFAULT 1,
    {sites}, {regions}, {effort}{spheroid})
    RETURNS TABLE (rank integer, center {point}, shape {circled}, candidate integer, weight float8,
        gain float8, covered float8, total_weight float8, radius float8, least_radius float8,
        proven boolean) {solves} SYMBOL {prefix}_smallest_radius
    COMMENT 'the smallest circles of which m cover a share of the weight';

@since 0.3.0
CREATE FUNCTION maxcov_recenter(
    points {points}, centers {point}[], shape circle, existing {point}[] DEFAULT NULL, {regions},
    min_distance float8 DEFAULT NULL, margin float8 DEFAULT 0{spheroid})
    RETURNS TABLE (site integer, center {point}, shape {circled}, load float8,
        mean_distance float8, max_distance float8) {solves} SYMBOL {prefix}_recenter
    COMMENT 'move circles to shorten the trips, losing no covered point';
