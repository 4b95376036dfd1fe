/*
 * knapsack.c
 *    The greedy over concave hulls, and a dynamic program that starts from its answer.
 *
 * The greedy takes hull edges, steepest first, until one does not fit. That edge's slope is a
 * price, and a count's regret is what it loses against the part's best at that price. The dynamic
 * program need only consider counts whose regret is within the greedy's gap. And if no count moves
 * by more than K, some optimum moves fewer than 2K parts: among more, some moves would cancel, and
 * undoing those costs nothing. So its table is at most 4K^2 wide, whatever m is.
 */
#include "proof/bounds/knapsack.h"

#include <math.h>

#include "base/sort.h"

/* Slopes are doubles; this fraction of the total covers what their rounding can hide. */
#define SLOPE_ROUNDING 1e-13

typedef struct Edge
{
    size_t part, from, to;
    double slope;
} Edge;

typedef struct Knapsack
{
    McContext *context;
    const McProfile *profiles;
    size_t count, m;
    size_t *counts; /* the greedy's, up to the first edge that did not fit */
    size_t left;    /* shapes that it had left then */
    double price, gap;
} Knapsack;

static inline double
slope_of(const McProfile *profile, size_t from, size_t to)
{
    return (double) (profile->values[to] - profile->values[from]) / (double) (to - from);
}

/* The rising edges of all the upper hulls. Those of one part are in order, and never steepen. */
static size_t
list_edges(const Knapsack *knapsack, Edge *edges)
{
    size_t count = 0;

    for (size_t part = 0; part < knapsack->count; part++)
    {
        const McProfile *profile = &knapsack->profiles[part];
        size_t first = count, most = MC_MIN(profile->most, knapsack->m);

        for (size_t to = 1; to <= most; to++)
        {
            if (profile->values[to] == profile->values[to - 1])
                continue;
            while (count > first &&
                   edges[count - 1].slope < slope_of(profile, edges[count - 1].to, to))
                count--;

            size_t from = count > first ? edges[count - 1].to : 0;

            edges[count++] = (Edge){part, from, to, slope_of(profile, from, to)};
        }
        mc_work(knapsack->context, 10 + 10 * most);
    }
    return count;
}

/* Fills in the knapsack. `filled` also takes the later edges that still fit. */
static void
climb_hulls(Knapsack *knapsack, size_t *filled)
{
    McContext *context = knapsack->context;
    size_t room = 0, left = knapsack->m;

    for (size_t part = 0; part < knapsack->count; part++)
    {
        room += MC_MIN(knapsack->profiles[part].most, knapsack->m);
        knapsack->counts[part] = filled[part] = 0;
    }

    Edge *edges = MC_NEW(context, Edge, room);
    size_t count = list_edges(knapsack, edges);
    McPair *order = MC_NEW(context, McPair, count);

    for (size_t i = 0; i < count; i++)
        order[i] = (McPair){~mc_key_of_double(edges[i].slope), i};
    mc_sort_pairs(context, order, count);
    for (size_t i = 0; i < count; i++)
    {
        const Edge *edge = &edges[order[i].value];
        bool fits = edge->to - edge->from <= left && filled[edge->part] == edge->from;

        if (!fits && knapsack->price == 0)
        {
            knapsack->price = edge->slope;
            knapsack->left = left;
        }
        if (fits)
        {
            left -= edge->to - edge->from;
            filled[edge->part] = edge->to;
        }
        if (knapsack->price == 0)
            knapsack->counts[edge->part] = edge->to;
        mc_work_at(context, i, 10);
    }
    mc_release(context, edges);
    mc_release(context, order);
}

static int64_t
value_of(const Knapsack *knapsack, const size_t *counts)
{
    int64_t value = 0;

    for (size_t part = 0; part < knapsack->count; part++)
        value += knapsack->profiles[part].values[counts[part]];
    return value;
}

static inline bool
is_option(const Knapsack *knapsack, size_t part, size_t shapes)
{
    const int64_t *values = knapsack->profiles[part].values;
    size_t own = knapsack->counts[part];

    return (double) (values[own] - values[shapes]) +
               knapsack->price * ((double) shapes - (double) own) <=
           knapsack->gap;
}

/* A part with a choice: the least and the most shapes worth trying. */
typedef struct Choice
{
    size_t part, least, most;
} Choice;

