/*
 * spacing.c
 *    A clash is decided in the user's coordinates, and foreseen in the frame's.
 */
#include "rules/spacing.h"

#include "base/digits.h"
#include "shapes/projection.h"
#include "shapes/geodesic.h"

/* In metres: as far as geodesics are exact, and how exact they are taken to be. */
#define EARTH_DISTANCE_MOST 1e7
#define EARTH_SLACK 2e-7

/* A judgement leaves this fraction to the exact test. */
#define JUDGING_MARGIN (10 * MC_SLACK)

static void
add_slab(McSpacing *spacing, McVertex normal, const McVertex *corners, size_t count)
{
    const double(*backward)[2] = spacing->shape->frame.backward;
    double low = 0, high = 0;

    for (size_t i = 1; i < count; i++)
    {
        double along =
            normal.x * (corners[i].x - corners[0].x) + normal.y * (corners[i].y - corners[0].y);

        low = MC_MIN(low, along);
        high = MC_MAX(high, along);
    }
    spacing->slabs[spacing->slab_count++] =
        (McSlab){normal, high - low,
                 hypot(normal.x * backward[0][0] + normal.y * backward[1][0],
                       normal.x * backward[0][1] + normal.y * backward[1][1])};
    mc_work(spacing->shape->context, 50 + 3 * count);
}

static void
add_slabs(McSpacing *spacing)
{
    const McTemplate *template = &spacing->shape->template;
    McVertex box[] = {{0, 0}, {template->width, 0}, {template->width, template->height}};
    const McVertex *corners = template->kind == MC_BOX ? box : template->vertices;
    size_t count = template->kind == MC_BOX ? 3 : template->vertex_count;
    size_t sides = template->kind == MC_BOX ? 2 : count;

    spacing->slabs = MC_NEW(spacing->shape->context, McSlab, sides);
    for (size_t i = 0; i < sides; i++)
    {
        McVertex a = corners[i], b = corners[(i + 1) % count];
        double length = hypot(b.x - a.x, b.y - a.y);

        if (length > 0)
            add_slab(spacing, (McVertex){(b.y - a.y) / length, (a.x - b.x) / length}, corners,
                     count);
    }
}

static void
measure_on_earth(McSpacing *spacing)
{
    const McShape *shape = spacing->shape;
    double a = shape->template.equatorial_radius, b = shape->template.polar_radius;

    if (spacing->distance > EARTH_DISTANCE_MOST)
        mc_fail(shape->context, MC_FAULT_ARGUMENT, NULL,
                "min_distance must be at most %.0f metres on the Earth, not %s",
                EARTH_DISTANCE_MOST, MC_DIGITS(spacing->distance));
    for (int i = 0; i < 2; i++)
    {
        double curvature = i ? a * a / b : b * b / a;

        spacing->chords[i] = (2 * curvature * sin(spacing->distance / (2 * curvature)) +
                              (i ? 2 : -2) * EARTH_SLACK) /
                             shape->frame.side;
    }
    spacing->reach = spacing->chords[1];
}

McSpacing *
mc_spacing_create(const McShape *shape, double distance, bool disjoint)
{
    const McFrame *frame = &shape->frame;

    if (!(distance >= 0))
        mc_fail(shape->context, MC_FAULT_ARGUMENT, NULL, "min_distance must be at least 0, not %s",
                MC_DIGITS(distance));
    if (distance == 0 && !disjoint)
        return NULL;

    McSpacing *spacing = MC_NEW(shape->context, McSpacing, 1);

    *spacing = (McSpacing){.shape = shape,
                           .distance = disjoint && frame->round
                                           ? fmax(distance, 2 * shape->template.radius)
                                           : distance};
    if (frame->dimensions == 3)
    {
        measure_on_earth(spacing);
        return spacing;
    }
    if (disjoint && !frame->round)
        add_slabs(spacing);

    /* The frame's axes are at right angles, and a shape is at most a cell wide along them. */
    spacing->stretch = fmax(hypot(frame->backward[0][0], frame->backward[1][0]),
                            hypot(frame->backward[0][1], frame->backward[1][1]));
    spacing->reach = fmax(spacing->distance / mc_frame_width(frame), disjoint);
    return spacing;
}

