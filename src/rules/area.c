/*
 * area.c
 *    Each ring is halved along its length, and the rings are halved by where they are.
 */
#include "rules/area.h"

#include "base/digits.h"
#include "base/sort.h"
#include "shapes/projection.h"

/* Products of coordinates must neither overflow nor vanish. */
#define COORDINATE_MOST 1e100

/* Covers the rounding of a distance. */
#define BALL_SAFETY (1 + 1e-12)

/* A ball with a longer chord holds a hemisphere, and so perhaps not the arcs between its points. */
#define CHORD_MOST 1.4

/* The square of the chord at which an edge is within a degree or so of having no direction. */
#define ANTIPODAL_SQUARE 3.999999

/* A chain of so few edges is tested faster than it is split. */
#define LEAF_EDGES 4

void
mc_area_lift(const McArea *area, McVertex place, double at[3])
{
    if (!area->on_earth)
    {
        memcpy(at, (double[3]){place.x, place.y, 0}, sizeof(double[3]));
        return;
    }

    double east = fmod(place.x, 360) * MC_RADIANS, north = place.y * MC_RADIANS;

    at[0] = cos(north) * cos(east);
    at[1] = cos(north) * sin(east);
    at[2] = sin(north);
    mc_work(area->context, 60);
}

static uint32_t
add_branch(McArea *area, McBranch branch)
{
    MC_RESERVE(area->context, area->branches, area->capacity, area->count + 1);
    area->branches[area->count] = branch;
    return (uint32_t) area->count++;
}

static uint32_t
add_chain(McArea *area, uint32_t first, uint32_t last)
{
    uint32_t middle = first + (last - first) / 2;
    McBranch chain = {
        .kind = MC_CHAIN, .children = {MC_NONE, MC_NONE}, .first = first, .last = last};

    memcpy(chain.at, area->vertices[middle], sizeof chain.at);
    for (uint32_t i = first; i <= last; i++)
    {
        double square = mc_square_between(chain.at, area->vertices[i]);

        chain.radius = MC_MAX(chain.radius, square);
        mc_work_at(area->context, i, 2);
    }
    chain.radius = sqrt(chain.radius) * BALL_SAFETY;
    if (area->on_earth && chain.radius > CHORD_MOST)
        chain.radius = INFINITY;
    if (last - first > LEAF_EDGES)
    {
        chain.children[0] = add_chain(area, first, middle);
        chain.children[1] = add_chain(area, middle, last);
    }
    return add_branch(area, chain);
}

/* The triangles from the mark's antipode add up to the side without the mark. Is that the larger?
 */
static bool
holds_mark(const McArea *area, uint32_t first, uint32_t last)
{
    double sum = 0, normal[3];

    for (uint32_t i = first; i < last; i++)
    {
        const double *a = area->vertices[i], *b = area->vertices[i + 1];

        mc_cross(a, b, normal);
        sum += atan2(-mc_dot(MC_AREA_MARK, normal),
                     1 + mc_dot(a, b) - mc_dot(MC_AREA_MARK, a) - mc_dot(MC_AREA_MARK, b));
        mc_work(area->context, 40);
    }
    return llround(sum / (360 * MC_RADIANS)) % 2 != 0;
}

/* The pairs' values are branches. */
static uint32_t
add_group(McArea *area, McPair *rings, size_t count)
{
    if (count <= 1)
        return count ? (uint32_t) rings[0].value : MC_NONE;

    McBranch group = {.kind = MC_RINGS};
    double widest = -1;
    int along = 0;

    for (int axis = 0; axis < 3; axis++)
    {
        double low = INFINITY, high = -INFINITY;

        for (size_t i = 0; i < count; i++)
        {
            low = MC_MIN(low, area->branches[rings[i].value].at[axis]);
            high = MC_MAX(high, area->branches[rings[i].value].at[axis]);
        }
        group.at[axis] = (low + high) / 2;
        along = high - low > widest ? axis : along;
        widest = MC_MAX(widest, high - low);
    }
    for (size_t i = 0; i < count; i++)
    {
        const McBranch *ring = &area->branches[rings[i].value];

        group.radius =
            fmax(group.radius,
                 (sqrt(mc_square_between(group.at, ring->at)) + ring->radius) * BALL_SAFETY);
        rings[i].key = mc_key_of_double(ring->at[along]);
        mc_work(area->context, 30);
    }
    mc_sort_pairs(area->context, rings, count);
    group.children[0] = add_group(area, rings, count / 2);
    group.children[1] = add_group(area, rings + count / 2, count - count / 2);
    return add_branch(area, group);
}

