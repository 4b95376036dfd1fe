/*
 * solver.c
 *    A libFuzzer target for the engine. It must refuse a request, or answer it truthfully.
 *
 * Most numbers are small multiples of a power of two that the input picks, so that points tie and
 * fall within reach of each other at every scale. The others are extreme, or any bits at all.
 */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "audit.h"
#include "check.h"
#include "host.h"
#include "instance.h"
#include "recount.h"
#include "solve/circles/recenter.h"

/* Keeps a run to milliseconds, and still lets the search reach its later stages. */
#define MOST_EFFORT 3e-4

typedef struct Input
{
    const uint8_t *bytes;
    size_t left;
    double unit, origin;
} Input;

#define CHOOSE(input, array) ((array)[next_byte(input) % (sizeof(array) / sizeof *(array))])

static uint8_t
next_byte(Input *input)
{
    if (input->left == 0)
        return 0;
    input->left--;
    return *input->bytes++;
}

/* Always finite. */
static double
next_number(Input *input, double origin, double unit)
{
    static const double extremes[] = {0,     DBL_TRUE_MIN, DBL_MIN, 1e-160,   1e-40,      1e-9,
                                      1,     1e12,         0x1p53,  1e40,     1e160,      1e300,
                                      -1e12, -1e300,       DBL_MAX, -DBL_MAX, DBL_MAX / 2};
    uint8_t byte = next_byte(input);
    double number = origin + unit * byte / 16;

    if (byte == 255)
        number = CHOOSE(input, extremes);
    else if (byte == 254)
    {
        uint64_t bits = 0;

        for (int i = 0; i < 8; i++)
            bits = bits << 8 | next_byte(input);
        memcpy(&number, &bits, sizeof number);
    }
    else if (byte == 253)
        number = nextafter(origin + unit * next_byte(input) / 16, INFINITY);
    return isfinite(number) ? number : 0;
}

static McVertex
next_place(Input *input, McKind kind)
{
    double x = next_number(input, input->origin, input->unit);
    double y = next_number(input, kind == MC_CAP ? input->origin / 2 : 0, input->unit);

    return kind == MC_CAP ? (McVertex){remainder(x, 360), fmin(fmax(y, -90), 90)}
                          : (McVertex){x, y};
}

static size_t
next_places(Input *input, McKind kind, McVertex *places, size_t count)
{
    for (size_t i = 0; i < count; i++)
        places[i] = next_place(input, kind);
    return count;
}

static McTemplate
next_shape(Input *input, McVertex *vertices)
{
    McTemplate shape = {.kind = (McKind) (next_byte(input) % 4), .contains = outline_contains};

    if (shape.kind == MC_BOX)
    {
        shape.width = next_number(input, 0, input->unit);
        shape.height = next_number(input, 0, input->unit);
    }
    else if (shape.kind == MC_CIRCLE)
        shape.radius = next_number(input, 0, input->unit);
    else if (shape.kind == MC_POLYGON)
    {
        shape.vertices = vertices;
        shape.vertex_count = next_places(input, shape.kind, vertices, 3 + next_byte(input) % 4);
    }
    else
    {
        shape.radius = next_number(input, 0, input->unit * 1e5);
        shape.equatorial_radius = 6378137;
        shape.polar_radius = next_byte(input) % 2 ? 6356752.314245 : 6378137;
        shape.contains = NULL;
    }
    return shape;
}

/* Two rings, of which the second may be a hole. */
static const McRegion *
next_region(Input *input, McKind kind, int which)
{
    static McVertex vertices[2][12];
    static McRing rings[2][2];
    static McRegion regions[2];
    size_t first = 1 + next_byte(input) % 6, second = next_byte(input) % 7;

    (void) next_places(input, kind, vertices[which], first + second);
    rings[which][0] = (McRing){first, false};
    rings[which][1] = (McRing){first + second, next_byte(input) % 2};
    regions[which] = (McRegion){vertices[which], rings[which], 1 + (second > 0), 0};
    return &regions[which];
}

