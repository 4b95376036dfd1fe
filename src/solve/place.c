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

/* Attempts after which extents that stand in the way of the goal are taken to be the cause. */
#define ATTEMPTS_WITH_EXTENTS 8

static McCare
care_of(const McSolver *solver)
{
    return (McCare){fmin(fmax(mc_solver_room(solver) / 2, 2e-3), 0.03), 0.3};
}

static McCover
cover_of_best(McSolver *solver, const McLevel *level)
{
    const McSite *sites;
    size_t count = mc_ledger_sites(&solver->ledger, solver->m, &sites);

    return mc_cover_create(&solver->problem, level, sites, count);
}

/* Carries a cover over to another level. */
static void
relevel(McCover *cover, const McLevel *level)
{
    if (level == cover->level)
        return;

    McCover other = mc_cover_create(cover->problem, level, cover->list.sites, cover->list.count);

    mc_cover_release(cover);
    *cover = other;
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

    solver->place_depth = MC_MAX(solver->place_depth, mc_solver_depth(solver) + (int) 1);

    McCover cover =
        cover_of_best(solver, mc_problem_level(problem, MC_LEVEL_SKETCH, solver->place_depth));

    /* There has to be an answer, so this is never cut short. */
    problem->tools->limit = UINT64_MAX;
    fill(solver, &cover);
    if (problem->grid->exact.count > MC_TINY && cover.list.count == solver->m && 8 > 0)
    {
        McSites greedy = {0};
        int64_t before = cover.covered;

        for (size_t i = 0; i < cover.list.count; i++)
            mc_sites_add(problem->context, &greedy, &cover.list.sites[i]);
        mc_anneal(&cover, (McSchedule){(size_t) 8, 0.004, 0.0005});
        if (cover.covered < before)
            mc_crossover(problem, cover.level, greedy.sites, greedy.count, &cover.list, solver->m);
        mc_release(problem->context, greedy.sites);
    }
    mc_ledger_offer(&solver->ledger, problem, cover.list.sites, cover.list.count);
    mc_cover_release(&cover);
    if (!mc_solver_done(solver))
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
    size_t extra = 1 + (size_t) (0.03 * (double) solver->m);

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
    bool *touched = MC_NEW_ZERO(problem->context, bool, exact->count);
    const McSite *sites;
    size_t count = mc_ledger_sites(&solver->ledger, solver->m, &sites);
    int64_t weight = 0;

    for (size_t i = 0; i < count; i++)
    {
        const McScan *scan = mc_problem_scan(problem, exact, &sites[i], MC_TOUCH);

        MC_EACH_POINT (point, scan, block->inside)
        {
            weight += touched[point] ? 0 : exact->weights[point];
            touched[point] = true;
        }
    }
    mc_release(problem->context, touched);
    return weight;
}

/* Crosses the cover with the best placement, offers the result and releases the cover. */
static void
conclude(McSolver *solver, McCover *cover)
{
    McProblem *problem = &solver->problem;
    const McSite *best;
    size_t count = mc_ledger_sites(&solver->ledger, solver->m, &best);

    if (!mc_tools_spent(problem->tools))
    {
        mc_crossover(problem, &problem->grid->exact, best, count, &cover->list, solver->m);

        McCover child =
            mc_cover_create(problem, cover->level, cover->list.sites, cover->list.count);

        fill(solver, &child);
        if (1 && child.level->kind == MC_LEVEL_EXACT && solver->attempts >= 2)
            mc_greedy_polish(&child, care_of(solver));
        mc_ledger_offer(&solver->ledger, problem, child.list.sites, child.list.count);

        /* A sketch that flatters the placement is too coarse for the goal. */
        double flattery =
            (double) child.covered / (double) MC_MAX(solver->ledger.covered[solver->m], 1) - 1;

        if (flattery > mc_solver_room(solver) / 5 || solver->attempts % 4 == 3)
            solver->place_depth++;
        mc_cover_release(&child);
    }
    mc_cover_release(cover);
}

void
mc_place_step(McSolver *solver)
{
    McProblem *problem = &solver->problem;
    int attempt = solver->attempts;
    bool rounded = solver->relaxation && (2 == 2 ? attempt % 2 == 0 : 2 == 1);
    size_t sweeps = (size_t) (24 * pow(1.5, MC_MIN(attempt, 60)));
    double hottest = fmin(0.01 * pow((double) sweeps / 24, 0.25), 0.03) * (rounded ? 1 : 0.6),
           middle = hottest / 4;

    solver->place_depth = MC_MAX(solver->place_depth, mc_solver_depth(solver));

    const McLevel *fine = mc_problem_level(problem, MC_LEVEL_SKETCH, solver->place_depth);
    const McLevel *coarse =
        mc_problem_level(problem, MC_LEVEL_SKETCH, MC_MIN(solver->place_depth, (int) 4));
    McCover cover = starting_cover(solver, coarse, rounded);
    int64_t drawn = cover.covered;

    fill(solver, &cover);
    if (!rounded)
        exchange(solver, &cover, (McSchedule){sweeps / 6, middle, middle / 2});
    mc_anneal(&cover, (McSchedule){sweeps * 3 / 4, hottest, middle});
    relevel(&cover, fine);
    mc_anneal(&cover, (McSchedule){sweeps / 4, middle, 0.0003});
    conclude(solver, &cover);
    solver->attempts++;
    if (problem->grid->source.view->extents && solver->attempts >= ATTEMPTS_WITH_EXTENTS &&
        solver->certified_round > 0 && !mc_tools_spent(problem->tools))
        solver->hopeless = touched_weight(solver) > mc_solver_need(solver);
}
