/*
 * fewest.c
 *    As few shapes as reach a target.
 *
 * Greedy gives a number that is enough. The solver is then aimed at one shape fewer, until it
 * either reaches the target with those, and goes down again, or bounds them.
 */
#include <float.h>

#include "solve/job.h"

/* Once the request is proven, the hunt for fewer shapes may take this many times the work so far.
 */
#define EXTRA_WORK_FACTOR 3
#define EXTRA_WORK_LEAST 200000000

/* The share is a rounded decimal: 7 of 100 must pass for 0.07. */
#define SHARE_ROUNDING (2 * DBL_EPSILON)

/* In the solver's weights, beyond what the existing shapes cover. */
static int64_t
target_of(const McJob *job, double share)
{
    double wanted = share * job->request->points.total_weight * (1 - SHARE_ROUNDING) - job->built;
    int64_t total = job->problem.grid->total;

    if (share == 1)
        return total + job->goal.handicap;
    return (int64_t) fmin(fmax(ceil(ldexp(wanted, job->scale)), 0),
                          (double) (total + job->goal.handicap));
}

static McCover
cover_greedily(McJob *job, int64_t target)
{
    McProblem *problem = &job->problem;
    McCare care = {0.02, 0.3};
    McCover sketch =
        mc_cover_create(problem, mc_problem_level(problem, MC_LEVEL_SKETCH, 5), NULL, 0);

    (void) mc_greedy_fill(&sketch, SIZE_MAX, target, care);

    McCover cover =
        mc_cover_create(problem, &problem->grid->exact, sketch.list.sites, sketch.list.count);

    mc_cover_release(&sketch);
    (void) mc_greedy_fill(&cover, SIZE_MAX, target, care);

    /* A hasty search can overlook what is left. */
    if (cover.covered < target)
        (void) mc_greedy_fill(&cover, SIZE_MAX, target, (McCare){care.tolerance, 0});
    if (cover.covered < target)
        mc_fail(
            job->context, MC_FAULT_ARGUMENT,
            job->request->candidates
                ? "Ask for a smaller share, or add candidates."
                : "Ask for a smaller share, or collect the points with a smaller cell_size.",
            "no number of shapes covers the share asked for: the most that they can cover is %.9g",
            floor(1e9 * (job->built + ldexp((double) cover.covered, -job->scale)) /
                  job->request->points.total_weight) /
                1e9);
    return cover;
}

/* The least number of shapes whose entry reaches the target, or `most` + 1. */
static size_t
first_reaching(const int64_t *entries, size_t most, int64_t target)
{
    size_t first = 0, end = most + 1;

    while (first < end)
    {
        size_t middle = first + (end - first) / 2;

        if (entries[middle] < target)
            first = middle + 1;
        else
            end = middle;
    }
    return first;
}

/* Returns the fewest shapes found. */
static size_t
descend(McSolver *solver, McGoal goal, int64_t target)
{
    const McLedger *ledger = &solver->ledger;
    McContext *context = solver->problem.context;
    int64_t proving = mc_goal_bound(goal, target);
    uint64_t deadline = UINT64_MAX;

    for (;;)
    {
        size_t fewest = first_reaching(ledger->covered, ledger->most, target);

        if (fewest <= 1 || ledger->bounds[fewest - 1] + goal.handicap < target ||
            mc_tools_spent(solver->problem.tools))
            return fewest;

        bool proven = ledger->bounds[fewest - 1] <= proving;

        if (proven && deadline == UINT64_MAX)
            deadline = (1 + EXTRA_WORK_FACTOR) * context->work + EXTRA_WORK_LEAST;
        if (proven && context->work >= deadline)
            return fewest;
        goal.ceiling = MC_MAX(proven ? target - 1 : proving + goal.handicap, 1);
        mc_solver_aim(solver, fewest - 1, goal);
        if (ledger->covered[fewest - 1] >= target)
            continue;
        if (solver->hopeless || (proven && mc_solver_done(solver)))
            return fewest;
        if (!mc_solver_done(solver))
            mc_solver_step(solver);
    }
}

McAnswer
mc_fewest(McContext *context, const McRequest *request, double share)
{
    McJob job;

    if (!(share >= 0 && share <= 1))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "share must be between 0 and 1, not %g", share);
    mc_job_start(&job, context, request, INT64_MAX);

    int64_t target = target_of(&job, share);
    McCover cover = cover_greedily(&job, target);
    McSolver *solver = mc_job_solver(&job, cover.list.count);
    const McLedger *ledger = &solver->ledger;

    mc_ledger_offer(&solver->ledger, &solver->problem, cover.list.sites, cover.list.count);
    mc_cover_release(&cover);

    size_t fewest = descend(solver, job.goal, target);
    McAnswer answer = mc_job_answer(&job, solver, fewest);
    int64_t one_fewer = fewest > 0 ? ledger->bounds[fewest - 1] : 0;

    answer.fewest_possible = (int64_t) MC_MIN(
        first_reaching(ledger->bounds, ledger->most, target - job.goal.handicap), answer.count);
    answer.proof.ratio = one_fewer + job.goal.handicap > target && fewest > 0
                             ? (double) target / (double) (one_fewer + job.goal.handicap)
                             : 1;
    answer.proof.verdict = fewest == 0 || one_fewer <= mc_goal_bound(job.goal, target)
                               ? MC_PROVEN
                               : mc_job_failure(&job);
    mc_job_finish(&job, solver);
    return answer;
}
