/*
 * instance.c
 *    Draws instances, and prints the one that fails.
 */
#include "instance.h"

#include <inttypes.h>
#include <math.h>
#include <sanitizer/common_interface_defs.h>
#include <stdio.h>

#include "audit.h"
#include "check.h"
#include "recount.h"

typedef enum Family
{
    SCATTERED,
    CLUSTERED,
    LATTICE,
    COLLINEAR,
    COCIRCULAR,
    REPEATED
} Family;

static Instance current;
static uint64_t current_seed, instance_count;
static void (*current_property)(Instance *instance);

static double
snap(double value)
{
    return round(value * 1024) / 1024;
}

static McVertex
draw_on_lattice(Random *random, int reach, double step)
{
    double x = random_integer(random, -reach, reach) * step;

    return (McVertex){x, random_integer(random, -reach, reach) * step};
}

/* On a circle of radius 5/8, which is one of the shapes. */
static McVertex
draw_on_circle(Random *random, McVertex center)
{
    static const McVertex quadrant[] = {{5, 0}, {4, 3}, {3, 4}};
    McVertex spoke = RANDOM_ELEMENT(random, quadrant);

    for (int turns = random_integer(random, 0, 3); turns > 0; turns--)
        spoke = (McVertex){-spoke.y, spoke.x};
    return (McVertex){center.x + spoke.x / 8, center.y + spoke.y / 8};
}

static McVertex
draw_place(Random *random, Family family, const McVertex anchors[4], int reach)
{
    McVertex anchor = anchors[random_integer(random, 0, 3)];
    double along = random_integer(random, -8 * reach, 8 * reach) / 8.0;
    double x = random_normal(random), y = random_normal(random);

    switch (family)
    {
        case SCATTERED:
            return draw_on_lattice(random, 1024 * reach, 1.0 / 1024);
        case CLUSTERED:
            return (McVertex){anchor.x + snap(x / 2), anchor.y + snap(y / 2)};
        case LATTICE:
            return draw_on_lattice(random, reach + 1, 0.5);
        case COLLINEAR:
            return (McVertex){along * round(anchors[0].x), along * round(anchors[0].y)};
        case COCIRCULAR:
            return draw_on_circle(random, anchor);
        default:
            return x > 1 ? draw_on_lattice(random, 8, 0.25) : anchor;
    }
}

/* Equal, whole with zeros, nearly equal, or spread over twelve orders of magnitude. */
static double
draw_weight(Random *random, int style)
{
    double fraction = random_real(random, 1, 2);

    switch (style)
    {
        case 0:
            return 1;
        case 1:
            return random_integer(random, 0, 9);
        case 2:
            return fraction;
        default:
            return ldexp(fraction, random_integer(random, -20, 20));
    }
}

void
use_points(Instance *instance, const McPoint *points, size_t count)
{
    long double total = 0;

    for (size_t i = 0; i < count; i++)
        total += points[i].weight;
    instance->request.points =
        (McView){.count = count, .points = points, .total_weight = (double) total};
}

void
draw_points(Instance *instance, int most)
{
    Random *random = &instance->random;
    Family family = (Family) random_integer(random, SCATTERED, REPEATED);
    int count = random_integer(random, 1, most), reach = random_integer(random, 1, 3);
    int style = random_integer(random, 0, 3);
    McVertex anchors[4];

    for (int i = 0; i < 4; i++)
        anchors[i] = draw_on_lattice(random, 4 * reach, 0.125);
    for (int i = 0; i < count; i++)
    {
        McVertex place = draw_place(random, family, anchors, reach);

        instance->points[i] = (McPoint){place.x, place.y, draw_weight(random, style)};
    }
    use_points(instance, instance->points, (size_t) count);
}

