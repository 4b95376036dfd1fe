/*
 * allocate.c
 *    The greedy over concave hulls, and a dynamic program that starts from its answer.
 *
 * The greedy takes hull edges, steepest first, until one does not fit. That edge's slope is a
 * price, and a share's regret is what it loses against the part's best at that price. The dynamic
 * program need only consider shares whose regret is within the greedy's gap. And if no share moves
 * by more than K, some optimum moves fewer than 2K parts: among more, some moves would cancel, and
 * undoing those costs nothing. So its table is at most 4K^2 wide, whatever m is.
 */
#include "solve/allocate.h"

#include <math.h>

#include "base/sort.h"

/* Slopes are doubles; this share of the total covers what their rounding can hide. */
#define ROUNDING_SHARE 1e-13

typedef struct Edge
{
    size_t part, from, to;
    double slope;
} Edge;

typedef struct Sharing
{
    McContext *context;
    const McMenu *menus;
    size_t count, m;
    size_t *shares; /* the greedy's, up to the first edge that did not fit */
    size_t left;    /* shapes that it had left then */
    double price, gap;
} Sharing;

static inline double
slope_of(const McMenu *menu, size_t from, size_t to)
{
    return (double) (menu->values[to] - menu->values[from]) / (double) (to - from);
}

/* The rising edges of all the upper hulls. Those of one part are in order, and never steepen. */
static size_t
list_edges(const Sharing *sharing, Edge *edges)
{
    size_t count = 0;

    for (size_t part = 0; part < sharing->count; part++)
    {
        const McMenu *menu = &sharing->menus[part];
        size_t first = count, most = MC_MIN(menu->most, sharing->m);

        for (size_t to = 1; to <= most; to++)
        {
            if (menu->values[to] == menu->values[to - 1])
                continue;
            while (count > first &&
                   edges[count - 1].slope < slope_of(menu, edges[count - 1].to, to))
                count--;

            size_t from = count > first ? edges[count - 1].to : 0;

            edges[count++] = (Edge){part, from, to, slope_of(menu, from, to)};
        }
        mc_work(sharing->context, 10 + 10 * most);
    }
    return count;
}

/* Fills in the sharing. `filled` also takes the later edges that still fit. */
static void
climb_hulls(Sharing *sharing, size_t *filled)
{
    McContext *context = sharing->context;
    size_t room = 0, left = sharing->m;

    for (size_t part = 0; part < sharing->count; part++)
    {
        room += MC_MIN(sharing->menus[part].most, sharing->m);
        sharing->shares[part] = filled[part] = 0;
    }

    Edge *edges = MC_NEW(context, Edge, room);
    size_t count = list_edges(sharing, edges);
    McPair *order = MC_NEW(context, McPair, count);

    for (size_t i = 0; i < count; i++)
        order[i] = (McPair){~mc_key_of_double(edges[i].slope), i};
    mc_sort_pairs(context, order, count);
    for (size_t i = 0; i < count; i++)
    {
        const Edge *edge = &edges[order[i].value];
        bool fits = edge->to - edge->from <= left && filled[edge->part] == edge->from;

        if (!fits && sharing->price == 0)
        {
            sharing->price = edge->slope;
            sharing->left = left;
        }
        if (fits)
        {
            left -= edge->to - edge->from;
            filled[edge->part] = edge->to;
        }
        if (sharing->price == 0)
            sharing->shares[edge->part] = edge->to;
        mc_work_at(context, i, 10);
    }
    mc_release(context, edges);
    mc_release(context, order);
}

static int64_t
value_of(const Sharing *sharing, const size_t *shares)
{
    int64_t value = 0;

    for (size_t part = 0; part < sharing->count; part++)
        value += sharing->menus[part].values[shares[part]];
    return value;
}

static inline bool
is_option(const Sharing *sharing, size_t part, size_t share)
{
    const int64_t *values = sharing->menus[part].values;
    size_t own = sharing->shares[part];

    return (double) (values[own] - values[share]) +
               sharing->price * ((double) share - (double) own) <=
           sharing->gap;
}

/* A part with a choice: the least and the most shapes worth trying. */
typedef struct Choice
{
    size_t part, least, most;
} Choice;

