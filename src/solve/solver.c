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

/* The factors, by how likely the step is to be what the proof lacks. */
#define FACTOR_LIKELY 2
#define FACTOR_POSSIBLE 5
#define FACTOR_UNLIKELY 14

/* Numbers of shapes within a twentieth are close by. A few first attempts are cheap to repeat. */
#define CLOSE_BY 20
#define CHEAP_ATTEMPTS 4

/*
 * The complete methods look at every point, so they wait until the search has cost about as much.
 */
#define COMPLETE_WORK_A_POINT 2000
#define CHEAP_WORK 100000000

/* With this much room, the first sketch can be coarse. */
#define WIDE_ROOM 0.03

/*
 * Rounds of the relaxation before its fractions are worth rounding, and before it counts as
 * stalled.
 */
#define ROUNDS_BEFORE_PLACE 2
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
    return solver->goal.room > WIDE_ROOM ? 3 : 4;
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
    if (MC_MAX(m, solver->m) - MC_MIN(m, solver->m) > m / CLOSE_BY ||
        solver->attempts < CHEAP_ATTEMPTS)
    {
        solver->attempts = solver->rounds = solver->certified_round = solver->failures = 0;
        solver->allowance = 0;
    }
    else
        solver->attempts--;
    for (int kind = 0; kind < MC_STEP_ANY; kind++)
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

/* What a step's work is multiplied by when it is charged. */
static uint64_t
factor_of(const McSolver *solver, McStep step)
{
    bool narrow = mc_solver_room(solver) < NARROW_ROOM;

    /* While the fractions cover more than is needed, no shares can prove this placement. */
    bool short_of_weight =
        solver->relaxation && solver->relaxation->program.primal > (double) mc_solver_need(solver);

    if (step == MC_STEP_COMPLETE)
        return narrow ? 1 : FACTOR_UNLIKELY;
    if (step == MC_STEP_PLACE)
        return short_of_weight ? FACTOR_LIKELY : FACTOR_POSSIBLE;
    return short_of_weight ? FACTOR_UNLIKELY : FACTOR_LIKELY;
}

static McStep
choose_step(const McSolver *solver)
{
    const McRelaxation *relaxation = solver->relaxation;
    bool narrow = mc_solver_room(solver) < NARROW_ROOM;
    size_t points = solver->problem.grid->exact.count;
    bool affordable = solver->searched + CHEAP_WORK >= COMPLETE_WORK_A_POINT * points;

    if (mc_solver_is_tiny(solver) || (narrow && affordable && !solver->divided))
        return MC_STEP_COMPLETE;
    if (!relaxation || relaxation->rounds < ROUNDS_BEFORE_PLACE ||
        (solver->failures < 2 && mc_bound_is_ripe(solver)))
        return MC_STEP_BOUND;

    McStep step = solver->spent[MC_STEP_PLACE] <= solver->spent[MC_STEP_BOUND] ? MC_STEP_PLACE
                                                                               : MC_STEP_BOUND;
    bool complete = affordable && solver->rounds >= ROUNDS_BEFORE_COMPLETE / (narrow ? 4 : 1);

    return complete && solver->spent[MC_STEP_COMPLETE] < solver->spent[step] ? MC_STEP_COMPLETE
                                                                             : step;
}

void
mc_solver_take(McSolver *solver, McStep step)
{
    McContext *context = solver->problem.context;
    uint64_t start = context->work;

    step = step == MC_STEP_ANY ? choose_step(solver) : step;

    uint64_t factor = factor_of(solver, step);

    if (solver->m == 1)
        mc_single_step(solver, false);
    else if (step == MC_STEP_PLACE)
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
        mc_solver_take(solver, MC_STEP_ANY);
}
