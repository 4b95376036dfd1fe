/*
 * interchange.c
 *    A visit lifts one site, and puts back one of a few, drawn by their gains as in a heat bath.
 *
 * Each demand keeps the best and the second best weight that the chosen sites give it, so lifting a
 * site and weighing another each cost just their own pairs. The few are mostly those that share the
 * most with the site that was lifted, since others are seldom taken.
 *
 * While all the sites cool together, a demand counts for more as long as it is badly served. Heat
 * alone shakes every site alike; this stress draws rows of sites towards the holes between them.
 */
#include "sets/interchange.h"

#include "base/random.h"
#include "sets/neighbors.h"

/* How many sites a visit weighs. */
#define TRIALS 6

/* What a sweep adds to the stress of an uncovered demand, first and last, and the part that fades.
 * Stress that lasts longer or ends higher keeps the sites from settling. */
#define FIRST_STRESS 0.4
#define LAST_STRESS 0.02
#define STRESS_FADING 0.07F

/* Sweeps that cost less than this for each demand share one update. */
#define STRESS_WORK_A_DEMAND 4

/* A region's sites, the walks that may be taken to find each, and its work for each of their pairs.
 */
#define REGION_SITES 10
#define WALKS_A_SITE 20
#define REGION_WORK_A_PAIR 700

/* A region may end worse by about this many times the last temperature, so that the whole can
 * drift. */
#define REGION_SLACK 1.0

/* So many regions in a hundred take in a site from elsewhere: the lightest of so many. */
#define EXCHANGE_PERCENT 50
#define EXCHANGE_TOURNAMENT 8

/* While a slot is empty, a sweep tries to fill it once for every so many sites. */
#define SITES_AN_INSERTION 4

#define NO_COLUMN UINT32_MAX

/* What is read for each pair that is weighed. */
typedef struct Demand
{
    float best;
    float stress; /* multiplies its weights; at least 1 */
} Demand;

typedef struct Loss
{
    double plain, stressed;
} Loss;

typedef struct Annealer
{
    McContext *context;
    const McGraph *graph;
    McLimits left;
    double cost_price, temperature;
    double worth; /* of a typical site: the unit of heat */
    uint64_t random;

    uint32_t *slots; /* the chosen columns; the first `fixed` are not visited */
    size_t count, fixed;
    bool *chosen;
    double covered;
    Demand *demands;
    float *second, *top; /* for each demand: its second best weight, and the most from any column */
    uint32_t *served;    /* by so many */
    McChoice record;     /* the columns after the fixed ones, when they covered most */

    McNeighbors neighbors;
} Annealer;

static inline size_t
draw(Annealer *annealer, size_t count)
{
    return (size_t) ((mc_random(&annealer->random) >> 32) * count >> 32);
}

static inline float
positive(float value)
{
    return value > 0 ? value : 0;
}

static inline float
stressed_gain(const Demand *demands, McLink link)
{
    return demands[link.other].stress * positive(link.weight - demands[link.other].best);
}

static double
gain_of(const Annealer *annealer, uint32_t column)
{
    const McLinks *columns = &annealer->graph->columns;
    const McLink *links = columns->links + columns->starts[column];
    size_t count = mc_degree(columns, column), i = 0;
    float sums[4] = {0, 0, 0, 0};

    for (; i + 4 <= count; i += 4)
        for (size_t lane = 0; lane < 4; lane++)
            sums[lane] += stressed_gain(annealer->demands, links[i + lane]);
    for (; i < count; i++)
        sums[0] += stressed_gain(annealer->demands, links[i]);
    mc_work(annealer->context, 20 + count);
    return (double) sums[0] + sums[1] + sums[2] + sums[3];
}

static int64_t
cost_of(const Annealer *annealer, uint32_t column)
{
    return annealer->left.budget < MC_HUGE ? mc_graph_cost(annealer->graph, column) : 0;
}

static void
add(Annealer *annealer, uint32_t column)
{
    MC_EACH_LINK(link, &annealer->graph->columns, column)
    {
        float best = annealer->demands[link->other].best, second = annealer->second[link->other];

        annealer->covered += positive(link->weight - best);
        annealer->second[link->other] = MC_MAX(second, MC_MIN(best, link->weight));
        annealer->demands[link->other].best = MC_MAX(best, link->weight);
        annealer->served[link->other]++;
    }
    mc_work(annealer->context, 10 + 2 * mc_degree(&annealer->graph->columns, column));
    annealer->chosen[column] = true;
    annealer->left.budget -= cost_of(annealer, column);
}

