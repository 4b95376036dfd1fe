/*
 * limits.c
 *    How the work of a flow grows, and the figures that are refused.
 */
#include <stdlib.h>

#include "check.h"
#include "host.h"
#include "random.h"
#include "solve/engine.h"

#define SITES 4
#define DEMANDS_MOST 16000

static double weights[DEMANDS_MOST], distances[SITES * DEMANDS_MOST], capacities[SITES];
static int32_t ends[DEMANDS_MOST], sites[SITES * DEMANDS_MOST];

static const char *
name_of(const void *names, bool is_site, int32_t number)
{
    (void) names;
    (void) number;
    return is_site ? "a site" : "a demand";
}

/* The sites are open and nearly full, and every demand likes them in the same order. */
static McLocationRequest
crowding(int demands, bool whole_distances)
{
    static const double costs[SITES];
    static const bool existing[SITES] = {true, true, true, true};
    Random random = {1};

    for (int trip = 0; trip < SITES * demands; trip++)
    {
        double step = whole_distances ? random_integer(&random, 1, 9) : random_real(&random, 1, 9);

        distances[trip] = step + (trip % SITES ? distances[trip - 1] : 0);
        sites[trip] = trip % SITES;
        ends[trip / SITES] = trip + 1;
        weights[trip / SITES] = 1;
        capacities[trip % SITES] = 1.02 * demands / SITES;
    }
    return (McLocationRequest){{SITES, demands, SITES * demands, weights, ends, sites, distances},
                               MC_GOAL_MEDIAN,
                               0,
                               INFINITY,
                               INFINITY,
                               1,
                               INFINITY,
                               costs,
                               capacities,
                               existing,
                               .split = true,
                               .times = 1,
                               .name_of = name_of};
}

static void
locate(McContext *context, void *request)
{
    CHECK(mc_trips_locate(context, request).verdict == MC_PROVEN);
}

static TestHost
ask(McLocationRequest request)
{
    TestHost host;

    host_open(&host);
    (void) host_try(&host, locate, &request);
    (void) host_close(&host);
    return host;
}

static void
test_eight_times_the_demands_are_not_twenty_times_the_work(void)
{
    for (int whole = 0; whole < 2; whole++)
    {
        uint64_t work = ask(crowding(DEMANDS_MOST / 8, whole)).context.work;
        double small = (double) work;
        TestHost large = ask(crowding(DEMANDS_MOST, whole));

        CHECK_THAT(large.outcome == HOST_RETURNED && (double) large.context.work < 20 * small,
                   "%g becomes %g", small, (double) large.context.work);
    }
}

static void
test_figures_beyond_the_solver_are_refused(void)
{
    McLocationRequest request = crowding(10, true);

    distances[SITES - 1] = 1e18;
    CHECK(ask(request).fault == MC_FAULT_RANGE);
    request.within = 1000;
    CHECK(ask(request).outcome == HOST_RETURNED);
    weights[0] = 1e-300;
    CHECK(ask(request).fault == MC_FAULT_RANGE);
}

int
main(void)
{
    RUN(test_eight_times_the_demands_are_not_twenty_times_the_work);
    RUN(test_figures_beyond_the_solver_are_refused);
    return check_finish();
}