static void
draw_polygon(Instance *instance)
{
    static const struct Polygon
    {
        size_t count;
        McVertex vertices[6];
    } polygons[] = {
        {3, {{0, 0}, {1.5, 0}, {0, 1.5}}},
        {3, {{7, 1}, {9.125, 1.25}, {7.5, 2}}},
        {4, {{0.75, 0}, {0, 0.75}, {-0.75, 0}, {0, -0.75}}},
        {4, {{0, 0}, {2, 1.5}, {1.90625, 1.625}, {-0.09375, 0.125}}},
        {6, {{0.75, 0}, {0.25, 0.5}, {-0.25, 0.5}, {-0.75, 0}, {-0.25, -0.5}, {0.25, -0.5}}},
        {6, {{1, 0}, {0.5, 0.866}, {-0.5, 0.866}, {-1, 0}, {-0.5, -0.866}, {0.5, -0.866}}},
    };
    Random *random = &instance->random;
    struct Polygon polygon = RANDOM_ELEMENT(random, polygons);
    bool reversed = random_integer(random, 0, 1), closed = random_integer(random, 0, 1);
    double angle = random_integer(random, 0, 1) * random_real(random, 0, 3);

    for (size_t i = 0; i < polygon.count; i++)
    {
        McVertex vertex = polygon.vertices[reversed ? polygon.count - 1 - i : i];

        instance->vertices[i] = (McVertex){vertex.x * cos(angle) - vertex.y * sin(angle),
                                           vertex.x * sin(angle) + vertex.y * cos(angle)};
    }
    instance->vertices[polygon.count] = instance->vertices[0];
    instance->request.shape = (McTemplate){.kind = MC_POLYGON,
                                           .vertices = instance->vertices,
                                           .vertex_count = polygon.count + closed,
                                           .contains = outline_contains};
}

void
draw_shape(Instance *instance, McKind kind)
{
    static const double sides[] = {0.25, 1, 1, 1.5, 2}, radii[] = {0.5, 0.625, 0.625, 0.7, 1.25};
    McTemplate *shape = &instance->request.shape;

    *shape = (McTemplate){.kind = kind, .contains = outline_contains};
    if (kind == MC_POLYGON)
        draw_polygon(instance);
    else if (kind == MC_CIRCLE)
        shape->radius = RANDOM_ELEMENT(&instance->random, radii);
    else
    {
        shape->width = RANDOM_ELEMENT(&instance->random, sides);
        shape->height = RANDOM_ELEMENT(&instance->random, sides);
        if (random_integer(&instance->random, 0, 1))
            shape->contains = NULL;
    }
}

/* A few eighths from points, which often leaves one exactly on the boundary. */
static size_t
draw_centers(Instance *instance, McVertex *centers, int count)
{
    McView view = instance->request.points;

    for (int i = 0; i < count; i++)
    {
        McPoint point = view.points[random_bits(&instance->random) % view.count];
        McVertex step = draw_on_lattice(&instance->random, 4, 0.125);

        centers[i] = (McVertex){point.x + step.x, point.y + step.y};
    }
    return (size_t) count;
}

void
draw_existing(Instance *instance)
{
    instance->request.existing = instance->existing;
    instance->request.existing_count =
        draw_centers(instance, instance->existing, random_integer(&instance->random, 1, 3));
}

void
draw_candidates(Instance *instance)
{
    instance->request.candidates = instance->candidates;
    instance->request.candidate_count = draw_centers(
        instance, instance->candidates, random_integer(&instance->random, 0, MOST_SITES));
}

void
draw_sites(Instance *instance)
{
    if (random_integer(&instance->random, 0, 2) == 0)
        draw_existing(instance);
    if (random_integer(&instance->random, 0, 2) == 0)
        draw_candidates(instance);
}

void
draw_forced(Instance *instance)
{
    random_flags(&instance->random, ask_forced, MC_TECHNIQUE_COUNT);
}

void
move_instance(Instance *instance, McVertex (*map)(McVertex, const void *), const void *data)
{
    for (size_t i = 0; i < instance->request.points.count; i++)
    {
        McPoint *point = &instance->points[i];
        McVertex place = map((McVertex){point->x, point->y}, data);

        *point = (McPoint){place.x, place.y, point->weight};
    }
    for (size_t i = 0; i < instance->request.existing_count; i++)
        instance->existing[i] = map(instance->existing[i], data);
    for (size_t i = 0; i < instance->request.candidate_count; i++)
        instance->candidates[i] = map(instance->candidates[i], data);
}

static McVertex
shift(McVertex place, const void *data)
{
    const McVertex *offset = data;

    return (McVertex){place.x + offset->x, place.y + offset->y};
}

