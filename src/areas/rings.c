/*
 * rings.c
 *    Measuring a polygon's rings, and giving their edges to the cutter.
 *
 * On the Earth an edge is a great circle, which is a curve in longitude and latitude. It is split
 * where it crosses the equator, where it comes nearest to a pole and at the antimeridian. Each arc
 * then lies within the extent of its ends, and is halved until it is nearly a parabola within one
 * cell, or as good as straight. Edges along both sides of the antimeridian close the ring.
 */
#include "areas/rings.h"

#include "base/digits.h"
#include "base/sort.h"
#include "points/grid/frame.h"

/* In degrees: a tenth of the micrometre to which covering is promised. */
#define STRAIGHT 9e-13

/* An arc that bends by this part of its length has a parabola's area, to 1e-9 of its square. */
#define GENTLE 2e-4

/* The square of the sum of two unit vectors that leave the way between them undecided. */
#define ANTIPODAL_SQUARE 1e-6

typedef struct Tracer
{
    McCutter *cutter;
    int sign;        /* as the cutter takes it; 0 while measuring */
    McVertex origin; /* areas are measured from here */
    McRingSize size; /* its area has a sign, and is positive for an anticlockwise ring */

    /* The latitudes at which it crosses the antimeridian, and 1 for those where it goes east. */
    McPair *crossings;
    size_t crossing_count, crossing_capacity;
} Tracer;

/* The ends of an arc as unit vectors, with the Earth turned to bring the first to longitude 0. */
typedef struct Ends
{
    double longitude, from[3], to[3];
} Ends;

static void
take_edge(Tracer *tracer, McVertex from, McVertex to, double bulge)
{
    McCutter *cutter = tracer->cutter;
    McRingSize *size = &tracer->size;

    if (tracer->sign != 0)
    {
        mc_cutter_add(cutter, from, to, tracer->sign, bulge);
        return;
    }

    double run = (to.x - from.x) / cutter->rows.step;
    double start = mc_cutter_band(cutter, tracer->origin.y, from.y);
    double end = mc_cutter_band(cutter, tracer->origin.y, to.y);
    double shrink =
        cutter->layout.space == MC_SPACE_GEOGRAPHY ? cos((from.y + to.y) / 2 * MC_RADIANS) : 1;

    size->area += bulge - run * (start + end) / 2;
    size->length += fabs(run) * shrink + fabs(to.y - from.y) / cutter->rows.step;
    size->extent = (McExtent){MC_MIN(size->extent.low_x, to.x), MC_MIN(size->extent.low_y, to.y),
                              MC_MAX(size->extent.high_x, to.x), MC_MAX(size->extent.high_y, to.y)};
}

static Ends
ends_of(McVertex from, McVertex to)
{
    double east = (to.x - from.x) * MC_RADIANS, start = from.y * MC_RADIANS;
    double end = to.y * MC_RADIANS;

    return (Ends){from.x,
                  {cos(start), 0, sin(start)},
                  {cos(end) * cos(east), cos(end) * sin(east), sin(end)}};
}

/* The place in the direction of a weighted sum of the ends. Its longitude may pass 180. */
static McVertex
place_between(const Ends *ends, double of_from, double of_to)
{
    double at[3];

    for (int axis = 0; axis < 3; axis++)
        at[axis] = fabs(of_from) * ends->from[axis] + fabs(of_to) * ends->to[axis];

    double latitude = atan2(at[2], hypot(at[0], at[1])) / MC_RADIANS;

    return (McVertex){ends->longitude + atan2(at[1], at[0]) / MC_RADIANS,
                      fmin(fmax(latitude, -90), 90)};
}

static double
between(double value, double a, double b)
{
    return fmin(fmax(value, fmin(a, b)), fmax(a, b));
}

/* For an arc that keeps within the extent of its ends, and bends only one way. */
static void
halve_arc(Tracer *tracer, McVertex from, McVertex to)
{
    const McCutter *cutter = tracer->cutter;
    Ends ends = ends_of(from, to);
    McVertex middle = place_between(&ends, 1, 1);

    middle = (McVertex){between(middle.x, from.x, to.x), between(middle.y, from.y, to.y)};

    double shrink = cos(middle.y * MC_RADIANS);
    double bend = hypot((middle.x - (from.x + to.x) / 2) * shrink, middle.y - (from.y + to.y) / 2);

    mc_work(cutter->context, 400);
    if (bend <= STRAIGHT)
        take_edge(tracer, from, to, 0);
    else if (bend <= GENTLE * hypot((to.x - from.x) * shrink, to.y - from.y) &&
             (tracer->sign == 0 || mc_cutter_in_one_cell(cutter, from, to)))
    {
        /* A parabola's segment is 4/3 of the triangle in it. */
        double twice_triangle = (middle.x - from.x) * mc_cutter_band(cutter, from.y, to.y) -
                                (to.x - from.x) * mc_cutter_band(cutter, from.y, middle.y);

        take_edge(tracer, from, to, twice_triangle * 2 / 3 / cutter->rows.step);
    }
    else
    {
        halve_arc(tracer, from, middle);
        halve_arc(tracer, middle, to);
    }
}

static void
split_at_antimeridian(Tracer *tracer, McVertex from, McVertex to)
{
    if (fabs(to.x - from.x) <= 180)
    {
        halve_arc(tracer, from, to);
        return;
    }

    double side = copysign(180, from.x), latitude = from.x == side ? from.y : to.y;

    if (from.x != side && to.x != -side)
    {
        Ends ends = ends_of(from, to);
        double before = ends.from[0] * sin((side - from.x) * MC_RADIANS);
        double beyond = hypot(ends.to[0], ends.to[1]) * sin((side + to.x) * MC_RADIANS);

        latitude = between(place_between(&ends, beyond, before).y, from.y, to.y);
    }
    MC_RESERVE(tracer->cutter->context, tracer->crossings, tracer->crossing_capacity,
               tracer->crossing_count + 1);
    tracer->crossings[tracer->crossing_count++] = (McPair){mc_key_of_double(latitude), side > 0};
    halve_arc(tracer, from, (McVertex){side, latitude});
    halve_arc(tracer, (McVertex){-side, latitude}, to);
}

