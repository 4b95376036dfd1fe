/*
 * branching.c
 *    A node is a trail of decisions, which backtracking undoes. The tree's figures are costs with
 *    their sign turned, since it seeks the largest.
 *
 * A node with nothing left to decide has one plan, which is recounted. With split demand it has
 * many, and is left with whatever bound the guide reaches, so a poor guide costs the proof but not
 * its truth.
 */
#define MC_TRUSTED
#include "proof/trips/branching.h"

#include "proof/listed/tree.h"

/* A split, and how long the trail was before it. */
typedef struct Fork
{
    McDecision decision;
    size_t length;
} Fork;

typedef struct Search
{
    McTree tree;
    McTripBound *bound;
    McTripInstance *instance;
    McTripGuide guide;
    McDecision next;

    McDecision *trail;
    Fork *forks;
    size_t length, trail_capacity, fork_capacity;
    McTripPlan plan;
} Search;

static void
change(Search *search, McDecision decision, bool making)
{
    const McTripInstance *instance = search->instance;
    McTripNode *node = &search->bound->node;

    search->bound->value = -INFINITY;
    if (decision.trip == MC_NO_TRIP)
    {
        node->states[decision.site] = !making        ? MC_SITE_FREE
                                      : decision.yes ? MC_SITE_OPEN
                                                     : MC_SITE_CLOSED;
        if (decision.yes)
            mc_usage_change(&node->usage, decision.site, making);
        return;
    }

    int32_t slot = instance->slot_of[decision.trip], demand = instance->slots[slot].demand;

    if (decision.yes)
    {
        node->assigned[demand] = making ? decision.trip : MC_NO_TRIP;
        node->rooms[decision.site] += making ? -instance->sizes[demand] : instance->sizes[demand];
    }
    else
        node->banned[slot] = making;
}

static void
decide(Search *search, McDecision decision)
{
    MC_RESERVE(search->tree.context, search->trail, search->trail_capacity, search->length + 1);
    change(search, search->trail[search->length++] = decision, true);
    mc_work(search->tree.context, 20);
}

static void
undo_to(Search *search, size_t length)
{
    while (search->length > length)
        change(search, search->trail[--search->length], false);
}

static bool
dismiss(Search *search, double bound)
{
    search->tree.need = -mc_figure_below(mc_trip_need(search->bound->record));
    return mc_tree_dismiss(&search->tree,
                           -mc_figure_below(mc_trip_round_up(search->instance, bound)));
}

/* Closes the sites that no longer fit. Returns how many are free, or -1 if a row cannot be kept. */
static int64_t
propagate(Search *search)
{
    McTripNode *node = &search->bound->node;
    int64_t free_sites = 0;

    for (uint32_t site = 0; site < search->instance->site_count; site++)
    {
        if (node->states[site] == MC_SITE_FREE && !mc_usage_fits(&node->usage, site))
            decide(search, (McDecision){site, MC_NO_TRIP, false});
        free_sites += node->states[site] == MC_SITE_FREE;
    }
    mc_work(search->tree.context, 5 * search->instance->site_count);
    for (size_t i = 0; i < search->instance->model->resource_count; i++)
    {
        const McResource *row = &node->usage.left[i];
        int64_t possible = 0;

        for (size_t j = 0; j < row->count; j++)
            possible += node->states[row->sites[j]] == MC_SITE_FREE;
        if (row->most < 0 || row->least > MC_MIN(possible, node->usage.left[MC_COUNT_ROW].most))
            return -1;
        mc_work(search->tree.context, 5 + row->count);
    }
    return free_sites;
}

static bool
is_allowed(const Search *search, int32_t trip)
{
    const McTripInstance *instance = search->instance;
    size_t site = (size_t) instance->trips.sites[trip];

    return search->bound->node.states[site] != MC_SITE_CLOSED &&
           (!instance->whole ||
            (instance->slot_of[trip] != MC_NO_TRIP &&
             mc_node_allows(search->bound, site, &instance->slots[instance->slot_of[trip]])));
}

/* Whether the demands that too few sites are left for are more than may go unserved. */
static bool
strands_too_much(const Search *search)
{
    const McTripInstance *instance = search->instance;
    const int32_t *assigned = search->bound->node.assigned;
    int64_t spare = instance->spare;

    for (size_t demand = 0;
         spare >= 0 && instance->model->target > 0 && demand < instance->demand_count; demand++)
    {
        int32_t missing = instance->request->times - (assigned && assigned[demand] != MC_NO_TRIP);

        for (int32_t trip = mc_first_trip(&instance->trips, (int32_t) demand);
             missing > 0 && trip < instance->ends[demand]; trip++)
        {
            missing -= is_allowed(search, trip);
            mc_work(instance->context, 3);
        }
        spare -= missing > 0 ? instance->sizes[demand] : 0;
    }
    return spare < 0;
}

/* The first trip of a whole demand that is still to be decided, or MC_NO_TRIP. */
static int32_t
first_open_trip(const Search *search)
{
    const McTripInstance *instance = search->instance;

    for (size_t demand = 0; instance->whole && demand < instance->demand_count; demand++)
    {
        MC_EACH_TRIP(trip, instance, demand)
        if (is_allowed(search, trip))
            return trip;
        mc_work_on_trips(instance, demand);
    }
    return MC_NO_TRIP;
}

