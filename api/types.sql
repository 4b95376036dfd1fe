-- The words in braces that the other files use. expand.awk explains the notation.

-- The point types. {point} is the type itself, and {points} a collected set of it.
@table          | point                 | geometry                | geography
extension       | maxcov                | maxcov_postgis          | maxcov_postgis
point           | point                 | geometry                | geography
points          | maxcov_points         | maxcov_geometry_points  | maxcov_geography_points
prefix          | maxcov                | maxcov_geometry         | maxcov_geography
region          | polygon[]             | geometry                | geography
placed          | {shape}               | geometry                | geography
spheroid        |                       |                         | , {use_spheroid}

-- The shapes. {placed}, above, is the type of a shape once it is placed.
@table          | box                   | circle                   | polygon
for             | point geometry        | point geometry geography | point geometry
shape           | box                   | circle                   | polygon
shapes          | boxes                 | circles                  | polygons

-- The general forms.
--
-- A released function cannot gain an argument or a default, so most have two forms. The exact form
-- has the types that 0.1.0 gave it. The general form stands beside it, with more arguments. Its
-- types are domains or polymorphic, which never match exactly and are never preferred, so a
-- released call still finds its own function. A new function needs only the general form.
--
-- PostgreSQL mistakes the type of a polymorphic column when arguments are named or left out. So on
-- `point`, a function that returns shapes is declared for each shape, and once more for a bare
-- number, only to refuse that with a hint.
@table     | any_box       | any_circle    | any_polygon   | number        | anyelement
for        | point         | point         | point         | point         | geometry geography
any_shape  | box           | circle        | polygon       | maxcov_number | anyelement
no_shape   | NULL          | NULL          | NULL          | NULL          | NULL::circle
any_placed | box           | circle        | polygon       | circle        | {point}
any_number | maxcov_number | maxcov_number | maxcov_number | float8        | maxcov_number

-- An exact call on geography may leave its shape untyped. Its other arguments must then decide
-- between the forms, so the general form takes those as domains too.
@table          | point                 | geometry                | geography
any_point       | point                 | geometry                | maxcov_geography_point
any_points      | maxcov_points         | maxcov_geometry_points  | maxcov_geography_demand

-- Arguments that many functions share.
@define eps           eps maxcov_number DEFAULT 0.05
@define sites         existing {point}[] DEFAULT NULL, candidates {point}[] DEFAULT NULL
@define method        method text DEFAULT 'auto'
@define effort        effort float8 DEFAULT 1
@define use_spheroid  use_spheroid boolean DEFAULT true
@define regions       inside {region} DEFAULT NULL, outside {region} DEFAULT NULL
@define rules         {regions}, min_distance float8 DEFAULT NULL, overlap boolean DEFAULT true

-- Columns that many functions share.
@define proof         covered float8, total_weight float8, upper_bound float8, proven boolean
@define gains         weight float8, gain float8, {proof}

-- The planner's estimates for a function that solves.
@define solves        COST 1000 ROWS 20

-- The companion uses maxcov's objects, so maxcov must not be older.
@for geometry
@since {version}
DO $$
DECLARE
    installed pg_catalog.text := extversion FROM pg_catalog.pg_extension
        WHERE extname OPERATOR(pg_catalog.=) 'maxcov';
BEGIN
    IF pg_catalog.string_to_array(installed, '.')::pg_catalog.int4[] OPERATOR(pg_catalog.<)
       pg_catalog.string_to_array('{version}', '.')::pg_catalog.int4[] THEN
        RAISE 'update maxcov first: maxcov_postgis {version} cannot be used with maxcov %',
            installed USING ERRCODE = 'object_not_in_prerequisite_state',
            HINT = 'Run ALTER EXTENSION maxcov UPDATE.';
    END IF;
END
$$;