static McVertex
wrapped(McVertex place)
{
    return (McVertex){remainder(place.x, 360), place.y};
}

static void
split_at_summit(Tracer *tracer, McVertex from, McVertex to)
{
    Ends ends = ends_of(from, to);
    double from_axis = ends.from[0], to_axis = hypot(ends.to[0], ends.to[1]);

    /* How steeply it goes north at each end, in a form that keeps its digits near a pole. */
    double first_climb = from_axis * (ends.to[2] * from_axis - ends.from[2] * ends.to[0]);
    double last_climb = ends.to[2] * from_axis * ends.to[0] - ends.from[2] * to_axis * to_axis;

    if (first_climb * last_climb < 0)
    {
        McVertex summit = wrapped(place_between(&ends, last_climb, first_climb));

        split_at_antimeridian(tracer, from, summit);
        from = summit;
    }
    split_at_antimeridian(tracer, from, to);
}

static void
split_at_equator(Tracer *tracer, McVertex from, McVertex to)
{
    Ends ends = ends_of(from, to);
    double sum[3] = {ends.from[0] + ends.to[0], ends.to[1], ends.from[2] + ends.to[2]};

    if (sum[0] * sum[0] + sum[1] * sum[1] + sum[2] * sum[2] < ANTIPODAL_SQUARE)
        mc_fail(tracer->cutter->context, MC_FAULT_ARGUMENT, "Add a vertex between its ends.",
                "area has an edge that goes half way round the Earth, to (%s,%s)", MC_DIGITS(to.x),
                MC_DIGITS(to.y));
    if (ends.from[2] * ends.to[2] < 0)
    {
        McVertex node = {wrapped(place_between(&ends, ends.to[2], ends.from[2])).x, 0};

        split_at_summit(tracer, from, node);
        from = node;
    }
    split_at_summit(tracer, from, to);
}

static void
trace(Tracer *tracer, const McVertex *ring, size_t count)
{
    for (size_t i = 0; i < count; i++)
    {
        McVertex next = ring[i + 1 < count ? i + 1 : 0];

        if (tracer->cutter->layout.space == MC_SPACE_GEOGRAPHY)
            split_at_equator(tracer, ring[i], next);
        else
            take_edge(tracer, ring[i], next, 0);
        mc_work(tracer->cutter->context, 20);
    }
}

/* The signed area is that of the side without the south pole. The other side may be smaller. */
static void
choose_side(Tracer *tracer)
{
    const McCutter *cutter = tracer->cutter;
    McRingSize *size = &tracer->size;
    double round = 360 / cutter->rows.step, earth = round * mc_cutter_band(cutter, -90, 90);
    int64_t turns = 0;

    for (size_t i = 0; i < tracer->crossing_count; i++)
        turns += tracer->crossings[i].value ? 1 : -1;

    double area = size->area;

    size->area += (double) turns * round * mc_cutter_band(cutter, tracer->origin.y, 90);
    size->holds_south_pole = fabs(size->area) > earth / 2;

    /* Measured from the nearer pole, a small ring keeps its digits. */
    if (size->holds_south_pole && turns != 0)
        size->area = area + (double) turns * round * mc_cutter_band(cutter, tracer->origin.y, -90);
    else if (size->holds_south_pole)
        size->area -= copysign(earth, size->area);
    if (size->holds_south_pole)
        size->extent.low_y = -90;
    if (size->holds_south_pole != (turns != 0))
        size->extent.high_y = 90;
    if (size->holds_south_pole || tracer->crossing_count > 0)
        size->extent = (McExtent){-180, size->extent.low_y, 180, size->extent.high_y};
}

McRingSize
mc_ring_measure(McCutter *cutter, const McVertex *ring, size_t count)
{
    Tracer tracer = {.cutter = cutter, .origin = ring[0], .size.extent = mc_extent_of(ring, 1)};

    trace(&tracer, ring, count);
    if (cutter->layout.space == MC_SPACE_GEOGRAPHY)
        choose_side(&tracer);
    mc_release(cutter->context, tracer.crossings);
    tracer.size.sign = tracer.size.area < 0 ? -1 : 1;
    tracer.size.area = fabs(tracer.size.area);
    return tracer.size;
}

void
mc_ring_cut(McCutter *cutter, const McVertex *ring, size_t count, const McRingSize *size,
            bool is_hole)
{
    Tracer tracer = {.cutter = cutter, .sign = is_hole ? -size->sign : size->sign};
    int winding = size->holds_south_pole ? (is_hole ? -1 : 1) : 0;
    double south = -90;

    trace(&tracer, ring, count);
    mc_sort_pairs(cutter->context, tracer.crossings, tracer.crossing_count);
    for (size_t i = 0; i <= tracer.crossing_count; i++)
    {
        double north = i < tracer.crossing_count ? mc_double_of_key(tracer.crossings[i].key) : 90;

        if (winding != 0 && south < north)
        {
            mc_cutter_add(cutter, (McVertex){-180, north}, (McVertex){-180, south}, winding, 0);
            mc_cutter_add(cutter, (McVertex){180, south}, (McVertex){180, north}, winding, 0);
        }
        if (i < tracer.crossing_count)
            winding += tracer.crossings[i].value ? tracer.sign : -tracer.sign;
        south = north;
    }
    mc_release(cutter->context, tracer.crossings);
}
