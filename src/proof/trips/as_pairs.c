/*
 * as_pairs.c
 *    A probe with one limit on its sites asks for the fewest, or the cheapest, and compares.
 */
#define MC_TRUSTED
#include "proof/trips/as_pairs.h"

#include "proof/pairs/answer.h"

bool
mc_trips_are_pairs(const McTripInstance *instance)
{
    const McLocationRequest *request = instance->request;
    bool two_limits =
        instance->model->costs && instance->model->resources[MC_COUNT_ROW].most < MC_HUGE;

    return !instance->travels && !instance->capacities && request->quota_count == 0 &&
           request->times == 1 && request->busy == 0 && instance->trip_count > 0 &&
           instance->trip_count <= MC_PAIRS_MOST && !(instance->is_probe && two_limits) &&
           mc_wants(instance->context, MC_TRIPS_AS_PAIRS, true);
}

/* Each demand is a tier, and ids are numbers. */
static McPairs
list_pairs(const McTripInstance *instance)
{
    McContext *context = instance->context;
    McPairs pairs = {.site_count = instance->site_count,
                     .tier_count = instance->demand_count,
                     .sites = MC_NEW(context, int64_t, instance->site_count),
                     .costs = (double *) instance->request->costs,
                     .demands = MC_NEW(context, int64_t, instance->demand_count),
                     .weights = (double *) instance->trips.weights,
                     .ends = MC_NEW(context, int32_t, instance->demand_count),
                     .served_by = MC_NEW(context, int32_t, instance->trip_count)};

    for (size_t site = 0; site < instance->site_count; site++)
        pairs.sites[site] = (int64_t) site;
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        MC_EACH_TRIP(trip, instance, demand)
        pairs.served_by[pairs.pair_count++] = instance->trips.sites[trip];
        pairs.demands[demand] = (int64_t) demand;
        pairs.ends[demand] = (int32_t) pairs.pair_count;
        mc_work_on_trips(instance, demand);
    }
    return pairs;
}

static McPairQuestion
question_of(const McTripInstance *instance)
{
    const McLocationRequest *request = instance->request;
    bool by_cost =
        request->goal == MC_GOAL_CHEAPEST || (instance->is_probe && instance->model->costs);

    if (request->goal == MC_GOAL_COVERAGE)
        return (McPairQuestion){MC_MOST_WEIGHT, (size_t) MC_MIN(request->m, INT32_MAX),
                                request->budget, 0};
    return (McPairQuestion){by_cost ? MC_LEAST_COST : MC_FEWEST_SITES, SIZE_MAX, INFINITY,
                            request->share};
}

McTripPairs *
mc_trip_pairs_create(McTripRecord *trips)
{
    const McTripInstance *instance = trips->instance;
    McTripPairs *pairs = MC_NEW(instance->context, McTripPairs, 1);
    int64_t *existing = MC_NEW(instance->context, int64_t, instance->site_count);
    size_t count = 0;

    for (size_t site = 0; site < instance->site_count; site++)
        if (instance->request->existing[site])
            existing[count++] = (int64_t) site;
    pairs->trips = trips;
    pairs->request =
        (McPairRequest){list_pairs(instance), instance->request->eps, 1, false, existing, count};
    mc_pair_instance_open(&pairs->instance, instance->context, &pairs->request,
                          question_of(instance));
    pairs->record = mc_record_for_sets(
        pairs->instance.cover ? pairs->instance.cover : pairs->instance.sets, MC_NO_LIMITS);
    return pairs;
}

void
mc_trip_pairs_destroy(McTripPairs *pairs)
{
    McContext *context = pairs->instance.context;
    McPairs *own = &pairs->request.pairs;
    void *blocks[] = {own->sites, own->demands, own->ends, own->served_by,
                      (void *) pairs->request.existing};

    mc_record_destroy(pairs->record);
    mc_pair_instance_close(&pairs->instance);
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        mc_release(context, blocks[i]);
    mc_release(context, pairs);
}

void
mc_trip_pairs_conclude(const McTripPairs *pairs)
{
    const McTripInstance *instance = pairs->trips->instance;
    const McLocationRequest *request = instance->request;
    McObjective objective = pairs->record->objective;
    McPairAnswer answer = mc_pair_answer(&pairs->instance, pairs->record, NULL);
    McTripPlan plan = mc_trip_plan_create(instance);
    double least = objective == MC_MOST_WEIGHT    ? -answer.proof.upper_bound
                   : objective == MC_FEWEST_SITES ? (double) answer.fewest_possible
                                                  : answer.least_cost;

    for (size_t i = 0; i < answer.count; i++)
        plan.open[answer.sites[i].site] = true;
    (void) mc_trip_offer(pairs->trips, &plan);
    if (!instance->is_probe)
        mc_trip_raise_least(pairs->trips, least);
    else if (least > (objective == MC_FEWEST_SITES
                          ? (double) request->m
                          : request->budget * (1 + 4 * MC_DECIMAL_ROUNDING)))
        mc_trip_raise_least(pairs->trips, INFINITY);
    mc_trip_plan_release(instance->context, &plan);
    mc_release(instance->context, answer.sites);
}
