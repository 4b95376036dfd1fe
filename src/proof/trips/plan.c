/*
 * plan.c
 *    The recount of a plan. It reads the trips themselves, and trusts no search.
 */
#define MC_TRUSTED
#include "proof/trips/plan.h"

/* A cost is a sum of products, each of which is rounded a few times. */
#define COST_ROUNDING (8 * DBL_EPSILON)

McTripPlan
mc_trip_plan_create(const McTripInstance *instance)
{
    McTripPlan plan = {.open = MC_NEW(instance->context, bool, instance->site_count)};

    mc_copy(instance->context, plan.open, instance->request->existing, instance->site_count);
    return plan;
}

void
mc_trip_plan_release(McContext *context, McTripPlan *plan)
{
    mc_release(context, plan->open);
    mc_release(context, plan->loads);
}

void
mc_trip_plan_copy(const McTripInstance *instance, McTripPlan *target, const McTripPlan *source)
{
    mc_copy(instance->context, target->open, source->open, instance->site_count);
    MC_RESERVE(instance->context, target->loads, target->load_capacity, source->load_count);
    mc_copy(instance->context, target->loads, source->loads, source->load_count * sizeof(McLoad));
    target->load_count = source->load_count;
}

typedef struct Count
{
    const McTripInstance *instance;
    const McTripPlan *plan;
    double reach;
    bool valid;

    McSum paid, served;
    int64_t unserved;
    int64_t *loads; /* of each site */
    size_t next;    /* the first of the plan's loads that is not counted yet */
    double longest;

    McLocation *location;
    size_t capacity;
} Count;

static bool
keeps_rows(Count *count)
{
    const McTripInstance *instance = count->instance;
    McUsage usage = mc_usage_create(instance->model, MC_NO_LIMITS);
    bool keeps = true;

    for (uint32_t site = 0; keeps && site < instance->site_count; site++)
    {
        bool open = count->plan->open[site], existing = instance->request->existing[site];

        keeps = existing ? open : !open || mc_usage_fits(&usage, site);
        if (open && !existing)
        {
            mc_usage_change(&usage, site, true);
            mc_sum_add(&count->paid, instance->charges[site]);
        }
        mc_work_at(instance->context, site, 3);
    }
    for (size_t row = 0; row < instance->model->resource_count; row++)
        keeps &= usage.left[row].least <= 0 && usage.left[row].most >= 0;
    mc_usage_release(&usage);
    return keeps;
}

/* A fraction of a demand takes a trip, or with MC_NO_TRIP is unserved. */
static void
add_part(Count *count, size_t demand, int32_t trip, double weight)
{
    const McTripInstance *instance = count->instance;
    McLocation *location = count->location;
    double distance = trip == MC_NO_TRIP ? 0 : instance->trips.distances[trip];

    if (trip == MC_NO_TRIP)
        mc_sum_add(&count->paid, weight * instance->penalty);
    else if (instance->travels)
        mc_sum_add(&count->paid, weight * distance);
    else
        mc_sum_add(&count->served, weight);
    count->longest = MC_MAX(count->longest, distance);
    if (!location || weight == 0)
        return;
    MC_RESERVE(instance->context, location->rows, count->capacity, (size_t) location->count + 1);
    location->rows[location->count++] =
        (McAssignment){trip == MC_NO_TRIP ? MC_NOBODY : instance->trips.sites[trip],
                       (int32_t) demand, weight, distance};
}

/* The trip to the open site that makes a demand served, or MC_NO_TRIP. */
static int32_t
deciding_trip(const Count *count, size_t demand)
{
    const McTripInstance *instance = count->instance;
    int32_t missing = instance->request->times,
            first = mc_first_trip(&instance->trips, (int32_t) demand);

    MC_EACH_TRIP(trip, instance, demand)
    if (count->plan->open[instance->trips.sites[trip]] && --missing == 0)
    {
        mc_work(instance->context, 20 + (uint64_t) (trip - first));
        return instance->trips.distances[trip] <= count->reach ? trip : MC_NO_TRIP;
    }
    mc_work_on_trips(instance, demand);
    return MC_NO_TRIP;
}

static void
serve_nearest(Count *count, size_t demand)
{
    const McTripInstance *instance = count->instance;
    const McLocationRequest *request = instance->request;
    int32_t last = deciding_trip(count, demand);
    double weight = instance->trips.weights[demand], left = weight;

    count->unserved += last == MC_NO_TRIP ? instance->sizes[demand] : 0;
    if (request->busy > 0)
        last = instance->ends[demand] - 1;
    for (int32_t trip = mc_first_trip(&instance->trips, (int32_t) demand); trip <= last; trip++)
    {
        if (!count->plan->open[instance->trips.sites[trip]])
            continue;
        add_part(count, demand, trip,
                 request->busy > 0 ? left * (1 - request->busy) : weight / request->times);
        left *= request->busy;
        mc_work(instance->context, 10);
    }
    if (left > 0)
        add_part(count, demand, MC_NO_TRIP, left);
}

static double
weight_of(const McTripInstance *instance, size_t demand, int64_t size)
{
    double weight = instance->trips.weights[demand];

    if (size == instance->sizes[demand])
        return weight;
    return instance->counting.power > 0
               ? mc_figure_of_count(instance->counting, size)
               : weight * ((double) size / (double) instance->sizes[demand]);
}

