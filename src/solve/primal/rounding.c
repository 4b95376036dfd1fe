/*
 * rounding.c
 *    Pivotal sampling, nearest columns first.
 *
 * Two fractional columns pool their amounts, and one of them, drawn in proportion, carries the sum
 * on. Whenever a sum reaches 1 a shape is placed. Pairs are formed within small squares and then
 * within ever larger ones, so an amount strays only as far as it must to find a whole.
 */
#include "solve/primal/rounding.h"

#include "base/random.h"

/* Columns are paired within squares of this side, in cells, and then of ROUNDING_GROWTH times the
 * last. */
#define ROUNDING_FIRST_SIDE 0.125
#define ROUNDING_GROWTH 1.3

/* Beyond this side no shape joins the columns, and haste is harmless. */
#define ROUNDING_NEAR_SIDE 16.0

typedef struct Fraction
{
    const McSite *site;
    double amount;
} Fraction;

/* Pools `other` into `held`. */
static void
pool(McContext *context, Fraction *held, Fraction other, uint64_t *random, McSites *drawn)
{
    double sum = held->amount + other.amount, luck = mc_random_fraction(random);

    if (sum < 1)
    {
        *held = (Fraction){luck * sum < held->amount ? held->site : other.site, sum};
        return;
    }

    bool first = luck * (2 - sum) < 1 - other.amount;

    mc_sites_add(context, drawn, first ? held->site : other.site);
    *held = (Fraction){first ? other.site : held->site, sum - 1};
}

/* Leaves one fraction in each square of a randomly shifted grid. Returns how many are left. */
static size_t
pool_within(McContext *context, Fraction *fractions, size_t count, double side, uint64_t *random,
            McSites *drawn)
{
    McCellMap squares = {0};
    double shift[3];

    for (int axis = 0; axis < 3; axis++)
        shift[axis] = mc_random_fraction(random);
    for (size_t i = 0; i < count; i++)
    {
        McAddress address;

        for (int axis = 0; axis < 3; axis++)
            address.at[axis] = mc_floor(fractions[i].site->at[axis] / side + shift[axis]);

        uint32_t square = mc_cell_map_find(&squares, address);

        if (square == MC_NONE)
            fractions[mc_cell_map_add(context, &squares, address)] = fractions[i];
        else
            pool(context, &fractions[square], fractions[i], random, drawn);
        mc_work(context, 40);
    }
    count = squares.count;
    mc_cell_map_destroy(context, &squares);
    return count;
}

McSites
mc_round_amounts(McContext *context, const McFractional *fractional, uint64_t *random)
{
    Fraction *fractions = MC_NEW(context, Fraction, fractional->list->count);
    McSites drawn = {0};
    size_t count = 0;

    for (size_t j = 0; j < fractional->list->count; j++)
    {
        Fraction column = {&fractional->list->sites[j], fractional->amounts[j]};

        if (column.amount >= 1)
            mc_sites_add(context, &drawn, column.site);
        else if (column.amount > 0)
            fractions[count++] = column;
    }
    for (double side = ROUNDING_FIRST_SIDE; count > 1;)
    {
        count = pool_within(context, fractions, count, side, random, &drawn);
        side *= side < ROUNDING_NEAR_SIDE ? ROUNDING_GROWTH : 4;
    }
    if (count == 1 && fractions[0].amount > 0.5)
        mc_sites_add(context, &drawn, fractions[0].site);
    mc_release(context, fractions);
    return drawn;
}
