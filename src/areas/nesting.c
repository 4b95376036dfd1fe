/*
 * nesting.c
 *    Telling holes from parts, for planar rings that do not say which they are.
 *
 * Rings may touch but not cross. So one lies in another if it is smaller, and the other holds any
 * one point of its interior.
 */
#include "areas/nesting.h"

#include <math.h>

#include "base/sort.h"

typedef struct Ring
{
    const McVertex *vertices;
    size_t count;
    McExtent extent;
    double area;
    McVertex inner; /* a point of its interior, if it has one */
    size_t part;    /* its own number, or that of the ring in which it is a hole */
} Ring;

/* Where the edge from vertex i crosses a height, or NaN. Its upper end does not count. */
static double
crossing(const Ring *ring, size_t i, double y)
{
    McVertex from = ring->vertices[i], to = ring->vertices[i + 1 < ring->count ? i + 1 : 0];

    return (from.y > y) == (to.y > y) ? NAN
                                      : from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x);
}

/* Between the first two crossings of a line that passes no vertex. */
static McVertex
inner_point(McContext *context, const Ring *ring)
{
    double middle = mc_extent_middle(ring->extent).y, below = ring->extent.low_y;
    double above = ring->extent.high_y, first = INFINITY, second = INFINITY;

    for (size_t i = 0; i < ring->count; i++)
    {
        double y = ring->vertices[i].y;

        below = y <= middle ? fmax(below, y) : below;
        above = y > middle ? fmin(above, y) : above;
        mc_work_at(context, i, 3);
    }
    middle = below / 2 + above / 2;
    for (size_t i = 0; i < ring->count; i++)
    {
        double x = crossing(ring, i, middle);

        second = x < first ? first : x > first ? fmin(second, x) : second;
        first = fmin(first, x);
        mc_work_at(context, i, 5);
    }
    return (McVertex){first / 2 + second / 2, middle};
}

static Ring
describe(McContext *context, const McRegion *area, size_t number)
{
    Ring ring = {.part = number};

    ring.vertices = mc_region_ring(area, number, &ring.count);
    ring.extent = mc_extent_of(ring.vertices, ring.count);
    for (size_t i = 2; i < ring.count; i++)
    {
        McVertex a = ring.vertices[0], b = ring.vertices[i - 1], c = ring.vertices[i];

        ring.area += (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
        mc_work_at(context, i, 3);
    }
    ring.area = fabs(ring.area);
    ring.inner = inner_point(context, &ring);
    mc_work(context, 100);
    return ring;
}

static bool
holds(McContext *context, const Ring *outer, const Ring *ring)
{
    McExtent a = outer->extent, b = ring->extent;
    bool inside = false;

    mc_work(context, 4);
    if (!(ring->area < outer->area && a.low_x <= b.low_x && a.low_y <= b.low_y &&
          b.high_x <= a.high_x && b.high_y <= a.high_y))
        return false;
    for (size_t i = 0; i < outer->count; i++)
    {
        inside ^= crossing(outer, i, ring->inner.y) < ring->inner.x;
        mc_work_at(context, i, 3);
    }
    mc_work(context, 3 * (outer->count % 4096));
    return inside;
}

McRegion
mc_nest_rings(McContext *context, const McRegion *area)
{
    size_t count = area->ring_count;
    Ring *rings = MC_NEW(context, Ring, count);
    McPair *order = MC_NEW(context, McPair, count);

    for (size_t i = 0; i < count; i++)
    {
        rings[i] = describe(context, area, i);
        order[i] = (McPair){mc_key_of_double(-rings[i].area), i};
    }
    mc_sort_pairs(context, order, count);
    for (size_t i = 1; i < count; i++)
    {
        size_t next = i;

        while (next > 0 && !holds(context, &rings[order[next - 1].value], &rings[order[i].value]))
            next--;
        if (next > 0 && rings[order[next - 1].value].part == order[next - 1].value)
            rings[order[i].value].part = order[next - 1].value;
    }

    /* The sort is stable, so each part stays before its holes. */
    for (size_t i = 0; i < count; i++)
        order[i].key = rings[order[i].value].part;
    mc_sort_pairs(context, order, count);

    McVertex *vertices = MC_NEW(context, McVertex, area->rings[count - 1].end);
    McRing *nested = MC_NEW(context, McRing, count);

    for (size_t i = 0, end = 0; i < count; i++)
    {
        const Ring *ring = &rings[order[i].value];

        mc_copy(context, vertices + end, ring->vertices, ring->count * sizeof(McVertex));
        end += ring->count;
        nested[i] = (McRing){end, ring->part != order[i].value};
    }
    mc_release(context, order);
    mc_release(context, rings);
    return (McRegion){vertices, nested, count, area->fuzz};
}