/* Entry i of a row is the best gain when the parts so far take i - origin more shapes. */
static void
extend_row(const Sharing *sharing, Choice choice, const int64_t *row, size_t width, int64_t *next,
           uint32_t *picks)
{
    const int64_t *values = sharing->menus[choice.part].values;
    size_t own = sharing->shares[choice.part];

    for (size_t i = 0; i < width; i++)
        next[i] = INT64_MIN;
    for (size_t share = choice.least; share <= choice.most; share++)
    {
        if (!is_option(sharing, choice.part, share))
            continue;
        for (size_t i = own > share ? own - share : 0; i < width && i + share - own < width; i++)
            if (row[i] != INT64_MIN && row[i] + values[share] - values[own] > next[i + share - own])
            {
                next[i + share - own] = row[i] + values[share] - values[own];
                picks[i + share - own] = (uint32_t) share;
            }
        mc_work(sharing->context, 10 + 2 * width);
    }
}

static void
run_program(const Sharing *sharing, size_t *shares)
{
    McContext *context = sharing->context;
    Choice *choices = MC_NEW(context, Choice, sharing->count);
    size_t count = 0, down = 0, up = 0, longest = sharing->left;

    for (size_t part = 0; part < sharing->count; part++)
    {
        size_t own = shares[part] = sharing->shares[part];
        Choice choice = {part, 0, MC_MIN(sharing->menus[part].most, sharing->m)};

        mc_work(context, 10 + 3 * choice.most);
        while (choice.least < own && !is_option(sharing, part, choice.least))
            choice.least++;
        while (choice.most > own && !is_option(sharing, part, choice.most))
            choice.most--;
        if (choice.least == choice.most)
            continue;
        choices[count++] = choice;
        down += own - choice.least;
        up += choice.most - own;
        longest = MC_MAX(longest, MC_MAX(own - choice.least, choice.most - own));
    }

    size_t origin = (size_t) fmin((double) down, 2 * (double) longest * (double) longest);
    size_t width = origin + MC_MIN(up, origin + sharing->left) + 1, best = 0;
    int64_t *rows = MC_NEW(context, int64_t, 2 * width);
    uint32_t *picks = mc_allocate(context, count, width * sizeof *picks);

    for (size_t i = 0; i < width; i++)
        rows[i] = i == origin ? 0 : INT64_MIN;
    for (size_t i = 0; i < count; i++)
        extend_row(sharing, choices[i], rows + i % 2 * width, width, rows + (i + 1) % 2 * width,
                   picks + i * width);
    for (size_t i = 0; i < width && i <= origin + sharing->left; i++)
        if (rows[count % 2 * width + i] > rows[count % 2 * width + best])
            best = i;
    for (size_t i = count; i-- > 0;)
    {
        size_t part = choices[i].part;

        shares[part] = picks[i * width + best];
        best = best + sharing->shares[part] - shares[part];
    }
    mc_release(context, choices);
    mc_release(context, rows);
    mc_release(context, picks);
}

McAllocation
mc_share_out(McContext *context, const McMenu *menus, size_t count, size_t m, double tolerance,
             size_t *shares)
{
    Sharing sharing = {.context = context,
                       .menus = menus,
                       .count = count,
                       .m = m,
                       .shares = MC_NEW(context, size_t, count)};

    climb_hulls(&sharing, shares);

    int64_t base = value_of(&sharing, sharing.shares), value = value_of(&sharing, shares);
    double beyond = sharing.price * (double) sharing.left;
    int64_t rounding =
        sharing.price > 0
            ? (int64_t) (ROUNDING_SHARE * ((double) base + beyond + sharing.price)) + 1
            : 0;
    McAllocation allocation = {value, base + (int64_t) fmin(beyond, 0x1p61) + rounding, true};

    sharing.gap = (double) (allocation.bound - value);
    if (sharing.gap > tolerance * (double) allocation.bound + 2 * (double) rounding)
    {
        mc_note_use(context, MC_KNAPSACK_PROGRAM);
        run_program(&sharing, shares);
        value = value_of(&sharing, shares);
        allocation = (McAllocation){value, value + rounding, false};
    }
    MC_ASSERT(context, allocation.value <= allocation.bound);
    mc_release(context, sharing.shares);
    return allocation;
}

size_t
mc_keep_best(McContext *context, const int64_t *least, const int64_t *most, size_t count, size_t m,
             size_t *kept)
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
