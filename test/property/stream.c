/*
 * stream.c
 *    Rows that are read in passes, with the sizes lowered so that small inputs become pixels.
 *
 * Some tests steer the trusted stream at random, since its bound must hold however it is steered.
 */
#include "proof/stream/stream.h"

#include <math.h>
#include <stdlib.h>

#include "audit.h"
#include "check.h"
#include "host.h"
#include "judge.h"
#include "recount.h"
#include "ruled.h"
#include "shards.h"
#include "solve/place.h"

#define EFFORT 0.004
#define CLOUD 3000

static McPoint cloud[CLOUD];

static void
draw_anywhere(Instance *instance)
{
    draw_sites(instance);
    if (random_integer(&instance->random, 0, 4) == 0)
        draw_earth(instance, random_integer(&instance->random, 0, 1));
    else
        draw_offset(instance);
    instance->request.effort = EFFORT;
    ask_forced[MC_PASSES] = true;
}

/* Passes prove all that the search on the points does. */
static void
against_the_optimum(Instance *instance)
{
    draw_anywhere(instance);
    instance->request.effort = INFINITY;
    ask_forced[MC_PASSES] = false;

    McAnswer direct = ask_place(&instance->request, instance->m);

    ask_forced[MC_PASSES] = true;
    CHECK(judge_place(instance).verdict == MC_PROVEN || direct.proof.verdict != MC_PROVEN);
    free(direct.shapes);
}

static void
shards_change_no_bit(Instance *instance)
{
    draw_anywhere(instance);

    McRequest request = instance->request;
    Shards shards = shards_of(request.points, instance->random);
    McAnswer from_array = ask_place(&request, instance->m);

    request.points = (McView){0};
    request.source = &shards.source;

    McAnswer from_shards = ask_place(&request, instance->m);

    audit_same(&from_array, &from_shards);
    CHECK(from_shards.total_weight == from_array.total_weight);
    CHECK(fabs(from_shards.total_weight - shards.rows.total_weight) <=
          ROUNDING * shards.rows.total_weight);
    free(from_array.shapes);
    free(from_shards.shapes);
}

static void
extreme_weights(Instance *instance)
{
    static const int exponents[] = {-1060, -300, -30, 45, 300, 990};
    int exponent = RANDOM_ELEMENT(&instance->random, exponents);

    draw_anywhere(instance);

    McAnswer plain = ask_place(&instance->request, instance->m);

    for (size_t i = 0; i < instance->request.points.count; i++)
        instance->points[i].weight = ldexp(instance->points[i].weight, exponent);
    use_points(instance, instance->points, instance->request.points.count);

    const McRequest *request = &instance->request;
    McAnswer scaled = ask_place(request, instance->m);

    audit_shapes(request, request->points, &scaled);
    CHECK(at_most(recount(request, request->points, plain.shapes, plain.count),
                  scaled.proof.upper_bound));
    free(plain.shapes);
    free(scaled.shapes);
}

/* Distinct points around the instance's own. */
static void
draw_cloud(Instance *instance)
{
    Random *random = &instance->random;
    double spread = random_real(random, 0.05, 0.5);

    draw_points(instance, 8);
    for (size_t i = 0; i < CLOUD; i++)
    {
        McPoint town = instance->points[i % instance->request.points.count];

        cloud[i] = (McPoint){town.x + spread * random_normal(random),
                             town.y + spread * random_normal(random), random_real(random, 0.5, 2)};
    }
    use_points(instance, cloud, CLOUD);
    instance->request.eps = random_real(random, 0.05, 0.2);
    instance->request.effort = 0.05;
    instance->m = random_integer(random, 1, 4);
}

