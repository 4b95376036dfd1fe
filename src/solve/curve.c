/*
 * curve.c
 *    Every number of shapes at once.
 *
 * One placement serves all its prefixes, and one set of shares bounds every m, so solving for one m
 * proves its neighbours too. Only the m that are still unproven get a turn, and turns double, so
 * that a hard one cannot use up the work of the easy ones.
 */
#include "solve/job.h"

/* The first turn: enough for most requests, with the work a point that certifying takes. */
#define FIRST_TURN 200000000
#define FIRST_TURN_A_POINT 1000

/* A bound serves numbers on both sides of its own, so it is sought 1 / AHEAD below the next one. */
#define AHEAD 8

/* Returns whether some m is left that more work could prove. */
static bool
take_turns(McSolver *solver, McGoal goal, uint64_t turn, bool *hopeless)
{
    McTools *tools = solver->problem.tools;
    bool open = false;

    for (size_t m = solver->ledger.most; m > 0 && !mc_tools_spent(tools); m--)
    {
        mc_work(tools->context, 10);
        if (hopeless[m] || mc_ledger_proves(&solver->ledger, goal, m))
            continue;
        if (!mc_ledger_proves(&solver->ledger, goal, m - m / AHEAD))
            mc_solver_run(solver, m - m / AHEAD, goal, tools->context->work + turn);
        mc_solver_run(solver, m, goal, tools->context->work + turn);
        hopeless[m] = solver->hopeless;
        open |= !mc_solver_done(solver);

        /*
         * Its neighbours are as hard, and gain from the work done here. They wait for later turns.
         */
        if (!mc_solver_done(solver))
            m -= m / AHEAD;
    }
    return open;
}

McCurve
mc_curve(McContext *context, const McRequest *request, int64_t max_m)
{
    McJob job;

    if (max_m < 0)
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "max_m must not be negative, but is %lld",
                (long long) max_m);
    mc_job_start(&job, context, request, (McScreening){max_m, false, true});

    McSolver *solver = mc_job_solver(&job, (size_t) MC_MIN(max_m, INT32_MAX));
    size_t most = solver->ledger.most;
    bool *hopeless = MC_NEW_ZERO(context, bool, most + 1);
    uint64_t turn = FIRST_TURN + FIRST_TURN_A_POINT * (uint64_t) solver->problem.grid->exact.count;

    if (most > 0)
        mc_solver_aim(solver, most, job.goal);
    if (most == 1)
        mc_solver_take(solver, MC_STEP_ANY);
    while (take_turns(solver, job.goal, turn, hopeless))
        turn = MC_MIN(2 * turn, UINT64_MAX / 1024);

    McCurve curve = {NULL, max_m > 0 ? MC_MAX(most, 1) : 0};

    curve.entries = MC_NEW(context, McProof, curve.count);
    for (size_t i = 0; i < curve.count; i++)
    {
        curve.entries[i] = mc_job_proof(&job, solver, i + 1, NULL);
        mc_work(context, 50);
    }
    mc_release(context, hopeless);
    mc_job_finish(&job, solver);
    return curve;
}
