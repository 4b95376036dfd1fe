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
    shape->metric = (McMetric){.gauge = MC_GAUGE_BOX, .size = {(float) half, (float) half}};

    /* The sweep relies on this order: u from below and above, then v. */
    shape->side_count = 4;
    for (int i = 0; i < 4; i++)
    {
        double sign = i % 2 ? 1 : -1;

        shape->sides[i] = (McLine){i < 2 ? sign : 0, i < 2 ? 0 : sign, half, 0, half * MC_SLACK};
    }
}

static McVertex
fit(const McShape *shape, const McVertex *points, size_t count, McVertex start)
{
    (void) shape;
    (void) start;
    return mc_extent_middle(mc_plane_extent(points, count));
}

static McOutline
outline(const McShape *shape, McVertex center, const McVertex *points, size_t count)
{
    double across = shape->template.width / 2, up = shape->template.height / 2;
    McExtent box = {center.x - across, center.y - up, center.x + across, center.y + up};

    if (count > 0)
    {
        McExtent held = mc_plane_extent(points, count);

        box = (McExtent){fmin(box.low_x, held.low_x), fmin(box.low_y, held.low_y),
                         fmax(box.high_x, held.high_x), fmax(box.high_y, held.high_y)};
    }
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