static void
clouds_under_rules(Instance *instance)
{
    static Ruled ruled;
    const McRequest *request = &instance->request;

    draw_points(instance, 8);
    if (random_integer(&instance->random, 0, 1))
        draw_regions(&ruled, instance, 0);
    draw_sites(instance);
    if (random_integer(&instance->random, 0, 3) == 0)
        draw_spacing(instance);
    draw_cloud(instance);
    instance->request.effort = EFFORT;

    McAnswer direct = ask_place(request, instance->m);

    ask_forced[MC_PASSES] = true;

    McAnswer answer = ask_place(request, instance->m);

    audit_shapes(request, request->points, &answer);
    audit_rules(request, &answer);
    audit_proof(request, request->points, answer.proof, direct.proof.covered);
    free(direct.shapes);
    free(answer.shapes);
}

/* The same rows many times over are the same question, and must need no more bytes or passes. */
static void
traffic_follows_the_question(Instance *instance)
{
    static McPoint copies[16 * CLOUD];
    size_t bytes[2];

    draw_cloud(instance);
    instance->request.eps = 0.3;
    ask_forced[MC_PASSES] = true;
    for (size_t i = 0; i < 16 * CLOUD; i++)
        copies[i] = cloud[i % CLOUD];
    for (int many = 0; many < 2; many++)
    {
        Shards shards = shards_of(
            (McView){.count = many ? 16 * CLOUD : 4 * CLOUD, .points = copies}, instance->random);

        instance->request.source = &shards.source;

        McAnswer answer = ask_place(&instance->request, instance->m);

        CHECK(answer.proof.verdict == MC_PROVEN);
        bytes[many] = shards.most_bytes;
        free(answer.shapes);
    }
    instance->request.source = NULL;
    CHECK_THAT(bytes[1] < 3 * bytes[0], "%zu bytes became %zu", bytes[0], bytes[1]);
}

static void
place(McContext *context, void *argument)
{
    const Instance *instance = argument;

    context->forced[MC_PASSES] = true;
    (void) mc_place(context, &instance->request, instance->m);
}

static void
change_a_row(Shards *shards)
{
    McPoint *row = &cloud[random_integer(&shards->random, 0, CLOUD - 1)];
    double *numbers[] = {&row->x, &row->y, &row->weight};
    int way = random_integer(&shards->random, 0, 4);

    if (way < 3)
        *numbers[way] = nextafter(*numbers[way], INFINITY);
    else if (way == 3)
        *row = (McPoint){row->y, row->x, row->weight};
    else
        shards->rows.count--;
}

static void
changed_rows_are_refused(Instance *instance)
{
    TestHost host;

    draw_cloud(instance);

    Shards shards = shards_of(instance->request.points, instance->random);

    shards.before_pass = change_a_row;
    instance->request.source = &shards.source;
    host_open(&host);
    CHECK(host_try(&host, place, instance) == HOST_FAILED && host.fault == MC_FAULT_CHANGED);
    host_close(&host);
    instance->request.source = NULL;
}

/* Prices exactly, with any multipliers and any of the pixels split. */
static void
price_at_random(McStream *stream, Random *random)
{
    McContext *context = stream->context;
    size_t count = stream->raster.pixels.count;
    float *fractions = MC_NEW(context, float, count);
    bool *chosen = MC_NEW(context, bool, count), whole = random_integer(random, 0, 1);
    int shift = stream->raster.pixels.shift;
    int64_t heaviest = 0;

    for (size_t pixel = 0; pixel < count; pixel++)
    {
        fractions[pixel] = (float) random_real(random, -0.2, 2);
        chosen[pixel] = random_integer(random, 0, 7);
        heaviest = MC_MAX(heaviest, stream->raster.weights[pixel]);
    }
    mc_stream_set_multipliers(stream, whole ? NULL : fractions);
    if (shift > 0 && (stream->whole || shift <= stream->census.pixels.shift) &&
        random_integer(random, 0, 2))
        mc_stream_split(stream, chosen, random_integer(random, 1, MC_MIN(shift, 4)));
    heaviest = random_integer(random, 0, 1) ? heaviest : 0;
    (void) mc_stream_price(stream, (McPixelPricing){heaviest, 0, heaviest / 2, MC_HUGE});
    mc_release(context, fractions);
    mc_release(context, chosen);
}

