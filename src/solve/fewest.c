/*
 * fewest.c
 *    As few shapes as reach a target.
 *
 * Greedy gives a number that is enough. The solver is then aimed at one shape fewer, until it
 * either reaches the target with those, and goes down again, or bounds them.
 */
#include <float.h>

#include "solve/job.h"

/*
 * Once the request is proven, the hunt for fewer shapes may take this much work, and this many
 * times the work so far. Both grow with the effort, up to a point, since infinite effort must still
 * end.
 */
#define EXTRA_WORK 3e8
#define EXTRA_WORK_FACTOR 2
#define EXTRA_EFFORT_MOST 30

/* A number of shapes that so many rounds do not rule out is taken to be possible. */
#define ASCENDING_STEPS 16

/* With more points the hunt has little hope of proving its number the least, and only places. */
#define PROVABLE_POINTS 2000

/* The share is a rounded decimal: 7 of 100 must pass for 0.07. */
#define SHARE_ROUNDING (2 * DBL_EPSILON)

/* In the solver's weights, beyond what the existing shapes cover. */
static int64_t
target_of(const McJob *job, double share)
{
    double wanted = share * job->request->points.total_weight * (1 - SHARE_ROUNDING) - job->built;
    double scaled = fmax(ceil(ldexp(wanted, job->scale)), 0);
    int64_t all = job->problem.grid->total + job->goal.handicap + job->out_of_reach;

    return share == 1 || scaled >= (double) all ? all : (int64_t) scaled;
}

static void
refuse_share(const McJob *job, int64_t most)
{
    mc_fail(job->context, MC_FAULT_ARGUMENT,
            job->request->candidates
                ? "Ask for a smaller share, or add candidates."
                : "Ask for a smaller share, or collect the points with a smaller cell_size.",
            "no number of shapes covers the share asked for: the most that they can cover is %.9g",
            floor(1e9 * (job->built + ldexp((double) most, -job->scale)) /
                  job->request->points.total_weight) /
                1e9);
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
        refuse_share(job, cover.covered);
    return cover;
}

/* Makes a solver whose ledger has a placement that reaches the target. */
static McSolver *
start(McJob *job, int64_t target)
{
    McCover cover = cover_greedily(job, target);
    McSolver *solver = mc_job_solver(job, cover.list.count);
    McLedger *ledger = &solver->ledger;
    size_t needed = mc_ledger_offer(ledger, &solver->problem, cover.list.sites, cover.list.count);

    /* Points that the outlines miss take more shapes. */
    if (needed > ledger->most)
    {
        mc_ledger_release(ledger);
        *ledger = mc_ledger_create(job->context, needed, job->problem.grid->total,
                                   job->problem.grid->granule);
        (void) mc_ledger_offer(ledger, &solver->problem, cover.list.sites, cover.list.count);
    }
    if (ledger->covered[ledger->most] < target)
        refuse_share(job, ledger->covered[ledger->most]);
    mc_cover_release(&cover);
    return solver;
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

static size_t
fewest_found(const McSolver *solver, int64_t target)
{
    return first_reaching(solver->ledger.covered, solver->ledger.most, target);
}

/* Steps until one shape fewer than the fewest found is bounded by the goal's ceiling. */
static void
descend(McSolver *solver, McGoal goal, int64_t target, McStep step)
{
    for (size_t fewest;
         (fewest = fewest_found(solver, target)) > 1 && !mc_tools_spent(solver->problem.tools);)
    {
        mc_solver_aim(solver, fewest - 1, goal);
        if (fewest_found(solver, target) < fewest)
            continue;
        if (mc_solver_done(solver))
            return;
        mc_solver_take(solver, step);
    }
}

/* Raises the least possible number. Each bound is a line, so this is Newton's method from below. */
static void
ascend(McSolver *solver, McGoal goal, int64_t target, uint64_t deadline)
{
    const McLedger *ledger = &solver->ledger;

    for (size_t least;
         (least = MC_MAX(first_reaching(ledger->bounds, ledger->most, target - goal.handicap), 1)) <
         fewest_found(solver, target);)
    {
        mc_solver_aim(solver, least, goal);
        for (int step = 0;
             step < ASCENDING_STEPS && !mc_solver_done(solver) &&
             solver->problem.context->work < deadline && !mc_tools_spent(solver->problem.tools);
             step++)
            mc_solver_take(solver, MC_STEP_BOUND);
        if (!mc_ledger_proves(ledger, goal, least))
            return;
    }
}

/* Proves the request, and then narrows the gap between the two numbers for a while longer. */
static size_t
find_fewest(McJob *job, McSolver *solver, int64_t target)
{
    McGoal goal = job->goal;
    uint64_t limit = job->tools.limit;

    goal.ceiling = MC_MAX(mc_goal_bound(job->goal, target) + goal.handicap, 1);
    descend(solver, goal, target, MC_STEP_ANY);

    double usual = EXTRA_WORK + EXTRA_WORK_FACTOR * (double) job->context->work;
    double extra = usual * fmin(job->request->effort, EXTRA_EFFORT_MOST);

    job->tools.limit =
        (uint64_t) fmin((double) job->context->work + extra, fmin((double) limit, 0x1p63));
    goal.ceiling = MC_MAX(target - 1, 1);
    ascend(solver, goal, target, job->context->work + (uint64_t) (usual / 2));
    descend(solver, goal, target,
            job->problem.grid->exact.count > PROVABLE_POINTS ? MC_STEP_PLACE : MC_STEP_ANY);
    job->tools.limit = limit;
    return fewest_found(solver, target);
}

McAnswer
mc_fewest(McContext *context, const McRequest *request, double share)
{
    McJob job;

    if (!(share >= 0 && share <= 1))
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "share must be between 0 and 1, not %g", share);
    mc_job_start(&job, context, request, (McScreening){INT64_MAX, false, true});

    int64_t target = target_of(&job, share);
    McSolver *solver = start(&job, target);
    const McLedger *ledger = &solver->ledger;
    size_t fewest = find_fewest(&job, solver, target);
    McAnswer answer = mc_job_answer(&job, solver, fewest);
    int64_t one_fewer = fewest > 0 ? ledger->bounds[fewest - 1] : 0;

    answer.fewest_possible =
        (int64_t) first_reaching(ledger->bounds, ledger->most, target - job.goal.handicap);
    MC_ASSERT(context, (size_t) answer.fewest_possible <= answer.count);
    answer.proof.ratio = one_fewer + job.goal.handicap > target && fewest > 0
                             ? (double) target / (double) (one_fewer + job.goal.handicap)
                             : 1;
    answer.proof.verdict = fewest == 0 || one_fewer <= mc_goal_bound(job.goal, target)
                               ? MC_PROVEN
                               : mc_job_failure(&job);
    mc_job_finish(&job, solver);
    return answer;
}
