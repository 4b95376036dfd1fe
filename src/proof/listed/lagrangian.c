/*
 * lagrangian.c
 *    Loads are whole numbers. The price of the cost row is not, so what it takes off is rounded
 *    down, and what it adds is rounded up.
 */
#define MC_TRUSTED
#include "proof/listed/lagrangian.h"

#include <float.h>

/* Covers the rounding of a cost to a double, and of its product with the price. */
#define PRICE_SAFETY (4 * DBL_EPSILON)

/* Lines that are crossed for the price of a cost. Ten are usually enough. */
#define PRICE_TRIES 60

McLagrangian
mc_lagrangian_create(const McModel *model, size_t columns)
{
    return (McLagrangian){.model = model,
                          .sites = MC_NEW(model->context, uint32_t, columns),
                          .loads = MC_NEW(model->context, int64_t, columns),
                          .order = MC_NEW(model->context, McPair, columns)};
}

void
mc_lagrangian_release(McLagrangian *lagrangian)
{
    mc_release(lagrangian->model->context, lagrangian->sites);
    mc_release(lagrangian->model->context, lagrangian->loads);
    mc_release(lagrangian->model->context, lagrangian->order);
}

/* The product, but no further from 0 than MC_HUGE. */
static int64_t
product_of(int64_t price, int64_t amount)
{
    int64_t product;

    if (__builtin_mul_overflow(price, amount, &product))
        return (price < 0) == (amount < 0) ? MC_HUGE : -MC_HUGE;
    return MC_MAX(MC_MIN(product, MC_HUGE), -MC_HUGE);
}

void
mc_lagrangian_charge(McLagrangian *lagrangian, const McResource *rows, const int64_t *prices,
                     size_t count)
{
    McContext *context = lagrangian->model->context;
    int64_t *changes = MC_NEW_ZERO(context, int64_t, lagrangian->model->site_count);

    for (size_t i = 0; i < count; i++)
    {
        const McResource *row = &rows[i];

        lagrangian->rest = mc_add_signed(
            lagrangian->rest, product_of(prices[i], prices[i] > 0 ? row->most : row->least));
        for (size_t j = 0; prices[i] != 0 && j < row->count; j++)
            changes[row->sites[j]] = mc_add_signed(
                changes[row->sites[j]], product_of(prices[i], -mc_use(row, row->sites[j])));
        mc_work(context, 10 + 4 * row->count);
    }
    for (size_t j = 0; j < lagrangian->columns; j++)
        lagrangian->loads[j] = mc_add_signed(lagrangian->loads[j], changes[lagrangian->sites[j]]);
    mc_release(context, changes);
}

static inline int64_t
cost_of(const McLagrangian *lagrangian, size_t column)
{
    return mc_site_cost(lagrangian->model, lagrangian->sites[column]);
}

static inline int64_t
reduced_load(const McLagrangian *lagrangian, size_t column)
{
    double charge = lagrangian->price * (1 - PRICE_SAFETY) * (double) cost_of(lagrangian, column);

    return mc_add_signed(lagrangian->loads[column], -(int64_t) MC_MIN(charge, (double) MC_HUGE));
}

double
mc_lagrangian_try(McLagrangian *lagrangian, McLimits limits, double price)
{
    const McPair *order = lagrangian->order;
    double paid = ceil(price * (1 + PRICE_SAFETY) * (double) limits.budget);
    double slope = (double) limits.budget;
    size_t count = 0;

    lagrangian->price = price;
    for (size_t j = 0; j < lagrangian->columns; j++)
    {
        int64_t reduced = reduced_load(lagrangian, j);

        lagrangian->order[count] = (McPair){~(uint64_t) reduced, j};
        count += reduced > 0 && cost_of(lagrangian, j) <= limits.budget;
    }
    mc_work(lagrangian->model->context, 20 + 4 * lagrangian->columns);
    if (count >= limits.m)
        mc_sort_pairs(lagrangian->model->context, lagrangian->order, count);
    lagrangian->positive = count;
    lagrangian->best = MC_MIN(count, limits.m);
    lagrangian->bound = lagrangian->base =
        mc_add_signed(lagrangian->rest, (int64_t) fmin(paid, (double) MC_HUGE));
    for (size_t i = 0; i < lagrangian->best; i++)
    {
        lagrangian->bound = mc_add_signed(lagrangian->bound, (int64_t) ~order[i].key);
        slope -= (double) cost_of(lagrangian, order[i].value);
    }
    lagrangian->last = count >= limits.m && limits.m > 0 ? (int64_t) ~order[limits.m - 1].key : 0;
    lagrangian->next = count > limits.m ? (int64_t) ~order[limits.m].key : 0;
    return slope;
}

/* The bound at a price, as a line. Its slope is the budget less the cost of the best columns. */
typedef struct Line
{
    double price, slope;
    int64_t bound;
} Line;

static Line
line_at(McLagrangian *lagrangian, McLimits limits, double price)
{
    double slope = mc_lagrangian_try(lagrangian, limits, price);

    return (Line){price, slope, lagrangian->bound};
}

/* The bound is convex in the price, so the best is sought where the lines on either side cross. */
int64_t
mc_lagrangian_bound(McLagrangian *lagrangian, McLimits limits)
{
    Line low = line_at(lagrangian, limits, 0), best = low;
    double dearest = 0;

    if (limits.budget >= MC_HUGE || low.slope >= 0)
        return low.bound;
    for (size_t j = 0; j < lagrangian->columns; j++)
        if (cost_of(lagrangian, j) > 0)
            dearest =
                fmax(dearest, (double) lagrangian->loads[j] / (double) cost_of(lagrangian, j));

    Line high = line_at(lagrangian, limits, dearest * (1 + 4 * PRICE_SAFETY));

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

        Line line = line_at(lagrangian, limits, price);
        bool settled = !saturated && (line.slope == low.slope || line.slope == high.slope);

        best = line.bound < best.bound ? line : best;
        *(line.slope < 0 ? &low : &high) = line;
        if (settled)
            break;
    }
    if (best.price != lagrangian->price)
        (void) mc_lagrangian_try(lagrangian, limits, best.price);
    return best.bound;
}

int64_t
mc_lagrangian_bound_with(const McLagrangian *lagrangian, size_t column)
{
    int64_t shortfall = lagrangian->last - reduced_load(lagrangian, column);

    return mc_add_signed(lagrangian->bound, -MC_MIN(MC_MAX(shortfall, 0), MC_HUGE));
}

int64_t
mc_lagrangian_bound_without(const McLagrangian *lagrangian, size_t column)
{
    return mc_add_signed(lagrangian->bound,
                         -MC_MAX(reduced_load(lagrangian, column) - lagrangian->next, 0));
}
