/*
 * set_bound.c
 *    A column is a few runs of rows, so its load is a few differences of running sums.
 */
#define MC_TRUSTED
#include "proof/listed/set_bound.h"

#include "proof/listed/reduction.h"

/* Steps towards the least cost. Each stops a fraction short, so that rounding does not undo it. */
#define NEWTON_STEPS 60
#define NEWTON_SHORTFALL 1e-6

McSetBound *
mc_set_bound_create(const McSets *sets)
{
    McSetBound *bound = MC_NEW(sets->context, McSetBound, 1);

    *bound = (McSetBound){mc_lagrangian_create(sets->model, sets->matrix.column_count), sets,
                          MC_NEW_ZERO(sets->context, int64_t, sets->rows + 1)};
    return bound;
}

void
mc_set_bound_destroy(McSetBound *bound)
{
    mc_lagrangian_release(&bound->lagrangian);
    mc_release(bound->sets->context, bound->sums);
    mc_release(bound->sets->context, bound);
}

void
mc_set_bound_load_node(McSetBound *bound, size_t columns, const double *fractions,
                       const uint32_t *taken)
{
    const McSets *sets = bound->sets;
    McLagrangian *lagrangian = &bound->lagrangian;
    int64_t *sums = bound->sums, rest = 0;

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
    {
        lagrangian->sites[j] = sets->matrix.columns[j].site;
        lagrangian->loads[j] = mc_column_sum(&sets->matrix, &sets->matrix.columns[j], sums);
    }
    lagrangian->columns = columns;
    lagrangian->rest = rest;
}

void
mc_set_bound_load(McSetBound *bound, const double *fractions)
{
    mc_set_bound_load_node(bound, bound->sets->matrix.column_count, fractions, NULL);
}

static void
check_loaded(const McSetBound *bound)
{
    if (bound->lagrangian.columns != bound->sets->matrix.column_count)
        MC_FAIL_INTERNAL(bound->sets->context, "a bound needs every column");
}

/* Each price rules out the budgets at which it is below the target: Newton's method from below. */
static void
raise_least_cost(McSetBound *bound, McRecord *record)
{
    McLagrangian *lagrangian = &bound->lagrangian;

    for (int step = 0; step < NEWTON_STEPS && record->least < record->spent; step++)
    {
        McLimits limits = {SIZE_MAX, record->least};
        int64_t shortfall = record->target.weight - mc_lagrangian_bound(lagrangian, limits);

        if (shortfall <= 0)
            return;
        mc_record_cap_sets(record, bound->sets, limits, lagrangian->bound);

        double further = (double) shortfall / lagrangian->price * (1 - NEWTON_SHORTFALL);

        limits.budget += (int64_t) fmin(further, (double) (MC_HUGE - 1 - limits.budget));
        (void) mc_lagrangian_try(lagrangian, limits, lagrangian->price);
        mc_record_cap_sets(record, bound->sets, limits, lagrangian->bound);
    }
}

int64_t
mc_set_bound_record(McSetBound *bound, McLimits limits, McRecord *record)
{
    const McSets *sets = bound->sets;
    McLagrangian *lagrangian = &bound->lagrangian;

    check_loaded(bound);
    if (record->objective == MC_LEAST_COST)
        raise_least_cost(bound, record);
    (void) mc_lagrangian_bound(lagrangian, limits);
    mc_sort_pairs(sets->context, lagrangian->order, lagrangian->positive);

    int64_t sum = lagrangian->base;

    for (size_t k = 1; k <= record->most && sum < sets->root->total; k++)
    {
        if (k <= lagrangian->positive)
            sum = mc_add_signed(sum, (int64_t) ~lagrangian->order[k - 1].key);
        mc_record_cap_sets(record, sets, (McLimits){k, limits.budget}, sum);
        mc_work(sets->context, 20);
    }
    return lagrangian->bound;
}

McSets *
mc_set_bound_fix(McSetBound *bound, McLimits limits, int64_t beat)
{
    const McSets *sets = bound->sets;
    McLagrangian *lagrangian = &bound->lagrangian;
    bool *kept = MC_NEW(sets->context, bool, sets->matrix.column_count);
    int64_t left_out = sets->left_out;

    check_loaded(bound);
    (void) mc_lagrangian_bound(lagrangian, limits);
    for (size_t j = 0; j < lagrangian->columns; j++)
    {
        int64_t with = mc_site_cost(sets->model, lagrangian->sites[j]) > limits.budget
                           ? 0
                           : mc_lagrangian_bound_with(lagrangian, j);

        with -= with % sets->divisor;
        kept[j] = with > beat;
        left_out = kept[j] ? left_out : MC_MAX(left_out, with);
        mc_work_at(sets->context, j, 20);
    }

    McSets *fixed = mc_sets_restrict(sets, kept);

    fixed->limits =
        (McLimits){MC_MIN(limits.m, sets->limits.m), MC_MIN(limits.budget, sets->limits.budget)};
    fixed->left_out = left_out;
    mc_release(sets->context, kept);
    return fixed;
}
