/*
 * solver.c
 *    Choosing the next step.
 *
 * Each kind of step is charged its work times a factor that is small when it looks like the way to
 * the proof, and the kind charged least goes next. None is ever starved, and the complete methods
 * double their allowance each time, so with unlimited work the search ends proven.
 */
#include "solve/solver.h"

#include "solve/scheme.h"

/* With less room than this the relaxation's own gap usually decides, so branching starts early. */
#define NARROW_ROOM 2e-3

/* Rounds of the relaxation before the complete methods join in. */
#define ROUNDS_BEFORE_COMPLETE 24

McSolver *
mc_solver_create(McProblem problem, size_t most, McScope scope)
{
    McSolver *solver = MC_NEW(problem.context, McSolver, 1);
    const McGrid *grid = problem.grid;

    *solver =
        (McSolver){.problem = problem,
                   .scope = scope,
                   .ledger = mc_ledger_create(problem.context, MC_MIN(most, grid->exact.count),
                                              grid->total, grid->granule)};
    return solver;
}

void
mc_solver_destroy(McSolver *solver)
{
    McContext *context = solver->problem.context;

    if (solver->relaxation)
        mc_relaxation_destroy(solver->relaxation);
    if (solver->catalog)
        mc_catalog_release(solver->catalog);
    mc_release(context, solver->catalog);
    mc_scheme_destroy(solver->groups);
    mc_scheme_destroy(solver->grids);
    mc_ledger_release(&solver->ledger);
    mc_problem_release(&solver->problem);
    mc_release(context, solver);
}

double
mc_solver_room(const McSolver *solver)
{
    double covered = (double) solver->ledger.covered[solver->m];
    double room = covered > 0 ? (double) mc_solver_need(solver) / covered - 1 : solver->goal.room;

    return fmin(fmax(room, 0), 1);
}

int
mc_solver_depth(const McSolver *solver)
{
    return solver->goal.room > 0.03 ? (int) 3 : (int) 4;
}

void
mc_solver_aim(McSolver *solver, size_t m, McGoal goal)
{
    bool same = m == solver->m;

    if (same && goal.room == solver->goal.room && goal.ceiling == solver->goal.ceiling)
        return;
    solver->goal = goal;
    solver->hopeless = false;
    if (same)
        return;

    /* What was learnt about the effort needed carries over to a number of shapes close by. */
    if (20 * (MC_MAX(m, solver->m) - MC_MIN(m, solver->m)) > m || solver->attempts < 4)
    {
        solver->attempts = solver->rounds = solver->certified_round = solver->failures = 0;
        solver->allowance = 0;
    }
    else
        solver->attempts--;
    for (int kind = 0; kind < MC_STEP_KINDS; kind++)
        solver->spent[kind] = 0;
    solver->m = m;
    solver->searched = 0;
    if (solver->relaxation)
    {
        solver->relaxation->rounds = 0;
        solver->relaxation->estimate = INFINITY;
        solver->relaxation->program.primal = 0;
    }
    if (m > 1 && mc_solver_margin(solver) == 0 && !mc_solver_done(solver))
        mc_place_first(solver);
    mc_solver_report(solver);
}

/* Also writes the factor that the step's work is charged by. */
static McStep
choose_step(const McSolver *solver, uint64_t *factor)
{
    const McRelaxation *relaxation = solver->relaxation;
    double need = (double) mc_solver_need(solver);
    bool narrow = mc_solver_room(solver) < NARROW_ROOM;

    *factor = 10;
    if (solver->problem.grid->exact.count <= MC_TINY || (narrow && !solver->divided))
        return MC_STEP_COMPLETE;
    if (!relaxation || relaxation->rounds < 2 || (solver->failures < 2 && mc_bound_is_ripe(solver)))
        return MC_STEP_BOUND;

    /* While the fractions cover more than is needed, no shares can prove this placement. */
    bool short_of_weight = relaxation->program.primal > need;
    bool complete =
        solver->rounds >= (narrow ? ROUNDS_BEFORE_COMPLETE / 4 : ROUNDS_BEFORE_COMPLETE);
    uint64_t factors[MC_STEP_KINDS] = {short_of_weight ? 10 : (uint64_t) (10 * 2.5),
                                       short_of_weight ? (uint64_t) (10 * 8) : 10,
                                       narrow ? 10 : 60};
    McStep step = solver->spent[MC_STEP_PLACE] <= solver->spent[MC_STEP_BOUND] ? MC_STEP_PLACE
                                                                               : MC_STEP_BOUND;

    if (narrow)
    {
        factors[MC_STEP_PLACE] *= 3;
        factors[MC_STEP_BOUND] *= 3;
    }
    if (complete && solver->spent[MC_STEP_COMPLETE] < solver->spent[step])
        step = MC_STEP_COMPLETE;
    *factor = factors[step];
    return step;
}

void
mc_solver_step(McSolver *solver)
{
    McContext *context = solver->problem.context;
    uint64_t start = context->work, factor;

    if (solver->m == 1)
    {
        mc_single_step(solver, false);
        return;
    }

    McStep step = choose_step(solver, &factor);

    if (step == MC_STEP_PLACE)
        mc_place_step(solver);
    else if (step == MC_STEP_BOUND)
        mc_bound_step(solver);
    else
        mc_complete_step(solver);
    mc_work(context, 100);
    mc_solver_report(solver);
    solver->searched += context->work - start;
    solver->spent[step] += factor * (context->work - start);
}

void
mc_solver_run(McSolver *solver, size_t m, McGoal goal, uint64_t deadline)
{
    mc_solver_aim(solver, m, goal);
    while (!mc_solver_done(solver) && solver->problem.context->work < deadline &&
           !mc_tools_spent(solver->problem.tools))
        mc_solver_step(solver);
}
