/*
 * cover_bound.c
 *    Column generation for the set-cover LP: the price of a shape is fixed, and their number is
 * free.
 *
 * Whenever the LP on a sample is nearly solved, the sample is made denser.
 */
#include "solve/cover/cover_bound.h"

#include "solve/common/tuning.h"
#include "solve/primal/centering.h"

/* The bound's first sample has a point in each square of this depth, and is made denser at this
 * gap. */
#define FIRST_BOUND_DEPTH 2
#define RESAMPLING_GAP 0.03

void
mc_cover_bound_release(McCoverBound *bound)
{
    if (!bound->sample)
        return;
    mc_pool_destroy(bound->pool);
    mc_sample_destroy(bound->sample);
}

/* One point in each square of the next depth, and the hard ones; or all, if that is most of them.
 */
static void
resample(McCoverBound *bound, McRecord *record, const bool *hard)
{
    const McGrid *grid = record->problem->grid;
    bool *flags = MC_NEW(grid->context, bool, grid->exact.count);
    McCoverBound old = *bound;

    bound->depth = old.sample ? old.depth + 1 : FIRST_BOUND_DEPTH;

    bool all = bound->depth > MC_DEPTH_MOST || (double) grid->merging.counts[bound->depth] >
                                                   SKETCH_FRACTION * (double) grid->exact.count;

    for (size_t point = 0; point < grid->exact.count; point++)
        flags[point] = all || hard[point] || grid->merging.depths[point] <= bound->depth;
    mc_work(grid->context, grid->exact.count);
    bound->sample = mc_sample_create(record, flags, mc_center);
    mc_release(grid->context, flags);

    const McSite *sites = old.pool ? old.pool->sites.sites : NULL;
    size_t count = old.pool ? old.pool->sites.count : mc_record_sites(record, record->most, &sites);

    bound->pool = mc_pool_create(&bound->sample->problem, &bound->sample->problem.grid->exact,
                                 sites, count, bound->sample->unit / COVER_PENALTY);
    bound->pool->master.fixed_prices = true;
    if (old.pool)
        mc_copy(grid->context, bound->pool->master.lp.amounts, old.pool->master.lp.amounts,
                count * sizeof(double));
    bound->gap = 1;
    mc_cover_bound_release(&old);
}

void
mc_cover_bound_step(McCoverBound *bound, McRecord *record, const bool *hard)
{
    if (!bound->sample || (bound->gap < RESAMPLING_GAP && bound->sample->problem.grid->exact.count <
                                                              record->problem->grid->exact.count))
        resample(bound, record, hard);

    McRecord *own = bound->sample->record;
    McColumnPool *pool = bound->pool;
    size_t least = MC_MIN(
        MC_MAX(mc_record_first(own, own->bounds, bound->sample->problem.grid->weight.active), 1),
        own->most);
    double shapes = 0;

    mc_pool_round(pool, own, least,
                  fmin(fmax(bound->gap * TOLERANCE_OF_GAP, TOLERANCE_LEAST), TOLERANCE_MOST));
    mc_sample_conclude(bound->sample, record);
    for (size_t j = 0; j < pool->sites.count; j++)
        shapes += pool->master.lp.amounts[j];
    least = mc_record_first(own, own->bounds, bound->sample->problem.grid->weight.active);
    bound->gap =
        pool->rounds < ROUNDS_BEFORE_REFINING ? 1 : fmax(1 - (double) least / fmax(shapes, 1), 0);
}
