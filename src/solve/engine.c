/*
 * engine.c
 *    Placing m shapes, by each of the methods.
 */
#include "solve/job.h"
#include "solve/scheme.h"

/* The first turn of the paper's scheme; each is twice the last, and its findings are kept. */
#define FIRST_TURN 10000000

/* The classic algorithm, on the exact points, with the best of the bounds that its gains give. */
static void
place_greedily(McSolver *solver, size_t m, McGoal goal)
{
    McProblem *problem = &solver->problem;
    McLedger *ledger = &solver->ledger;
    McCover cover = mc_cover_create(problem, &problem->grid->exact, NULL, 0);
    McQuery query = {.tolerance = fmin(goal.room / 4, 0.01)};
    size_t prefix = 0;
    int64_t least = MC_HUGE;

    problem->tools->limit = UINT64_MAX;
    (void) mc_greedy_fill(&cover, m, MC_HUGE, (McCare){query.tolerance, 0});
    mc_ledger_offer(ledger, problem, cover.list.sites, cover.list.count);
    mc_cover_release(&cover);

    const McSite *sites;
    size_t count = mc_ledger_sites(ledger, m, &sites);

    for (size_t k = 0; k <= count && k < m; k++)
    {
        int64_t gain = ledger->covered[k + 1] - ledger->covered[k];

        if (mc_add_times(ledger->covered[k], m, gain) < least)
        {
            least = mc_add_times(ledger->covered[k], m, gain);
            prefix = k;
            query.floor = gain;
        }
    }
    mc_certify_gains(problem, ledger, sites, prefix, query);
}

static void
place_by_shifting(McSolver *solver, size_t m, McGoal goal)
{
    McProblem *problem = &solver->problem;

    /* The greedy start is the answer should the work run out before the first grid is solved. */
    mc_solver_aim(solver, m, goal);
    if (m > 1 && !mc_solver_done(solver))
        solver->grids = mc_scheme_create(problem, goal.room);
    for (uint64_t turn = FIRST_TURN; !mc_solver_done(solver) && !mc_tools_spent(problem->tools);
         turn = MC_MIN(2 * turn, UINT64_MAX / 1024))
    {
        if (m == 1)
            mc_single_step(solver, true);
        else
            mc_scheme_advance(solver->grids, solver, problem->context->work + turn);
        mc_solver_report(solver);
    }
}

McAnswer
mc_place(McContext *context, const McRequest *request, int64_t m)
{
    McJob job;

    if (m < 0)
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "m must not be negative, but is %lld",
                (long long) m);
    mc_job_start(&job, context, request, m);

    McSolver *solver = mc_job_solver(&job, (size_t) MC_MIN(m, INT32_MAX));
    size_t most = solver->ledger.most;

    if (most == 1 && request->method != MC_METHOD_GREEDY)
    {
        /* Even with no work to spare there has to be an answer. */
        mc_solver_aim(solver, 1, job.goal);
        mc_single_step(solver, request->method == MC_METHOD_SHIFTING);
    }
    if (most > 0 && request->method == MC_METHOD_GREEDY)
        place_greedily(solver, most, job.goal);
    else if (most > 0 && request->method == MC_METHOD_SHIFTING)
        place_by_shifting(solver, most, job.goal);
    else if (most > 0)
        mc_solver_run(solver, most, job.goal, UINT64_MAX);

    McAnswer answer = mc_job_answer(&job, solver, most);

    if (request->method == MC_METHOD_GREEDY && answer.proof.verdict != MC_PROVEN)
        answer.proof.verdict = MC_NOT_TRIED;
    mc_job_finish(&job, solver);
    return answer;
}
