/*
 * view.h
 *    Collected points as the solver reads them.
 */
#ifndef MAXCOV_POINTS_VIEW_H
#define MAXCOV_POINTS_VIEW_H

#include <math.h>

#include "base/context.h"

/* On the Earth, x is longitude and y is latitude, in degrees. */
typedef struct McVertex
{
    double x, y;
} McVertex;

typedef struct McPoint
{
    double x, y, weight;
} McPoint;

typedef struct McExtent
{
    double low_x, low_y, high_x, high_y;
} McExtent;

/*
 * Coordinates are finite. Weights are finite and not negative. The points may come in any order
 * and may repeat; neither changes an answer.
 */
typedef struct McView
{
    size_t count;
    const McPoint *points;

    /*
     * NULL, or for each point the extent of the rows merged into it. The point then lies at the
     * middle of its extent, and its weight is the rows' sum, rounded up.
     */
    const McExtent *extents;

    double total_weight; /* finite, and the same for every order of the rows */

    const McExtent *extent; /* NULL, or that of the points that have weight, which saves a pass */

    /* The spread, in shape widths, of fat points that the caller will lay out for itself. */
    double blur;
} McView;

/* The extent of nothing, which any place widens. */
#define MC_NO_EXTENT ((McExtent){INFINITY, INFINITY, -INFINITY, -INFINITY})

static inline void
mc_extent_include(McExtent *extent, McVertex place)
{
    *extent = (McExtent){MC_MIN(extent->low_x, place.x), MC_MIN(extent->low_y, place.y),
                         MC_MAX(extent->high_x, place.x), MC_MAX(extent->high_y, place.y)};
}

/* There must be at least one point. */
static inline McExtent
mc_extent_of(const McVertex *points, size_t count)
{
    McExtent extent = {points[0].x, points[0].y, points[0].x, points[0].y};

    for (size_t i = 1; i < count; i++)
        mc_extent_include(&extent, points[i]);
    return extent;
}

static inline McVertex
mc_extent_middle(McExtent extent)
{
    return (McVertex){extent.low_x + (extent.high_x - extent.low_x) / 2,
                      extent.low_y + (extent.high_y - extent.low_y) / 2};
}

static inline McVertex
mc_extent_corner(const McExtent *extent, int corner)
{
    return (McVertex){corner & 1 ? extent->high_x : extent->low_x,
                      corner & 2 ? extent->high_y : extent->low_y};
}

#endif
