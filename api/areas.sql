-- maxcov_collect_areas: demand that is spread over polygons.

@since 0.3.0
CREATE AGGREGATE maxcov_collect_areas(area {region}, weight float8, cell_size float8)
    (SFUNC = {prefix}_collect_areas_step, {collects})
    COMMENT 'collect polygons as grid cells, with their weight spread evenly';

@for point
@since 0.3.0
CREATE AGGREGATE maxcov_collect_areas(area polygon, weight float8, cell_size float8)
    (SFUNC = maxcov_collect_polygon_step, {collects})
    COMMENT 'collect polygons as grid cells, with their weight spread evenly';
