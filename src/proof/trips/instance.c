/*
 * instance.c
 *    Stating each goal in the model's terms.
 */
#define MC_TRUSTED
#include "proof/trips/instance.h"

#include "base/digits.h"
#include "base/sort.h"

/* Costs are added and multiplied freely, so they must stay far from overflow and underflow. */
#define COST_MOST 1e280
#define COST_LEAST 1e-200

/* A flow has 60 bits for its distances, so none may be more than this many times a usual one. */
#define DISTANCE_RANGE 1e10

/* Where weights have no unit, their rounding may let a load pass its capacity by this fraction. */
#define LOAD_ROUNDING 1e-9

static void
cut_trips(McTripInstance *instance)
{
    const McTrips *trips = &instance->trips;
    size_t *degrees = MC_NEW_ZERO(instance->context, size_t, instance->site_count);

    instance->ends = MC_NEW(instance->context, int32_t, instance->demand_count);
    for (int32_t demand = 0; demand < trips->demand_count; demand++)
    {
        int32_t first = mc_first_trip(trips, demand), end = first;

        for (; trips->weights[demand] > 0 && end < trips->ends[demand] &&
               trips->distances[end] <= instance->reach;
             end++)
        {
            degrees[trips->sites[end]]++;
            instance->longest = MC_MAX(instance->longest, trips->distances[end]);
        }
        instance->ends[demand] = end;
        instance->trip_count += (size_t) (end - first);
        instance->degree_most = MC_MAX(instance->degree_most, (size_t) (end - first));
        mc_work_on_trips(instance, (size_t) demand);
    }
    for (size_t site = 0; site < instance->site_count; site++)
        instance->degree_most = MC_MAX(instance->degree_most, degrees[site]);
    mc_release(instance->context, degrees);
}

static int64_t
count_capacity(const McTripInstance *instance, size_t site)
{
    const McLocationRequest *request = instance->request;
    int64_t size =
        mc_count_limit(instance->counting, request->capacities[site], instance->degree_most);

    if (instance->counting.power == 0 && size > 0 &&
        (double) instance->degree_most > LOAD_ROUNDING * (double) size)
        mc_fail(
            instance->context, MC_FAULT_RANGE,
            "Round the weights and the capacities to whole numbers.",
            "the capacity of site %s, %s, is too small beside the total weight to be kept exactly",
            request->name_of(request->names, true, (int32_t) site),
            MC_DIGITS(request->capacities[site]));
    return MC_MIN(size, instance->total);
}

/* Returns the unit of all that a plan can serve, or leave unserved. */
static double
count_sizes(McTripInstance *instance)
{
    McContext *context = instance->context;
    const McLocationRequest *request = instance->request;
    McUnit unit = MC_ANY_UNIT;
    McSum sum = {0};
    bool limited = false;

    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        mc_unit_add(&unit, instance->trips.weights[demand]);
        mc_sum_add(&sum, instance->trips.weights[demand]);
        mc_work_at(context, demand, 20);
    }

    double total = fmin(mc_sum_above(&sum), DBL_MAX);

    for (size_t site = 0; request->capacities && site < instance->site_count; site++)
    {
        limited |= request->capacities[site] < total;
        if (request->capacities[site] < total && request->split)
            mc_unit_add(&unit, request->capacities[site]);
    }
    instance->counting = mc_counting(unit, total);
    instance->sizes = MC_NEW(context, int64_t, instance->demand_count);
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        instance->sizes[demand] =
            mc_count_figure(instance->counting, instance->trips.weights[demand]);
        instance->total += instance->sizes[demand];
        mc_work_at(context, demand, 10);
    }
    instance->whole = limited && !request->split;
    instance->capacities = limited ? MC_NEW(context, int64_t, instance->site_count) : NULL;
    for (size_t site = 0; limited && site < instance->site_count; site++)
        instance->capacities[site] =
            request->capacities[site] < total ? count_capacity(instance, site) : instance->total;
    return instance->counting.power > 0 ? mc_unit_value(unit) : 0;
}