static McRuleSet
next_rules(Input *input, McKind kind)
{
    uint8_t wanted = next_byte(input);
    McRuleSet rules = {.disjoint = wanted % 3 == 2 && wanted & 16};

    if (wanted % 3 != 2)
        return rules;
    rules.inside = wanted & 2 ? next_region(input, kind, 0) : NULL;
    rules.outside = wanted & 4 ? next_region(input, kind, 1) : NULL;
    rules.min_distance =
        wanted & 8 ? next_number(input, 0, input->unit * (kind == MC_CAP ? 1e5 : 1)) : 0;
    return rules;
}

static bool
has_rules(const McRequest *request)
{
    return request->rules.inside || request->rules.outside || request->rules.disjoint ||
           request->rules.min_distance > 0;
}

static void
read_instance(Input *input, Instance *instance)
{
    static const double tolerances[] = {0, 1e-12, 0.01, 0.1, 0.5, 1 - DBL_EPSILON};
    static const double efforts[] = {0, MOST_EFFORT / 100, MOST_EFFORT};
    static const int stretches[] = {0, 0, 1, 8};
    static const int64_t counts[] = {1, 2, 3, 4, 7, 0, 100, INT64_MAX};
    McRequest *request = &instance->request;
    size_t count = 0;
    int exponent = next_byte(input) - 128;

    input->unit = ldexp(1, exponent * CHOOSE(input, stretches));
    input->origin = next_number(input, 0, 12);
    instance->m = CHOOSE(input, counts);
    request->eps = CHOOSE(input, tolerances);
    request->effort = CHOOSE(input, efforts);
    request->method = (McMethod) (next_byte(input) % 3);
    request->shape = next_shape(input, instance->vertices);

    McKind kind = request->shape.kind;

    request->existing = instance->existing;
    request->existing_count = next_places(input, kind, instance->existing, next_byte(input) % 3);
    request->candidates = next_byte(input) % 4 == 3 ? instance->candidates : NULL;
    if (request->candidates)
        request->candidate_count =
            next_places(input, kind, instance->candidates, next_byte(input) % MOST_SITES);
    request->rules = next_rules(input, kind);
    while (input->left > 0 && count < OPTIMUM_MOST_POINTS)
    {
        McVertex place = next_place(input, kind);

        instance->points[count++] = (McPoint){place.x, place.y, fabs(next_number(input, 0, 16))};
    }
    use_points(instance, instance->points, count);
}

/* One shape on the first candidate, or on the first point, is a placement that the bound allows. */
static double
reachable(const Instance *instance)
{
    const McRequest *request = &instance->request;
    McVertex center = {instance->points[0].x, instance->points[0].y};
    McPlaced placed = {.outline = outline_at(&request->shape,
                                             request->candidates ? *request->candidates : center)};
    bool allowed = instance->m > 0 && !has_rules(request) &&
                   (!request->candidates || request->candidate_count > 0);

    return recount(request, request->points, &placed, allowed);
}

static void
place(McContext *context, void *argument)
{
    const Instance *instance = argument;
    const McRequest *request = &instance->request;
    McAnswer answer = mc_place(context, request, instance->m);

    CHECK((int64_t) answer.count <= instance->m);
    audit_shapes(request, request->points, &answer);
    audit_proof(request, request->points, answer.proof, reachable(instance));
    mc_release(context, answer.shapes);
}

static void
curve(McContext *context, void *argument)
{
    const Instance *instance = argument;
    const McRequest *request = &instance->request;
    McCurve answer = mc_curve(context, request, instance->m);

    for (size_t i = 0; i < answer.count; i++)
    {
        audit_proof(request, request->points, answer.entries[i], reachable(instance));
        CHECK(i == 0 || answer.entries[i].covered >= answer.entries[i - 1].covered);
    }
    mc_release(context, answer.entries);
}

