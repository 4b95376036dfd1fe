/*
 * shape.c
 *    Fitting the frame to a shape and its points, and the exact tests of coverage.
 */
#include "shapes/shape.h"

#include <float.h>

/* Rounding of a gap between single-precision coordinates of up to two cells, with room to spare. */
#define KERNEL_ROUNDING 2e-6

/* A cell is at least this much wider than a shape, so that slack and band never reach past it. */
#define CELL_MARGIN 1e-4

/* Beyond this much rounding, in shape widths, a shape is only a few doubles wide. */
#define NOISE_MOST 0.25

/* Keeps squares and sums of coordinates finite. */
#define MAGNITUDE_MOST 1e300

static McExtent
find_extent(McContext *context, const McView *view)
{
    McExtent extent = {INFINITY, INFINITY, -INFINITY, -INFINITY};

    for (size_t row = 0; row < view->count; row++)
    {
        const McPoint *point = &view->points[row];
        McExtent own =
            view->extents ? view->extents[row] : (McExtent){point->x, point->y, point->x, point->y};

        mc_work_at(context, row, 2);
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
    double largest = 0;

    for (size_t row = 0; shape->view->extents && row < shape->view->count; row++)
    {
        McVertex spread = mc_frame_spread(&shape->frame, shape->view, row);

        if (shape->view->points[row].weight > 0)
            largest = fmax(largest, fmax(spread.x, spread.y));
        mc_work_at(shape->context, row, 30);
    }
    return largest;
}

static double
width_of(const McShape *shape)
{
    const double(*backward)[2] = shape->frame.backward;

    if (shape->frame.dimensions == 3)
        return shape->frame.side;
    return fmin(hypot(backward[0][0], backward[1][0]), hypot(backward[0][1], backward[1][1]));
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
                    "a shape %g wide is too small to represent at point (%.15g,%.15g)",
                    width_of(shape), point->x, point->y);
    }
}

/* The template's fuzz, in cells. */
static double
fuzz_of(const McShape *shape)
{
    return shape->template.fuzz > 0 ? shape->template.fuzz / width_of(shape) : 0;
}

McShape *
mc_shape_create(McContext *context, const McTemplate *template, const McView *view)
{
    static const McGeometry *const geometries[] = {[MC_BOX] = &mc_box_geometry,
                                                   [MC_CIRCLE] = &mc_circle_geometry,
                                                   [MC_POLYGON] = &mc_polygon_geometry,
                                                   [MC_CAP] = &mc_cap_geometry};
    McShape *shape = MC_NEW_ZERO(context, McShape, 1);
    McExtent extent = find_extent(context, view);
    McVertex farthest = {fmax(-extent.low_x, extent.high_x), fmax(-extent.low_y, extent.high_y)};
    size_t most_lines = template->kind == MC_POLYGON ? template->vertex_count : 4;

    if (fmax(farthest.x, farthest.y) > MAGNITUDE_MOST)
        mc_fail(context, MC_FAULT_RANGE, "Coordinates must be within 1e300 of zero.",
                "coordinate %g is too large to place shapes around", fmax(farthest.x, farthest.y));
    shape->context = context;
    shape->view = view;
    shape->template = *template;
    shape->geometry = geometries[template->kind];
    shape->kernels = mc_kernels_choose(context);
    shape->lines = MC_NEW(context, McLine, most_lines);
    shape->sides = MC_NEW(context, McLine, most_lines);
    shape->edges = MC_NEW(context, McEdge, most_lines);

    /* Measure in a trial frame all that can carry a shape's reach past its own width. */
    shape->zoom = 1;
    shape->geometry->prepare(shape, &extent);

    double noise = mc_frame_noise(&shape->frame, farthest), spread = largest_spread(shape);

    if (noise > NOISE_MOST)
        check_resolution(shape);
    if (!(spread * width_of(shape) < MAGNITUDE_MOST && spread < 1e12))
        mc_fail(context, MC_FAULT_RANGE, "Collect the points with a smaller cell_size.",
                "a shape %g wide is too small for the cells that the points were merged into",
                width_of(shape));
    shape->zoom = 2 * (shape->radius + shape->doubt + spread + fuzz_of(shape) + 2 * noise) *
                  (1 + CELL_MARGIN);
    shape->spread = spread / shape->zoom;
    shape->geometry->prepare(shape, &extent);
    return shape;
}