/* Makes `best` what it would be without the column. */
static Loss
lift(Annealer *annealer, uint32_t column)
{
    Loss loss = {0, 0};

    MC_EACH_LINK(link, &annealer->graph->columns, column)
    {
        float best = annealer->demands[link->other].best;
        float rest = link->weight < best ? best : annealer->second[link->other];

        loss.plain += best - rest;
        loss.stressed += annealer->demands[link->other].stress * (best - rest);
        annealer->demands[link->other].best = rest;
    }
    mc_work(annealer->context, 10 + 2 * mc_degree(&annealer->graph->columns, column));
    return loss;
}

static void
lower_again(Annealer *annealer, uint32_t column)
{
    MC_EACH_LINK(link, &annealer->graph->columns, column)
    annealer->demands[link->other].best = MC_MAX(annealer->demands[link->other].best, link->weight);
}

/* After a column is dropped. It cannot have risen, so the search ends on finding it as it was. */
static float
second_best(const Annealer *annealer, uint32_t demand)
{
    float best = 0, second = 0;
    uint64_t read = 0;

    MC_EACH_LINK(link, &annealer->graph->demands, demand)
    {
        read++;
        if (!annealer->chosen[link->other])
            continue;
        second = MC_MAX(second, MC_MIN(best, link->weight));
        best = MC_MAX(best, link->weight);
        if (second == annealer->second[demand])
            break;
    }
    mc_work(annealer->context, read);
    return second;
}

/* For a column that has been lifted. */
static void
drop(Annealer *annealer, uint32_t column, Loss loss)
{
    annealer->chosen[column] = false;
    annealer->covered -= loss.plain;
    annealer->left.budget += cost_of(annealer, column);
    MC_EACH_LINK(link, &annealer->graph->columns, column)
    {
        if (--annealer->served[link->other] < 2)
            annealer->second[link->other] = 0;
        else if (annealer->graph->sets->lower && link->weight >= annealer->second[link->other])
            annealer->second[link->other] = second_best(annealer, link->other);
    }
    mc_work(annealer->context, 10 + 2 * mc_degree(&annealer->graph->columns, column));
}

/* Gumbel noise makes the best score a draw from the Gibbs distribution. */
static double
score_of(Annealer *annealer, double gain, int64_t cost)
{
    return gain - annealer->cost_price * (double) cost -
           annealer->temperature *
               logf(-logf((float) (0.999 * mc_random_fraction(&annealer->random))));
}

/* One that shares a demand with the column. */
static uint32_t
draw_nearby(Annealer *annealer, uint32_t column)
{
    const McGraph *graph = annealer->graph;
    size_t degree = mc_degree(&graph->columns, column);

    if (degree == 0)
        return column;

    uint32_t demand =
        graph->columns.links[graph->columns.starts[column] + draw(annealer, degree)].other;

    return graph->demands
        .links[graph->demands.starts[demand] + draw(annealer, mc_degree(&graph->demands, demand))]
        .other;
}

/* The slot may be the first that is empty. With a budget, it may also be left empty. */
static void
visit(Annealer *annealer, size_t slot)
{
    uint32_t old = slot < annealer->count ? annealer->slots[slot] : NO_COLUMN, next = old;
    bool empty = old == NO_COLUMN;
    const uint32_t *neighbors =
        empty ? NULL : mc_neighbors_of(&annealer->neighbors, old, &annealer->random);
    Loss loss = empty ? (Loss){0, 0} : lift(annealer, old);
    double most = score_of(annealer, loss.stressed, empty ? 0 : cost_of(annealer, old));
    int64_t budget = annealer->left.budget + (empty ? 0 : cost_of(annealer, old));

    for (int trial = 0; trial < TRIALS + (budget < MC_HUGE); trial++)
    {
        uint32_t column = trial == TRIALS ? NO_COLUMN
                          : empty || trial == 0
                              ? (uint32_t) draw(annealer, annealer->graph->columns.count)
                          : trial == 1 ? draw_nearby(annealer, old)
                                       : neighbors[draw(annealer, 1 + draw(annealer, NEIGHBORS))];

        if (column != NO_COLUMN && (annealer->chosen[column] || cost_of(annealer, column) > budget))
            continue;

        double score = column == NO_COLUMN ? score_of(annealer, 0, 0)
                                           : score_of(annealer, gain_of(annealer, column),
                                                      cost_of(annealer, column));

        next = score > most ? column : next;
        most = MC_MAX(most, score);
    }
    mc_work(annealer->context, 40 * TRIALS);
    if (next == old && !empty)
        lower_again(annealer, old);
    if (next == old)
        return;
    if (!empty)
        drop(annealer, old, loss);
    if (next != NO_COLUMN)
        add(annealer, next);
    annealer->count += empty;
    annealer->slots[slot] = next != NO_COLUMN ? next : annealer->slots[--annealer->count];
}