static void
any_steering(Instance *instance)
{
    static Coverable coverable;
    const McRequest *request = &instance->request;
    McRowSource source = mc_source_of_view(&request->points);
    Random *random = &instance->random;
    TestHost host;

    draw_points(instance, 16);
    draw_anywhere(instance);
    instance->m = random_integer(random, 1, 3);
    coverable_find(&coverable, request, OPTIMUM_TIE);
    host_open(&host);
    host.context.forced[MC_SLIDING_SUMS] = random_integer(random, 0, 1);

    McStream *stream = mc_stream_open(&host.context, request, &source, instance->m,
                                      (McDetail){0, 0, 64, random_integer(random, 11, 16)});

    for (int round = random_integer(random, 1, 3); round > 0; round--)
    {
        if (stream->form == MC_FORM_PIXELS)
            price_at_random(stream, random);
        else
            (void) mc_place_points(&host.context, mc_stream_points(stream), instance->m, stream);
        (void) mc_stream_select(stream, random_real(random, 0, 0.6) * stream->remaining);
        mc_stream_digest(stream, (McDetail){(uint64_t) random_integer(random, 0, 12),
                                            (uint64_t) random_integer(random, 0, 12), 64,
                                            random_integer(random, 4, 11)});
    }

    McAnswer answer = mc_stream_close(stream, MC_OUT_OF_WORK);

    audit_shapes(request, request->points, &answer);
    audit_proof(request, request->points, answer.proof, optimum(&coverable, instance->m));
    mc_release(&host.context, answer.shapes);
    CHECK(host_close(&host) == 0);
}

/* One circle just holds all the points, wherever they are in their pixels. */
static void
points_on_a_rim(Instance *instance)
{
    McRequest *request = &instance->request;
    Random *random = &instance->random;
    McVertex center = {random_real(random, 0, 9), random_real(random, 0, 9)};
    size_t count = 50;
    TestHost host;

    for (size_t i = 0; i < count; i++)
    {
        double angle = random_real(random, 0, 7);

        instance->points[i] =
            (McPoint){center.x + 0.999999 * cos(angle), center.y + 0.999999 * sin(angle), 1};
    }
    use_points(instance, instance->points, count);
    request->shape = (McTemplate){.kind = MC_CIRCLE, .radius = 1};
    host_open(&host);
    host.context.forced[MC_SLIDING_SUMS] = true;
    host.context.disabled[MC_SLIDING_SUMS] = random_integer(random, 0, 1);

    McRowSource source = mc_source_of_view(&request->points);
    McStream *stream = mc_stream_open(&host.context, request, &source, 1, (McDetail){0, 0, 64, 12});

    mc_stream_set_multipliers(stream, NULL);
    (void) mc_stream_price(stream, (McPixelPricing){0});
    CHECK(mc_stream_close(stream, MC_OUT_OF_WORK).proof.upper_bound == (double) count);
    CHECK(host_close(&host) == 0);
}

static void
pixels_were_judged(void)
{
    CHECK(ask_uses[MC_SUBPIXELS] > 100 && ask_uses[MC_SELECTION] > 100);
}

int
main(void)
{
    RUN_PROPERTY(any_steering, 600);
    RUN_PROPERTY(points_on_a_rim, 100);
    RUN_PROPERTY(against_the_optimum, 200);
    RUN_PROPERTY(shards_change_no_bit, 150);
    RUN_PROPERTY(extreme_weights, 60);
    RUN_PROPERTY(clouds_under_rules, 16);
    RUN_PROPERTY(traffic_follows_the_question, 2);
    RUN_PROPERTY(changed_rows_are_refused, 12);
    if (!getenv("ONLY") && !getenv("COUNT"))
        RUN(pixels_were_judged);
    return check_finish();
}
