/*
 * covers.c
 *    The tests of one row against one shape, in double precision and the user's coordinates.
 */
#include "shapes/covers.h"

/* Rounding of a gap between single-precision coordinates of up to two cells, with room to spare. */
#define KERNEL_ROUNDING 2e-6

double
mc_shape_leeway(const McShape *shape, McVertex place)
{
    McVertex slack = mc_shape_slack(shape, place);

    return shape->metric_error + 2 * mc_frame_noise(&shape->frame, place) +
           MC_CLAIM_SLACKS * shape->radius * MC_MAX(slack.x, slack.y);
}

static double
band_of(const McShape *shape, McVertex center, bool by_outline)
{
    double band = KERNEL_ROUNDING + mc_shape_leeway(shape, center);

    /* The metric's sides are up to one fuzz outside the polygon's, and the test errs by another. */
    if (by_outline && shape->template.fuzz > 0)
        band += 2 * shape->template.fuzz / mc_frame_width(&shape->frame);
    return band;
}

float
mc_shape_band(const McShape *shape, McVertex center)
{
    return (float) band_of(shape, center, shape->rigid);
}

float
mc_shape_outline_band(const McShape *shape, McVertex center)
{
    return (float) band_of(shape, center, true);
}

static bool
is_within(const McShape *shape, McVertex center, size_t row, McPredicate predicate, double slacks,
          McLine *lines)
{
    McProjection projection;

    projection.home = center;

    size_t count =
        shape->geometry->lines(shape, &projection, (McSquare){0, 0, 0}, row, predicate, lines);

    mc_work(shape->context, 20 + 5 * count);
    for (size_t i = 0; i < count; i++)
        if (lines[i].limit + slacks * lines[i].slack < 0)
            return false;
    return true;
}

bool
mc_shape_claims(const McShape *shape, McVertex center, size_t row, McPredicate predicate,
                McLine *lines)
{
    return is_within(shape, center, row, predicate, MC_CLAIM_SLACKS, lines);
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
mc_shape_covers(const McShape *shape, const McOutline *outline, size_t row, McPredicate predicate,
                McLine *lines)
{
    const McPoint *point = &shape->view->points[row];
    const McExtent *extent = shape->view->extents ? &shape->view->extents[row] : NULL;

    /* An outline that has no test of its own counts as fully grown. */
    if (!shape->geometry->contains)
        return is_within(shape, outline->center, row, predicate, MC_GROWTH_SLACKS, lines);
    if (!extent || (extent->low_x == extent->high_x && extent->low_y == extent->high_y))
        return mc_shape_contains(shape, outline, (McVertex){point->x, point->y});
    if (predicate == MC_TOUCH)
        return true; /* it is asked only about rows that are within the band */
    for (int corner = 0; corner < 4; corner++)
        if (!mc_shape_contains(shape, outline, mc_extent_corner(extent, corner)))
            return false;
    return true;
}