static void
check_vertex(const McArea *area, McVertex vertex, const char *name)
{
    if (!isfinite(vertex.x) || !isfinite(vertex.y) || (area->on_earth && fabs(vertex.y) > 90))
        mc_fail(area->context, MC_FAULT_ARGUMENT, NULL,
                "%s has the vertex (%s,%s), which is not a finite place", name, MC_DIGITS(vertex.x),
                MC_DIGITS(vertex.y));
    if (fmax(fabs(vertex.x), fabs(vertex.y)) > COORDINATE_MOST)
        mc_fail(area->context, MC_FAULT_RANGE, "A region must be within 1e100 of zero.",
                "%s has the vertex (%s,%s), which is too far out", name, MC_DIGITS(vertex.x),
                MC_DIGITS(vertex.y));
}

/* Each earlier ring has taken one more vertex to close it. */
static uint32_t
add_ring(McArea *area, const McRegion *region, size_t number, const char *name)
{
    size_t start = number ? region->rings[number - 1].end : 0, end = region->rings[number].end;
    uint32_t first = (uint32_t) (start + number), last = (uint32_t) (end + number);

    MC_ASSERT(area->context, start < end);
    for (size_t i = start; i <= end; i++)
    {
        McVertex vertex = region->vertices[i < end ? i : start];
        double(*at)[3] = &area->vertices[i + number];

        check_vertex(area, vertex, name);
        mc_area_lift(area, vertex, *at);
        if (area->on_earth && i > start && mc_square_between(at[0], at[-1]) > ANTIPODAL_SQUARE)
            mc_fail(area->context, MC_FAULT_ARGUMENT, "Add a vertex between its ends.",
                    "%s has an edge that goes half way round the Earth, to (%s,%s)", name,
                    MC_DIGITS(vertex.x), MC_DIGITS(vertex.y));
        mc_work(area->context, 10);
    }

    uint32_t chain = add_chain(area, first, last);
    McBranch ring = area->branches[chain];

    ring.kind = MC_RING;
    ring.children[0] = chain;
    ring.children[1] = MC_NONE;
    ring.holds_mark = area->on_earth && holds_mark(area, first, last);
    return add_branch(area, ring);
}

McArea *
mc_area_create(McContext *context, const McRegion *region, bool on_earth, const char *name)
{
    size_t count = region->ring_count, vertices = count ? region->rings[count - 1].end : 0;

    mc_check_vertex_count(context, name, vertices);

    McArea *area = MC_NEW(context, McArea, 1);
    McPair *rings = MC_NEW(context, McPair, count);
    size_t shells = 0;

    *area = (McArea){.context = context, .on_earth = on_earth, .fuzz = region->fuzz};
    area->vertices = mc_allocate(context, vertices + count, sizeof *area->vertices);
    for (size_t next = 0; next < count; shells++)
    {
        size_t holes = 0;

        rings[shells].value = add_ring(area, region, next++, name);
        for (; next < count && region->rings[next].hole; next++)
            rings[shells + ++holes].value = add_ring(area, region, next, name);

        uint32_t group = add_group(area, rings + shells + 1, holes);

        area->branches[rings[shells].value].children[1] = group;
    }
    area->root = add_group(area, rings, shells);
    mc_release(context, rings);
    return area;
}

void
mc_area_destroy(McArea *area)
{
    if (!area)
        return;
    mc_release(area->context, area->vertices);
    mc_release(area->context, area->branches);
    mc_release(area->context, area);
}
