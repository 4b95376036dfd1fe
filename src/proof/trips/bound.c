/*
 * bound.c
 *    The demands' side is summed in doubles, with a margin for every rounding. The sites' earnings
 *    are then rounded up to whole numbers, in a unit that fits this evaluation.
 */
#define MC_TRUSTED
#include "proof/trips/bound.h"

/* The sum of all the figures that the sites' side adds is scaled to just under 2^56. */
#define SCALED_BITS 56

McTripBound *
mc_trip_bound_create(McTripRecord *record)
{
    McTripInstance *instance = record->instance;
    McContext *context = instance->context;
    McTripBound *bound = MC_NEW(context, McTripBound, 1);
    size_t sites = instance->site_count, demands = instance->demand_count;
    size_t prices =
        demands + (instance->request->times > 1 ? (size_t) instance->trips.trip_count : 0);
    size_t rows = instance->model->resource_count - MC_FURTHER_ROWS;

    mc_trip_instance_index(instance);
    *bound = (McTripBound){.instance = instance,
                           .record = record,
                           .node = {.is_root = true,
                                    .states = MC_NEW(context, uint8_t, sites),
                                    .usage = mc_usage_create(instance->model, MC_NO_LIMITS)},
                           .discounts = demands,
                           .prices = prices,
                           .count = prices + 2 * rows,
                           .value = -INFINITY,
                           .slopes = MC_NEW_ZERO(context, double, prices + 2 * rows),
                           .amounts = MC_NEW_ZERO(context, double, sites),
                           .earnings = MC_NEW(context, double, sites),
                           .lagrangian = mc_lagrangian_create(instance->model, sites),
                           .items = MC_NEW(context, McItem, demands),
                           .row_prices = MC_NEW(context, int64_t, rows)};
    for (size_t site = 0; site < sites; site++)
        bound->node.states[site] = instance->request->existing[site] ? MC_SITE_OPEN : MC_SITE_FREE;
    if (instance->capacities)
        bound->taken = MC_NEW(context, float, instance->starts[sites]);
    if (!instance->whole)
        return bound;
    bound->node.assigned = MC_NEW(context, int32_t, demands);
    bound->node.banned = MC_NEW_ZERO(context, bool, instance->starts[sites]);
    bound->node.rooms = MC_NEW(context, int64_t, sites);
    mc_fill(context, bound->node.assigned, 0xff, demands * sizeof(int32_t));
    mc_copy(context, bound->node.rooms, instance->capacities, sites * sizeof(int64_t));
    return bound;
}

void
mc_trip_bound_destroy(McTripBound *bound)
{
    void *blocks[] = {bound->node.states, bound->node.assigned, bound->node.banned,
                      bound->node.rooms,  bound->slopes,        bound->amounts,
                      bound->earnings,    bound->taken,         bound->items,
                      bound->row_prices};

    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        mc_release(bound->instance->context, blocks[i]);
    mc_usage_release(&bound->node.usage);
    mc_lagrangian_release(&bound->lagrangian);
    mc_release(bound->instance->context, bound);
}

/* A compensated sum, with the sum of the sizes of all that went into its terms. */
typedef struct Total
{
    double sum, lost, magnitude;
} Total;

static inline void
add(Total *total, double term)
{
    double sum = total->sum + term;

    total->lost +=
        fabs(total->sum) > fabs(term) ? total->sum - sum + term : term - sum + total->sum;
    total->sum = sum;
    total->magnitude += fabs(term);
}

static inline double
discount_of(const McTripBound *bound, const double *multipliers, int32_t trip)
{
    return bound->prices > bound->discounts
               ? MC_MAX(multipliers[bound->discounts + (size_t) trip], 0)
               : 0;
}

