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

/* `counted` marks the exact points of earlier shapes, or is NULL to count no gain. */
static Count
count_rows(McJob *job, McGrid *grid, const McSite *site, const McOutline *outline, bool *counted)
{
    const McLevel *exact = &grid->exact;
    const McPoint *points = job->request->points.points;
    McSum sums[2] = {0};

    mc_scan(job->shape, grid, exact, site, (McRule){MC_INSIDE, 0, true, outline}, &job->tools.scan);
    MC_EACH_POINT (point, &job->tools.scan, block->inside)
    {
        McSum *sum = &sums[counted && !counted[point]];

        for (size_t i = exact->members[point]; i < exact->members[point + 1]; i++)
        {
            mc_sum_add(sum, points[grid->rows[i]].weight);
            mc_work(job->context, 10);
        }
        if (counted)
            counted[point] = true;
    }
    mc_sum_merge(&sums[0], &sums[1]);
    return (Count){sums[0], sums[1]};
}

McAnswer
mc_job_answer(McJob *job, const McSolver *solver, size_t m)
{
    McGrid *grid = solver->problem.grid;
    const McSite *sites;
    size_t count = mc_ledger_sites(&solver->ledger, m, &sites);
    McAnswer answer = {MC_NEW(job->context, McPlaced, count), 0, mc_job_proof(job, solver, m), 0};
    bool *counted = MC_NEW_ZERO(job->context, bool, grid->exact.starts[grid->cells.count]);
    McSum covered = {0};

    mc_sum_add(&covered, job->built);
    for (size_t i = 0; i < count; i++)
    {
        McOutline outline = mc_outline(job->shape, grid, &sites[i], &job->tools.scan);
        Count own = count_rows(job, grid, &sites[i], &outline, counted);

        if (mc_sum_value(&own.gain) == 0)
            continue;
        if (job->everything)
            own.weight = count_rows(job, job->everything, &sites[i], &outline, NULL).weight;
        mc_sum_merge(&covered, &own.gain);
        answer.shapes[answer.count++] = (McPlaced){
            outline, sites[i].candidate, mc_sum_value(&own.weight), mc_sum_value(&own.gain),
            fmin(mc_sum_value(&covered), job->request->points.total_weight)};
    }
    mc_release(job->context, counted);

    /* The caller's own test of a point may be more generous than geometry. */
    double expected = answer.proof.covered;

    answer.proof.covered = answer.count ? answer.shapes[answer.count - 1].covered : job->built;
    answer.proof.upper_bound = fmax(answer.proof.upper_bound, answer.proof.covered);

    /* Or less so, and then the proof has to hold for what is really covered. */
    if (answer.proof.covered < expected * (1 - 1e-12))
    {
        answer.proof.ratio *= (answer.proof.covered - job->built) / (expected - job->built);
        if (answer.proof.verdict == MC_PROVEN &&
            answer.proof.ratio < 1 - fmax(job->request->eps, 1e-9))
            answer.proof.verdict = mc_job_failure(job);
    }
    return answer;
}