/* A site that costs more than the budget uses one more than all of it. */
static void
add_budget(McTripInstance *instance)
{
    const McLocationRequest *request = instance->request;
    McModel *model = instance->model;
    double most = request->budget * (1 + MC_DECIMAL_ROUNDING), all = 0;
    McUnit unit = MC_ANY_UNIT;

    for (size_t site = 0; site < instance->site_count; site++)
    {
        all += request->existing[site] ? 0 : request->costs[site];
        if (!request->existing[site] && request->costs[site] <= most)
            mc_unit_add(&unit, request->costs[site]);
        mc_work_at(instance->context, site, 20);
    }
    if (isinf(request->budget) || all < request->budget / 2)
        return;

    McCounting counting = mc_counting(unit, request->budget);
    int64_t budget = mc_count_limit(counting, request->budget, instance->site_count);

    model->resources[MC_COST_ROW].most = budget;
    model->costs = MC_NEW_ZERO(instance->context, int64_t, instance->site_count);
    for (size_t site = 0; site < instance->site_count; site++)
        if (!request->existing[site])
            model->costs[site] = request->costs[site] <= most
                                     ? mc_count_figure(counting, request->costs[site])
                                     : budget + 1;
}

static void
add_quota(McTripInstance *instance, const McQuota *quota)
{
    uint32_t *sites = MC_NEW(instance->context, uint32_t, (size_t) quota->count);
    McResource row = {.sites = sites};

    for (int32_t i = 0; i < quota->count; i++)
        if (!instance->request->existing[quota->sites[i]])
            sites[row.count++] = (uint32_t) quota->sites[i];

    int64_t open = quota->count - (int64_t) row.count;

    row.least = MC_MAX(quota->least - open, 0);
    row.most = quota->most < quota->count ? quota->most - open : MC_HUGE;
    mc_model_add_row(instance->model, row);
    mc_release(instance->context, sites);
    mc_work(instance->context, 100 + 2 * (uint64_t) quota->count);
}

static void
state_goal(McTripInstance *instance)
{
    const McLocationRequest *request = instance->request;
    McLocationGoal goal = request->goal;
    McModel *model = instance->model;
    bool costs = goal == MC_GOAL_TOTAL_COST || goal == MC_GOAL_CHEAPEST;

    instance->travels = goal == MC_GOAL_MEDIAN || goal == MC_GOAL_TOTAL_COST;
    instance->reward = goal == MC_GOAL_COVERAGE;
    instance->penalty = isfinite(request->penalty) ? request->penalty : instance->is_probe;
    instance->charges = MC_NEW_ZERO(instance->context, double, instance->site_count);
    for (size_t site = 0; site < instance->site_count; site++)
        if (!request->existing[site])
            instance->charges[site] = costs ? request->costs[site] : goal == MC_GOAL_FEWEST;
    if (goal != MC_GOAL_COVERAGE && isinf(request->penalty))
        model->target = request->share == 1
                            ? instance->total
                            : (int64_t) ceil(request->share * (1 - MC_SHARE_ROUNDING) *
                                             (double) instance->total);
    instance->spare = instance->total - model->target;
    model->objective = goal == MC_GOAL_COVERAGE ? MC_MOST_WEIGHT : MC_LEAST_COST;
    model->sense = goal == MC_GOAL_COVERAGE ? MC_MAXIMIZE : MC_MINIMIZE;
    model->requirement = goal == MC_GOAL_COVERAGE || isfinite(request->penalty) ? MC_REQUIRE_NOTHING
                         : instance->spare > 0                                  ? MC_REQUIRE_TARGET
                                                                                : MC_REQUIRE_ALL;
}

int64_t
mc_capacity_shortfall(const McTripInstance *instance, int64_t *sites)
{
    McPair *order = MC_NEW(instance->context, McPair, instance->site_count);
    int64_t missing = instance->model->target, m = instance->model->resources[MC_COUNT_ROW].most;

    for (size_t site = 0; site < instance->site_count; site++)
        order[site] = (McPair){
            instance->request->existing[site] ? 0 : ~(uint64_t) instance->capacities[site], site};
    mc_sort_pairs(instance->context, order, instance->site_count);
    *sites = 0;
    for (size_t i = 0; i < instance->site_count && missing > 0 && (order[i].key == 0 || *sites < m);
         i++)
    {
        missing -= instance->capacities[order[i].value];
        *sites += order[i].key > 0;
    }
    mc_release(instance->context, order);
    return missing;
}