static void
fewest(McContext *context, void *argument)
{
    const Instance *instance = argument;
    const McRequest *request = &instance->request;
    double share = fmin((double) instance->m / 7, 1);
    McAnswer answer = mc_fewest(context, request, share);

    audit_shapes(request, request->points, &answer);
    CHECK(answer.proof.covered <= answer.proof.upper_bound);
    CHECK(at_most(share * request->points.total_weight, answer.proof.covered + DBL_MIN));
    CHECK(answer.fewest_possible <= (int64_t) answer.count);
    mc_release(context, answer.shapes);
}

static void
certificate(McContext *context, void *argument)
{
    const Instance *instance = argument;
    const McRequest *request = &instance->request;
    McCertificate answer = mc_certificate(context, request, instance->m);

    audit_certificate(request, instance->m, &answer);
    CHECK(at_most(reachable(instance), answer.proof.upper_bound));
    mc_release(context, answer.points);
}

/* Boxes and polygons become circles, and the spacing goes. */
static void
smallest_radius(McContext *context, void *argument)
{
    const Instance *instance = argument;
    McRequest request = instance->request;
    double share = instance->m % 2 ? 1 : 0.7;

    if (request.shape.kind != MC_CAP)
        request.shape = (McTemplate){.kind = MC_CIRCLE, .contains = outline_contains};
    request.rules = (McRuleSet){request.rules.inside, request.rules.outside, 0, false};

    McRadiusAnswer answer = mc_smallest_radius(context, &request, instance->m, share);

    request.shape.radius = answer.radius;
    CHECK((int64_t) answer.circles.count <= instance->m && answer.least_radius <= answer.radius);
    CHECK(at_most(share * request.points.total_weight, answer.circles.proof.covered + DBL_MIN));
    if (answer.radius > 0)
        audit_shapes(&request, request.points, &answer.circles);
    mc_release(context, answer.circles.shapes);
}

/* The first points are the centres, and `eps` is the margin's part of the radius. */
static void
recenter(McContext *context, void *argument)
{
    const Instance *instance = argument;
    McRequest request = instance->request;
    McVertex centers[4];
    McPlaced before[4], after[4];
    size_t count = MC_MIN(request.points.count, 4);

    for (size_t i = 0; i < count; i++)
    {
        centers[i] = (McVertex){instance->points[i].x, instance->points[i].y};
        before[i] = (McPlaced){.outline = {centers[i], .radius = request.shape.radius}};
    }
    request.candidates = centers;
    request.candidate_count = count;

    McRecentered *sites = mc_recenter(context, &request, request.eps * request.shape.radius, NULL);

    for (size_t i = 0; i < count; i++)
    {
        after[i] = (McPlaced){.outline = sites[i].outline};
        CHECK(at_most(sites[i].mean_distance, sites[i].max_distance + DBL_MIN));
    }
    CHECK(at_most(recount(&request, request.points, before, count),
                  recount(&request, request.points, after, count)));
    mc_release(context, sites);
}

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static void (*const questions[])(McContext *, void *) = {
        place, place, curve, fewest, certificate, smallest_radius, recenter};
    Input input = {.bytes = bytes, .left = size};
    Instance instance = {.m = 0};
    TestHost host;

    void (*question)(McContext *, void *) = CHOOSE(&input, questions);

    uint8_t forcing = next_byte(&input);

    read_instance(&input, &instance);
    if (!isfinite(instance.request.points.total_weight))
        return 0;
    host_open(&host);
    if (forcing % 2)
        random_flags(&(Random){forcing}, host.context.forced, MC_TECHNIQUE_COUNT);

    /* Memory follows the points, never their extent, and there are few of them. */
    host.context.memory_limit = 64 << 20;
    if (host_try(&host, question, &instance) == HOST_RETURNED)
        CHECK(host.context.memory_used == 0);
    else
        CHECK_THAT(host.fault == MC_FAULT_ARGUMENT || host.fault == MC_FAULT_RANGE ||
                       (host.fault == MC_FAULT_SIZE &&
                        (question == smallest_radius ||
                         (question == fewest && has_rules(&instance.request)))),
                   "%s", host.message);
    host_close(&host);
    if (check_failures() > 0)
    {
        print_instance(&instance);
        abort();
    }
    return 0;
}