void
mc_shape_destroy(McShape *shape)
{
    McContext *context = shape->context;

    mc_release(context, shape->candidates.sites);
    mc_release(context, shape->candidates.starts);
    mc_atlas_destroy(context, &shape->candidates.tiles);
    mc_release(context, shape->lines);
    mc_release(context, shape->sides);
    mc_release(context, shape->edges);
    mc_release(context, shape);
}

int64_t
mc_shape_pieces(const McShape *shape)
{
    /* Rounding can put a point a little outside its cell; the zoom has measured how far. */
    double across = floor((1 + 2 * (0.5 - shape->radius)) / shape->thickness) + 1;

    if (shape->candidates.sites || shape->view->extents)
        return 0;
    return (int64_t) fmin(pow(across, shape->frame.dimensions), 1e15);
}

McSite
mc_shape_site(const McShape *shape, McVertex center)
{
    McSite site = {.center = center, .candidate = -1};

    mc_frame_map(&shape->frame, center, site.at);
    return site;
}

bool
mc_site_is_mapped(const McSite *site)
{
    return fabs(site->at[0]) + fabs(site->at[1]) + fabs(site->at[2]) < 0x1p60;
}

McMetric
mc_shape_metric(const McShape *shape, const McLevel *level)
{
    McMetric metric = shape->metric;

    if (level->spread[0] && metric.gauge == MC_GAUGE_DISK)
        metric.gauge = MC_GAUGE_FAT_DISK;
    if (level->spread[0] && metric.gauge == MC_GAUGE_BALL)
        metric.gauge = MC_GAUGE_FAT_BALL;
    return metric;
}

float
mc_shape_band(const McShape *shape, McVertex center)
{
    return (float) (KERNEL_ROUNDING + shape->doubt + 2 * mc_frame_noise(&shape->frame, center) +
                    (shape->candidates.sites ? fuzz_of(shape) : 0));
}

float
mc_shape_outline_band(const McShape *shape, McVertex center)
{
    return mc_shape_band(shape, center) + (float) fuzz_of(shape);
}

bool
mc_shape_covers(const McShape *shape, McVertex center, size_t row, McSense sense)
{
    const double(*forward)[2] = shape->frame.forward;
    McChart chart;

    chart.home = center;

    size_t count =
        shape->geometry->lines(shape, &chart, (McSquare){0, 0, 0}, row, sense, shape->lines);

    mc_work(shape->context, 20 + 5 * count);
    for (size_t i = 0; i < count; i++)
    {
        const McLine *line = &shape->lines[i];
        double rounding =
            DBL_EPSILON * (fabs((line->x * forward[0][0] + line->y * forward[1][0]) * center.x) +
                           fabs((line->x * forward[0][1] + line->y * forward[1][1]) * center.y));

        if (line->limit + MC_COVERING_SLACKS * line->slack + rounding < 0)
            return false;
    }
    return true;
}

bool
mc_shape_contains(const McShape *shape, const McOutline *outline, McVertex point)
{
    mc_work(shape->context, 30 + 10 * shape->side_count);
    if (shape->template.contains)
        return shape->template.contains(&shape->template, outline, point);
    return shape->geometry->contains(shape, outline, point);
}

bool
mc_shape_holds(const McShape *shape, const McOutline *outline, size_t row, McSense sense)
{
    const McPoint *point = &shape->view->points[row];
    const McExtent *extent = shape->view->extents ? &shape->view->extents[row] : NULL;

    if (!shape->geometry->contains)
        return mc_shape_covers(shape, outline->center, row, sense);
    if (!extent || (extent->low_x == extent->high_x && extent->low_y == extent->high_y))
        return mc_shape_contains(shape, outline, (McVertex){point->x, point->y});
    if (sense == MC_TOUCH)
        return true; /* it is asked only about rows that are within the band */
    for (int corner = 0; corner < 4; corner++)
        if (!mc_shape_contains(shape, outline, mc_extent_corner(extent, corner)))
            return false;
    return true;
}
