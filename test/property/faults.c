/*
 * faults.c
 *    Fails each allocation in turn, cancels at each poll, and lowers the memory limit.
 *
 * The sanitizers see a crash, or memory that did not come from the host. After the faults, the same
 * call must do exactly the work it did before them, so nothing was left in static storage.
 */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "areas/nesting.h"
#include "areas/spread.h"
#include "check.h"
#include "host.h"
#include "instance.h"
#include "listed.h"
#include "pairs/collector.h"
#include "points/store/stored.h"
#include "question.h"
#include "ruled.h"
#include "solve/circles/radius.h"
#include "solve/circles/recenter.h"
#include "shards.h"

/* Trying every one takes quadratic time. Past this many, they are tried at even steps. */
#define MOST_FAULTS 400

/* Enough for the engine to merge points, and for a set to grow many times. */
#define CROWD 4000

typedef void (*Action)(McContext *context, void *instance);

static uint64_t allocations_failed, polls_cancelled;
static McPoint crowd[CROWD];

typedef struct Fault
{
    uint64_t allocation, poll;
    size_t memory_limit;
} Fault;

static HostOutcome
run(TestHost *host, Action action, Instance *instance, Fault fault)
{
    host_open(host);
    host->poll_always = true;
    host->failing_allocation = fault.allocation;
    host->cancelling_poll = fault.poll;
    if (fault.memory_limit > 0)
        host->context.memory_limit = fault.memory_limit;

    HostOutcome outcome = host_try(host, action, instance);
    size_t held = host_close(host);

    if (outcome == HOST_RETURNED)
        CHECK_THAT(held == 0 && host->context.memory_used == 0, "%zu blocks leaked", held);
    CHECK(host->context.memory_peak <= host->context.memory_limit);
    return outcome;
}

static void
inject_faults(Action action, Instance *instance)
{
    TestHost clean, host;

    if (!CHECK_THAT(run(&clean, action, instance, (Fault){0}) == HOST_RETURNED, "%s",
                    clean.message))
        return;
    for (uint64_t n = 1; n <= clean.allocations; n += 1 + clean.allocations / MOST_FAULTS)
    {
        CHECK(run(&host, action, instance, (Fault){.allocation = n}) == HOST_OUT_OF_MEMORY);
        allocations_failed++;
    }
    for (uint64_t n = 1; n <= clean.polls; n += 1 + clean.polls / MOST_FAULTS)
    {
        CHECK(run(&host, action, instance, (Fault){.poll = n}) == HOST_CANCELLED);
        polls_cancelled++;
    }

    /* A limit may keep an array from growing ahead, but must not change the work that is done. */
    size_t peak = clean.context.memory_peak;

    for (size_t limit = 1; limit < peak; limit += 1 + peak / 8)
        if (run(&host, action, instance, (Fault){.memory_limit = limit}) == HOST_RETURNED)
            CHECK(host.context.work == clean.context.work);
        else
            CHECK(host.outcome == HOST_FAILED &&
                  (host.fault == MC_FAULT_MEMORY || strstr(host.message, "cells that fit")));
    CHECK(run(&host, action, instance, (Fault){.memory_limit = peak}) == HOST_RETURNED);
    CHECK(host.context.work == clean.context.work);

    /* Near a limit an array grows in more steps, so allocations are compared without one. */
    CHECK(run(&host, action, instance, (Fault){0}) == HOST_RETURNED);
    CHECK(host.context.work == clean.context.work && host.allocations == clean.allocations);
}

static void
place(McContext *context, void *argument)
{
    const Instance *instance = argument;

    mc_release(context, mc_place(context, &instance->request, instance->m).shapes);
}

static void
place_in_passes(McContext *context, void *argument)
{
    const Instance *instance = argument;
    McRequest request = instance->request;
    Shards shards = shards_of(request.points, instance->random);

    context->forced[MC_PASSES] = true;
    request.source = &shards.source;
    mc_release(context, mc_place(context, &request, instance->m).shapes);
}

static void
curve(McContext *context, void *argument)
{
    const Instance *instance = argument;

    mc_release(context, mc_curve(context, &instance->request, instance->m).entries);
}

static void
fewest(McContext *context, void *argument)
{
    const Instance *instance = argument;

    mc_release(context, mc_fewest(context, &instance->request, 0.8).shapes);
}

static void
certificate(McContext *context, void *argument)
{
    const Instance *instance = argument;

    mc_release(context, mc_certificate(context, &instance->request, instance->m).points);
}

