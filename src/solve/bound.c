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

/* Nor is any before the search has cost this much a point, several times what a pass does. */
#define ROUTINE_WORK_A_POINT 1000

/* A tolerance, as a share of the price, below which a pass costs more than it can gain. */
#define TOLERANCE_LEAST 1e-3

/*
 * A round prices to a tenth of the relaxation's gap, and no worse than this, or it misses shapes.
 */
#define TOLERANCE_OF_GAP 0.1
#define TOLERANCE_MOST 0.03

/* Certifying uses most of what is to spare, and fat points may take about half of that. */
#define SPARE_USED 0.9
#define FAT_PART 0.55

/* A pass costs about this much work a covered point, plus this much over its tolerance. */
#define PASS_WORK 20
#define PASS_WORK_BY_TOLERANCE 3

/* With this much to spare a pass is as cheap as it gets. */
#define SPARE_AMPLE 0.1

/* Rounds on one sketch before its gap says anything about the sketch. */
#define ROUNDS_BEFORE_REFINING 6

/* The share of the bound that is paid to the shapes, and so is widened by a tolerance. */
static double
paid(const McSolver *solver)
{
    return fmax((double) solver->m * solver->relaxation->program.price,
                1e-3 * (double) solver->ledger.covered[solver->m]) +
           1;
}

void
mc_bound_refine(McSolver *solver)
{
    const McLevel *level = solver->relaxation->asking.level;

    if (level->kind != MC_LEVEL_EXACT)
        solver->relaxation = mc_relaxation_refine(
            solver->relaxation,
            mc_problem_level(&solver->problem, MC_LEVEL_SKETCH, level->depth + 1));
}

/*
 * Fat points that are fine where shapes are asked nearly the price, and coarse where they are asked
 * much less. Returns false if they would be too many to be worth it.
 */
static bool
merge_to_fit(const McSolver *solver, double tolerance, McLevel *level)
{
    const McRelaxation *relaxation = solver->relaxation;
    const McGrid *grid = solver->problem.grid;
    int finest = MC_MAX(mc_fat_depth(FAT_PART * tolerance), relaxation->asking.level->depth);

    if (finest > MC_DEPTH_MOST)
        return false;

    uint8_t *depths = MC_NEW(grid->context, uint8_t, grid->awake);

    for (size_t cell = 0; cell < grid->awake; cell++)
    {
        double below =
            relaxation->program.price / (1 + (double) relaxation->asking.cell_peaks[cell]) - 1;
        int depth = MC_MIN(mc_fat_depth(below / (2 + 2 * solver->failures)), finest);

        depths[cell] = (uint8_t) MC_MAX(depth, relaxation->asking.level->depth);
        mc_work(grid->context, 50);
    }

    bool few = mc_wants(grid->context, MC_FAT_POINTS,
                        (double) mc_level_count(grid, depths) <=
                            MC_FAT_SHARE * (double) grid->exact.count);

    if (few)
        *level = mc_level_merge(grid, MC_LEVEL_FAT, finest, depths);
    mc_release(grid->context, depths);
    return few;
}

static void
certify(McSolver *solver, double tolerance)
{
    McLevel fat = {0};
    bool merged = merge_to_fit(solver, tolerance, &fat);
    McAsking asking =
        mc_relaxation_asking(solver->relaxation, merged ? &fat : &solver->problem.grid->exact);

    if (mc_relaxation_certify(solver->relaxation, &asking,
                              merged ? tolerance - mc_fat_loss(fat.depth) : tolerance))
    {
        (void) mc_asking_bound(&asking, solver->m, &solver->ledger);
        mc_note_use(solver->problem.context, MC_LIFTED_MULTIPLIERS);
    }
    mc_asking_release(&asking);
    mc_level_release(solver->problem.context, &fat);
    solver->certified_round = solver->rounds;
}

void
mc_bound_prepare(McSolver *solver)
{
    if (solver->relaxation)
        return;

    const McSite *sites;
    size_t count = mc_ledger_sites(&solver->ledger, solver->m, &sites);
    const McLevel *level =
        mc_problem_level(&solver->problem, MC_LEVEL_SKETCH, mc_solver_depth(solver));

    solver->relaxation =
        mc_relaxation_create(&solver->problem, level, sites, count, mc_solver_margin(solver));
}

/*
 * The tolerance that would just leave the estimate within the goal. Failures make it more careful.
 */
static double
spare_of(const McSolver *solver)
{
    return ((double) mc_solver_need(solver) - solver->relaxation->estimate) / paid(solver) /
           (1 + solver->failures / 2.0);
}

/* Whether there are shares, on a sketch, that have not been certified yet. */
static bool
is_fresh(const McSolver *solver)
{
    const McRelaxation *relaxation = solver->relaxation;

    return relaxation && relaxation->rounds > 0 && solver->certified_round < solver->rounds &&
           relaxation->asking.level->kind != MC_LEVEL_EXACT;
}

/*
 * The wider the tolerance, the cheaper the pass, and more search widens it. So the search goes on
 * until it has cost about as much as the pass would.
 */
bool
mc_bound_is_ripe(const McSolver *solver)
{
    if (!is_fresh(solver) || spare_of(solver) <= 0)
        return false;

    const McGrid *grid = solver->problem.grid;
    double points = (double) grid->exact.count * (double) solver->ledger.covered[solver->m] /
                    (double) grid->total;

    return spare_of(solver) > SPARE_AMPLE ||
           (double) solver->searched >
               points * (PASS_WORK + PASS_WORK_BY_TOLERANCE / spare_of(solver));
}

void
mc_bound_step(McSolver *solver)
{
    mc_bound_prepare(solver);

    McRelaxation *relaxation = solver->relaxation;
    double spare = spare_of(solver),
           gap = (relaxation->estimate - relaxation->program.primal) / paid(solver);

    if (mc_bound_is_ripe(solver))
    {
        certify(solver, fmin(SPARE_USED * spare, 0.5));
        if (++solver->failures % 2 == 0 && !mc_solver_done(solver))
            mc_bound_refine(solver);
        return;
    }
    if (is_fresh(solver) &&
        solver->rounds >= MC_MAX(FIRST_ROUTINE_ROUND, 2 * solver->certified_round) &&
        solver->searched > ROUTINE_WORK_A_POINT * solver->problem.grid->exact.count &&
        mc_uses(solver->problem.context, MC_ROUTINE_PASS))
    {
        certify(solver, fmin(fmax(fmax(gap, -spare / 2), 4 * TOLERANCE_LEAST), 0.1));
        return;
    }

    /*
     * A sketch's lumps raise its relaxation. Once that is nearly solved, a finer one may be lower.
     */
    if (relaxation->rounds >= ROUNDS_BEFORE_REFINING && spare < TOLERANCE_MOST &&
        gap < fmax(-spare, mc_solver_room(solver) / 8))
        mc_bound_refine(solver);
    mc_relaxation_round(solver->relaxation, &solver->ledger, solver->m,
                        fmin(fmax(gap * TOLERANCE_OF_GAP, TOLERANCE_LEAST), TOLERANCE_MOST));
    solver->rounds++;
}
