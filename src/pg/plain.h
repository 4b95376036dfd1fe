/*
 * plain.h
 *    PostgreSQL's own geometric types, in the engine's terms.
 */
#ifndef MAXCOV_PG_PLAIN_H
#define MAXCOV_PG_PLAIN_H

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

#endif
