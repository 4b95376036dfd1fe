/*
 * boxes.h
 *    Between PostgreSQL's box and the engine's extent.
 */
#ifndef MAXCOV_PG_BOXES_H
#define MAXCOV_PG_BOXES_H

#include "utils/geo_decls.h"

#include "points/view.h"

static inline BOX
maxcov_extent_box(McExtent extent)
{
    return (BOX){.high = {extent.high_x, extent.high_y}, .low = {extent.low_x, extent.low_y}};
}

static inline McExtent
maxcov_box_extent(const BOX *box)
{
    return (McExtent){box->low.x, box->low.y, box->high.x, box->high.y};
}

static inline bool
maxcov_read_plain_point(Datum datum, McVertex *point, int32 *srid)
{
    const Point *given = DatumGetPointP(datum);

    *point = (McVertex){given->x, given->y};
    *srid = 0;
    return true;
}

#endif