static double
sole_weight(Annealer *annealer, size_t slot)
{
    Loss loss = lift(annealer, annealer->slots[slot]);

    lower_again(annealer, annealer->slots[slot]);
    return loss.plain;
}

/* The geometric mean of what the sites alone cover: a few giants must not boil the rest. */
static double
typical_worth(Annealer *annealer)
{
    double sum = 0, count = 0;

    for (size_t slot = 0; slot < annealer->count; slot++)
    {
        double loss = sole_weight(annealer, slot);

        sum += loss > 0 ? log(loss) : 0;
        count += loss > 0;
    }
    return count > 0 ? exp(sum / count) : 0;
}

static void
remove_slot(Annealer *annealer, size_t slot)
{
    drop(annealer, annealer->slots[slot], lift(annealer, annealer->slots[slot]));
    annealer->slots[slot] = annealer->slots[--annealer->count];
}

static void
keep_record(Annealer *annealer)
{
    mc_choice_copy(annealer->context, &annealer->record, annealer->slots + annealer->fixed,
                   annealer->count - annealer->fixed);
}

/* Stress grows with the part of a demand's weight that is missed, and otherwise fades. */
static void
update_stress(Annealer *annealer, float growth)
{
    for (size_t i = 0; i < annealer->graph->demands.count; i++)
    {
        Demand *demand = &annealer->demands[i];

        demand->stress +=
            growth * (1 - demand->best / annealer->top[i]) - STRESS_FADING * (demand->stress - 1);
        mc_work_at(annealer->context, i, 1);
    }
}

/* Cools the slots that are not fixed, and then goes back to the record, which covers `most`. */
static void
cool(Annealer *annealer, McCooling cooling, double most)
{
    McContext *context = annealer->context;
    uint64_t start = context->work, stressed = start;

    while (context->work - start < cooling.work && !mc_out_of_work(context))
    {
        double done = (double) (context->work - start) / (double) cooling.work;

        annealer->temperature =
            annealer->worth * cooling.hottest * pow(cooling.coldest / cooling.hottest, done);
        if (!cooling.by_regions &&
            context->work - stressed > STRESS_WORK_A_DEMAND * annealer->graph->demands.count &&
            mc_uses(context, MC_STRESS))
        {
            update_stress(annealer, (float) (FIRST_STRESS * pow(LAST_STRESS / FIRST_STRESS, done)));
            stressed = context->work;
        }
        for (size_t slot = annealer->fixed; slot < annealer->count; slot++)
            visit(annealer, slot);
        for (size_t tries = 0; tries <= (annealer->count - annealer->fixed) / SITES_AN_INSERTION &&
                               annealer->count < annealer->left.m;
             tries++)
            visit(annealer, annealer->count);
        mc_work(context, 100);
        if (annealer->covered < most)
            continue;
        most = annealer->covered;
        keep_record(annealer);
    }
    while (annealer->count > annealer->fixed)
        remove_slot(annealer, annealer->count - 1);
    for (size_t i = 0; i < annealer->record.count; i++)
        add(annealer, annealer->slots[annealer->count++] = annealer->record.sites[i]);
}

static void
unfix(Annealer *annealer, size_t slot)
{
    uint32_t column = annealer->slots[slot];

    annealer->slots[slot] = annealer->slots[--annealer->fixed];
    annealer->slots[annealer->fixed] = column;
}

/* Frees a slot, and those that short random walks from the freed ones run into. */
static void
free_region(Annealer *annealer, size_t slot, size_t size)
{
    const McGraph *graph = annealer->graph;
    size_t end = annealer->fixed;

    unfix(annealer, slot);
    for (size_t tries = 0; tries < WALKS_A_SITE * size && end - annealer->fixed < size; tries++)
    {
        uint32_t near = draw_nearby(
            annealer,
            annealer->slots[end - 1 - draw(annealer, 1 + draw(annealer, end - annealer->fixed))]);
        size_t degree = mc_degree(&graph->columns, near);

        if (degree == 0)
            continue;

        uint32_t demand = graph->columns.links[graph->columns.starts[near] + draw(annealer, degree)]
                              .other,
                 found = NO_COLUMN;
        float best = 0;

        MC_EACH_LINK(link, &graph->demands, demand)
        if (annealer->chosen[link->other] && link->weight > best)
        {
            best = link->weight;
            found = link->other;
        }
        for (size_t other = 0; found != NO_COLUMN && other < annealer->fixed; other++)
            if (annealer->slots[other] == found)
                unfix(annealer, other);
        mc_work(annealer->context, 30 + mc_degree(&graph->demands, demand) + annealer->fixed / 4);
    }
}

