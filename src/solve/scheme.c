/*
 * scheme.c
 *    Groups, and the shifted grids that cut the wide ones.
 *
 * A grid's cell owns its points, and its shapes may stick out. Take an optimal placement, charge
 * each covered point to one shape, and give a cut shape to the side that has most of its charge. A
 * shape spans two strips along each axis, so of the L diagonal shifts just one cuts it along each,
 * at a loss of at most half its charge. In the plane the grids' optima therefore add up to at least
 * (L - 1) times the true one; on the Earth, with three axes, to (L - 1.5) times.
 */
#include "solve/scheme.h"

#include "base/forest.h"
#include "shapes/enumerate.h"

/* No group is this many cells wide. */
#define SIDE_MOST 0x1p32

typedef struct Span
{
    McAddress low, high;
} Span;

static void
find_groups(McScheme *scheme, McProblem *problem)
{
    McGrid *grid = problem->grid;
    McWeighing weighing = {grid, &grid->exact, grid->exact.weights, NULL, MC_TOUCH, false};

    scheme->group_of = mc_forest_create(problem->context, grid->exact.count);
    for (size_t tile = 0; tile < grid->tile_count; tile++)
        mc_join_neighbors(&problem->tools->patch, &weighing, tile, scheme->group_of);
    scheme->group_count = mc_forest_number(problem->context, scheme->group_of, grid->exact.count);
}

/* Returns whether any group is wide. */
static bool
mark_wide(McScheme *scheme, const McGrid *grid)
{
    Span *spans = MC_NEW(scheme->context, Span, scheme->group_count);
    size_t seen = 0;
    bool any = false;

    scheme->wide = MC_NEW_ZERO(scheme->context, bool, scheme->group_count);
    for (size_t cell = 0; cell < grid->awake; cell++)
        for (size_t point = grid->exact.starts[cell]; point < grid->exact.starts[cell + 1]; point++)
        {
            McAddress address = grid->cells.addresses[cell];
            uint32_t group = scheme->group_of[point];

            /* Groups are numbered in the order of their first points. */
            if (group == seen)
                spans[seen++] = (Span){address, address};
            for (int axis = 0; axis < 3; axis++)
            {
                int64_t low = spans[group].low.at[axis] =
                    MC_MIN(spans[group].low.at[axis], address.at[axis]);
                int64_t high = spans[group].high.at[axis] =
                    MC_MAX(spans[group].high.at[axis], address.at[axis]);

                any |= scheme->wide[group] |= high - low >= scheme->side;
            }
            mc_work_at(scheme->context, point, 8);
        }
    mc_release(scheme->context, spans);
    return any;
}

static double
loss_of(const McProblem *problem)
{
    return problem->grid->source.frame->dimensions / 2.0;
}

McScheme *
mc_scheme_create(McProblem *problem, double room)
{
    McScheme *scheme = MC_NEW_ZERO(problem->context, McScheme, 1);

    scheme->context = problem->context;
    find_groups(scheme, problem);
    room = fmin(room, 1);
    scheme->side =
        room > 0 ? (int64_t) fmin(ceil(loss_of(problem) * (2 + room) / room), SIDE_MOST) : 0;
    if (scheme->side > 0 && !mark_wide(scheme, problem->grid))
        scheme->side = 0;
    return scheme;
}

void
mc_scheme_destroy(McScheme *scheme)
{
    if (!scheme)
        return;
    if (scheme->parts)
        mc_parts_destroy(scheme->parts);
    mc_release(scheme->context, scheme->group_of);
    mc_release(scheme->context, scheme->wide);
    mc_release(scheme->context, scheme);
}

