/*
 * row_weighting.c
 *    Swapping sites while staying just too cheap for a known cover.
 *
 * Every demand has a penalty, which grows for as long as it is uncovered. So the demands that are
 * hard to cover come to decide which sites go and come, whatever their true weight. A step covers
 * one of them with the site that gains most, less what the sites that must then go would lose.
 */
#include "sets/row_weighting.h"

#include "base/random.h"

/* The site to remove is the best of this many. */
#define REMOVAL_SAMPLE 256

/* A step adds 1 to a penalty. Starting this high lets each site's own size count for longer. */
#define FIRST_PENALTY 100

/* A site stays in for the first and up to the second more steps, and out for the third, so steps do
 * not cycle. */
#define STEPS_IN 1
#define STEPS_RANDOM 3
#define STEPS_OUT 2

#define NO_COLUMN UINT32_MAX

/* A demand's owner is the slot of the only chosen column over it, or one of these. */
enum
{
    UNCOVERED,
    SHARED,
    FIRST_SLOT
};

typedef struct Slot
{
    uint32_t column;
    double loss;   /* the penalties that it alone covers */
    double relief; /* of that loss, what the column being weighed covers; otherwise 0 */
} Slot;

typedef struct Demand
{
    float penalty; /* a whole number, which stops growing at 2^24 */
    uint32_t owner;
} Demand;

typedef struct Search
{
    McContext *context;
    const McGraph *graph;
    Demand *demands;
    uint32_t *served, *columns; /* for each demand: how many are over it, and their exclusive or */
    uint32_t *uncovered, *places;
    size_t uncovered_count;

    Slot *slots;
    size_t slot_end;
    uint32_t *spare, *touched; /* slots that are empty; scratch */
    size_t spare_count;
    uint32_t *slot_of; /* each chosen column's */
    double *thrift;    /* of each column: one over its cost */
    uint64_t *moved;   /* when each column last came or went */
    int64_t cost;
    uint64_t now, tenure, random;
} Search;

/* Keeps the owners' losses, and the list of the uncovered, up to date. */
static inline void
set_owner(Search *search, uint32_t number, uint32_t owner)
{
    Demand *demand = &search->demands[number];

    if (demand->owner == UNCOVERED)
    {
        uint32_t last = search->uncovered[--search->uncovered_count];

        search->uncovered[search->places[last] = search->places[number]] = last;
    }
    if (owner == UNCOVERED)
        search->uncovered[search->places[number] = (uint32_t) search->uncovered_count++] = number;
    search->slots[demand->owner].loss -= demand->penalty;
    search->slots[demand->owner = owner].loss += demand->penalty;
}

static void
change(Search *search, uint32_t column, bool adding)
{
    MC_EACH_LINK(link, &search->graph->columns, column)
    {
        uint32_t served = search->served[link->other] += adding ? 1 : UINT32_MAX;
        uint32_t only = search->columns[link->other] ^= column;

        if (served < 2 + (uint32_t) adding)
            set_owner(search, link->other,
                      served == 0   ? UNCOVERED
                      : served == 1 ? search->slot_of[only]
                                    : SHARED);
    }
    mc_work(search->context, 20 + 8 * mc_degree(&search->graph->columns, column));
    search->moved[column] = search->now;
    search->cost += (adding ? 1 : -1) * mc_graph_cost(search->graph, column);
}

/* Slots are reused, and never move. */
static void
add(Search *search, uint32_t column)
{
    size_t slot =
        search->spare_count > 0 ? search->spare[--search->spare_count] : search->slot_end++;

    search->slots[slot] = (Slot){column, 0, 0};
    search->slot_of[column] = (uint32_t) slot;
    change(search, column, true);
}

static void
remove_slot(Search *search, size_t slot)
{
    change(search, search->slots[slot].column, false);
    search->slots[slot].column = NO_COLUMN;
    search->spare[search->spare_count++] = (uint32_t) slot;
}

/* What a slot's column would lose for each unit of cost that it frees. The newest are spared. */
static inline double
regret_of(const Search *search, const Slot *slot)
{
    return search->moved[slot->column] + search->tenure > search->now
               ? INFINITY
               : (slot->loss - slot->relief) * search->thrift[slot->column];
}

/* The slot with the least regret, and of equals the oldest; or 0. Of many, only some are tried. */
static size_t
choose_removal(Search *search, double *least)
{
    size_t count = search->slot_end - FIRST_SLOT, best = 0;
    size_t first =
        count > REMOVAL_SAMPLE ? mc_random(&search->random) % (count - REMOVAL_SAMPLE + 1) : 0;

    *least = INFINITY;
    for (size_t i = FIRST_SLOT + first; i < FIRST_SLOT + first + MC_MIN(count, REMOVAL_SAMPLE); i++)
    {
        const Slot *slot = &search->slots[i];
        double regret = slot->column == NO_COLUMN ? NAN : regret_of(search, slot);

        if (regret < *least ||
            (regret == *least && (best == 0 || search->moved[slot->column] <
                                                   search->moved[search->slots[best].column])))
        {
            *least = regret;
            best = i;
        }
    }
    mc_work(search->context, 20 + 4 * MC_MIN(count, REMOVAL_SAMPLE));
    return best;
}

/* The penalties that a column would cover. Lowers `regret` to the least among those that it
 * overlaps. */