/* Collects, stores, reads back and merges: losslessly if m is even, and otherwise in cells. */
static void
store(McContext *context, void *argument)
{
    const Instance *instance = argument;
    McSet set;

    mc_set_init(&set, (McLayout){.cell_size = instance->m % 2 ? 0.125 : 0});
    for (size_t i = 0; i < instance->request.points.count; i++)
    {
        if (mc_set_is_full(&set))
            mc_set_make_room(context, &set);
        mc_set_append(&set, instance->request.points.points[i]);
    }
    for (int round = 0; round < 2; round++)
    {
        mc_set_settle(context, &set);

        size_t size = mc_stored_size(context, &set);
        uint8_t *block = MC_NEW(context, uint8_t, size + 4);

        mc_stored_write(context, &set, true, block + 4);

        McStored stored = mc_stored_open(context, block + 4, size);

        mc_stored_check(context, &stored, true);
        mc_stored_release_view(context, &stored, mc_stored_view(context, &stored));
        mc_stored_merge(context, &set, &stored, true);
        mc_release(context, block);
    }
    mc_set_release(context, &set);
}

/* Collects, passes on, merges, and asks each question. */
static void
pairs(McContext *context, void *argument)
{
    Random random = ((const Instance *) argument)->random;
    McCollector collector;
    Listed listed;

    listed_draw(&listed, &random);
    for (int demand = 0; demand < listed.demands; demand++)
        listed.weights[listed.sites][demand] = -1;

    McPairs pairs = listed_collect(&listed, context, &random);
    size_t size = mc_pairs_size(context, &pairs);
    uint8_t *bytes = MC_NEW(context, uint8_t, size);

    mc_pairs_write(context, &pairs, bytes);
    mc_pairs_release(context, &pairs);
    pairs = mc_pairs_read(context, bytes, size);
    mc_collector_init(&collector, 0);
    mc_collector_merge(context, &collector, &pairs);
    listed.request.pairs = mc_collector_finish(context, &collector);
    listed.request.eps = 0;
    mc_release(context, mc_pairs_place(context, &listed.request, 3, 4).sites);
    mc_release(context, mc_pairs_curve(context, &listed.request, 4).entries);
    mc_release(context, mc_pairs_fewest(context, &listed.request, 0.9).sites);
    mc_release(context, mc_pairs_cheapest(context, &listed.request, 1).sites);
    mc_pairs_release(context, &listed.request.pairs);
    mc_pairs_release(context, &pairs);
    mc_collector_release(context, &collector);
    mc_release(context, bytes);
}

static void
cover(McContext *context, void *argument)
{
    mc_release(context, mc_fewest(context, &((const Instance *) argument)->request, 1).shapes);
}

static void
listing(Instance *instance)
{
    inject_faults(pairs, instance);
}

static void
draw_crowd(Instance *instance)
{
    for (size_t i = 0; i < CROWD; i++)
    {
        crowd[i] = instance->points[i % instance->request.points.count];
        crowd[i].x += random_normal(&instance->random) / 8;
        crowd[i].y += random_normal(&instance->random) / 8;
    }
    use_points(instance, crowd, CROWD);
}

static void
placing(Instance *instance)
{
    instance->request.method = (McMethod) random_integer(&instance->random, 0, MC_METHOD_GREEDY);
    draw_points(instance, 20);
    draw_sites(instance);
    if (random_integer(&instance->random, 0, 4) == 0)
        draw_earth(instance, false);
    inject_faults(place, instance);
}

static void
placing_under_rules(Instance *instance)
{
    static Ruled ruled;

    draw_points(instance, 12);
    draw_sites(instance);
    draw_regions(&ruled, instance, 0);
    if (random_integer(&instance->random, 0, 2))
        draw_spacing(instance);
    instance->request.effort = 1e-4;
    inject_faults(place, instance);
}

static void
placing_on_a_crowd(Instance *instance)
{
    instance->request.eps = 0.2;
    draw_crowd(instance);
    inject_faults(place, instance);
}

static void
streaming(Instance *instance)
{
    draw_points(instance, 10);
    draw_sites(instance);
    instance->request.eps = 0.1;
    inject_faults(place_in_passes, instance);
}

static void
counting(Instance *instance)
{
    draw_points(instance, 16);
    inject_faults(curve, instance);
    inject_faults(fewest, instance);
    instance->request.effort = 1e-4;
    inject_faults(certificate, instance);
    inject_faults(cover, instance);
}

