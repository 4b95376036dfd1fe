/*
 * complete.c
 *    Steps of the methods that cannot stall: splitting the points, and branching.
 */
#include "solve/branch.h"
#include "solve/scheme.h"

/* The first step's work: enough for most tiny problems, and for a look at each point. */
#define FIRST_ALLOWANCE 4000000
#define FIRST_ALLOWANCE_A_POINT 1000

/* What the pass before listing may add to the price. It widens the list by m times as much. */
#define PRICING_TOLERANCE 1e-3

/* Sets the catalog's shares from what its points ask. */
static void
start_from(McCatalog *catalog, const McWeighing *asked)
{
    for (size_t point = 0; point < catalog->program.point_count; point++)
    {
        catalog->program.shares[point] =
            (double) asked->weights[point] / catalog->program.weights[point];
        mc_work_at(catalog->program.context, point, 3);
    }
}

/* `left_out` bounds the placements that use a shape not in the catalog. */
static bool
branch_on(McSolver *solver, McCatalog *catalog, McSense sense, int64_t left_out)
{
    McProblem *problem = &solver->problem;
    uint64_t deadline = problem->context->work + solver->allowance;
    McBranching branching = {solver->m,
                             solver->goal,
                             MC_MIN(deadline, problem->tools->limit),
                             solver->ledger.covered[solver->m],
                             {0},
                             0,
                             false};

    mc_branch(catalog, problem->grid, &branching);
    if (branching.complete || deadline <= problem->tools->limit)
    {
        (void) mc_ledger_offer(&solver->ledger, problem, branching.sites.sites,
                               branching.sites.count);
        if (sense == MC_TOUCH)
            mc_ledger_cap(&solver->ledger, solver->m, MC_MAX(branching.bound, left_out));
    }
    mc_release(problem->context, branching.sites.sites);
    return branching.complete;
}

/* With no shares to go by, every shape is listed. Returns whether the branching was complete. */
static bool
branch_on_all(McSolver *solver, McSense sense)
{
    McProblem *problem = &solver->problem;
    McGrid *grid = problem->grid;
    McWeighing weighing = {grid, &grid->exact, grid->exact.weights, NULL, sense, false};
    bool keep = !grid->source.view->extents;
    McCatalog own, *catalog = solver->catalog ? solver->catalog : &own;

    if (catalog == &own && !mc_catalog_create(problem, &weighing, 0, solver->allowance, &own))
        return false;
    catalog->program.price = (double) mc_solver_margin(solver);
    mc_program_guess_shares(&catalog->program);

    bool complete = branch_on(solver, catalog, sense, 0);

    if (catalog == &own && keep)
        *(solver->catalog = MC_NEW(problem->context, McCatalog, 1)) = own;
    else if (catalog == &own)
        mc_catalog_release(&own);
    return complete;
}

/*
 * A placement with a shape that is asked d less than the price covers at most the bound less d. So
 * only shapes asked nearly the price can be in one that beats the goal.
 */
static bool
branch_on_asked(McSolver *solver, McSense sense)
{
    McProblem *problem = &solver->problem;
    McAsking asking = mc_relaxation_asking(solver->relaxation, &problem->grid->exact);
    double price = solver->relaxation->program.price;
    bool complete = false;
    McCatalog catalog;

    if (mc_relaxation_certify(solver->relaxation, &asking, PRICING_TOLERANCE))
    {
        int64_t top = (int64_t) fmin(price * (1 + PRICING_TOLERANCE), (double) MC_HUGE);
        int64_t others = mc_add_times(mc_asking_level_off(&asking, top), solver->m - 1, top);
        int64_t floor =
            MC_MAX(MC_MAX(mc_solver_need(solver), solver->ledger.covered[solver->m]) - others, -1);
        McWeighing weighing = mc_asking_weighing(&asking);

        weighing.sense = sense;
        if (mc_catalog_create(problem, &weighing, floor, solver->allowance, &catalog))
        {
            mc_note_use(problem->context, MC_REDUCED_COST_FIXING);
            catalog.program.price = price;
            start_from(&catalog, &weighing);
            complete = branch_on(solver, &catalog, sense, floor >= 0 ? others + floor : 0);
            mc_catalog_release(&catalog);
        }
    }
    mc_asking_release(&asking);
    return complete;
}

static void
branch(McSolver *solver)
{
    bool (*method)(McSolver *, McSense) =
        solver->relaxation && !solver->catalog &&
                mc_wants(solver->problem.context, MC_REDUCED_COST_FIXING, true)
            ? branch_on_asked
            : branch_on_all;

    /* With extents, placements and bounds are two problems, and both may be solved in vain. */
    bool placed = !solver->problem.grid->source.view->extents || method(solver, MC_INSIDE);

    solver->hopeless = method(solver, MC_TOUCH) && placed;
}

/* Keeps whichever of the two schemes really divides the points. */
static void
divide(McSolver *solver)
{
    McScheme *scheme = mc_scheme_create(
        &solver->problem,
        solver->scope == MC_SCOPE_WHOLE && mc_wants(solver->problem.context, MC_SHIFTED_GRIDS, true)
            ? solver->goal.room
            : 0);

    if (scheme->side > 0)
    {
        solver->grids = scheme;
        scheme = mc_scheme_create(&solver->problem, 0);
    }
    if (scheme->group_count > 1)
        solver->groups = scheme;
    else
        mc_scheme_destroy(scheme);
}

void
mc_complete_step(McSolver *solver)
{
    McProblem *problem = &solver->problem;
    size_t points = problem->grid->exact.count;

    solver->allowance = solver->allowance ? MC_MIN(2 * solver->allowance, UINT64_MAX / 1024)
                                          : FIRST_ALLOWANCE + FIRST_ALLOWANCE_A_POINT * points;
    if (!solver->divided && solver->scope != MC_SCOPE_GROUP &&
        mc_wants(problem->context, MC_COMPONENTS, points > MC_TINY))
        divide(solver);
    solver->divided = true;
    if (solver->groups)
        mc_scheme_advance(solver->groups, solver, problem->context->work + solver->allowance);
    else if (solver->relaxation || points <= 4 * MC_TINY)
        branch(solver);
    if (solver->grids && !mc_solver_done(solver))
        mc_scheme_advance(solver->grids, solver, problem->context->work + solver->allowance);
}
