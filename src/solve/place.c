/*
 * place.c
 *    Steps that improve the placement.
 *
 * Each attempt anneals for longer than the last, starting in turn from the relaxation's fractions
 * and from the best placement so far. The result is crossed with that placement, so every town
 * keeps whichever arrangement is better.
 */
#include "solve/anneal.h"
#include "solve/crossover.h"
#include "solve/rounding.h"
#include "solve/solver.h"

/* Greedy is rough, since annealing follows: see McQuery. */
#define GREEDY_TOLERANCE_LEAST 0.002
#define GREEDY_TOLERANCE_MOST 0.04
#define GREEDY_HOPE 0.3

/* Sweeps after greedy, in the first attempt, and the factor from one attempt to the next. */
#define GREEDY_SWEEPS 6
#define FIRST_SWEEPS 10
#define SWEEP_GROWTH 1.4

/* A packing melts near the first temperature. Reheating to the second keeps its outline. */
#define MELTING_HEAT 0.02
#define SOFTENING_HEAT 0.005
#define COLDEST_HEAT 0.0003

/*
 * Two thirds of the sweeps cool by this factor, on a sketch no finer than this: heat blurs detail.
 */
#define HOT_COOLING 5
#define HOT_DEPTH 4

/* An exchange tries one more shape for every so many. */
#define SHAPES_AN_EXCHANGE 20

/* A sketch may overstate a placement by this part of the room. */
#define FLATTERY_PART (1.0 / 6)

/* Towns are compared on the exact points, unless those are this many times the sketch's. */
#define CROSSOVER_FACTOR 3

/* Once the search has cost this much a point, sketches also grow finer as a matter of course. */
#define FINER_WORK_A_POINT 1000

/* Exact polishing costs as much as a few dozen sweeps, so the first attempts go without. */
#define POLISHING_FROM 4

/* Attempts after which extents that stand in the way of the goal are taken to be the cause. */
#define ATTEMPTS_WITH_EXTENTS 8

static McCare
care_of(const McSolver *solver)
{
    return (McCare){
        fmin(fmax(mc_solver_room(solver) / 2, GREEDY_TOLERANCE_LEAST), GREEDY_TOLERANCE_MOST),
        GREEDY_HOPE};
}

static McCover
cover_of_best(McSolver *solver, const McLevel *level)
{
    const McSite *sites;
    size_t count = mc_ledger_sites(&solver->ledger, solver->m, &sites);

    return mc_cover_create(&solver->problem, level, sites, count);
}

/* Counts the cover afresh from its sites. */
static void
rebuild(McCover *cover, const McLevel *level)
{
    McSites list = cover->list;

    cover->list = (McSites){0};
    mc_cover_release(cover);
    *cover = mc_cover_create(cover->problem, level, list.sites, list.count);
    mc_release(cover->problem->context, list.sites);
}

static void
relevel(McCover *cover, const McLevel *level)
{
    if (level != cover->level)
        rebuild(cover, level);
}

/* Where a sketch shows nothing more to gain, the exact points may. */
static void
fill(McSolver *solver, McCover *cover)
{
    McCare care = care_of(solver);

    mc_cover_trim(cover, solver->m);
    (void) mc_greedy_fill(cover, solver->m, MC_HUGE, care);
    if (cover->list.count == solver->m)
        return;
    relevel(cover, &solver->problem.grid->exact);
    (void) mc_greedy_fill(cover, solver->m, MC_HUGE, care);
}

/*
 * Anneals while hot on the cover's level, and then on a finer one. Shapes that fit a lattice
 * exactly do not find their way back, so a worse result is crossed with the start.
 */
static void
anneal(McSolver *solver, McCover *cover, const McLevel *fine, size_t sweeps, double hottest)
{
    McProblem *problem = &solver->problem;
    McSites start = {0};
    int64_t before = cover->covered;
    double middle = hottest / HOT_COOLING;

    for (size_t i = 0; i < cover->list.count; i++)
        mc_sites_add(problem->context, &start, &cover->list.sites[i]);
    mc_anneal(cover, (McSchedule){sweeps - sweeps / 3, hottest, middle});
    relevel(cover, fine);
    mc_anneal(cover, (McSchedule){sweeps / 3, middle / 2, COLDEST_HEAT});
    if (cover->covered < before && mc_uses(problem->context, MC_CROSSOVER_WITH_START))
    {
        mc_crossover(problem, fine, start.sites, start.count, &cover->list, solver->m);
        rebuild(cover, fine);
    }
    mc_release(problem->context, start.sites);
}

/* The bounds that need no relaxation, if the placement's own gains say that one will do. */
static void
try_simple_bounds(McSolver *solver)
{
    McLedger *ledger = &solver->ledger;
    double m = (double) solver->m,
           room = (double) mc_solver_need(solver) / (m * (double) ledger->covered[1]) - 1;
    const McSite *sites;
    size_t count = mc_ledger_sites(ledger, solver->m, &sites);

    if (count < solver->m)
        mc_certify_gains(&solver->problem, ledger, sites, count, (McQuery){.tolerance = 0.1});
    else if (room > 0)
    {
        room = fmin(room, 1);
        mc_certify_gains(&solver->problem, ledger, NULL, 0,
                         (McQuery){.floor = (int64_t) fmin((double) ledger->covered[1] * (1 + room),
                                                           (double) MC_HUGE),
                                   .tolerance = room / 2});
    }
}