static void
storing(Instance *instance)
{
    draw_crowd(instance);
    inject_faults(store, instance);
    instance->m++;
    inject_faults(store, instance);
}

static void
smallest_radius(McContext *context, void *argument)
{
    const Instance *instance = argument;

    context->forced[MC_RADIUS_SAMPLE] = instance->m % 2;
    mc_release(context, mc_smallest_radius(context, &instance->request, instance->m,
                                           instance->m % 2 ? 0.9 : 1)
                            .circles.shapes);
}

static void
recenter(McContext *context, void *argument)
{
    mc_release(context, mc_recenter(context, &((const Instance *) argument)->request, 0.01, NULL));
}

static void
asking_about_circles(Instance *instance)
{
    static Ruled ruled;
    McRequest *request = &instance->request;

    draw_shape(instance, MC_CIRCLE);
    draw_points(instance, 10);
    draw_sites(instance);
    draw_regions(&ruled, instance, 0);
    request->rules.inside = NULL;
    request->rules.outside = request->candidates ? NULL : request->rules.outside;
    request->eps = 0.2;
    request->effort = 1e-4;
    if (!request->candidates || request->candidate_count > 0)
        inject_faults(smallest_radius, instance);
    draw_candidates(instance);
    request->candidate_count = MC_MIN(request->candidate_count, 3);
    request->rules = (McRuleSet){.min_distance = 1e-12};
    request->existing_count = 0;
    for (size_t i = 0; i < request->candidate_count; i++)
        instance->candidates[i].x += (double) i / 4096;
    inject_faults(recenter, instance);
}

/* A square with a hole: in the plane if m is even, and otherwise across the antimeridian. */
static void
spread(McContext *context, void *argument)
{
    static const McVertex corners[] = {{179, 1},     {-179, 1},    {-179, 3}, {179, 3},
                                       {179.5, 1.5}, {179.9, 1.5}, {179.9, 2}};
    static const McVertex planar[] = {{1, 1}, {2, 1}, {2, 2}, {0, 0}, {3, 0}, {3, 3}, {0, 4}};
    bool on_earth = ((const Instance *) argument)->m % 2;
    McRegion nested =
        mc_nest_rings(context, &(McRegion){planar, (McRing[]){{3, false}, {7, false}}, 2, 0});
    McRegion area = {corners, (McRing[]){{4, false}, {7, true}}, 2, 0};
    McAreaTally tally = {.earth = {6378137, 6356752}};
    McSet set;

    mc_set_init(&set, on_earth ? (McLayout){MC_SPACE_GEOGRAPHY, 4326, 4e4}
                               : (McLayout){.cell_size = 0.3});
    mc_spread_area(context, &set, &tally, on_earth ? &area : &nested, 5);
    mc_check_tally(context, &set.layout, &tally);
    mc_set_release(context, &set);
    mc_release(context, (void *) nested.vertices);
    mc_release(context, (void *) nested.rings);
}

static void
spreading(Instance *instance)
{
    inject_faults(spread, instance);
    instance->m++;
    inject_faults(spread, instance);
}

static Question question;

static void
locate(McContext *context, void *argument)
{
    (void) argument;
    mc_release(context, mc_trips_locate(context, &question.request).rows);
}

/* Each goal, without capacities, with split demand and with whole. */
static void
locating(Instance *instance)
{
    TestHost host;

    for (int kind = 0; kind < 3 * (MC_GOAL_CHEAPEST + 1); kind++)
    {
        do
        {
            question_draw(&question, &instance->random, 6, 7, kind % 3 > 0);
            question.request.effort = 1e-5;
        } while ((int) question.request.goal != kind / 3 ||
                 question.request.split != (kind % 3 < 2) ||
                 run(&host, locate, instance, (Fault){0}) != HOST_RETURNED);
        inject_faults(locate, instance);
    }
}

int
main(void)
{
    RUN_PROPERTY(placing, 24);
    RUN_PROPERTY(placing_under_rules, 8);
    RUN_PROPERTY(placing_on_a_crowd, 2);
    RUN_PROPERTY(streaming, 3);
    RUN_PROPERTY(counting, 6);
    RUN_PROPERTY(storing, 1);
    RUN_PROPERTY(asking_about_circles, 4);
    RUN_PROPERTY(spreading, 1);
    RUN_PROPERTY(listing, 6);
    RUN_PROPERTY(locating, 1);
    printf("= %" PRIu64 " allocations failed, %" PRIu64 " polls cancelled\n", allocations_failed,
           polls_cancelled);
    return check_finish();
}