/* Without capacities. A demand's trips are read only as far as they pay. */
static void
earn_by_demand(McTripBound *bound, const double *multipliers)
{
    const McTripInstance *instance = bound->instance;
    const int32_t *sites = instance->trips.sites;
    const double *distances = instance->trips.distances;
    double *earnings = bound->earnings;

    mc_fill(instance->context, earnings, 0, instance->site_count * sizeof *earnings);
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        double offer = multipliers[demand], weight = instance->weights[demand];
        int32_t first = mc_first_trip(&instance->trips, (int32_t) demand), trip = first;

        if (instance->travels)
            for (; trip < instance->ends[demand] && distances[trip] < offer; trip++)
                earnings[sites[trip]] += weight * (offer - distances[trip]);
        else
            for (; trip < instance->ends[demand] && offer > 0; trip++)
                earnings[sites[trip]] +=
                    weight * MC_MAX(offer - discount_of(bound, multipliers, trip), 0);
        mc_work(instance->context, 20 + 2 * (uint64_t) (trip - first));
    }
}

static void
earn_by_site(McTripBound *bound, const double *multipliers)
{
    const McTripInstance *instance = bound->instance;

    for (size_t site = 0; site < instance->site_count; site++)
    {
        size_t count = 0;

        bound->earnings[site] = 0;
        if (bound->node.states[site] == MC_SITE_CLOSED)
            continue;
        MC_EACH_SLOT(slot, instance, site)
        {
            double profit = multipliers[slot->demand] - (instance->travels ? slot->distance : 0);
            int64_t size = instance->sizes[slot->demand];

            bound->taken[slot - instance->slots] = 0;
            if (profit > 0 && mc_node_allows(bound, site, slot))
                bound->items[count++] =
                    (McItem){profit * (instance->weights[slot->demand] / (double) size), size,
                             (int32_t) (slot - instance->slots), 0};
        }
        mc_work_on_slots(instance, site, 2);
        bound->earnings[site] =
            mc_fill_knapsack(instance->context, bound->items, count,
                             (instance->whole ? bound->node.rooms : instance->capacities)[site],
                             instance->whole)
                .profit;
        for (size_t i = 0; i < count; i++)
            bound->taken[bound->items[i].number] = bound->items[i].taken;
    }
}

/* With busy sites: what a unit of weight pays for the sites that it wants, less what they serve. */
static double
pay_levels(McTripBound *bound, size_t demand, double offer)
{
    const McTripInstance *instance = bound->instance;
    double busy = instance->request->busy, worth = 1 - busy, paid = 0;

    bound->slopes[demand] = 0;
    MC_EACH_TRIP(trip, instance, demand)
    {
        if (worth < offer)
            break;
        paid += offer - worth;
        worth *= busy;
        bound->slopes[demand]++;
    }
    return paid;
}

/* What the demands pay. Leaves in the slope of each how many sites it pays for. */
static void
pay_demands(McTripBound *bound, const double *multipliers, Total *total)
{
    const McTripInstance *instance = bound->instance;
    const int32_t *assigned = bound->node.assigned;
    double times = instance->request->times,
           penalty = mc_trips_require(instance) ? INFINITY : instance->penalty;
    bool sparing = mc_trips_require(instance) && instance->spare > 0;
    bool whole = !instance->capacities || instance->whole;
    size_t count = 0;

    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        double weight = instance->weights[demand], ask = times * multipliers[demand];
        int64_t size = instance->sizes[demand];

        bound->slopes[demand] = 0;
        if (assigned && assigned[demand] != MC_NO_TRIP)
            ask = instance->travels ? instance->trips.distances[assigned[demand]] : 0;
        else if (instance->request->busy > 0)
        {
            add(total, weight * pay_levels(bound, demand, ask));
            total->magnitude += bound->slopes[demand] > 0 ? weight : 0;
            continue;
        }
        else if (bound->prices > bound->discounts)
            MC_EACH_TRIP(trip, instance, demand)
            {
                ask -= discount_of(bound, multipliers, trip);
                total->magnitude += weight * discount_of(bound, multipliers, trip);
            }
        total->magnitude +=
            times > 1 && instance->ends[demand] > mc_first_trip(&instance->trips, (int32_t) demand)
                ? weight * times * fabs(multipliers[demand])
                : 0;
        ask -= instance->reward;
        add(total, weight * MC_MIN(ask, penalty));
        if (size == 0 || ask > penalty || (assigned && assigned[demand] != MC_NO_TRIP))
            continue;
        bound->slopes[demand] = times;
        if (sparing && ask > 0 && (!whole || size <= instance->spare))
            bound->items[count++] =
                (McItem){ask * (weight / (double) size), size, (int32_t) demand, 0};
    }
    mc_work(instance->context, 8 * instance->demand_count + 2 * (bound->prices - bound->discounts));

    /* The dearest demands are left out, as far as the share allows. */
    double saved =
        mc_fill_knapsack(instance->context, bound->items, count, instance->spare, whole).profit;

    add(total, -saved * (1 + (double) (count + 8) * DBL_EPSILON));
    for (size_t i = 0; i < count; i++)
        bound->slopes[bound->items[i].number] *= 1 - bound->items[i].taken;
}

