/*
 * ascent.c
 *    The volume algorithm (Barahona and Anbil) steps from the best multipliers so far along an
 * average of the slopes. The same average of the Lagrangian's choices solves the relaxation,
 * roughly.
 */
#include "locate/ascent.h"

/* A new slope has at most this part in the average, and at least a tenth of that. */
#define NEW_PART_MOST 0.2

/* The pace grows after a step that gains, and shrinks after so many in a row that do not. */
#define PACE_GROWTH 1.3
#define PACE_SHRINKING 0.66
#define FAILURES_MOST 8
#define PACE_MOST 2
#define PACE_LEAST 1e-5

/* With no plan yet, a step aims this fraction above the worst cost. A probe's aims further too. */
#define AIM_BEYOND 0.1
#define PROBE_AIM 0.01

/* The first price of a site, for its worth in a first plan; each next one; and how many are tried.
 */
#define FIRST_PRICE 1.2
#define PRICE_FALL 0.75
#define PRICE_TRIES 12

/* No multiplier moves less than this part of the average. */
#define LEAST_SCALE 0.1

static void
move_center(McAscent *ascent, double value)
{
    double *center = ascent->trial;

    ascent->trial = ascent->center;
    ascent->center = center;
    ascent->value = value;
    ascent->failures = 0;
}

/* A length that suits the demand: to its second open site, or else its longest trip. */
static double
length_of(const McTripInstance *instance, const bool *open, size_t demand, double *nearest)
{
    double length = 0;
    int found = 0;

    *nearest = NAN;
    MC_EACH_TRIP(trip, instance, demand)
    {
        length = instance->trips.distances[trip];
        found += open[instance->trips.sites[trip]];
        *nearest = found == 1 && isnan(*nearest) ? length : *nearest;
        if (found >= 2 && length > 0)
            break;
    }
    mc_work_on_trips(instance, demand);
    *nearest = isnan(*nearest) ? length : *nearest;
    return length;
}

/* For each demand, the least that a unit pays if a site's demands share its charge and a price. */
static void
share_charges(const McTripInstance *instance, double price, double *shares)
{
    for (size_t demand = 0; demand < instance->demand_count; demand++)
        shares[demand] = INFINITY;
    for (size_t site = 0; site < instance->site_count; site++)
    {
        double weight = 0, size = 0;

        MC_EACH_SLOT(slot, instance, site)
        {
            weight += instance->weights[slot->demand];
            size += (double) instance->sizes[slot->demand];
        }
        weight *= instance->capacities ? fmin((double) instance->capacities[site] / size, 1) : 1;

        double share = (instance->charges[site] + price) / weight;

        MC_EACH_SLOT(slot, instance, site)
        shares[slot->demand] = MC_MIN(shares[slot->demand], share);
        mc_work_on_slots(instance, site, 4);
    }
}

/* Where only the weight served counts, the price of a site is lowered for as long as that gains. */
static void
seek_price(McAscent *ascent, double price)
{
    const McTripInstance *instance = ascent->bound->instance;

    for (int tries = 0; tries < PRICE_TRIES; tries++)
    {
        share_charges(instance, price * pow(PRICE_FALL, tries), ascent->trial);
        for (size_t i = 0; i < ascent->bound->count; i++)
            ascent->trial[i] = i < instance->demand_count
                                   ? fmin(ascent->trial[i], ascent->top) / instance->request->times
                                   : 0;

        double value = mc_trip_bound_evaluate(ascent->bound, ascent->trial);

        if (value < ascent->value)
            return;
        move_center(ascent, value);
    }
}

static void
choose_start(McAscent *ascent, const bool *open, double worth)
{
    const McTripBound *bound = ascent->bound;
    const McTripInstance *instance = bound->instance;
    bool by_weight = !instance->travels && isfinite(ascent->top);
    double sum = 0, weight = 0, nearest = 0;

    if (by_weight)
        seek_price(ascent, FIRST_PRICE * worth);
    else
        share_charges(instance, 0, ascent->center);
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        double share = isfinite(ascent->center[demand]) ? ascent->center[demand] : 0;
        double length = instance->travels ? length_of(instance, open, demand, &nearest) : 0;
        bool stranded = instance->ends[demand] - mc_first_trip(&instance->trips, (int32_t) demand) <
                        instance->request->times;

        ascent->center[demand] =
            stranded && isfinite(ascent->top) ? ascent->top : fmin(nearest + share, ascent->top);
        ascent->scales[demand] = length + share;
        sum += instance->weights[demand] * ascent->scales[demand];
        weight += instance->weights[demand];
    }
    sum = sum > 0 ? sum : fmax(instance->worst, weight);
    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        double own = instance->weights[demand];

        ascent->scales[demand] =
            own > 0 ? (ascent->scales[demand] + LEAST_SCALE * sum / weight) / own : 0;
        if (bound->prices > bound->discounts)
            MC_EACH_TRIP(trip, instance, demand)
        ascent->scales[bound->discounts + (size_t) trip] = ascent->scales[demand];
        mc_work(instance->context, 10);
    }
    for (size_t i = bound->prices; i < bound->count; i++)
        ascent->scales[i] = worth > 0 ? worth : sum;
}

static McAscent *
create(McTripBound *bound)
{
    const McTripInstance *instance = bound->instance;
    McContext *context = instance->context;
    McAscent *ascent = MC_NEW(context, McAscent, 1);

    *ascent = (McAscent){
        .bound = bound,
        .value = -INFINITY,
        .center = MC_NEW_ZERO(context, double, bound->count),
        .trial = MC_NEW(context, double, bound->count),
        .direction = MC_NEW(context, double, bound->count),
        .scales = MC_NEW_ZERO(context, double, bound->count),
        .top = mc_trips_require(instance) ? INFINITY : instance->penalty + instance->reward,
        .amounts = MC_NEW_ZERO(context, double, instance->site_count),
        .taken = instance->whole
                     ? MC_NEW_ZERO(context, float, instance->starts[instance->site_count])
                     : NULL};
    return ascent;
}