/* The relaxation would pay for only the part of the last site that the total weight needs. */
static void
add_least_count(McTripInstance *instance)
{
    uint32_t *sites = MC_NEW(instance->context, uint32_t, instance->site_count);
    McResource row = {.sites = sites, .most = MC_HUGE};

    for (uint32_t site = 0; site < instance->site_count; site++)
        if (!instance->request->existing[site])
            sites[row.count++] = site;
    (void) mc_capacity_shortfall(instance, &row.least);
    if (row.least > 0 && mc_uses(instance->context, MC_LEAST_COUNT))
        mc_model_add_row(instance->model, row);
    mc_release(instance->context, sites);
}

/* Where every demand must be served and size is no matter, the lightest counts like any other. */
static void
choose_weights(McTripInstance *instance)
{
    bool alike = instance->model->requirement == MC_REQUIRE_ALL && !instance->travels &&
                 !instance->capacities;

    instance->weights = MC_NEW(instance->context, double, instance->demand_count);
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        double size = alike ? instance->sizes[demand] > 0 : (double) instance->sizes[demand];

        instance->weights[demand] =
            alike || instance->is_probe ? size : instance->trips.weights[demand];
        mc_work_at(instance->context, demand, 2);
    }
}

/* Split demand moves between sites in multiples of the weights' unit, and other demand whole. */
static void
measure_costs(McTripInstance *instance, double weight_unit)
{
    bool splits = instance->capacities && !instance->whole;
    McUnit unit = {splits && weight_unit == 0 && instance->travels ? 0 : 1, 0, 0};
    double worst = 0, total = 0;

    for (size_t site = 0; site < instance->site_count; site++)
    {
        mc_unit_add(&unit, instance->charges[site]);
        worst += instance->charges[site];
        mc_work_at(instance->context, site, 20);
    }
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        double weight = instance->weights[demand], part = splits ? weight_unit : weight;
        double dearest = instance->penalty;

        total += weight;
        if (!instance->travels)
            continue;
        mc_unit_add(&unit, part * instance->penalty);
        MC_EACH_TRIP(trip, instance, demand)
        {
            mc_unit_add(&unit, part * instance->trips.distances[trip]);
            dearest = MC_MAX(dearest, instance->trips.distances[trip]);
        }
        worst += weight * dearest;
        mc_work_on_trips(instance, demand);
    }
    if (!(worst < COST_MOST && total < COST_MOST))
        mc_fail(instance->context, MC_FAULT_RANGE, "Divide the weights or the costs by a constant.",
                "the weights, distances and costs are too large to be added up");

    double rounding =
        1 + (double) (instance->site_count + instance->demand_count + 8) * DBL_EPSILON;

    instance->best = -instance->reward * total * rounding;
    instance->worst = (instance->is_probe ? (double) instance->spare : worst) * rounding;
    instance->unit = instance->is_probe            ? 1
                     : instance->reward == 0       ? mc_unit_value(unit)
                     : instance->request->busy > 0 ? 0
                                                   : weight_unit;
}

/* A usual distance is the geometric mean of each demand's shortest that is not 0. */
static void
check_ranges(const McTripInstance *instance)
{
    double logarithms = 0, count = 0;

    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        double weight = instance->trips.weights[demand], shortest = 0, factor = 1;

        MC_EACH_TRIP(trip, instance, demand)
        if ((shortest = instance->trips.distances[trip]) > 0)
            break;
        factor = instance->travels && shortest > 0 ? fmin(factor, shortest) : factor;
        factor = instance->penalty > 0 ? fmin(factor, instance->penalty) : factor;
        if (weight > 0 && weight * factor < COST_LEAST)
            mc_fail(instance->context, MC_FAULT_RANGE, "Multiply the weights by a constant.",
                    "the weight of demand %s, or what it costs, is too small to be added up",
                    instance->request->name_of(instance->request->names, false, (int32_t) demand));
        logarithms += shortest > 0 ? ilogb(shortest) : 0;
        count += shortest > 0;
        mc_work_on_trips(instance, demand);
    }
    if (instance->capacities && count > 0 &&
        instance->longest > ldexp(DISTANCE_RANGE, (int) (logarithms / count)))
        mc_fail(instance->context, MC_FAULT_RANGE,
                "If it stands for no trip, make it NULL or infinite, or give within.",
                "a distance of %s is too far beyond the others for a question with capacities",
                MC_DIGITS(instance->longest));
}

