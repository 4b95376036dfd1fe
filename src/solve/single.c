/*
 * single.c
 *    One shape: section 3.1 of the paper, for any shape.
 *
 * Tiles are searched in order of the weight they reach, until the next cannot beat the best found.
 * Crowded cells are first tried as fat points, and only if that proves too little as they are.
 */
#include "base/heap.h"
#include "solve/solver.h"

/* Fat points pay only where a cell has more points than this. */
#define CROWDED_CELL 100000

static bool
is_crowded(const McGrid *grid)
{
    for (size_t cell = 0; cell < grid->awake; cell++)
        if (grid->exact.starts[cell + 1] - grid->exact.starts[cell] > CROWDED_CELL)
            return true;
    return false;
}

/* Returns a bound on the query's weights. Each record is offered, so stopping early loses none. */
static int64_t
search_tiles(McSolver *solver, McQuery query)
{
    McProblem *problem = &solver->problem;
    const McGrid *grid = problem->grid;
    int64_t best = solver->ledger.covered[1], bound = 0;
    McHeap heap = {0};

    for (size_t tile = 0; tile < grid->tile_count; tile++)
        mc_heap_push(problem->context, &heap, mc_tile_weight(grid, grid->cell_weights, tile), tile);
    for (;;)
    {
        query.floor = best + (int64_t) ((double) best * query.tolerance);
        if (mc_heap_top(&heap) <= query.floor || (best > 0 && mc_tools_spent(problem->tools)))
            break;

        McFound found =
            mc_search(&problem->tools->patch, &query, mc_heap_pop(problem->context, &heap).number);

        bound = MC_MAX(bound, found.bound);
        if (found.weight > best && (best == 0 || !mc_tools_spent(problem->tools)))
        {
            (void) mc_ledger_offer(&solver->ledger, problem, &found.site, 1);
            best = MC_MAX(found.weight, solver->ledger.covered[1]);
        }
    }
    bound = MC_MAX(bound, mc_heap_top(&heap));
    mc_release(problem->context, heap.entries);
    return bound;
}

void
mc_single_step(McSolver *solver, bool by_paper)
{
    McProblem *problem = &solver->problem;
    McGrid *grid = problem->grid;
    bool extents = grid->source.view->extents != NULL;

    /* The first try leaves room for fat points and for rounding; later ones leave more. */
    double room = mc_solver_room(solver) / (1 + 3 * solver->failures * solver->failures);
    const McLevel *level = !by_paper && mc_wants(grid->context, MC_FAT_SINGLE, is_crowded(grid)) &&
                                   mc_uses(grid->context, MC_FAT_SINGLE)
                               ? mc_problem_fat_level(problem, room / 2)
                               : &grid->exact;
    McQuery query = {{grid, level, level->weights, NULL, MC_TOUCH, false},
                     0,
                     room * (level->spread[0] ? 0.3 : 0.8),
                     0,
                     problem->tools->limit,
                     by_paper};

    if (extents)
    {
        query.weighing.sense = MC_INSIDE;
        (void) search_tiles(solver, query);
        query.weighing.sense = MC_TOUCH;
    }
    mc_ledger_cap_all(&solver->ledger, 0, search_tiles(solver, query));
    solver->failures++;
    solver->hopeless =
        !mc_tools_spent(problem->tools) && solver->failures >= 3 && level == &grid->exact;
}
