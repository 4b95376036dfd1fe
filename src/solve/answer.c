/*
 * answer.c
 *    The rows of an answer.
 *
 * Each shape gets its outline, and its weights are summed from the user's own rows that the outline
 * holds, so that a recount gives the same.
 */
#include "base/sum.h"
#include "shapes/centering.h"
#include "solve/job.h"

typedef struct Count
{
    McSum weight, gain;
} Count;

/* Adds the weight of some points of a block. */
static void
add_points(const McGrid *grid, size_t first, uint64_t bits, McSum *sum)
{
    const McLevel *exact = &grid->exact;

    if (grid->lossless)
    {
        int64_t weight = mc_block_weight(exact->weights, first, bits), low = weight & 0xffffffff;

        /* Each half fits a double. */
        mc_sum_add(sum, ldexp((double) (weight - low), -grid->source.scale));
        mc_sum_add(sum, ldexp((double) low, -grid->source.scale));
        return;
    }
    for (; bits; bits &= bits - 1)
    {
        size_t point = first + (size_t) __builtin_ctzll(bits);

        for (size_t i = mc_grid_first(grid, point); i < mc_grid_first(grid, point + 1); i++)
        {
            mc_sum_add(sum, grid->source.view->points[grid->rows[i]].weight);
            mc_work(grid->context, 10);
        }
    }
}

/*
 * Weighs the job's scan. `counted` has a bit for each exact point of an earlier shape, or is NULL
 * to count no gain.
 */
static Count
count_rows(McJob *job, const McGrid *grid, uint64_t *counted)
{
    const McScan *scan = &job->tools.scan;
    Count count = {0};

    for (size_t i = 0; i < scan->count; i++)
    {
        const McBlock *block = &scan->blocks[i];
        uint64_t fresh = counted ? mc_block_unmarked(block, counted) : 0;

        add_points(grid, block->first, fresh, &count.gain);
        add_points(grid, block->first, block->inside & ~fresh, &count.weight);
        if (counted)
            mc_block_mark(block, counted);
        mc_work(job->context, 100);
    }
    mc_sum_merge(&count.weight, &count.gain);
    return count;
}

McAnswer
mc_job_answer(McJob *job, const McSolver *solver, size_t m)
{
    McGrid *grid = solver->problem.grid;
    McScan *scan = &job->tools.scan;
    const McSite *sites;
    size_t count = mc_ledger_sites(&solver->ledger, MC_MIN(m, solver->ledger.most), &sites);
    McAnswer answer = {.shapes = MC_NEW(job->context, McPlaced, count), .count = count};
    uint64_t *counted = mc_marks_create(grid);
    McSum added = {0};

    for (size_t i = 0; i < count; i++)
    {
        mc_scan_claims(job->shape, grid, &sites[i], scan);

        McOutline outline = mc_outline(job->shape, grid, &sites[i], scan);
        Count own = count_rows(job, grid, counted);

        MC_ASSERT(job->context, mc_sum_value(&own.gain) > 0);
        if (job->everything)
        {
            mc_scan(job->shape, job->everything, &job->everything->exact, &sites[i],
                    (McRule){MC_INSIDE, 0, true, &outline}, scan);
            own.weight = count_rows(job, job->everything, NULL).weight;
        }
        mc_sum_merge(&added, &own.gain);

        McSum covered = added;

        mc_sum_add(&covered, job->built);
        answer.shapes[i] = (McPlaced){
            outline, sites[i].candidate, mc_sum_value(&own.weight), mc_sum_value(&own.gain),
            fmin(mc_sum_value(&covered), job->request->points.total_weight)};
    }
    mc_release(job->context, counted);
    answer.proof = mc_job_proof(job, solver, m, &added);
    return answer;
}
