-- maxcov_svg.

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