static void
serve_loads(Count *count, size_t demand)
{
    const McTripInstance *instance = count->instance;
    const McTripPlan *plan = count->plan;
    int32_t after = mc_first_trip(&instance->trips, (int32_t) demand) - 1;
    int64_t left = instance->sizes[demand];

    for (; count->next < plan->load_count && plan->loads[count->next].trip < instance->ends[demand];
         count->next++)
    {
        McLoad load = plan->loads[count->next];

        count->valid = load.trip > after && load.size > 0 && load.size <= left &&
                       (!instance->whole || load.size == instance->sizes[demand]);
        if (!count->valid)
            return;

        int32_t site = instance->trips.sites[after = load.trip];

        count->loads[site] += load.size;
        count->valid = plan->open[site] && count->loads[site] <= instance->capacities[site];
        if (!count->valid)
            return;
        left -= load.size;
        add_part(count, demand, load.trip, weight_of(instance, demand, load.size));
    }
    count->unserved += left;
    if (left > 0)
        add_part(count, demand, MC_NO_TRIP, weight_of(instance, demand, left));
    mc_work(instance->context, 30);
}

/* The least reach within which the nearest open sites serve enough; infinite if none does. */
static double
least_reach(const Count *count)
{
    const McTripInstance *instance = count->instance;
    McPair *order = MC_NEW(instance->context, McPair, instance->demand_count);
    int64_t missing = instance->model->target;
    size_t served = 0;
    double reach = 0;

    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        int32_t trip = deciding_trip(count, demand);

        if (trip != MC_NO_TRIP)
            order[served++] = (McPair){mc_key_of_double(instance->trips.distances[trip]),
                                       (uint64_t) instance->sizes[demand]};
    }
    mc_sort_pairs(instance->context, order, served);
    for (size_t i = 0; i < served && missing > 0; i++)
    {
        missing -= (int64_t) order[i].value;
        reach = mc_double_of_key(order[i].key);
    }
    mc_release(instance->context, order);
    return missing > 0 ? INFINITY : reach;
}

double
mc_trip_plan_recount(const McTripInstance *instance, const McTripPlan *plan, McLocation *location)
{
    bool center = instance->request->goal == MC_GOAL_CENTER && !instance->is_probe;
    Count count = {.instance = instance, .plan = plan, .reach = INFINITY, .location = location};

    if (!(count.valid = keeps_rows(&count)))
        return INFINITY;
    if (instance->capacities)
        count.loads = MC_NEW_ZERO(instance->context, int64_t, instance->site_count);
    else if (center)
        count.reach = least_reach(&count);
    for (size_t demand = 0; count.valid && demand < instance->demand_count; demand++)
        (instance->capacities ? serve_loads : serve_nearest)(&count, demand);
    mc_release(instance->context, count.loads);
    if (!count.valid || count.unserved > instance->spare ||
        (instance->capacities && count.next < plan->load_count))
        return INFINITY;
    if (instance->is_probe)
        return 0;
    return center                 ? count.longest
           : instance->reward > 0 ? 0 - mc_sum_value(&count.served)
                                  : mc_sum_value(&count.paid);
}

McTripRecord *
mc_trip_record_create(McTripInstance *instance)
{
    McTripRecord *record = MC_NEW(instance->context, McTripRecord, 1);

    *record = (McTripRecord){{.context = instance->context,
                              .objective = instance->model->objective,
                              .spent = MC_HUGE,
                              .least = mc_figure_below(instance->best)},
                             instance,
                             mc_trip_plan_create(instance),
                             INFINITY,
                             instance->best};
    return record;
}

void
mc_trip_record_destroy(McTripRecord *record)
{
    mc_trip_plan_release(record->record.context, &record->best);
    mc_release(record->record.context, record);
}

double
mc_trip_offer(McTripRecord *record, const McTripPlan *plan)
{
    double cost = mc_trip_plan_recount(record->instance, plan, NULL);
    double above = cost + COST_ROUNDING * fabs(cost);

    if (isinf(cost) || cost - COST_ROUNDING * fabs(cost) > record->cost)
        return cost;
    if (above + COST_ROUNDING * fabs(cost) < record->least && !record->instance->is_probe)
        MC_FAIL_INTERNAL(record->record.context,
                         "a plan costs %.17g, but %.17g is said to be needed", cost, record->least);
    mc_trip_plan_copy(record->instance, &record->best, plan);
    record->cost = cost;
    record->record.spent =
        MC_MAX(MC_MIN(record->record.spent, mc_figure_above(cost)), record->record.least);
    return cost;
}

double
mc_trip_round_up(const McTripInstance *instance, double bound)
{
    double unit = instance->unit, count = bound / unit;

    if (!(fabs(count) < MC_DECIMAL_COUNT_MOST))
        return bound;
    count = ceil(count - 4 * MC_DECIMAL_ROUNDING * fabs(count));
    return unit < 1 ? count / (1 / unit) : count * unit;
}

double
mc_trip_need(const McTripRecord *record)
{
    double spent = mc_cost_of_figure(record->record.spent), gap = record->instance->goal.gap;

    if (isinf(spent))
        return mc_cost_of_figure(mc_figure_above(record->instance->worst) + 1);
    if (record->instance->is_probe)
        return -INFINITY;
    return mc_cost_of_figure(mc_figure_above(spent > 0 ? spent / (1 + gap) : spent * (1 + gap)));
}

void
mc_trip_raise_least(McTripRecord *record, double bound)
{
    bound = mc_trip_round_up(record->instance, bound);
    if (bound - 2 * COST_ROUNDING * fabs(record->cost) > record->cost &&
        !record->instance->is_probe)
        MC_FAIL_INTERNAL(record->record.context,
                         "a plan costs %.17g, but %.17g is said to be needed", record->cost, bound);
    record->least = fmax(record->least, bound);
    mc_record_raise_least(&record->record, MC_MIN(mc_figure_below(bound), record->record.spent));
}