void
mc_spacing_destroy(McSpacing *spacing)
{
    if (!spacing)
        return;
    mc_release(spacing->shape->context, spacing->slabs);
    mc_release(spacing->shape->context, spacing);
}

static bool
clash_on_earth(const McSpacing *spacing, const McSite *a, const McSite *b)
{
    const McShape *shape = spacing->shape;
    double offset[3] = {a->at[0] - b->at[0], a->at[1] - b->at[1], a->at[2] - b->at[2]};
    McSide side = mc_spacing_judge(spacing, offset, mc_frame_noise(&shape->frame, a->center));
    McSpheroid earth = {shape->template.equatorial_radius, shape->template.polar_radius};

    if (side != MC_BORDER)
        return side == MC_BEYOND;
    mc_work(shape->context, 800);

    /* Both ways round, so that the order of the two cannot matter. */
    return fmax(mc_geodesic_distance(earth, a->center, b->center, NULL),
                mc_geodesic_distance(earth, b->center, a->center, NULL)) <
           spacing->distance - EARTH_SLACK;
}

bool
mc_spacing_clash(const McSpacing *spacing, const McSite *a, const McSite *b)
{
    if (spacing->shape->frame.dimensions == 3)
        return clash_on_earth(spacing, a, b);

    double x = a->center.x - b->center.x, y = a->center.y - b->center.y;
    double ulp_x = DBL_EPSILON * MC_MAX(fabs(a->center.x), fabs(b->center.x));
    double ulp_y = DBL_EPSILON * MC_MAX(fabs(a->center.y), fabs(b->center.y));
    double least = spacing->distance * (1 - MC_SLACK) - ulp_x - ulp_y;

    mc_work(spacing->shape->context, 15 + 2 * spacing->slab_count);
    if (fabs(x) < least && fabs(y) < least && hypot(x, y) < least)
        return true;
    for (size_t i = 0; i < spacing->slab_count; i++)
    {
        McVertex normal = spacing->slabs[i].normal;

        if (!(fabs(normal.x * x + normal.y * y) < spacing->slabs[i].width * (1 - MC_SLACK) -
                                                      fabs(normal.x) * ulp_x -
                                                      fabs(normal.y) * ulp_y))
            return false;
    }
    return spacing->slab_count > 0;
}

static McSide
compare(double length, double error, double least, double most)
{
    return length + error < least * (1 - JUDGING_MARGIN)   ? MC_BEYOND
           : length - error >= most * (1 + JUDGING_MARGIN) ? MC_WITHIN
                                                           : MC_BORDER;
}

McSide
mc_spacing_judge(const McSpacing *spacing, const double offset[3], double radius)
{
    const double(*backward)[2] = spacing->shape->frame.backward;

    mc_work(spacing->shape->context, 6 + 2 * spacing->slab_count);
    if (spacing->shape->frame.dimensions == 3)
        return compare(sqrt(mc_dot(offset, offset)), radius, spacing->chords[0],
                       spacing->chords[1]);

    double x = backward[0][0] * offset[0] + backward[0][1] * offset[1];
    double y = backward[1][0] * offset[0] + backward[1][1] * offset[1];
    double unit = spacing->stretch, distance = spacing->distance / unit;
    McSide apart = MC_WITHIN, parted = spacing->slab_count > 0 ? MC_BEYOND : MC_WITHIN;
    double square = x / unit * (x / unit) + y / unit * (y / unit);

    if (isinf(spacing->distance))
        return MC_BEYOND;
    if (!isfinite(square))
        return compare(hypot(x, y), radius * unit, spacing->distance, spacing->distance);
    if (distance > 0)
        apart = compare(sqrt(square), radius, distance, distance);
    for (size_t i = 0; i < spacing->slab_count && parted != MC_WITHIN; i++)
    {
        const McSlab *slab = &spacing->slabs[i];
        McSide own = compare(fabs(slab->normal.x * x + slab->normal.y * y), radius * slab->stretch,
                             slab->width, slab->width);

        parted = MC_MAX(parted, own);
    }
    return MC_MIN(apart, parted);
}
