/*
 * template.c
 *    Checking a template, and the vertices of a placed polygon.
 */
#include "shapes/template.h"

#include <float.h>

#include "base/digits.h"
#include "points/grid/frame.h"

/* A thinner polygon's sides cannot be placed to within the slack. */
#define THINNEST 1e-6

/* A polygon may be dented by its position's rounding, up to a fraction that the kernels' band
 * hides.
 */
#define DENT_MOST 1e-7

static void
check_size(McContext *context, const char *name, double size)
{
    if (!(size > 0) || isinf(size))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "%s must be positive and finite, not %s", name,
                MC_DIGITS(size));
    if (size < MC_SIZE_LEAST || size > MC_SIZE_MOST)
        mc_fail(context, MC_FAULT_RANGE, "Sizes must be between 1e-290 and 1e290.",
                "%s %s is out of range", name, MC_DIGITS(size));
}

static void
check_cap(McContext *context, const McTemplate *shape)
{
    check_size(context, "circle radius", shape->radius);
    if (shape->radius < MC_MIN_CAP_RADIUS || shape->radius > MC_MAX_CAP_RADIUS)
        mc_fail(context, MC_FAULT_ARGUMENT,
                "On the Earth, the radius must be between 0.001 and 3000000 metres.",
                "circle radius %s is out of range", MC_DIGITS(shape->radius));
    if (!(shape->polar_radius > 2 * MC_MAX_CAP_RADIUS && shape->equatorial_radius < 1e7 &&
          shape->polar_radius <= shape->equatorial_radius &&
          shape->polar_radius >= 0.99 * shape->equatorial_radius))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL,
                "a spheroid with semi-axes %s and %s is not like the Earth",
                MC_DIGITS(shape->equatorial_radius), MC_DIGITS(shape->polar_radius));
}

/* Every vertex is on the inner side of every edge, and the edges go round once. */
static bool
is_convex(const McPolygon *polygon, double rounding)
{
    double turned = 0;

    for (size_t i = 0; i < polygon->count; i++)
    {
        McVertex from = polygon->corners[i], to = polygon->corners[(i + 1) % polygon->count];
        McVertex normal = mc_polygon_normal(polygon, i);
        McVertex next = mc_polygon_normal(polygon, (i + 1) % polygon->count);
        double allowed =
            MC_SLACK * polygon->breadth + rounding * (1 + 2 / hypot(to.x - from.x, to.y - from.y));

        for (size_t j = 0; j < polygon->count; j++)
            if (normal.x * (polygon->corners[j].x - from.x) +
                    normal.y * (polygon->corners[j].y - from.y) >
                allowed)
                return false;
        turned +=
            atan2(normal.x * next.y - normal.y * next.x, normal.x * next.x + normal.y * next.y);
    }
    return fabs(fabs(turned) - 360 * MC_RADIANS) < 1;
}

static void
check_polygon(McContext *context, const McTemplate *shape)
{
    if (shape->vertex_count > MC_MAX_VERTICES)
        mc_fail(context, MC_FAULT_SIZE, "Simplify the polygon, or use a circle.",
                "polygon has %zu vertices, but at most %d are allowed", shape->vertex_count,
                MC_MAX_VERTICES);
    if (shape->vertex_count < 3)
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "polygon must have at least 3 vertices, not %zu",
                shape->vertex_count);
    for (size_t i = 0; i < shape->vertex_count; i++)
        if (!isfinite(shape->vertices[i].x) || !isfinite(shape->vertices[i].y))
            mc_fail(context, MC_FAULT_ARGUMENT, NULL, "polygon vertex (%s,%s) is not finite",
                    MC_DIGITS(shape->vertices[i].x), MC_DIGITS(shape->vertices[i].y));

    McExtent extent = mc_extent_of(shape->vertices, shape->vertex_count);
    double farthest = fmax(fmax(-extent.low_x, extent.high_x), fmax(-extent.low_y, extent.high_y));
    McPolygon polygon;

    check_size(context, "polygon width", extent.high_x - extent.low_x);
    check_size(context, "polygon height", extent.high_y - extent.low_y);
    if (!mc_polygon_measure(shape->vertices, shape->vertex_count, &polygon) ||
        polygon.breadth < THINNEST * polygon.length)
        mc_fail(context, MC_FAULT_ARGUMENT,
                "A polygon must be convex, and at least a millionth as wide as it is long.",
                "polygon is not convex or has no area");
    if (!is_convex(&polygon, 2 * DBL_EPSILON * farthest / polygon.unit +
                                 fmin(shape->rounding / polygon.unit, DENT_MOST * polygon.breadth)))
        mc_fail(context, MC_FAULT_ARGUMENT, "Use its convex hull.", "polygon is not convex");
}

void
mc_template_check(McContext *context, const McTemplate *shape)
{
    switch (shape->kind)
    {
        case MC_BOX:
            check_size(context, "box width", shape->width);
            check_size(context, "box height", shape->height);
            break;
        case MC_CIRCLE:
            check_size(context, "circle radius", shape->radius);
            break;
        case MC_POLYGON:
            check_polygon(context, shape);
            break;
        case MC_CAP:
            check_cap(context, shape);
            break;
    }
}

void
mc_outline_vertices(const McTemplate *shape, const McOutline *outline, McVertex *vertices)
{
    McVertex first = shape->vertices[0],
             centroid = mc_polygon_centroid(shape->vertices, shape->vertex_count);

    for (size_t i = 0; i < shape->vertex_count; i++)
    {
        McVertex offset = {shape->vertices[i].x - first.x - centroid.x,
                           shape->vertices[i].y - first.y - centroid.y};

        vertices[i] = (McVertex){outline->center.x + offset.x * outline->scale,
                                 outline->center.y + offset.y * outline->scale};
    }
}