/* The parts of the present grid: each narrow group, and each cell's piece of a wide one. */
static McParts *
divide(const McScheme *scheme, McSolver *solver)
{
    McContext *context = scheme->context;
    const McGrid *grid = solver->problem.grid;
    uint32_t *part_of = MC_NEW(context, uint32_t, grid->exact.count);
    McAtlas blocks = {0}, pieces = {0};

    for (size_t cell = 0; cell < grid->awake; cell++)
    {
        McAddress block = {{0, 0, 0}};

        for (int axis = 0; scheme->side > 0 && axis < grid->source.frame->dimensions; axis++)
        {
            int64_t at = grid->cells.addresses[cell].at[axis] - scheme->shift;

            block.at[axis] = at / scheme->side - (at % scheme->side < 0);
        }

        int64_t number = mc_atlas_number(context, &blocks, block);

        for (size_t point = grid->exact.starts[cell]; point < grid->exact.starts[cell + 1]; point++)
        {
            uint32_t group = scheme->group_of[point];

            part_of[point] = mc_atlas_number(
                context, &pieces,
                (McAddress){{group, scheme->side > 0 && scheme->wide[group] ? number : 0, 0}});
            mc_work_at(context, point, 10);
        }
    }

    size_t count = pieces.count;

    mc_atlas_destroy(context, &blocks);
    mc_atlas_destroy(context, &pieces);
    return mc_parts_create(&solver->problem, part_of, count, solver->ledger.most,
                           scheme->side > 0 ? MC_SCOPE_CELL : MC_SCOPE_GROUP);
}

/* Solves the present grid, and offers its placement. */
static McStanding
solve_grid(McScheme *scheme, McSolver *solver, McGoal goal, uint64_t deadline)
{
    McLedger *ledger = &solver->ledger;
    const McSite *best;
    size_t count = mc_ledger_sites(ledger, solver->m, &best);
    McSites sites = {0};

    if (!scheme->parts)
    {
        scheme->parts = divide(scheme, solver);
        scheme->seeded = 0;
    }
    if (scheme->seeded != ledger->covered[solver->m] && mc_uses(scheme->context, MC_SEEDING))
        mc_parts_seed(scheme->parts, best, count);
    scheme->seeded = ledger->covered[solver->m];

    McStanding standing = mc_parts_solve(scheme->parts, solver->m, goal, ledger->covered[solver->m],
                                         deadline, &sites);

    if (standing.covered > ledger->covered[solver->m] && !mc_tools_spent(solver->problem.tools))
    {
        (void) mc_ledger_offer(ledger, &solver->problem, sites.sites, sites.count);

        /* Centred among all the points, an outline may miss one that it held in its part. */
        standing.stuck |= standing.covered > ledger->covered[solver->m] &&
                          standing.bound <= mc_goal_bound(goal, standing.covered);
    }
    mc_release(scheme->context, sites.sites);
    return standing;
}

static void
advance_grids(McScheme *scheme, McSolver *solver, uint64_t deadline)
{
    double side = (double) scheme->side, kept = 1 - loss_of(&solver->problem) / side;
    McGoal goal = {fmax((1 + mc_solver_room(solver)) * kept * (1 - 1e-12) - 1, 0), 0, 0};

    if (scheme->m != solver->m || scheme->shift == scheme->side)
    {
        if (scheme->parts)
            mc_parts_destroy(scheme->parts);
        scheme->m = solver->m;
        scheme->shift = 0;
        scheme->bound_sum = 0;
        scheme->stuck = false;
        scheme->parts = NULL;
    }
    while (scheme->shift < scheme->side && scheme->context->work < deadline &&
           !mc_solver_done(solver))
    {
        McStanding standing = solve_grid(scheme, solver, goal, deadline);

        if (mc_tools_spent(solver->problem.tools) ||
            (!standing.stuck &&
             standing.bound > mc_goal_bound(goal, solver->ledger.covered[solver->m])))
            return;
        scheme->bound_sum += (double) standing.bound;
        scheme->stuck |= standing.stuck;
        scheme->shift++;
        mc_parts_destroy(scheme->parts);
        scheme->parts = NULL;
    }
    if (scheme->shift < scheme->side)
        return;
    mc_ledger_cap(
        &solver->ledger, solver->m,
        (int64_t) fmin(scheme->bound_sum / side / kept * (1 + 1e-13) + 1, (double) MC_HUGE));
    mc_note_use(scheme->context, MC_SHIFTED_GRIDS);
    solver->hopeless = scheme->stuck || solver->problem.grid->source.view->extents;
}

void
mc_scheme_advance(McScheme *scheme, McSolver *solver, uint64_t deadline)
{
    if (scheme->side > 0)
    {
        advance_grids(scheme, solver, deadline);
        return;
    }

    McStanding standing = solve_grid(scheme, solver, solver->goal, deadline);

    if (mc_tools_spent(solver->problem.tools))
        return;
    mc_ledger_cap(&solver->ledger, solver->m, standing.bound);
    mc_note_use(scheme->context, MC_COMPONENTS);
    solver->hopeless = standing.stuck;
}
