/*
 * sample.c
 *    A sample is a problem of its own, so every other bound can be used on it.
 */
#define MC_TRUSTED
#include "proof/bounds/sample.h"

#include "base/sort.h"
#include "points/grid/build.h"

McProblem
mc_sample_problem(const McProblem *whole, const bool *flags, int64_t unit)
{
    const McGrid *grid = whole->grid;
    McProblem problem = *whole;
    McSource source = grid->source;
    size_t count = 0;

    for (size_t point = 0; point < grid->exact.count; point++)
        count += flags[point];

    uint32_t *rows = MC_NEW(whole->context, uint32_t, count);
    int64_t *weights = MC_NEW(whole->context, int64_t, count);

    source.count = 0;
    for (size_t point = 0; point < grid->exact.count; point++)
    {
        mc_work_at(whole->context, point, 1);
        if (!flags[point])
            continue;
        rows[source.count] = mc_grid_row(grid, point);
        weights[source.count++] = unit;
    }
    source.rows = rows;
    source.weights = weights;
    problem.grid = mc_grid_create(whole->context, &source, (McTileFilter){INT64_MAX, 0, 0});
    mc_release(whole->context, rows);
    mc_release(whole->context, weights);
    if (problem.grid->exact.count != count)
        MC_FAIL_INTERNAL(whole->context, "a sample of %zu points has %zu", count,
                         problem.grid->exact.count);
    return problem;
}

McSample *
mc_sample_create(const McRecord *record, const bool *flags, McMover mover)
{
    const McProblem *whole = record->problem;
    const McLevel *exact = &whole->grid->exact;
    McSample *sample = MC_NEW(whole->context, McSample, 1);

    /* There are under 2^30 points. */
    sample->unit = (int64_t) 1 << 31;
    sample->whole = whole;
    sample->problem = mc_sample_problem(whole, flags, sample->unit);
    sample->record = mc_record_create(&sample->problem, record->most, mover);

    size_t count = 0;
    McPair *order = MC_NEW(whole->context, McPair, sample->problem.grid->exact.count);

    for (size_t point = 0; point < exact->count; point++)
        if (flags[point])
            order[count++] = (McPair){(uint64_t) exact->weights[point], 0};
    mc_sort_pairs(whole->context, order, count);
    sample->lightest = MC_NEW_ZERO(whole->context, int64_t, count + 1);
    for (size_t i = 0; i < count; i++)
        sample->lightest[i + 1] = sample->lightest[i] + (int64_t) order[i].key;
    mc_release(whole->context, order);
    return sample;
}

void
mc_sample_destroy(McSample *sample)
{
    McContext *context = sample->problem.context;

    mc_record_destroy(sample->record);
    mc_grid_destroy(sample->problem.grid);
    mc_release(context, sample->lightest);
    mc_release(context, sample);
}

void
mc_sample_conclude(const McSample *sample, McRecord *record)
{
    const McGrid *grid = record->problem->grid;
    int64_t count = (int64_t) sample->problem.grid->exact.count;

    if (record->problem != sample->whole)
        MC_FAIL_INTERNAL(grid->context, "a sample is of other points");
    for (size_t k = 1; k <= sample->record->most; k++)
    {
        mc_record_cap(record, k,
                      grid->weight.active -
                          sample->lightest[count - sample->record->bounds[k] / sample->unit]);
        mc_work_at(grid->context, k, 10);
    }
}