/* The one that is missed least, of a few fixed slots. */
static size_t
draw_light_slot(Annealer *annealer)
{
    size_t lightest = 0;
    double least = INFINITY;

    for (int tries = 0; tries < EXCHANGE_TOURNAMENT; tries++)
    {
        size_t slot = draw(annealer, annealer->fixed);
        double loss = sole_weight(annealer, slot);

        lightest = loss < least ? slot : lightest;
        least = MC_MIN(least, loss);
    }
    return lightest;
}

/* Half the time, a light site from elsewhere is first moved into the region. */
static void
cool_region(Annealer *annealer, McCooling cooling)
{
    double before = annealer->covered;
    uint64_t pairs = 0;

    annealer->fixed = annealer->count;
    free_region(annealer, draw(annealer, annealer->count), REGION_SITES);

    uint32_t target =
        draw_nearby(annealer, draw_nearby(annealer, annealer->slots[annealer->count - 1]));
    size_t end = annealer->fixed;
    bool exchange = end > 0 && draw(annealer, 100) < EXCHANGE_PERCENT && !annealer->chosen[target];

    if (exchange)
        free_region(annealer, draw_light_slot(annealer), REGION_SITES / 2);
    keep_record(annealer);
    if (exchange)
        remove_slot(annealer, end - 1);
    if (exchange && cost_of(annealer, target) <= annealer->left.budget)
        add(annealer, annealer->slots[annealer->count++] = target);
    for (size_t i = 0; i < annealer->record.count; i++)
        pairs +=
            SWEEP_WORK_A_SITE + mc_degree(&annealer->graph->columns, annealer->record.sites[i]);
    cooling.work = REGION_WORK_A_PAIR * pairs;
    cool(annealer, cooling,
         before + annealer->worth * cooling.coldest * REGION_SLACK *
                      log(mc_random_fraction(&annealer->random)));
}

static void
run(Annealer *annealer, McCooling cooling, McChoice *choice)
{
    McContext *context = annealer->context;
    double most = annealer->covered;
    uint64_t deadline = context->work + cooling.work;

    annealer->worth = typical_worth(annealer);
    do
    {
        if (cooling.by_regions && annealer->count > 0)
            cool_region(annealer, cooling);
        else
        {
            annealer->fixed = 0;
            keep_record(annealer);
            cool(annealer, cooling, annealer->covered);
        }
        if (annealer->covered <= most)
            continue;
        most = annealer->covered;
        choice->count = 0;
        for (size_t slot = 0; slot < annealer->count; slot++)
            mc_choice_add(context, choice,
                          annealer->graph->sets->matrix.columns[annealer->slots[slot]].site);
    } while (context->work < deadline && !mc_out_of_work(context));
}

void
mc_interchange(const McGraph *graph, McLimits limits, McCooling cooling, uint64_t *random,
               McChoice *choice)
{
    McContext *context = graph->sets->context;
    size_t columns = graph->columns.count, demands = graph->demands.count;
    Annealer annealer = {.context = context,
                         .graph = graph,
                         .left = limits,
                         .cost_price = cooling.cost_price,
                         .random = mc_random(random),
                         .slots = MC_NEW(context, uint32_t, columns + 1),
                         .chosen = MC_NEW_ZERO(context, bool, columns),
                         .demands = MC_NEW(context, Demand, demands),
                         .second = MC_NEW_ZERO(context, float, 2 * demands),
                         .served = MC_NEW_ZERO(context, uint32_t, demands),
                         .neighbors = mc_neighbors_create(graph)};

    annealer.top = annealer.second + demands;
    for (size_t i = 0; i < demands; i++)
    {
        annealer.demands[i] = (Demand){0, 1};
        annealer.top[i] = 1; /* the least weight, for a demand that no column has */
        MC_EACH_LINK(link, &graph->demands, i)
        annealer.top[i] = MC_MAX(annealer.top[i], link->weight);
        mc_work(context, 2 + mc_degree(&graph->demands, i));
    }
    for (size_t i = 0; i < choice->count; i++)
        add(&annealer, annealer.slots[annealer.count++] =
                           (uint32_t) mc_column_of(graph->sets, choice->sites[i]));
    if (annealer.count > 0)
        run(&annealer, cooling, choice);
    mc_release(context, annealer.record.sites);
    mc_release(context, annealer.slots);
    mc_release(context, annealer.chosen);
    mc_release(context, annealer.demands);
    mc_release(context, annealer.second);
    mc_release(context, annealer.served);
    mc_neighbors_release(&annealer.neighbors);
}