static double
cost_of(const McTripBound *bound, int64_t earned)
{
    return earned < MC_HUGE ? -ldexp((double) earned, -bound->scale) *
                                      (earned > 0 ? 1 + DBL_EPSILON : 1 - DBL_EPSILON) -
                                  bound->margin
                            : -INFINITY;
}

/* Rounded up. */
static int64_t
scaled(const McTripBound *bound, double figure)
{
    return (int64_t) fmax(ceil(ldexp(figure, bound->scale)), -0x1p60) + (figure > 0);
}

/* Returns false if some figure is not finite. */
static bool
load_sites(McTripBound *bound, const double *multipliers, Total *total)
{
    const McTripInstance *instance = bound->instance;
    const McTripNode *node = &bound->node;
    McLagrangian *lagrangian = &bound->lagrangian;
    size_t rows = instance->model->resource_count - MC_FURTHER_ROWS;
    double rounding = (double) (instance->degree_most + 16) * DBL_EPSILON, range = 0;
    int exponent;

    lagrangian->columns = 0;
    for (uint32_t site = 0; site < instance->site_count; site++)
    {
        bound->earnings[site] *= 1 + rounding;
        if (node->states[site] == MC_SITE_OPEN)
            add(total, instance->charges[site] - bound->earnings[site]);
        else if (node->states[site] == MC_SITE_FREE && mc_usage_fits(&node->usage, site))
        {
            lagrangian->sites[lagrangian->columns++] = site;
            range += bound->earnings[site];
        }
    }
    for (size_t i = 0; i < rows; i++)
        range += (fabs(multipliers[bound->prices + 2 * i]) +
                  fabs(multipliers[bound->prices + 2 * i + 1])) *
                 (double) (node->usage.left[MC_FURTHER_ROWS + i].count + 1);
    mc_work(instance->context, 20 * instance->site_count + 4 * rows);
    if (!isfinite(range += total->magnitude))
        return false;
    (void) frexp(range, &exponent);
    bound->scale = SCALED_BITS - exponent;
    bound->margin =
        (instance->request->times > 1 || instance->request->busy > 0 ? rounding : 8 * DBL_EPSILON) *
        total->magnitude;
    lagrangian->rest = scaled(bound, -(total->sum + total->lost));
    for (size_t j = 0; j < lagrangian->columns; j++)
        lagrangian->loads[j] =
            scaled(bound, bound->earnings[lagrangian->sites[j]] -
                              instance->charges[lagrangian->sites[j]] * (1 - 2 * DBL_EPSILON));
    for (size_t side = 0; rows > 0 && side < 2; side++)
    {
        for (size_t i = 0; i < rows; i++)
            bound->row_prices[i] =
                (side ? -1 : 1) *
                (int64_t) ldexp(MC_MAX(multipliers[bound->prices + 2 * i + side], 0), bound->scale);
        mc_lagrangian_charge(lagrangian, node->usage.left + MC_FURTHER_ROWS, bound->row_prices,
                             rows);
    }
    return true;
}

static void
add_amounts(McTripBound *bound, double part)
{
    const McLagrangian *lagrangian = &bound->lagrangian;

    for (size_t i = 0; i < lagrangian->best; i++)
        bound->amounts[lagrangian->sites[lagrangian->order[i].value]] += part;
}