void
draw_offset(Instance *instance)
{
    static const McVertex offsets[] = {{0, 0}, {0, 0}, {-7.5, 100}, {5e6, -4e5}, {-1e9, 1e9}};
    static const McVertex outliers[] = {{1e12, 0}, {-1e12, 1e12}, {3, -1e7}};

    move_instance(instance, shift, &RANDOM_ELEMENT(&instance->random, offsets));
    if (random_integer(&instance->random, 0, 4) == 0)
    {
        McVertex outlier = RANDOM_ELEMENT(&instance->random, outliers);

        instance->points[0] = (McPoint){outlier.x, outlier.y, instance->points[0].weight};
    }
}

/* Keeps the distance and the direction from the origin; `data` is the radians in a unit. */
static McVertex
wrap(McVertex place, const void *data)
{
    long double length = hypotl(place.x, place.y), angle = length * *(const double *) data;
    long double stretch = length > 0 ? sinl(angle) / length : 0;

    return place_of_vector((Vector){cosl(angle), place.x * stretch, place.y * stretch});
}

void
draw_earth(Instance *instance, bool flattened)
{
    static const double radii[] = {1, 40, 2500, 1e5, 8e5, 2e6};
    McTemplate shape = {.kind = MC_CAP,
                        .radius = RANDOM_ELEMENT(&instance->random, radii),
                        .equatorial_radius = 6378137,
                        .polar_radius = flattened ? 6356752.314245 : 6378137};

    /* Degrees cannot hold an exact tie, so the radius is no round number of units. */
    double unit = shape.radius / random_real(&instance->random, 0.5, 1.2) / shape.equatorial_radius;

    instance->request.shape = shape;
    move_instance(instance, wrap, &unit);
}

static void
print_places(const char *name, const McVertex *places, size_t count)
{
    if (!places)
        return;
    printf("  %s:", name);
    for (size_t i = 0; i < count; i++)
        printf(" {%.17g, %.17g}", places[i].x, places[i].y);
    printf("\n");
}

void
print_instance(const Instance *instance)
{
    static const char *const kinds[] = {"box", "circle", "polygon", "cap"};
    static const char *const methods[] = {"auto", "shifting", "greedy"};
    const McRequest *request = &instance->request;
    const McTemplate *shape = &request->shape;

    printf("  m %" PRId64 ", eps %g, effort %g, %s; %s of width %g, height %g, radius %g\n",
           instance->m, request->eps, request->effort, methods[request->method], kinds[shape->kind],
           shape->width, shape->height, shape->radius);
    print_places("vertices", shape->vertices, shape->vertex_count);
    print_places("existing", request->existing, request->existing_count);
    print_places("candidates", request->candidates, request->candidate_count);
    printf("  %zu points:", request->points.count);
    for (size_t i = 0; request->points.points == instance->points && i < request->points.count; i++)
        printf(" {%.17g, %.17g, %.17g}", instance->points[i].x, instance->points[i].y,
               instance->points[i].weight);
    printf("\n");
    fflush(stdout);
}

static void
print_current(void)
{
    printf("Repeat this instance with SEED=%" PRIu64 " COUNT=1\n", current_seed);
    print_instance(&current);
}

/* With this, abort() and a time limit's SIGABRT print a stack trace and the instance. */
const char *
__asan_default_options(void)
{
    return "handle_abort=1";
}

static void
try_instances(void)
{
    static const double tolerances[] = {0, 0, 0, 0.01, 0.05, 0.1, 0.3, 0.6};
    uint64_t first = check_setting("SEED", 1);

    __sanitizer_set_death_callback(print_current);
    for (uint64_t i = 0; i < instance_count && check_failures() == 0; i++)
    {
        current_seed = first + i;
        memset(ask_forced, false, sizeof ask_forced);
        memset(ask_disabled, false, sizeof ask_disabled);
        current = (Instance){.random = {current_seed}, .request.effort = INFINITY};
        current.request.eps = RANDOM_ELEMENT(&current.random, tolerances);
        current.m = random_integer(&current.random, 1, 6);
        draw_points(&current, 48);
        draw_shape(&current, (McKind) random_integer(&current.random, MC_BOX, MC_POLYGON));
        current_property(&current);
    }
    if (check_failures() > 0)
        print_current();
    __sanitizer_set_death_callback(NULL);
}

void
run_property(const char *name, void (*property)(Instance *instance), uint64_t count)
{
    current_property = property;
    instance_count = check_setting("COUNT", count * check_setting("TIMES", 1));
    check_run(name, try_instances);
}
