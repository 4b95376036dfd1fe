/*
 * sectors.c
 *    Sides are scaled to the nearest one's limit. Along a ray from the centre, the side that the
 * ray crosses then has the largest gap, so a table by direction can stand for all of them.
 *
 * Scaling only shrinks a gap. What is beyond the band in these terms is so in truth, and the gap
 * still changes no faster than the shape moves.
 */
#include "shapes/sectors.h"

/* Looking up costs about as much as this many sides. */
#define LOOKUP_SIDES 8

/* Sectors to a half-plane, in powers of two. Making one costs about as much as measuring a row. */
#define SECTORS_LEAST 256
#define SECTORS_MOST 16384

/* A sector is widened by this fraction each way, which covers the kernels' rounding of a direction.
 */
#define SECTOR_MARGIN 0.02

static McVertex
scaled_normal(const McMetric *metric, size_t edge)
{
    double scale = (double) metric->least_limit / metric->edges[edge].limit;

    return (McVertex){metric->edges[edge].x * scale, metric->edges[edge].y * scale};
}

/* The side crossed by the ray on which y / (|x| + |y|) is `rise`. Beyond 1, it has passed the axis.
 */
static size_t
side_towards(const McVertex *normals, size_t count, bool left, double rise)
{
    double x = left ? fabs(rise) - 1 : 1 - fabs(rise), most = -INFINITY;
    size_t best = 0;

    for (size_t i = 0; i < count; i++)
    {
        double along = normals[i].x * x + normals[i].y * rise;

        best = along > most ? i : best;
        most = MC_MAX(most, along);
    }
    return best;
}

/* Returns false if some sector holds a whole side. */
static bool
fill_sectors(McShape *shape, const McVertex *normals, size_t half)
{
    size_t count = shape->metric.edge_count;
    double width = 2 / (double) (half - 1), reach = (0.5 + SECTOR_MARGIN) * width;

    for (size_t i = 0; i < 2 * half; i++)
    {
        double rise = (double) (i % half) * width - 1;
        size_t first = side_towards(normals, count, i >= half, rise - reach);
        size_t last = side_towards(normals, count, i >= half, rise + reach);

        mc_work(shape->context, 4 * count);
        if ((last + count + 1 - first) % count > 2)
            return false;
        shape->sectors[i] = (McSector){{(float) normals[first].x, (float) normals[first].y,
                                        (float) normals[last].x, (float) normals[last].y}};
    }
    return true;
}

void
mc_sectors_create(McShape *shape)
{
    McMetric *metric = &shape->metric;
    McVertex normals[MC_MAX_VERTICES];

    metric->least_limit = INFINITY;
    for (size_t i = 0; i < metric->edge_count; i++)
        metric->least_limit = MC_MIN(metric->least_limit, metric->edges[i].limit);
    for (size_t i = 0; i < metric->edge_count; i++)
        normals[i] = scaled_normal(metric, i);
    for (size_t half = SECTORS_LEAST;
         metric->edge_count > 0 && half <= SECTORS_MOST &&
         mc_wants(shape->context, MC_SECTORS,
                  metric->edge_count > LOOKUP_SIDES && half <= shape->view->count);
         half *= 4)
    {
        shape->sectors = mc_resize(shape->context, shape->sectors, 2 * half, sizeof(McSector));
        if (!fill_sectors(shape, normals, half))
            continue;
        mc_note_use(shape->context, MC_SECTORS);
        metric->sectors = shape->sectors;
        metric->half_sectors = (int) half;
        metric->edge_work = LOOKUP_SIDES;
        return;
    }
}