/* At the best price of the budget, the sites are a mix of those just below it and just above. */
static void
find_amounts(McTripBound *bound, McLimits limits)
{
    McLagrangian *lagrangian = &bound->lagrangian;
    double price = lagrangian->price, part = 1;

    for (size_t site = 0; site < bound->instance->site_count; site++)
        bound->amounts[site] = bound->node.states[site] == MC_SITE_OPEN;
    if (price == 0)
    {
        add_amounts(bound, 1);
        return;
    }

    double under = mc_lagrangian_try(lagrangian, limits, price * (1 + 1e-7));
    double over = mc_lagrangian_try(lagrangian, limits, price * (1 - 1e-7));

    part = over < 0 && under >= 0 ? under / (under - over) : over >= 0;
    add_amounts(bound, part);
    (void) mc_lagrangian_try(lagrangian, limits, price * (1 + 1e-7));
    add_amounts(bound, 1 - part);
    (void) mc_lagrangian_try(lagrangian, limits, price);
}

/* A demand's slope is its weight times the sites that it pays for, less those that take it. */
static void
find_demand_slopes(McTripBound *bound, const double *multipliers)
{
    const McTripInstance *instance = bound->instance;
    const int32_t *sites = instance->trips.sites;
    double *slopes = bound->slopes, times = instance->request->times;

    for (size_t site = 0; instance->capacities && site < instance->site_count; site++)
        if (bound->amounts[site] > 0)
        {
            MC_EACH_SLOT(slot, instance, site)
            slopes[slot->demand] -= bound->amounts[site] * bound->taken[slot - instance->slots];
            mc_work_on_slots(instance, site, 1);
        }
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        double offer = multipliers[demand], weight = instance->weights[demand], takers = 0;
        int32_t first = mc_first_trip(&instance->trips, (int32_t) demand), trip = first;
        int32_t end = instance->capacities ? first : instance->ends[demand];

        if (instance->travels)
            for (; trip < end && instance->trips.distances[trip] < offer; trip++)
                takers += bound->amounts[sites[trip]];
        else
            for (; trip < end; trip++)
            {
                double taken =
                    offer > discount_of(bound, multipliers, trip) ? bound->amounts[sites[trip]] : 0;

                takers += taken;
                if (bound->prices > bound->discounts)
                    slopes[bound->discounts + (size_t) trip] =
                        weight * (taken - slopes[demand] / times);
            }
        slopes[demand] = weight * (slopes[demand] - takers);
        mc_work(instance->context, 10 + (uint64_t) (trip - first));
    }
}

static void
find_row_slopes(McTripBound *bound)
{
    for (size_t i = 0; i < bound->instance->model->resource_count - MC_FURTHER_ROWS; i++)
    {
        const McResource *row = &bound->node.usage.left[MC_FURTHER_ROWS + i];
        double used = 0;

        for (size_t j = 0; j < row->count; j++)
            used += bound->node.states[row->sites[j]] == MC_SITE_FREE
                        ? bound->amounts[row->sites[j]]
                        : 0;
        bound->slopes[bound->prices + 2 * i] = row->most < MC_HUGE ? used - (double) row->most : 0;
        bound->slopes[bound->prices + 2 * i + 1] = (double) row->least - used;
        mc_work(bound->instance->context, 10 + row->count);
    }
}

double
mc_trip_bound_evaluate(McTripBound *bound, const double *multipliers)
{
    McLimits limits = mc_usage_limits(&bound->node.usage);
    Total total = {0};
    double check = 0;

    for (size_t i = 0; i < bound->count; i++)
        check += multipliers[i];
    (bound->instance->capacities ? earn_by_site : earn_by_demand)(bound, multipliers);
    pay_demands(bound, multipliers, &total);
    if (!isfinite(check) || !load_sites(bound, multipliers, &total))
        return bound->value = -INFINITY;
    bound->value = cost_of(bound, mc_lagrangian_bound(&bound->lagrangian, limits));
    find_amounts(bound, limits);
    find_demand_slopes(bound, multipliers);
    find_row_slopes(bound);
    if (bound->node.is_root)
        mc_trip_raise_least(bound->record, bound->value);
    return bound->value;
}

double
mc_trip_bound_if(const McTripBound *bound, size_t column, bool open)
{
    return cost_of(bound, open ? mc_lagrangian_bound_with(&bound->lagrangian, column)
                               : mc_lagrangian_bound_without(&bound->lagrangian, column));
}