static McTripInstance *
create(McContext *context, const McLocationRequest *request, double reach, bool is_probe)
{
    McTripInstance *instance = MC_NEW(context, McTripInstance, 1);

    mc_check_accuracy(context, request->eps, request->effort);
    *instance = (McTripInstance){.context = context,
                                 .request = request,
                                 .trips = request->trips,
                                 .goal = mc_goal(request->eps, 0),
                                 .model = mc_model_create(context),
                                 .site_count = (size_t) request->trips.site_count,
                                 .demand_count = (size_t) request->trips.demand_count,
                                 .reach = fmin(reach, fmin(request->within, request->penalty)),
                                 .is_probe = is_probe};
    cut_trips(instance);

    double weight_unit = count_sizes(instance);

    if (request->m < request->trips.site_count)
        instance->model->resources[MC_COUNT_ROW].most = request->m;
    add_budget(instance);
    for (int32_t i = 0; i < request->quota_count; i++)
        add_quota(instance, &request->quotas[i]);
    state_goal(instance);
    if (instance->capacities &&
        (request->goal == MC_GOAL_TOTAL_COST || request->goal == MC_GOAL_CHEAPEST))
        add_least_count(instance);
    mc_model_seal(instance->model, instance->site_count);
    if (!is_probe)
        check_ranges(instance);
    choose_weights(instance);
    measure_costs(instance, weight_unit);
    if (request->goal == MC_GOAL_CENTER && !is_probe)
        instance->worst = instance->longest;
    return instance;
}

McTripInstance *
mc_trip_instance_create(McContext *context, const McLocationRequest *request)
{
    return create(context, request, INFINITY, false);
}

McTripInstance *
mc_trip_probe_create(McContext *context, const McLocationRequest *request, double reach)
{
    return create(context, request, reach, true);
}

void
mc_trip_instance_index(McTripInstance *instance)
{
    if (instance->starts)
        return;

    McContext *context = instance->context;
    const McTrips *trips = &instance->trips;
    size_t *starts = instance->starts = MC_NEW_ZERO(context, size_t, instance->site_count + 2);

    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        MC_EACH_TRIP(trip, instance, demand)
        starts[trips->sites[trip] + 2] += mc_trip_fits(instance, demand, trip);
        mc_work_on_trips(instance, demand);
    }
    for (size_t site = 0; site < instance->site_count; site++)
        starts[site + 2] += starts[site + 1];
    instance->slots = MC_NEW(context, McSlot, starts[instance->site_count + 1]);
    if (instance->capacities)
    {
        instance->slot_of = MC_NEW(context, int32_t, (size_t) trips->trip_count);
        mc_fill(context, instance->slot_of, 0xff, (size_t) trips->trip_count * sizeof(int32_t));
    }
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        MC_EACH_TRIP(trip, instance, demand)
        {
            int32_t slot = mc_trip_fits(instance, demand, trip)
                               ? (int32_t) starts[trips->sites[trip] + 1]++
                               : MC_NO_TRIP;

            if (slot != MC_NO_TRIP)
                instance->slots[slot] = (McSlot){(int32_t) demand, trip, trips->distances[trip]};
            if (instance->slot_of)
                instance->slot_of[trip] = slot;
            mc_work(context, 5);
        }
    }
}

void
mc_trip_instance_destroy(McTripInstance *instance)
{
    void *blocks[] = {instance->ends,   instance->weights, instance->charges, instance->sizes,
                      instance->starts, instance->slots,   instance->slot_of, instance->capacities};

    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        mc_release(instance->context, blocks[i]);
    mc_model_destroy(instance->model);
    mc_release(instance->context, instance);
}
