/*
 * region_rule.c
 *    On the Earth a projection projects from the centre, so it keeps great circles straight too.
 */
#include "rules/region_rule.h"

/* In radians, or 0.13 mm. Nearer than a tenth of this, PostGIS may take a place to be on an edge.
 */
#define EARTH_CLEARANCE 2e-11

/* The angle that a square reaches for each unit of its half side, over the least radius of
 * curvature. */
#define SQUARE_REACH (1.42 * MC_PROJECTION_STRETCH)

/* Products of lengths must not vanish. */
#define WIDTH_LEAST 1e-100

/* The points start + t * step from `low` to `high`, as (u, v, 1) times some positive factor. */
typedef struct Ray
{
    double start[3], step[3], low, high;
} Ray;

McRegionRule
mc_region_rule_create(const McShape *shape, const McRegion *inside, const McRegion *outside)
{
    bool on_earth = shape->frame.dimensions == 3;
    McRegionRule rule = {shape, NULL, NULL};

    if ((inside || outside) && mc_frame_width(&shape->frame) < WIDTH_LEAST)
        mc_fail(shape->context, MC_FAULT_RANGE, "Use a smaller unit.",
                "a shape %g wide is too small to keep to a region", mc_frame_width(&shape->frame));
    if (inside)
        rule.inside = mc_area_create(shape->context, inside, on_earth, "inside");
    if (outside)
        rule.outside = mc_area_create(shape->context, outside, on_earth, "outside");
    return rule;
}

void
mc_region_rule_release(McRegionRule *rule)
{
    mc_area_destroy(rule->inside);
    mc_area_destroy(rule->outside);
}

static bool
keeps_off(const McArea *area, McSide wrong, McVertex center, bool given)
{
    if (!area)
        return true;
    if (given)
        return mc_locate_as_caller(area, center) != wrong;

    McSide side = mc_locate(area, center, (McVertex){area->on_earth ? EARTH_CLEARANCE : 0, 0});

    if (side == MC_BORDER)
        return !area->on_earth && mc_is_on_border(area, center);
    return side != wrong && (area->fuzz == 0 || mc_locate_as_caller(area, center) != wrong);
}

bool
mc_region_rule_admits(const McRegionRule *rule, McVertex center, bool given)
{
    return keeps_off(rule->inside, MC_BEYOND, center, given) &&
           keeps_off(rule->outside, MC_WITHIN, center, given);
}

/* In cells: bounds what rounding does between a projection and a place. */
static double
noise_of(const McRegionRule *rule, McVertex place)
{
    return 2 * mc_frame_noise(&rule->shape->frame, place) + 64 * DBL_EPSILON;
}

double
mc_region_rule_clearance(const McRegionRule *rule, McVertex place)
{
    const McFrame *frame = &rule->shape->frame;

    return frame->dimensions == 3 ? 2 * EARTH_CLEARANCE * frame->equatorial
                                  : noise_of(rule, place) / 8;
}

static McVertex
reach_of(const McRegionRule *rule, const McProjection *projection, McSquare square)
{
    const McFrame *frame = &rule->shape->frame;
    double half = square.half + noise_of(rule, projection->home);

    if (frame->dimensions == 3)
        return (McVertex){half * SQUARE_REACH * frame->equatorial / frame->polar / frame->polar, 0};
    return (McVertex){half * (fabs(frame->backward[0][0]) + fabs(frame->backward[0][1])),
                      half * (fabs(frame->backward[1][0]) + fabs(frame->backward[1][1]))};
}

McSide
mc_region_rule_judge(const McRegionRule *rule, const McProjection *projection, McSquare square)
{
    if (!rule->inside && !rule->outside)
        return MC_WITHIN;

    McVertex middle = mc_projection_center(rule->shape, projection, square.u, square.v);
    McVertex reach = reach_of(rule, projection, square);
    McSide in = rule->inside ? mc_locate(rule->inside, middle, reach) : MC_WITHIN;
    McSide out = rule->outside && in != MC_BEYOND
                     ? MC_WITHIN - mc_locate(rule->outside, middle, reach)
                     : MC_WITHIN;

    return MC_MIN(in, out);
}

/* a - b, as a rounded value and what that has lost. */
static McVertex
difference(double a, double b)
{
    double rounded = a - b, moved = rounded - a;

    return (McVertex){rounded, (a - (rounded - moved)) - (b + moved)};
}

/* A long edge's ends say little of where it passes a tile, unless the cross product keeps its
 * digits. */
