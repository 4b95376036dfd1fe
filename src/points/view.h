/*
 * view.h
 *    Collected points as the solver reads them.
 */
#ifndef MAXCOV_POINTS_VIEW_H
#define MAXCOV_POINTS_VIEW_H

#include <stddef.h>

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
} McView;

#endif
