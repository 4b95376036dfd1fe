/*
 * bound.c
 *    Steps that improve the bound.
 *
 * Shares are sought on a sketch, where a round is cheap and its bound is only an estimate. They are
 * certified on the real points, or on fat ones, when the estimate says that will end the search;
 * and now and then in any case, so that giving up still leaves a good bound.
 */
#include "solve/solver.h"

/* The first round that is certified whatever the estimate. Each later one is twice as late. */
#define FIRST_ROUTINE_ROUND 12

/* A tolerance, as a share of the price, below which a pass costs more than it can gain. */
#define TOLERANCE_LEAST 1e-3

/* The share of the bound that is paid to the shapes, and so is widened by a tolerance. */
static double
paid(const McSolver *solver)
{
    return fmax((double) solver->m * solver->relaxation->program.price,
                1e-3 * (double) solver->ledger.covered[solver->m]) +
           1;
}

static void
refine(McSolver *solver)
{
    const McLevel *level = solver->relaxation->asking.level;

    if (level->kind != MC_LEVEL_EXACT)
        solver->relaxation = mc_relaxation_refine(
            solver->relaxation,
            mc_problem_level(&solver->problem, MC_LEVEL_SKETCH, level->depth + 1));
}

static void
certify(McSolver *solver, double tolerance)
{
    McRelaxation *relaxation = solver->relaxation;
    const McLevel *own = relaxation->asking.level,
                  *level = mc_problem_fat_level(&solver->problem, tolerance * 0.6);

    if (own->kind == MC_LEVEL_EXACT || (level->kind == MC_LEVEL_FAT && level->depth < own->depth))
        level = &solver->problem.grid->exact;

    McAsking asking = mc_relaxation_asking(relaxation, level);

    if (mc_relaxation_certify(relaxation, &asking,
                              level->kind == MC_LEVEL_FAT ? tolerance * 1 : tolerance))
        (void) mc_asking_bound(&asking, solver->m, &solver->ledger);
    mc_asking_release(&asking);
    solver->certified_round = solver->rounds;
}

static void
start(McSolver *solver)
{
    const McSite *sites;
    size_t count = mc_ledger_sites(&solver->ledger, solver->m, &sites);
    const McLevel *level =
        mc_problem_level(&solver->problem, MC_LEVEL_SKETCH, mc_solver_depth(solver));

    solver->relaxation =
        mc_relaxation_create(&solver->problem, level, sites, count, mc_solver_margin(solver));
}

void
mc_bound_step(McSolver *solver)
{
    if (!solver->relaxation)
        start(solver);

    McRelaxation *relaxation = solver->relaxation;
    double need = (double) mc_solver_need(solver), primal = relaxation->program.primal;
    double spare = (need - relaxation->estimate) / paid(solver),
           gap = (relaxation->estimate - primal) / paid(solver);
    bool fresh = solver->certified_round < solver->rounds && relaxation->rounds > 0;

    /* A wide tolerance makes a cheap pass, so wait for one while rounds still bring it. */
    if (fresh && spare > fmin(0.03, gap * 0.5) * (1 + solver->failures) / 1)
    {
        certify(solver, fmin(fmax(0.9 * spare / (1 + solver->failures / 2.0),
                                  TOLERANCE_LEAST / (1 + solver->failures)),
                             0.5));
        if (++solver->failures % 2 == 0 && !mc_solver_done(solver))
            refine(solver);
        return;
    }
    if (fresh && solver->rounds >= MC_MAX(FIRST_ROUTINE_ROUND, 2 * solver->certified_round))
    {
        certify(solver, fmin(fmax(fmax(gap, -spare / 2), 4 * TOLERANCE_LEAST), 0.1));
        return;
    }

    /* A sketch's lumps raise its relaxation. Once that is nearly solved, a finer one may be lower.
     */
    if (relaxation->rounds >= 6 && gap < fmax(-spare * 1, mc_solver_room(solver) / 8))
        refine(solver);
    mc_relaxation_round(solver->relaxation, solver->m,
                        fmin(fmax(gap * 0.25, TOLERANCE_LEAST), 0.04));
    solver->rounds++;
}