McAscent *
mc_ascent_create(McTripBound *bound, const bool *open, double worth)
{
    McAscent *ascent = create(bound);

    choose_start(ascent, open, worth);
    return ascent;
}

McAscent *
mc_ascent_copy(const McAscent *other)
{
    McAscent *ascent = create(other->bound);
    size_t bytes = other->bound->count * sizeof(double);

    mc_copy(other->bound->instance->context, ascent->center, other->center, bytes);
    mc_copy(other->bound->instance->context, ascent->scales, other->scales, bytes);
    return ascent;
}

void
mc_ascent_destroy(McAscent *ascent)
{
    if (!ascent)
        return;

    void *blocks[] = {ascent->center, ascent->trial,   ascent->direction,
                      ascent->scales, ascent->amounts, ascent->taken,
                      ascent};
    McContext *context = ascent->bound->instance->context;

    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        mc_release(context, blocks[i]);
}

static void
average_choices(McAscent *ascent, double part)
{
    const McTripBound *bound = ascent->bound;
    const McTripInstance *instance = bound->instance;

    for (size_t site = 0; site < instance->site_count; site++)
    {
        ascent->amounts[site] += part * (bound->amounts[site] - ascent->amounts[site]);
        if (ascent->taken && bound->node.states[site] == MC_SITE_OPEN && !bound->node.is_root)
            for (size_t slot = instance->starts[site]; slot < instance->starts[site + 1]; slot++)
                ascent->taken[slot] += (float) part * (bound->taken[slot] - ascent->taken[slot]);
    }
}

void
mc_ascent_restart(McAscent *ascent, double pace)
{
    const McTripBound *bound = ascent->bound;

    ascent->value = mc_trip_bound_evaluate(ascent->bound, ascent->center);
    ascent->pace = pace;
    ascent->failures = 0;
    ascent->memory = 0;
    mc_copy(bound->instance->context, ascent->direction, bound->slopes,
            bound->count * sizeof(double));
    average_choices(ascent, 1);
}

/* A slope, unless it points out of the multiplier's range. */
static inline double
within_range(const McAscent *ascent, size_t i, double slope)
{
    bool blocked = slope < 0 ? ascent->center[i] <= 0
                             : i < ascent->bound->discounts && ascent->center[i] >= ascent->top;

    return blocked ? 0 : slope;
}

/* With no plan yet, the aim rises with the bound until it shows that there is none. */
static double
distance_to_aim(const McAscent *ascent)
{
    const McTripRecord *record = ascent->bound->record;
    const McTripInstance *instance = record->instance;
    double beyond = instance->worst +
                    fmax(AIM_BEYOND * instance->worst, instance->worst > 0 ? instance->unit : 1);
    double distance = fmin(record->cost, beyond) - ascent->value;

    return instance->is_probe ? fmax(distance, PROBE_AIM * (double) instance->total) : distance;
}

static bool
step(McAscent *ascent)
{
    const McTripBound *bound = ascent->bound;
    double old = 0, mixed = 0, fresh = 0;

    for (size_t i = 0; i < bound->count; i++)
    {
        double slope = within_range(ascent, i, ascent->direction[i]);

        old += ascent->scales[i] * slope * slope;
    }

    double length = ascent->pace * distance_to_aim(ascent) / old;

    if (!(length > 0 && isfinite(length)))
        return false;
    for (size_t i = 0; i < bound->count; i++)
    {
        double moved =
            MC_MAX(ascent->center[i] + length * ascent->scales[i] * ascent->direction[i], 0);

        ascent->trial[i] = i < bound->discounts ? MC_MIN(moved, ascent->top) : moved;
    }

    double value = mc_trip_bound_evaluate(ascent->bound, ascent->trial);

    for (size_t i = 0; i < bound->count; i++)
    {
        double slope = within_range(ascent, i, bound->slopes[i]);

        mixed += ascent->scales[i] * slope * within_range(ascent, i, ascent->direction[i]);
        fresh += ascent->scales[i] * slope * slope;
    }

    /* The part that makes the average shortest. */
    double most = fmax(NEW_PART_MOST, 1 / (++ascent->memory + 1));
    double part = fmin(fmax((old - mixed) / (old - 2 * mixed + fresh), most / 10), most);

    for (size_t i = 0; i < bound->count; i++)
        ascent->direction[i] += part * (bound->slopes[i] - ascent->direction[i]);
    average_choices(ascent, part);
    mc_work(bound->instance->context, 8 * bound->count + 200);
    if (value > ascent->value)
    {
        move_center(ascent, value);
        ascent->pace = fmin(ascent->pace * (mixed > 0 ? PACE_GROWTH : 1), PACE_MOST);
    }
    else if (++ascent->failures >= FAILURES_MOST)
    {
        ascent->failures = 0;
        ascent->pace *= PACE_SHRINKING;
    }
    return ascent->pace > PACE_LEAST;
}

bool
mc_ascent_run(McAscent *ascent, int steps)
{
    const McTripRecord *record = ascent->bound->record;

    for (int i = 0; i < steps && !mc_out_of_work(record->record.context); i++)
        if (mc_trip_round_up(record->instance, ascent->value) >= mc_trip_need(record) ||
            !step(ascent))
            return false;
    return true;
}