/* Entry i of a row is the best gain when the parts so far take i - origin more shapes. */
static void
extend_row(const Knapsack *knapsack, Choice choice, const int64_t *row, size_t width, int64_t *next,
           uint32_t *picks)
{
    const int64_t *values = knapsack->profiles[choice.part].values;
    size_t own = knapsack->counts[choice.part];

    for (size_t i = 0; i < width; i++)
        next[i] = INT64_MIN;
    for (size_t shapes = choice.least; shapes <= choice.most; shapes++)
    {
        if (!is_option(knapsack, choice.part, shapes))
            continue;
        for (size_t i = own > shapes ? own - shapes : 0; i < width && i + shapes - own < width; i++)
            if (row[i] != INT64_MIN &&
                row[i] + values[shapes] - values[own] > next[i + shapes - own])
            {
                next[i + shapes - own] = row[i] + values[shapes] - values[own];
                picks[i + shapes - own] = (uint32_t) shapes;
            }
        mc_work(knapsack->context, 10 + 2 * width);
    }
}

static void
run_program(const Knapsack *knapsack, size_t *counts)
{
    McContext *context = knapsack->context;
    Choice *choices = MC_NEW(context, Choice, knapsack->count);
    size_t count = 0, down = 0, up = 0, longest = knapsack->left;

    for (size_t part = 0; part < knapsack->count; part++)
    {
        size_t own = counts[part] = knapsack->counts[part];
        Choice choice = {part, 0, MC_MIN(knapsack->profiles[part].most, knapsack->m)};

        mc_work(context, 10 + 3 * choice.most);
        while (choice.least < own && !is_option(knapsack, part, choice.least))
            choice.least++;
        while (choice.most > own && !is_option(knapsack, part, choice.most))
            choice.most--;
        if (choice.least == choice.most)
            continue;
        choices[count++] = choice;
        down += own - choice.least;
        up += choice.most - own;
        longest = MC_MAX(longest, MC_MAX(own - choice.least, choice.most - own));
    }

    size_t origin = (size_t) fmin((double) down, 2 * (double) longest * (double) longest);
    size_t width = origin + MC_MIN(up, origin + knapsack->left) + 1, best = 0;
    int64_t *rows = MC_NEW(context, int64_t, 2 * width);
    uint32_t *picks = mc_allocate(context, count, width * sizeof *picks);

    for (size_t i = 0; i < width; i++)
        rows[i] = i == origin ? 0 : INT64_MIN;
    for (size_t i = 0; i < count; i++)
        extend_row(knapsack, choices[i], rows + i % 2 * width, width, rows + (i + 1) % 2 * width,
                   picks + i * width);
    for (size_t i = 0; i < width && i <= origin + knapsack->left; i++)
        if (rows[count % 2 * width + i] > rows[count % 2 * width + best])
            best = i;
    for (size_t i = count; i-- > 0;)
    {
        size_t part = choices[i].part;

        counts[part] = picks[i * width + best];
        best = best + knapsack->counts[part] - counts[part];
    }
    mc_release(context, choices);
    mc_release(context, rows);
    mc_release(context, picks);
}

McAllocation
mc_knapsack_solve(McContext *context, const McProfile *profiles, size_t count, size_t m,
                  double tolerance, size_t *counts)
{
    Knapsack knapsack = {.context = context,
                         .profiles = profiles,
                         .count = count,
                         .m = m,
                         .counts = MC_NEW(context, size_t, count)};

    climb_hulls(&knapsack, counts);

    int64_t base = value_of(&knapsack, knapsack.counts), value = value_of(&knapsack, counts);
    double beyond = knapsack.price * (double) knapsack.left;
    int64_t rounding =
        knapsack.price > 0
            ? (int64_t) (SLOPE_ROUNDING * ((double) base + beyond + knapsack.price)) + 1
            : 0;
    McAllocation allocation = {value, base + (int64_t) fmin(beyond, 0x1p61) + rounding, true};

    knapsack.gap = (double) (allocation.bound - value);
    if (knapsack.gap > tolerance * (double) allocation.bound + 2 * (double) rounding)
    {
        mc_note_use(context, MC_KNAPSACK_PROGRAM);
        run_program(&knapsack, counts);
        value = value_of(&knapsack, counts);
        allocation = (McAllocation){value, value + rounding, false};
    }
    MC_ASSERT(context, allocation.value <= allocation.bound);
    mc_release(context, knapsack.counts);
    return allocation;
}

size_t
mc_knapsack_screen(McContext *context, const int64_t *least, const int64_t *most, size_t count,
                   size_t m, size_t *kept)
{
    McPair *order = MC_NEW(context, McPair, count);
    size_t kept_count = 0;

    for (size_t i = 0; i < count; i++)
        order[i] = (McPair){~mc_key_of_integer(least[i]), i};
    mc_sort_pairs(context, order, count);
    for (size_t i = 0; i < count; i++)
        if (i < m || most[order[i].value] > least[order[m - 1].value])
            kept[kept_count++] = order[i].value;
    mc_release(context, order);
    return kept_count;
}
