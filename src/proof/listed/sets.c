/*
 * sets.c
 *    Making and releasing listed sets.
 */
#define MC_TRUSTED
#include "proof/listed/sets.h"

#include "base/divisor.h"

McSets *
mc_sets_create(McContext *context, const McSets *root, size_t rows)
{
    McSets *sets = MC_NEW(context, McSets, 1);

    *sets = (McSets){.context = context,
                     .matrix = {.context = context},
                     .rows = rows,
                     .weights = MC_NEW_ZERO(context, int64_t, rows),
                     .model = root ? root->model : mc_model_create(context),
                     .root = root ? root : sets,
                     .limits = MC_NO_LIMITS};
    return sets;
}

void
mc_sets_seal(McSets *sets)
{
    int64_t bits = 0;

    sets->total = 0;
    for (size_t row = 0; row < sets->rows; row++)
    {
        MC_ASSERT(sets->context, sets->weights[row] > 0);
        sets->total += sets->weights[row];
        bits |= sets->weights[row];
        mc_work_at(sets->context, row, 2);
    }
    sets->divisor = mc_common_divisor(sets->context, sets->weights, sets->rows, bits);
    if (sets->root == sets)
        mc_model_seal(sets->model, sets->matrix.column_count);
}

void
mc_sets_destroy(McSets *sets)
{
    if (!sets)
        return;
    if (sets->root == sets)
        mc_model_destroy(sets->model);
    mc_matrix_release(&sets->matrix);
    mc_release(sets->context, sets->weights);
    mc_release(sets->context, sets->lower);
    mc_release(sets->context, sets->row_of);
    mc_release(sets->context, sets);
}

size_t
mc_column_of(const McSets *sets, uint32_t site)
{
    const McMatrix *matrix = &sets->matrix;
    size_t first = 0, end = matrix->column_count;

    while (first < end)
    {
        size_t middle = first + (end - first) / 2;

        if (matrix->columns[middle].site < site)
            first = middle + 1;
        else
            end = middle;
    }
    return first < matrix->column_count && matrix->columns[first].site == site ? first : SIZE_MAX;
}

int64_t *
mc_sets_prefix_sums(const McSets *sets)
{
    int64_t *sums = MC_NEW(sets->context, int64_t, sets->rows + 1);

    sums[0] = 0;
    for (size_t row = 0; row < sets->rows; row++)
    {
        sums[row + 1] = sums[row] + sets->weights[row];
        mc_work_at(sets->context, row, 1);
    }
    return sums;
}
