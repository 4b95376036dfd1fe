/*
 * lagrangian.c
 *    Loads are whole numbers. Prices are not, so what they take off is rounded down and what they
 * add up.
 */
#include "proof/listed/lagrangian.h"

#include <float.h>

#include "proof/cap.h"
#include "proof/listed/reduction.h"
#include "proof/tuning.h"

/* Covers the rounding of a cost to a double, and of its product with the price. */
#define PRICE_SAFETY (4 * DBL_EPSILON)

McLagrangian
mc_lagrangian_create(const McSets *sets)
{
    return (McLagrangian){.sets = sets,
                          .sums = MC_NEW_ZERO(sets->context, int64_t, sets->rows + 1),
                          .loads = MC_NEW(sets->context, int64_t, sets->matrix.column_count),
                          .order = MC_NEW(sets->context, McPair, sets->matrix.column_count)};
}

void
mc_lagrangian_release(McLagrangian *lagrangian)
{
    mc_release(lagrangian->sets->context, lagrangian->sums);
    mc_release(lagrangian->sets->context, lagrangian->loads);
    mc_release(lagrangian->sets->context, lagrangian->order);
}

void
mc_lagrangian_load(McLagrangian *lagrangian, size_t columns, const double *fractions,
                   const uint32_t *taken)
{
    const McSets *sets = lagrangian->sets;
    int64_t *sums = lagrangian->sums, rest = 0;

    for (size_t row = 0; row < sets->rows; row++)
    {
        int64_t weight = taken && taken[row] ? 0 : sets->weights[row];
        int64_t multiplier = mc_fraction_of(weight, fractions ? fractions[row] : 1);

        sums[row + 1] = sums[row] + multiplier;
        rest += weight - multiplier;
        mc_work_at(sets->context, row, 3);
    }
    mc_work(sets->context, 100 + 3 * (sets->rows % 4096));
    for (size_t j = 0; j < columns; j++)
        lagrangian->loads[j] = mc_column_sum(&sets->matrix, &sets->matrix.columns[j], sums);
    lagrangian->columns = columns;
    lagrangian->rest = rest;
}

static inline int64_t
cost_of(const McLagrangian *lagrangian, size_t column)
{
    return mc_site_cost(lagrangian->sets, lagrangian->sets->matrix.columns[column].site);
}

static inline int64_t
reduced_load(const McLagrangian *lagrangian, size_t column)
{
    double charge = lagrangian->price * (1 - PRICE_SAFETY) * (double) cost_of(lagrangian, column);

    return lagrangian->loads[column] - (int64_t) MC_MIN(charge, (double) MC_HUGE);
}

/* The bound at a price, as a line: its slope is the budget less the cost of the columns that count.
 */
typedef struct Line
{
    double price, slope;
    int64_t base; /* the bound for no sites */
    int64_t bound;
} Line;

static Line
try_price(McLagrangian *lagrangian, McLimits limits, double price)
{
    double paid = ceil(price * (1 + PRICE_SAFETY) * (double) limits.budget);
    int64_t base = mc_add_times(lagrangian->rest, 1, (int64_t) fmin(paid, (double) MC_HUGE));
    Line line = {price, (double) limits.budget, base, base};
    size_t count = 0;

    lagrangian->price = price;
    for (size_t j = 0; j < lagrangian->columns; j++)
    {
        int64_t reduced = reduced_load(lagrangian, j);

        lagrangian->order[count] = (McPair){~(uint64_t) reduced, j};
        count += reduced > 0 && cost_of(lagrangian, j) <= limits.budget;
    }
    mc_work(lagrangian->sets->context, 20 + 4 * lagrangian->columns);
    if (count >= limits.m)
        mc_sort_pairs(lagrangian->sets->context, lagrangian->order, count);
    for (size_t i = 0; i < MC_MIN(count, limits.m); i++)
    {
        line.bound = mc_add_times(line.bound, 1, (int64_t) ~lagrangian->order[i].key);
        line.slope -= (double) cost_of(lagrangian, lagrangian->order[i].value);
    }
    lagrangian->positive = count;
    lagrangian->last =
        count >= limits.m && limits.m > 0 ? (int64_t) ~lagrangian->order[limits.m - 1].key : 0;
    lagrangian->bound = line.bound;
    return line;
}

