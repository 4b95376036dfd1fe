/*
 * ruled.c
 *    Rings are stars, which may cross themselves and each other. Windings are summed angles.
 */
#include "ruled.h"

#include <math.h>

#include "check.h"

#define TURN (2 * acosl(-1))

static double
on_lattice(double value, double step)
{
    return step > 0 ? round(value / step) * step : value;
}

static void
draw_ring(Instance *instance, McVertex *vertices, int count, double size, double step)
{
    Random *random = &instance->random;
    McView view = instance->request.points;
    McPoint middle = view.points[random_bits(random) % view.count];
    int laps = random_integer(random, 0, 5) ? 1 : 2, way = random_integer(random, 0, 1) * 2 - 1;

    for (int i = 0; i < count; i++)
    {
        double angle = (double) TURN * way * laps * (i + random_real(random, 0, 1)) / count;
        double length = size * random_real(random, 0.3, 1);

        vertices[i] = (McVertex){middle.x + on_lattice(length * cos(angle), step),
                                 middle.y + on_lattice(length * sin(angle), step)};
    }
}

void
draw_regions(Ruled *ruled, Instance *instance, double step)
{
    Random *random = &instance->random;
    int wanted = random_integer(random, 1, 3);

    for (int which = 0; which < 2; which++)
    {
        size_t count = (size_t) random_integer(random, 1, RULED_RINGS), end = 0;

        for (size_t ring = 0; ring < count; ring++)
        {
            int corners = random_integer(random, 3, RULED_CORNERS);
            bool hole = ring > 0 && random_integer(random, 0, 2) == 0;

            draw_ring(instance, ruled->vertices[which] + end, corners, hole ? 1 : 3 - which, step);
            ruled->rings[which][ring] = (McRing){end += (size_t) corners, hole};
        }
        ruled->regions[which] = (McRegion){ruled->vertices[which], ruled->rings[which], count, 0};
    }
    instance->request.rules.inside = wanted & 1 ? &ruled->regions[0] : NULL;
    instance->request.rules.outside = wanted & 2 ? &ruled->regions[1] : NULL;
}

void
draw_spacing(Instance *instance)
{
    static const double distances[] = {0.5, 1.25, 1.75, 5, 100};
    int wanted = random_integer(&instance->random, 1, 3);

    instance->request.rules.disjoint = wanted & 1;
    instance->request.rules.min_distance =
        wanted & 2 ? RANDOM_ELEMENT(&instance->random, distances) : 0;
}

/* 1 inside, 0 on the ring, -1 outside. */
static int
side_of_ring(const McVertex *vertices, size_t count, McVertex place)
{
    long double sum = 0;

    for (size_t i = 0; i < count; i++)
    {
        McVertex a = vertices[i], b = vertices[(i + 1) % count];
        long double ax = (long double) a.x - place.x, ay = (long double) a.y - place.y;
        long double bx = (long double) b.x - place.x, by = (long double) b.y - place.y;

        if (ax * by == ay * bx && ax * bx + ay * by <= 0)
            return 0;
        sum += atan2l(ax * by - ay * bx, ax * bx + ay * by);
    }
    return fabsl(sum) > TURN / 2 ? 1 : -1;
}

static int
side_of(const McRegion *region, McVertex place)
{
    int best = -1, own = -1;

    for (size_t ring = 0, start = 0; ring < region->ring_count; start = region->rings[ring++].end)
    {
        int side = side_of_ring(region->vertices + start, region->rings[ring].end - start, place);

        best = region->rings[ring].hole ? best : MC_MAX(best, own);
        own = region->rings[ring].hole ? MC_MIN(own, -side) : side;
    }
    return MC_MAX(best, own);
}

static bool
parts(McVertex from, McVertex to, McVertex a, McVertex b)
{
    McVertex along = {to.x - from.x, to.y - from.y};

    return (along.x * (a.y - from.y) - along.y * (a.x - from.x)) *
               (along.x * (b.y - from.y) - along.y * (b.x - from.x)) <
           0;
}

bool
crosses_itself(const McRegion *region)
{
    for (size_t ring = 0, start = 0; region && ring < region->ring_count;
         start = region->rings[ring++].end)
    {
        const McVertex *at = region->vertices + start;
        size_t count = region->rings[ring].end - start;

        for (size_t i = 2; i < count; i++)
            for (size_t j = i + 1 == count; j + 1 < i; j++)
                if (parts(at[i], at[(i + 1) % count], at[j], at[j + 1]) &&
                    parts(at[j], at[j + 1], at[i], at[(i + 1) % count]))
                    return true;
    }
    return false;
}

/* Two translates overlap if the shift is inside the hull of the corners' differences. */
static bool
polygons_overlap(const McTemplate *shape, McVertex shift, double shrink)
{
    const McVertex *corners = shape->vertices;

    for (size_t i = 0; i < shape->vertex_count; i++)
        for (size_t j = 0; j < i; j++)
        {
            McVertex along = {corners[i].x - corners[j].x, corners[i].y - corners[j].y};
            double width = 0;

            for (size_t k = 0; k < shape->vertex_count; k++)
                for (size_t l = 0; l < k; l++)
                    width = fmax(width, fabs(along.x * (corners[k].y - corners[l].y) -
                                             along.y * (corners[k].x - corners[l].x)));
            if (width > 0 && fabs(along.x * shift.y - along.y * shift.x) >= width * shrink)
                return false;
        }
    return true;
}

bool
ruled_clash(const McRequest *request, McVertex a, McVertex b)
{
    const McTemplate *shape = &request->shape;
    McVertex shift = {a.x - b.x, a.y - b.y};
    double shrink = 1 - 1e-9 - 1e-14 * (fabs(a.x) + fabs(a.y)), distance = hypot(shift.x, shift.y);

    if (distance < request->rules.min_distance * shrink)
        return true;
    if (!request->rules.disjoint)
        return false;
    if (shape->kind == MC_POLYGON)
        return polygons_overlap(shape, shift, shrink);
    return shape->kind == MC_CIRCLE
               ? distance < 2 * shape->radius * shrink
               : fabs(shift.x) < shape->width * shrink && fabs(shift.y) < shape->height * shrink;
}

bool
ruled_allows(const McRequest *request, McVertex center)
{
    for (size_t i = 0; i < request->existing_count; i++)
        if (ruled_clash(request, center, request->existing[i]))
            return false;
    return (!request->rules.inside || side_of(request->rules.inside, center) >= 0) &&
           (!request->rules.outside || side_of(request->rules.outside, center) <= 0);
}

void
audit_rules(const McRequest *request, const McAnswer *answer)
{
    for (size_t i = 0; i < answer->count; i++)
    {
        McVertex center = answer->shapes[i].outline.center;

        CHECK_THAT(ruled_allows(request, center), "(%.17g,%.17g) is forbidden", center.x, center.y);
        for (size_t j = 0; j < i; j++)
            CHECK_THAT(!ruled_clash(request, center, answer->shapes[j].outline.center),
                       "shapes %zu and %zu clash", j + 1, i + 1);
    }
}
