/*
 * metric.h
 *    A shape, and sixteen centres for it, in the single precision of the vector kernels.
 */
#ifndef MAXCOV_SHAPES_METRIC_H
#define MAXCOV_SHAPES_METRIC_H

#include <math.h>
#include <stddef.h>

/* Centres that are tried at once: a square is split four by four. */
#define MC_LANES 16

/* How a point that has an extent is counted. The value is the sign that its spread takes. */
typedef enum McPredicate
{
    MC_INSIDE = -1, /* when all of it is inside: for answers */
    MC_TOUCH = 1    /* when any of it may be: for bounds */
} McPredicate;

typedef enum McGauge
{
    MC_GAUGE_DISK,
    MC_GAUGE_BALL,
    MC_GAUGE_FAT_DISK, /* the same two, for points that have a spread */
    MC_GAUGE_FAT_BALL,
    MC_GAUGE_BOX,
    MC_GAUGE_POLYGON,
    MC_GAUGE_SECTORS /* a polygon, by its table; with spreads it errs on the safe side */
} McGauge;

/* The half-plane x * dx + y * dy <= limit, where |x| + |y| = 1. */
typedef struct McEdge
{
    float x, y, limit;
} McEdge;

/* The scaled normals, x and y, of the two sides that a narrow range of directions can cross. */
typedef struct McSector
{
    float normals[4];
} McSector;

/* A shape in cells, as the kernels see it. */
typedef struct McMetric
{
    McGauge gauge;
    float size[2]; /* half sides; the radius in both; or zero for a polygon */
    const McEdge *edges;
    size_t edge_count;
    size_t edge_work; /* what they add to measuring a point */

    /* NULL, or the right half-plane's and then the left's, evenly in y / (|x| + |y|) from -1 to 1.
     */
    const McSector *sectors;
    int half_sectors;
    float least_limit; /* of the edges */
} McMetric;

/* Squared distances will not do for points that have spreads. */
static inline McMetric
mc_metric_with_spreads(McMetric metric)
{
    if (metric.gauge == MC_GAUGE_DISK)
        metric.gauge = MC_GAUGE_FAT_DISK;
    if (metric.gauge == MC_GAUGE_BALL)
        metric.gauge = MC_GAUGE_FAT_BALL;
    return metric;
}

/* How far a point without a spread is outside the shape, given its offset from the centre. */
static inline double
mc_metric_gap(const McMetric *metric, double x, double y, double z)
{
    double gap = -INFINITY;

    if (metric->gauge == MC_GAUGE_DISK || metric->gauge == MC_GAUGE_BALL)
        return sqrt(x * x + y * y + z * z) - metric->size[0];
    if (metric->gauge == MC_GAUGE_BOX)
    {
        x = fabs(x) - metric->size[0];
        y = fabs(y) - metric->size[1];
        return x > y ? x : y;
    }
    for (size_t i = 0; i < metric->edge_count; i++)
    {
        double own = metric->edges[i].x * x + metric->edges[i].y * y - metric->edges[i].limit;

        gap = own > gap ? own : gap;
    }
    return gap;
}

/* Each lane stands for the centres within `reach` of `at`. */
typedef struct McLanes
{
    float at[3][MC_LANES];
    float reach[MC_LANES];
} McLanes;

#endif