void
mc_place_first(McSolver *solver)
{
    McProblem *problem = &solver->problem;
    uint64_t limit = problem->tools->limit;

    solver->place_depth = MC_MAX(solver->place_depth, mc_solver_depth(solver) + 1);

    McCover cover =
        cover_of_best(solver, mc_problem_level(problem, MC_LEVEL_SKETCH, solver->place_depth));

    /* There has to be an answer, so this is never cut short. */
    problem->tools->limit = UINT64_MAX;
    fill(solver, &cover);
    if (!mc_solver_is_tiny(solver) && cover.list.count == solver->m &&
        mc_uses(problem->context, MC_FIRST_ANNEALING))
        anneal(solver, &cover, cover.level, GREEDY_SWEEPS, MELTING_HEAT);
    (void) mc_ledger_offer(&solver->ledger, problem, cover.list.sites, cover.list.count);
    mc_cover_release(&cover);
    if (!mc_solver_done(solver) && mc_uses(problem->context, MC_GAIN_BOUNDS))
        try_simple_bounds(solver);
    problem->tools->limit = limit;
}

static McCover
starting_cover(McSolver *solver, const McLevel *level, bool rounded)
{
    if (!rounded)
        return cover_of_best(solver, level);

    McSites drawn = mc_round_amounts(solver->relaxation, &solver->random);
    McCover cover = mc_cover_create(&solver->problem, level, drawn.sites, drawn.count);

    mc_release(solver->problem.context, drawn.sites);
    return cover;
}

/* Adds some shapes, lets the others make room, and removes as many of those worth least. */
static void
exchange(McSolver *solver, McCover *cover, McSchedule schedule)
{
    size_t extra = 1 + solver->m / SHAPES_AN_EXCHANGE;

    (void) mc_greedy_fill(cover, solver->m + extra, MC_HUGE, care_of(solver));
    mc_anneal(cover, schedule);
    mc_cover_trim(cover, solver->m);
}

/* The weight that the best placement may touch: no bound can be lower. */
static int64_t
touched_weight(McSolver *solver)
{
    McProblem *problem = &solver->problem;
    const McLevel *exact = &problem->grid->exact;
    uint64_t *touched = mc_marks_create(problem->grid);
    const McSite *sites;
    size_t count = mc_ledger_sites(&solver->ledger, solver->m, &sites);
    int64_t weight = 0;

    for (size_t i = 0; i < count; i++)
    {
        const McScan *scan = mc_problem_scan(problem, exact, &sites[i], MC_TOUCH);

        weight += mc_scan_mark(scan, exact->weights, touched);
    }
    mc_release(problem->context, touched);
    return weight;
}

/* Crosses the cover with the best placement, and offers the result. */
static void
conclude(McSolver *solver, McCover *cover)
{
    McProblem *problem = &solver->problem;
    const McLevel *exact = &problem->grid->exact;
    const McSite *best;
    size_t count = mc_ledger_sites(&solver->ledger, solver->m, &best);

    if (mc_uses(problem->context, MC_CROSSOVER))
        mc_crossover(problem,
                     exact->count > CROSSOVER_FACTOR * cover->level->count ? cover->level : exact,
                     best, count, &cover->list, solver->m);
    rebuild(cover, cover->level);
    fill(solver, cover);
    if (cover->level == exact && solver->attempts >= POLISHING_FROM &&
        mc_uses(problem->context, MC_POLISH))
        mc_greedy_polish(cover, care_of(solver));
    (void) mc_ledger_offer(&solver->ledger, problem, cover->list.sites, cover->list.count);

    /* A sketch that flatters the placement is too coarse for the goal. */
    double flattery =
        (double) cover->covered / (double) MC_MAX(solver->ledger.covered[solver->m], 1) - 1;

    if (flattery > mc_solver_room(solver) * FLATTERY_PART ||
        (solver->attempts % 4 == 3 && solver->searched > FINER_WORK_A_POINT * exact->count))
        solver->place_depth = MC_MIN(solver->place_depth, MC_DEPTH_MOST) + 1;
}

void
mc_place_step(McSolver *solver)
{
    McProblem *problem = &solver->problem;
    int attempt = solver->attempts;
    bool rounded = solver->relaxation && attempt % 2 == 0 && mc_uses(problem->context, MC_ROUNDING);
    size_t sweeps = (size_t) (FIRST_SWEEPS * pow(SWEEP_GROWTH, MC_MIN(attempt, 60)));
    double hottest = rounded ? MELTING_HEAT : SOFTENING_HEAT;

    solver->place_depth = MC_MAX(solver->place_depth, mc_solver_depth(solver));

    const McLevel *fine = mc_problem_level(problem, MC_LEVEL_SKETCH, solver->place_depth);
    const McLevel *coarse =
        mc_problem_level(problem, MC_LEVEL_SKETCH, MC_MIN(solver->place_depth, HOT_DEPTH));
    McCover cover = starting_cover(solver, coarse, rounded);

    fill(solver, &cover);
    if (!rounded && mc_uses(problem->context, MC_EXCHANGE))
        exchange(solver, &cover, (McSchedule){sweeps / 6, hottest / 4, hottest / 8});
    if (mc_uses(problem->context, MC_ANNEALING))
        anneal(solver, &cover, fine, sweeps, hottest);
    if (!mc_tools_spent(problem->tools))
        conclude(solver, &cover);
    mc_cover_release(&cover);
    solver->attempts++;
    if (problem->grid->source.view->extents && solver->attempts >= ATTEMPTS_WITH_EXTENTS &&
        solver->rounds > 12 && !mc_tools_spent(problem->tools))
        solver->hopeless = touched_weight(solver) > mc_solver_need(solver);
}
