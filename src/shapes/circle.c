/*
 * circle.c
 *    The geometry of circles in the plane.
 */
#include "shapes/plane.h"

/* The caller's distance differs from ours by a few ulps at most. */
#define NUDGES_MOST 16

/* Rounding moves a centre by at most half an epsilon of |x| + |y|; this leaves a margin. */
#define COARSENESS (0.75 * DBL_EPSILON)

static void
prepare(McShape *shape, const McExtent *extent)
{
    double width = 2 * shape->template.radius;

    (void) extent;
    mc_plane_frame(shape, (McVertex){1, 0}, width, width);
    shape->frame.round = true;
    shape->thickness = sqrt(2) * shape->radius;
    for (int i = 0; i < 4; i++)
        shape->coarseness[i / 2][i % 2] = COARSENESS / shape->template.radius;
    shape->metric =
        (McMetric){.gauge = MC_GAUGE_DISK, .size = {(float) shape->radius, (float) shape->radius}};
}

/* The tangent to the circle of centres that cover the point. */
static size_t
lines(const McShape *shape, const McProjection *projection, McSquare square, size_t row,
      McPredicate predicate, McLine *line)
{
    McVertex offset = mc_plane_offset(shape, projection, square, row);
    double distance = sqrt(offset.x * offset.x + offset.y * offset.y);
    double spread = mc_frame_spread(&shape->frame, shape->view, row).x;

    *line = (McLine){0, 0, shape->radius + predicate * spread - distance, 3 * square.half,
                     shape->radius * mc_row_slack(shape, row).x};
    if (distance > 3 * square.half)
    {
        line->x = -offset.x / distance;
        line->y = -offset.y / distance;
        line->bend = square.half * square.half / (distance - 1.5 * square.half);
    }
    return 1;
}

static McVertex
fit(const McShape *shape, const McVertex *points, size_t count, McVertex start)
{
    (void) start;
    return mc_plane_enclose(shape->context, points, count);
}

static bool
contains(const McShape *shape, const McOutline *placed, McVertex point)
{
    (void) shape;
    return hypot(point.x - placed->center.x, point.y - placed->center.y) <= placed->radius;
}

static McOutline
outline(const McShape *shape, McVertex center, const McVertex *points, size_t count)
{
    McOutline placed = {.center = center, .radius = shape->template.radius};

    double most = placed.radius * (1 + MC_GROWTH_SLACKS * mc_shape_slack(shape, center).x);

    for (size_t i = 0; i < count; i++)
    {
        double distance = hypot(points[i].x - center.x, points[i].y - center.y);

        for (int nudge = 0; distance <= most && nudge < NUDGES_MOST &&
                            !mc_shape_contains(shape, &placed, points[i]);
             nudge++)
            placed.radius = fmin(fmax(nextafter(placed.radius, INFINITY), distance), most);
    }
    return placed;
}

const McGeometry mc_circle_geometry = {prepare, lines, fit, outline, contains};