static void
offer_only_plan(Search *search)
{
    const McTripInstance *instance = search->instance;
    const McTripNode *node = &search->bound->node;

    for (size_t site = 0; site < instance->site_count; site++)
        search->plan.open[site] = node->states[site] == MC_SITE_OPEN;
    search->plan.load_count = 0;
    for (size_t demand = 0; instance->whole && demand < instance->demand_count; demand++)
        if (node->assigned[demand] != MC_NO_TRIP)
            mc_trip_plan_add_load(instance->context, &search->plan,
                                  (McLoad){node->assigned[demand], instance->sizes[demand]});
    (void) mc_trip_offer(search->bound->record, &search->plan);
}

/* Decides each site whose other state is cut off. Returns whether any plan is left. */
static bool
fix_sites(Search *search)
{
    McTripBound *bound = search->bound;

    if (isinf(bound->value) || !mc_uses(search->tree.context, MC_SITE_FIXING))
        return true;
    for (size_t j = 0; j < bound->lagrangian.columns; j++)
    {
        uint32_t site = bound->lagrangian.sites[j];
        bool needed = dismiss(search, mc_trip_bound_if(bound, j, false));

        if (needed && !mc_usage_fits(&bound->node.usage, site))
            return false;
        if (needed || dismiss(search, mc_trip_bound_if(bound, j, true)))
            decide(search, (McDecision){site, MC_NO_TRIP, needed});
        mc_work(search->tree.context, 60);
    }
    return true;
}

static McDecision
choose(const Search *search, bool settled)
{
    const McTripInstance *instance = search->instance;
    McDecision decision = search->guide.choose(search->guide.data, settled);

    if (settled)
    {
        int32_t trip = decision.trip;

        if (trip < 0 || trip >= instance->trips.trip_count || !is_allowed(search, trip))
            trip = first_open_trip(search);
        return (McDecision){(uint32_t) instance->trips.sites[trip], trip, decision.yes};
    }
    if (decision.site >= instance->site_count)
        decision.site = 0;
    while (search->bound->node.states[decision.site] != MC_SITE_FREE)
        decision.site = (uint32_t) ((decision.site + 1) % instance->site_count);
    return (McDecision){decision.site, MC_NO_TRIP, decision.yes};
}

static bool
examine(McTree *tree)
{
    Search *search = (Search *) tree;
    const McTripInstance *instance = search->instance;
    bool splits = instance->capacities && !instance->whole, again = true, was_settled = false;

    for (int look = 0;; look++)
    {
        int64_t free_sites = propagate(search);

        if (free_sites < 0 || strands_too_much(search))
            return false;
        if (free_sites == 0 && !splits && first_open_trip(search) == MC_NO_TRIP)
        {
            offer_only_plan(search);
            return false;
        }
        if (!again && (free_sites > 0 || was_settled))
        {
            search->next = choose(search, free_sites == 0);
            return true;
        }
        was_settled = free_sites == 0;
        again = search->guide.improve(search->guide.data, tree->depth, look, was_settled) &&
                tree->context->work < tree->deadline;

        int64_t figure = -mc_figure_below(mc_trip_round_up(instance, search->bound->value));

        if (dismiss(search, search->bound->value))
            return false;
        if (was_settled && splits)
        {
            tree->dismissed = MC_MAX(tree->dismissed, figure);
            return false;
        }
        mc_tree_bound(tree, figure);
        if (!fix_sites(search))
            return false;
    }
}

static void
descend(McTree *tree)
{
    Search *search = (Search *) tree;

    MC_RESERVE(tree->context, search->forks, search->fork_capacity, tree->depth + 1);
    search->forks[tree->depth] = (Fork){search->next, search->length};
    decide(search, search->next);
}

static void
backtrack(McTree *tree)
{
    Search *search = (Search *) tree;
    Fork fork = search->forks[tree->depth];

    undo_to(search, fork.length);
    fork.decision.yes = !fork.decision.yes;
    decide(search, fork.decision);
}

bool
mc_trip_branch(McTripBound *bound, McTripGuide guide, uint64_t deadline)
{
    McContext *context = bound->instance->context;
    McTripRecord *record = bound->record;
    Search search = {.tree = {context, MC_MIN(deadline, context->work_limit), examine, descend,
                              backtrack, .need = -MC_HUGE},
                     .bound = bound,
                     .instance = bound->instance,
                     .guide = guide,
                     .plan = mc_trip_plan_create(bound->instance)};

    bound->node.is_root = false;

    bool complete = mc_tree_search(&search.tree);

    mc_note_use(context, MC_TRIP_BRANCHING);
    if (complete || deadline <= context->work_limit)
        mc_trip_raise_least(record, fmin(mc_cost_of_figure(-search.tree.dismissed), record->cost));
    undo_to(&search, 0);
    bound->node.is_root = true;
    mc_release(context, search.trail);
    mc_release(context, search.forks);
    mc_trip_plan_release(context, &search.plan);
    return complete;
}
