/*
 * knapsack.c
 *    Selecting the critical item, and depth-first search for whole items (Horowitz and Sahni).
 */
#include "proof/trips/knapsack.h"

#include <float.h>

#include "base/random.h"

/* With more items the last one is a small part of the profit, and the search seldom ends. */
#define WHOLE_ITEMS_MOST 64
#define WHOLE_NODES_MOST 2000

static void
swap(McItem *first, McItem *second)
{
    McItem kept = *first;

    *first = *second;
    *second = kept;
}

/* Returns the ratio of the items that fit only in part, and sets that part. 0 if all fit. */
static double
critical_ratio(McContext *context, McItem *items, size_t count, int64_t room, float *part)
{
    uint64_t random = count;

    while (count > 0)
    {
        double pivot = items[mc_random(&random) % count].ratio;
        size_t above = 0, below = count;
        int64_t better = 0, tied = 0;

        for (size_t i = 0; i < below;)
            if (items[i].ratio > pivot)
            {
                better += items[i].size;
                swap(&items[i++], &items[above++]);
            }
            else if (items[i].ratio < pivot)
                swap(&items[i], &items[--below]);
            else
                tied += items[i++].size;
        mc_work(context, 10 + 5 * count);
        if (better > room)
            count = above;
        else if (better + tied > room)
        {
            *part = (float) ((double) (room - better) / (double) tied);
            return pivot;
        }
        else
        {
            room -= better + tied;
            items += below;
            count -= below;
        }
    }
    return 0;
}

/* The items from the best ratio down, with the sums of those before each. */
typedef struct Search
{
    size_t count;
    int64_t sizes[WHOLE_ITEMS_MOST + 1];
    double profits[WHOLE_ITEMS_MOST + 1];
    const McItem *items;
    int nodes;
    double best;
    uint64_t chosen;
} Search;

static void
search_from(Search *search, size_t first, int64_t room, double profit, uint64_t chosen)
{
    for (size_t end = first; search->nodes++ < WHOLE_NODES_MOST; first++)
    {
        if (profit > search->best)
        {
            search->best = profit;
            search->chosen = chosen;
        }
        while (first < search->count && search->items[first].size > room)
            first++;
        end = MC_MAX(end, first);
        while (end < search->count && search->sizes[end + 1] - search->sizes[first] <= room)
            end++;

        double bound = profit + (search->profits[end] - search->profits[first]);

        if (end < search->count)
            bound += search->items[end].ratio *
                     (double) (room - (search->sizes[end] - search->sizes[first]));
        if (bound <= search->best)
            return;

        const McItem *item = &search->items[first];

        search_from(search, first + 1, room - item->size,
                    profit + item->ratio * (double) item->size, chosen | UINT64_C(1) << first);
    }
}

/* Lowers the profit to that of whole items, if the search ends. */
static void
fill_whole(McContext *context, McItem *items, size_t count, int64_t room, McFilling *filling)
{
    Search search = {.count = count, .items = items};

    for (size_t i = 1; i < count; i++)
        for (size_t at = i; at > 0 && items[at].ratio > items[at - 1].ratio; at--)
            swap(&items[at], &items[at - 1]);
    for (size_t i = 0; i < count; i++)
    {
        search.sizes[i + 1] = search.sizes[i] + items[i].size;
        search.profits[i + 1] = search.profits[i] + items[i].ratio * (double) items[i].size;
    }
    search_from(&search, 0, room, 0, 0);
    mc_work(context, 50 + count * count / 2 + 12 * (uint64_t) search.nodes);
    if (search.nodes >= WHOLE_NODES_MOST)
        return;

    /* Differences of the sums are rounded as the sums are. */
    filling->profit = search.best + (double) (count + 8) * DBL_EPSILON * search.profits[count];
    for (size_t i = 0; i < count; i++)
        items[i].taken = (float) (search.chosen >> i & 1);
}

McFilling
mc_fill_knapsack(McContext *context, McItem *items, size_t count, int64_t room, bool whole)
{
    float part = 1;
    int64_t all = 0;

    for (size_t i = 0; i < count; i++)
        all += items[i].size;

    double price = all > room ? critical_ratio(context, items, count, room, &part) : 0;
    McFilling filling = {price * (double) room, price};

    for (size_t i = 0; i < count; i++)
    {
        double excess = items[i].ratio - price;

        filling.profit += excess > 0 ? excess * (double) items[i].size : 0;
        items[i].taken = excess > 0 ? 1 : excess == 0 ? part : 0;
    }
    mc_work(context, 10 + 3 * count);
    if (whole && all > room && count <= WHOLE_ITEMS_MOST && mc_uses(context, MC_WHOLE_KNAPSACK))
        fill_whole(context, items, count, room, &filling);
    return filling;
}
