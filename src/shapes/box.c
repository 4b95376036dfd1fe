/*
 * box.c
 *    The geometry of boxes.
 */
#include "shapes/plane.h"

static void
prepare(McShape *shape, const McExtent *extent)
{
    (void) extent;
    mc_plane_frame(shape, (McVertex){1, 0}, shape->template.width, shape->template.height);

    double half = shape->radius;

    shape->thickness = 2 * half;
    shape->coarseness[0][0] = 2 * DBL_EPSILON / shape->template.width;
    shape->coarseness[1][1] = 2 * DBL_EPSILON / shape->template.height;
    shape->metric = (McMetric){.gauge = MC_GAUGE_BOX, .size = {(float) half, (float) half}};

    /* The sweep relies on this order: u from below and above, then v. */
    shape->side_count = 4;
    for (int i = 0; i < 4; i++)
    {
        double sign = i % 2 ? 1 : -1;

        shape->sides[i] = (McLine){i < 2 ? sign : 0, i < 2 ? 0 : sign, half, 0, 0};
    }
}

static McVertex
fit(const McShape *shape, const McVertex *points, size_t count, McVertex start)
{
    (void) shape;
    (void) start;
    return mc_extent_middle(mc_extent_of(points, count));
}

static McOutline
outline(const McShape *shape, McVertex center, const McVertex *points, size_t count)
{
    double across = shape->template.width / 2, up = shape->template.height / 2;
    McExtent box = {center.x - across, center.y - up, center.x + across, center.y + up};

    McVertex slack = mc_shape_slack(shape, center);

    across *= 1 + MC_GROWTH_SLACKS * slack.x;
    up *= 1 + MC_GROWTH_SLACKS * slack.y;
    for (size_t i = 0; i < count; i++)
        if (fabs(points[i].x - center.x) <= across && fabs(points[i].y - center.y) <= up)
            box = (McExtent){fmin(box.low_x, points[i].x), fmin(box.low_y, points[i].y),
                             fmax(box.high_x, points[i].x), fmax(box.high_y, points[i].y)};
    return (McOutline){.center = center, .box = box};
}

static bool
contains(const McShape *shape, const McOutline *placed, McVertex point)
{
    (void) shape;
    return point.x >= placed->box.low_x && point.x <= placed->box.high_x &&
           point.y >= placed->box.low_y && point.y <= placed->box.high_y;
}

const McGeometry mc_box_geometry = {prepare, mc_plane_lines, fit, outline, contains};