/* The bound is convex in the price, so the best is sought where the lines on either side cross. */
static Line
best_line(McLagrangian *lagrangian, McLimits limits)
{
    Line low = try_price(lagrangian, limits, 0), best = low;
    double dearest = 0;

    if (!lagrangian->sets->costs || limits.budget >= MC_HUGE || low.slope >= 0)
        return low;
    for (size_t j = 0; j < lagrangian->columns; j++)
        if (cost_of(lagrangian, j) > 0)
            dearest =
                fmax(dearest, (double) lagrangian->loads[j] / (double) cost_of(lagrangian, j));

    Line high = try_price(lagrangian, limits, dearest * (1 + 4 * PRICE_SAFETY));

    best = high.bound < best.bound ? high : best;
    for (int round = 0; round < PRICE_TRIES && high.slope > 0; round++)
    {
        double price = ((double) low.bound - (double) high.bound + high.slope * high.price -
                        low.slope * low.price) /
                       (high.slope - low.slope);
        bool saturated = low.bound >= MC_HUGE || high.bound >= MC_HUGE;

        price = saturated ? (low.price + high.price) / 2 : price;
        if (!(price > low.price && price < high.price))
            break;

        Line line = try_price(lagrangian, limits, price);
        bool settled = !saturated && (line.slope == low.slope || line.slope == high.slope);

        best = line.bound < best.bound ? line : best;
        *(line.slope < 0 ? &low : &high) = line;
        if (settled)
            break;
    }
    return best.price == lagrangian->price ? best : try_price(lagrangian, limits, best.price);
}

int64_t
mc_lagrangian_bound(McLagrangian *lagrangian, McLimits limits)
{
    return best_line(lagrangian, limits).bound;
}

int64_t
mc_lagrangian_bound_with(const McLagrangian *lagrangian, size_t column)
{
    int64_t shortfall = lagrangian->last - reduced_load(lagrangian, column);

    return lagrangian->bound < MC_HUGE && shortfall > 0 ? MC_MAX(lagrangian->bound - shortfall, 0)
                                                        : lagrangian->bound;
}

/* Each line rules out the budgets at which it is below the target: Newton's method from below. */
static void
raise_least_cost(McLagrangian *lagrangian, McLedger *ledger)
{
    const McSets *sets = lagrangian->sets;

    for (int round = 0; round < PRICE_TRIES && ledger->least < ledger->spent; round++)
    {
        McLimits limits = {SIZE_MAX, ledger->least};
        Line line = best_line(lagrangian, limits);

        if (line.bound >= ledger->target)
            return;
        mc_ledger_cap(ledger, sets, limits, line.bound);

        double further =
            (double) (ledger->target - line.bound) / line.price * (1 - NEWTON_SHORTFALL);

        limits.budget += (int64_t) fmin(further, (double) (MC_HUGE - 1 - limits.budget));
        mc_ledger_cap(ledger, sets, limits, try_price(lagrangian, limits, line.price).bound);
    }
}

int64_t
mc_lagrangian_record(McLagrangian *lagrangian, McLimits limits, McLedger *ledger)
{
    const McSets *sets = lagrangian->sets;

    if (lagrangian->columns != sets->matrix.column_count)
        MC_FAIL_INTERNAL(sets->context, "a bound needs every column");
    if (sets->costs && ledger->target > 0)
        raise_least_cost(lagrangian, ledger);

    Line line = best_line(lagrangian, limits);
    int64_t bound = line.base;

    mc_sort_pairs(sets->context, lagrangian->order, lagrangian->positive);
    for (size_t k = 1; k <= ledger->most && bound < sets->root->total; k++)
    {
        bound =
            mc_add_times(bound, k <= lagrangian->positive,
                         k <= lagrangian->positive ? (int64_t) ~lagrangian->order[k - 1].key : 0);
        mc_ledger_cap(ledger, sets, (McLimits){k, limits.budget}, bound);
        mc_work(sets->context, 20);
    }
    return line.bound;
}

McSets *
mc_lagrangian_fix(McLagrangian *lagrangian, McLimits limits, int64_t beat)
{
    const McSets *sets = lagrangian->sets;
    bool *kept = MC_NEW(sets->context, bool, sets->matrix.column_count);
    int64_t left_out = sets->left_out;

    if (lagrangian->columns != sets->matrix.column_count)
        MC_FAIL_INTERNAL(sets->context, "fixing needs every column");
    (void) best_line(lagrangian, limits);
    for (size_t j = 0; j < lagrangian->columns; j++)
    {
        int64_t bound =
            cost_of(lagrangian, j) > limits.budget ? 0 : mc_lagrangian_bound_with(lagrangian, j);

        bound -= bound % sets->divisor;
        kept[j] = bound > beat;
        left_out = kept[j] ? left_out : MC_MAX(left_out, bound);
        mc_work_at(sets->context, j, 20);
    }

    McSets *fixed = mc_sets_restrict(sets, kept);

    fixed->limits =
        (McLimits){MC_MIN(limits.m, sets->limits.m), MC_MIN(limits.budget, sets->limits.budget)};
    fixed->left_out = left_out;
    mc_release(sets->context, kept);
    return fixed;
}
