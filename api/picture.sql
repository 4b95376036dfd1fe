-- maxcov_svg and maxcov_map.

@table  | point      | geometry           | geography
svg     | maxcov_svg | maxcov_postgis_svg | maxcov_postgis_svg

CREATE FUNCTION maxcov_svg(points {points}, shapes {placed}[], width integer DEFAULT 800)
    RETURNS text STRICT COST 1000 SYMBOL {svg}
    COMMENT 'an SVG picture of points and shapes';

-- The general forms. Each has one polymorphic type, for the shapes or for the extent.

CREATE FUNCTION maxcov_svg(
    points maxcov_points, shapes anycompatible DEFAULT NULL, width integer DEFAULT 800,
    existing anycompatible DEFAULT NULL, region polygon[] DEFAULT NULL, extent box DEFAULT NULL,
    title text DEFAULT NULL)
    RETURNS text COST 1000
    COMMENT 'an SVG picture with existing shapes, a region, an extent or a title';

@for geometry geography
CREATE DOMAIN {prefix}_shapes AS {point}[]
    COMMENT 'shapes, as the general forms take them';

@for geometry geography
CREATE FUNCTION maxcov_svg(
    points {prefix}_demand, shapes {prefix}_shapes DEFAULT NULL, width integer DEFAULT 800,
    existing {prefix}_shapes DEFAULT NULL, region {region} DEFAULT NULL,
    extent anycompatible DEFAULT NULL, title text DEFAULT NULL)
    RETURNS text COST 1000 SYMBOL {svg}
    COMMENT 'an SVG picture with existing shapes, a region, an extent or a title';

@table     | point         | geometry      | geography
map_shapes | anycompatible | geometry[]    | geography[]
map_extent | box           | anycompatible | anycompatible

@since 0.3.0
CREATE FUNCTION maxcov_map(
    sites {point}[], names text[] DEFAULT NULL, existing boolean[] DEFAULT NULL,
    shapes {map_shapes} DEFAULT NULL, demands {point}[] DEFAULT NULL,
    served_by integer[] DEFAULT NULL, amounts float8[] DEFAULT NULL, points {points} DEFAULT NULL,
    width integer DEFAULT 800, region {region} DEFAULT NULL, extent {map_extent} DEFAULT NULL,
    title text DEFAULT NULL)
    RETURNS text COST 1000 SYMBOL {prefix}_map
    COMMENT 'an SVG picture of named sites, with lines from the demands that they serve';