static Ray
ray_in_plane(const McFrame *frame, McVertex home, const double a[3], const double b[3])
{
    McVertex ax = difference(a[0], home.x), ay = difference(a[1], home.y);
    McVertex bx = difference(b[0], home.x), by = difference(b[1], home.y);
    double product = ay.x * bx.x, length = hypot(b[0] - a[0], b[1] - a[1]);
    double cross = fma(ax.x, by.x, -product) - fma(ay.x, bx.x, -product) +
                   (ax.x * by.y + ax.y * by.x - ay.x * bx.y - ay.y * bx.x);
    McVertex along = {0, 0}, foot = {ax.x, ay.x};

    if (length > 0)
    {
        along = (McVertex){(b[0] - a[0]) / length, (b[1] - a[1]) / length};
        foot = (McVertex){cross / length * along.y, -cross / length * along.x};
    }

    double from = ax.x * along.x + ay.x * along.y, to = bx.x * along.x + by.x * along.y;
    Ray ray = {.low = MC_MIN(from, to), .high = MC_MAX(from, to)};

    mc_frame_map_plane(frame, foot, ray.start);
    mc_frame_map_plane(frame, along, ray.step);
    ray.start[2] = 1;
    return ray;
}

/* From the normal at a place, the direction of the place itself is a linear map. */
static void
project(const McFrame *frame, const McProjection *projection, const double normal[3],
        double projected[3])
{
    double squash = frame->polar / frame->equatorial, at[3];

    for (int axis = 0; axis < 3; axis++)
        at[axis] = frame->axes[axis][0] * normal[0] + frame->axes[axis][1] * normal[1] +
                   frame->axes[axis][2] * normal[2] * squash * squash;
    projected[0] = mc_dot(at, projection->across[0]);
    projected[1] = mc_dot(at, projection->across[1]);
    projected[2] = mc_dot(at, projection->origin) / mc_dot(projection->origin, projection->origin);
}

static Ray
ray_on_earth(const McFrame *frame, const McProjection *projection, const double a[3],
             const double b[3])
{
    Ray ray = {.low = 0, .high = 1};

    project(frame, projection, a, ray.start);
    project(frame, projection, (double[3]){b[0] - a[0], b[1] - a[1], b[2] - a[2]}, ray.step);
    return ray;
}

static bool
clip(Ray ray, McSquare square, McSegment *segment)
{
    for (int axis = 0; axis < 2; axis++)
    {
        ray.start[axis] -= (axis ? square.v : square.u) * ray.start[2];
        ray.step[axis] -= (axis ? square.v : square.u) * ray.step[2];
        for (int sign = -1; sign <= 1; sign += 2)
        {
            double room = square.half * ray.start[2] - sign * ray.start[axis];
            double rate = sign * ray.step[axis] - square.half * ray.step[2];

            if (rate > 0)
                ray.high = MC_MIN(ray.high, room / rate);
            else if (rate < 0)
                ray.low = MC_MAX(ray.low, room / rate);
            else if (room < 0)
                return false;
        }
    }
    if (ray.low > ray.high)
        return false;

    double first = ray.start[2] + ray.low * ray.step[2],
           last = ray.start[2] + ray.high * ray.step[2];

    segment->u = (ray.start[0] + ray.low * ray.step[0]) / first;
    segment->v = (ray.start[1] + ray.low * ray.step[1]) / first;
    segment->du = (ray.start[0] + ray.high * ray.step[0]) / last - segment->u;
    segment->dv = (ray.start[1] + ray.high * ray.step[1]) / last - segment->v;
    return true;
}

bool
mc_region_rule_segments(const McRegionRule *rule, const McProjection *projection, McSquare square,
                        size_t most, McSegments *segments)
{
    const McShape *shape = rule->shape;
    McVertex middle = mc_projection_center(shape, projection, square.u, square.v);
    McEdgeList edges = {0};

    square.half += noise_of(rule, projection->home);
    segments->count = 0;
    for (int which = 0; which < 2; which++)
    {
        const McArea *area = which ? rule->outside : rule->inside;
        size_t next = edges.count;

        if (!area)
            continue;
        mc_list_edges(area, middle, reach_of(rule, projection, square), most, &edges);
        MC_RESERVE(shape->context, segments->segments, segments->capacity, edges.count);
        for (; next < edges.count && edges.count <= most; next++)
        {
            const double *a = area->vertices[edges.starts[next]];
            const double *b = area->vertices[edges.starts[next] + 1];

            segments->count +=
                clip(area->on_earth ? ray_on_earth(&shape->frame, projection, a, b)
                                    : ray_in_plane(&shape->frame, projection->home, a, b),
                     square, &segments->segments[segments->count]);
            mc_work(shape->context, 100);
        }
    }
    mc_release(shape->context, edges.starts);
    return edges.count <= most;
}
