/*
 * guide.c
 *    Steering the branching: the multipliers of each node, and what to branch on.
 */
#include "locate/steps.h"
#include "proof/trips/branching.h"

/* The first allowance: enough for most small problems, and for a few nodes of a large one. */
#define FIRST_WORK 2000000
#define FIRST_WORK_A_TRIP 500

/* Steps between looks at the bound, the pace that a node starts at, and the most looks that it
 * gets. */
#define NODE_STEPS 12
#define NODE_PACE 0.5
#define LOOKS_MOST 10

/* A node gets another look if the last closed this part of its gap. */
#define PROGRESS_LEAST 0.1

/* A second child starts from its parent's multipliers, as long as those fit in so many numbers. */
#define SAVED_MOST 4000000

/* Even a sure choice counts as this much in doubt. A site with this amount is first tried open. */
#define SURE_DOUBT 0.05
#define LIKELY_AMOUNT 0.2

/* Sweeps of annealing for whole demands, once the sites are settled. */
#define LEAF_SWEEPS 30

/* The flow's prices are the best multipliers for split demand, and a good start for whole. */
static void
price_by_flow(McTripSearch *search)
{
    const McTripInstance *instance = search->instance;
    McService *service = search->service;
    bool *open = MC_NEW(instance->context, bool, instance->site_count);

    for (size_t site = 0; site < instance->site_count; site++)
        open[site] = search->bound->node.states[site] == MC_SITE_OPEN;
    mc_offer_sites(search, open, LEAF_SWEEPS);
    mc_release(instance->context, open);

    /* If too little is served, a high enough price on what is missing rules the sites out. */
    double missing = mc_figure_of_count(instance->counting, service->unserved - instance->spare);
    double price = instance->travels || !mc_trips_require(instance) ? service->unserved_price : 0;

    if (mc_trips_require(instance) && missing > 0)
        price += 2 * (instance->worst > 0 ? instance->worst : 1) / missing;
    else if (mc_trips_require(instance) && search->flow->scale > 0)
        price = (double) search->flow->dropped / search->flow->scale;
    mc_fill(instance->context, search->ascent->center, 0, search->bound->count * sizeof(double));
    for (size_t demand = 0; demand < instance->demand_count; demand++)
        search->ascent->center[demand] = mc_flow_offer(search->flow, demand, price);
}

static bool
improve(void *data, size_t depth, int look, bool settled)
{
    McTripSearch *search = data;
    McAscent *ascent = search->ascent;
    size_t count = search->bound->count;
    bool saves = (depth + 1) * count <= SAVED_MOST;

    if (look == 0 && depth <= search->last_depth && saves &&
        search->saved_capacity >= (depth + 1) * count)
        memcpy(ascent->center, search->saved + depth * count, count * sizeof(double));
    search->last_depth = depth;
    if (!settled || depth < search->settled_depth)
        search->settled_depth = SIZE_MAX;
    if (settled && search->flow && search->settled_depth == SIZE_MAX)
    {
        search->settled_depth = depth;
        price_by_flow(search);
        look = 0;
    }
    if (look == 0 || isinf(search->bound->value))
        mc_ascent_restart(ascent, look == 0 ? NODE_PACE : ascent->pace);
    if (settled && !search->instance->whole)
        return false;

    double before = ascent->value;
    bool goes_on = mc_ascent_run(ascent, NODE_STEPS);

    if (search->bound->value != ascent->value)
        (void) mc_trip_bound_evaluate(search->bound, ascent->center);
    if (!search->flow)
        mc_offer_lagrangian(search);
    if (saves)
    {
        MC_RESERVE(search->instance->context, search->saved, search->saved_capacity,
                   (depth + 1) * count);
        memcpy(search->saved + depth * count, ascent->center, count * sizeof(double));
    }
    return goes_on && look + 1 < LOOKS_MOST &&
           ascent->value - before >
               PROGRESS_LEAST * (mc_trip_need(search->record) - search->instance->unit - before);
}

/* Of the largest demands, the one whose trips are most in doubt, and its likeliest trip. */
static McDecision
choose_trip(const McTripSearch *search)
{
    const McTripInstance *instance = search->instance;
    McDecision decision = {0, MC_NO_TRIP, true};
    double most = -1;

    for (size_t demand = 0; demand < instance->demand_count; demand++)
    {
        int32_t likeliest = MC_NO_TRIP;
        double first = -1, others = 0;

        MC_EACH_TRIP(trip, instance, demand)
        {
            size_t site = (size_t) instance->trips.sites[trip];
            int32_t slot = instance->slot_of[trip];

            if (slot == MC_NO_TRIP || search->bound->node.states[site] != MC_SITE_OPEN ||
                !mc_node_allows(search->bound, site, &instance->slots[slot]))
                continue;
            others += search->ascent->taken[slot];
            likeliest = search->ascent->taken[slot] > first ? trip : likeliest;
            first = fmax(first, search->ascent->taken[slot]);
        }
        mc_work_on_trips(instance, demand);

        double doubt =
            (double) instance->sizes[demand] * (SURE_DOUBT + fmin(1 - first + others - first, 0.5));

        if (likeliest != MC_NO_TRIP && doubt > most)
        {
            most = doubt;
            decision.trip = likeliest;
        }
    }
    return decision;
}

/* The site whose amount is most in doubt, weighed by what it earns. */
static McDecision
choose(void *data, bool settled)
{
    const McTripSearch *search = data;
    McDecision decision = {0, MC_NO_TRIP, true};
    double most = -1;

    if (settled)
        return choose_trip(search);
    for (uint32_t site = 0; site < search->instance->site_count; site++)
    {
        double amount = search->ascent->amounts[site];
        double doubt =
            amount * (1 + SURE_DOUBT - amount) * (search->bound->earnings[site] + DBL_MIN);

        if (search->bound->node.states[site] == MC_SITE_FREE && doubt > most)
        {
            most = doubt;
            decision = (McDecision){site, MC_NO_TRIP, amount > LIKELY_AMOUNT};
        }
    }
    return decision;
}

uint64_t
mc_first_branching_work(const McTripInstance *instance)
{
    return FIRST_WORK + FIRST_WORK_A_TRIP * instance->trip_count;
}

/* The root's multipliers and amounts are put back afterwards. */
void
mc_branch_on_trips(McScheduler *scheduler)
{
    McTripSearch *search = MC_TRIP_SEARCH(scheduler);
    McContext *context = scheduler->context;
    McAscent *root = search->ascent;
    uint64_t work =
        mc_next_allowance(&search->allowance, mc_first_branching_work(search->instance));

    search->ascent = mc_ascent_copy(root);
    search->saved = NULL;
    search->saved_capacity = search->last_depth = 0;
    search->settled_depth = SIZE_MAX;
    if (mc_trip_branch(search->bound, (McTripGuide){improve, choose, search}, context->work + work))
        search->status = MC_EXHAUSTED;
    mc_release(context, search->saved);
    mc_ascent_destroy(search->ascent);
    search->ascent = root;
    (void) mc_trip_bound_evaluate(search->bound, root->center);
}