static double
weigh(Search *search, uint32_t column, double *regret, size_t *cheapest)
{
    Slot *slots = search->slots;
    uint32_t *touched = search->touched, count = 0;

    MC_EACH_LINK(link, &search->graph->columns, column)
    {
        Demand demand = search->demands[link->other];

        touched[count] = demand.owner;
        count += slots[demand.owner].relief == 0;
        slots[demand.owner].relief += demand.penalty;
    }
    mc_work(search->context,
            20 + 2 * mc_degree(&search->graph->columns, column) + 4 * (uint64_t) count);

    double gain = slots[UNCOVERED].relief;

    for (size_t i = 0; i < count; i++)
    {
        double own = touched[i] >= FIRST_SLOT ? regret_of(search, &slots[touched[i]]) : INFINITY;

        *cheapest = own < *regret ? touched[i] : *cheapest;
        *regret = MC_MIN(*regret, own);
        slots[touched[i]].relief = 0;
    }
    return gain;
}

/* Covers a random uncovered demand. Returns the slot that should make room, or 0. */
static size_t
cover_one(Search *search, int64_t beat)
{
    uint32_t demand = search->uncovered[mc_random(&search->random) % search->uncovered_count],
             best = NO_COLUMN;
    double least, most = -INFINITY;
    size_t cheapest = choose_removal(search, &least), going = 0;

    MC_EACH_LINK(link, &search->graph->demands, demand)
    {
        double regret = least, score = -INFINITY;
        size_t own = cheapest;

        if (search->moved[link->other] + STEPS_OUT < search->now)
        {
            bool fits = search->cost + mc_graph_cost(search->graph, link->other) < beat;

            score = weigh(search, link->other, &regret, &own) * search->thrift[link->other];
            score -= fits || isinf(regret) ? 0 : regret;
        }
        if (score > most || (score == most && (best == NO_COLUMN ||
                                               search->moved[link->other] < search->moved[best])))
        {
            most = score;
            best = link->other;
            going = own;
        }
    }
    add(search, best);
    return going;
}

static bool
run(Search *search, int64_t beat, int64_t least, uint64_t deadline, McChoice *choice)
{
    bool found = false;

    while (beat > least && search->context->work < deadline && !mc_out_of_work(search->context))
    {
        size_t going = 0;
        double regret;

        search->now++;
        search->tenure = 1 + STEPS_IN + mc_random(&search->random) % STEPS_RANDOM;
        if (search->uncovered_count > 0)
            going = cover_one(search, beat);
        else if (search->cost < beat)
        {
            found = true;
            beat = search->cost;
            choice->count = 0;
            for (size_t i = FIRST_SLOT; i < search->slot_end; i++)
                if (search->slots[i].column != NO_COLUMN)
                    mc_choice_add(
                        search->context, choice,
                        search->graph->sets->matrix.columns[search->slots[i].column].site);
        }
        for (; search->cost >= MC_MAX(beat, 1); going = 0)
            if (going > 0 || (going = choose_removal(search, &regret)) > 0)
                remove_slot(search, going);
        for (size_t i = 0; i < search->uncovered_count; i++)
            search->demands[search->uncovered[i]].penalty++;
        mc_work(search->context, 50 + search->uncovered_count);
    }
    return found;
}

bool
mc_row_weighting(const McGraph *graph, int64_t beat, int64_t least, uint64_t work, uint64_t *random,
                 McChoice *choice)
{
    McContext *context = graph->sets->context;
    size_t columns = graph->columns.count, demands = graph->demands.count;
    uint32_t *words = MC_NEW_ZERO(context, uint32_t, 4 * demands + 3 * columns + FIRST_SLOT + 1);
    Search search = {.context = context,
                     .graph = graph,
                     .demands = MC_NEW(context, Demand, demands),
                     .served = words,
                     .columns = words + demands,
                     .uncovered = words + 2 * demands,
                     .places = words + 3 * demands,
                     .uncovered_count = demands,
                     .slots = MC_NEW_ZERO(context, Slot, FIRST_SLOT + columns),
                     .slot_end = FIRST_SLOT,
                     .slot_of = words + 4 * demands,
                     .spare = words + 4 * demands + columns,
                     .touched = words + 4 * demands + 2 * columns,
                     .moved = MC_NEW_ZERO(context, uint64_t, columns),
                     .thrift = MC_NEW(context, double, columns),
                     .random = mc_random(random)};

    for (size_t j = 0; j < columns; j++)
        search.thrift[j] = 1 / ((double) mc_graph_cost(graph, j) + 0x1p-64);
    for (uint32_t demand = 0; demand < demands; demand++)
        search.demands[search.uncovered[demand] = search.places[demand] = demand] =
            (Demand){FIRST_PENALTY, UNCOVERED};
    for (size_t i = 0; i < choice->count; i++)
        add(&search, (uint32_t) mc_column_of(graph->sets, choice->sites[i]));
    search.now = STEPS_IN + STEPS_RANDOM + STEPS_OUT;

    bool found = run(&search, beat, least, context->work + work, choice);

    mc_release(context, words);
    mc_release(context, search.demands);
    mc_release(context, search.slots);
    mc_release(context, search.moved);
    mc_release(context, search.thrift);
    return found;
}
