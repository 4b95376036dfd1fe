/*
 * kinds.c
 *    Fitting the frame to a shape and its points.
 */
#include "shapes/kinds.h"

#include "base/digits.h"
#include "shapes/covers.h"
#include "shapes/sectors.h"

/* A cell is at least this much wider than a shape, so that slack and band never reach past it. */
#define CELL_MARGIN 1e-4

/* Beyond this much rounding, in shape widths, a shape is only a few doubles wide. */
#define NOISE_MOST 0.25

/* Keeps squares and sums of coordinates finite. */
#define MAGNITUDE_MOST 1e300

McExtent
mc_weighted_extent(McContext *context, const McView *view)
{
    McExtent extent = {INFINITY, INFINITY, -INFINITY, -INFINITY};

    if (view->extent)
        return *view->extent;
    for (size_t row = 0; row < view->count; row++)
    {
        const McPoint *point = &view->points[row];
        McExtent own =
            view->extents ? view->extents[row] : (McExtent){point->x, point->y, point->x, point->y};

        /* No work is counted, since whether this pass is needed depends on the plan. */
        if (row % 65536 == 65535)
            mc_poll(context);
        if (point->weight == 0)
            continue;
        extent.low_x = MC_MIN(extent.low_x, own.low_x);
        extent.low_y = MC_MIN(extent.low_y, own.low_y);
        extent.high_x = MC_MAX(extent.high_x, own.high_x);
        extent.high_y = MC_MAX(extent.high_y, own.high_y);
    }
    return extent.low_x <= extent.high_x ? extent : (McExtent){0, 0, 0, 0};
}

static double
largest_spread(const McShape *shape)
{
    double largest = shape->view->blur;

    for (size_t row = 0; shape->view->extents && row < shape->view->count; row++)
    {
        McVertex spread = mc_frame_spread(&shape->frame, shape->view, row);

        if (shape->view->points[row].weight > 0)
            largest = fmax(largest, fmax(spread.x, spread.y));
        mc_work_at(shape->context, row, 30);
    }
    return largest;
}

/* Names the first point at which the shape is lost in rounding. */
static void
check_resolution(const McShape *shape)
{
    for (size_t row = 0; row < shape->view->count; row++)
    {
        const McPoint *point = &shape->view->points[row];

        mc_work_at(shape->context, row, 5);
        if (point->weight > 0 &&
            mc_frame_noise(&shape->frame, (McVertex){point->x, point->y}) > NOISE_MOST)
            mc_fail(shape->context, MC_FAULT_RANGE, "Use a larger shape, or leave out the point.",
                    "a shape %g wide is too small to represent at point (%s,%s)",
                    mc_frame_width(&shape->frame), MC_DIGITS(point->x), MC_DIGITS(point->y));
    }
}

McShape *
mc_shape_create(McContext *context, const McTemplate *template, const McView *view, bool rigid)
{
    static const McGeometry *const geometries[] = {[MC_BOX] = &mc_box_geometry,
                                                   [MC_CIRCLE] = &mc_circle_geometry,
                                                   [MC_POLYGON] = &mc_polygon_geometry,
                                                   [MC_CAP] = &mc_cap_geometry};
    McShape *shape = MC_NEW_ZERO(context, McShape, 1);
    McExtent extent = mc_weighted_extent(context, view);
    McVertex farthest = {fmax(-extent.low_x, extent.high_x), fmax(-extent.low_y, extent.high_y)};
    size_t most_lines = mc_most_lines(template);

    if (fmax(farthest.x, farthest.y) > MAGNITUDE_MOST)
        mc_fail(context, MC_FAULT_RANGE, "Coordinates must be within 1e300 of zero.",
                "coordinate %s is too large to place shapes around",
                MC_DIGITS(fmax(farthest.x, farthest.y)));
    shape->context = context;
    shape->view = view;
    shape->rigid = rigid;
    shape->template = *template;
    shape->geometry = geometries[template->kind];

    shape->sides = MC_NEW(context, McLine, most_lines);
    shape->edges = MC_NEW(context, McEdge, most_lines);

    /* Measure in a trial frame all that can carry a shape's reach past its own width. */
    shape->zoom = 1;
    shape->geometry->prepare(shape, &extent);

    double noise = mc_frame_noise(&shape->frame, farthest), spread = largest_spread(shape);

    if (noise > NOISE_MOST)
        check_resolution(shape);
    if (!(spread * mc_frame_width(&shape->frame) < MAGNITUDE_MOST && spread < 1e12))
        mc_fail(context, MC_FAULT_RANGE, "Collect the points with a smaller cell_size.",
                "a shape %g wide is too small for the cells that the points were merged into",
                mc_frame_width(&shape->frame));

    /* Moving a polygon's sides out moves its sharpest corner much farther. */
    double sharpness = shape->side_count > 0 ? 2 * shape->radius / shape->thickness : 1;

    shape->zoom = 2 * (shape->radius + sharpness * spread + mc_shape_leeway(shape, farthest)) *
                  (1 + CELL_MARGIN);
    shape->spread = spread / shape->zoom;
    shape->geometry->prepare(shape, &extent);
    mc_sectors_create(shape);
    return shape;
}

void
mc_shape_destroy(McShape *shape)
{
    McContext *context = shape->context;

    mc_release(context, shape->sides);
    mc_release(context, shape->edges);
    mc_release(context, shape->sectors);
    mc_release(context, shape);
}

int64_t
mc_shape_pieces(const McShape *shape)
{
    /* Rounding can put a point a little outside its cell; the zoom has measured how far. */
    double across = floor((1 + 2 * (0.5 - shape->radius)) / shape->thickness) + 1;

    if (shape->view->extents)
        return 0;
    return (int64_t) fmin(pow(across, shape->frame.dimensions), 1e15);
}
