/*
 * knapsack.c
 *    A site's knapsack of whole demands, against every subset.
 */
#include "proof/trips/knapsack.h"

#include <math.h>

#include "check.h"
#include "host.h"
#include "random.h"

#define ITEMS 9

static double
best_subset(const McItem *items, int64_t room)
{
    double best = 0;

    for (unsigned chosen = 0; chosen < 1 << ITEMS; chosen++)
    {
        double profit = 0;
        int64_t size = 0;

        for (int i = 0; i < ITEMS; i++)
            if (chosen >> i & 1)
            {
                size += items[i].size;
                profit += items[i].ratio * (double) items[i].size;
            }
        best = size <= room ? fmax(best, profit) : best;
    }
    return best;
}

static void
test_whole_items_get_the_best_subset_and_split_ones_no_less(void)
{
    Random random = {1};
    TestHost host;

    host_open(&host);
    for (int round = 0; round < 300; round++)
    {
        int room = random_integer(&random, 5, 60);
        McItem items[ITEMS];

        for (int i = 0; i < ITEMS; i++)
            items[i] =
                (McItem){random_integer(&random, 4, 12), random_integer(&random, 1, room), i, 0};

        double best = best_subset(items, room);

        CHECK(mc_fill_knapsack(&host.context, items, ITEMS, room, false).profit >= best);
        CHECK(fabs(mc_fill_knapsack(&host.context, items, ITEMS, room, true).profit - best) < 1e-9);
    }
    CHECK(host_close(&host) == 0);
}

int
main(void)
{
    RUN(test_whole_items_get_the_best_subset_and_split_ones_no_less);
    return check_finish();
}
