/*
 * reach.c
 *    A point that outweighs the bound of every tile around it is in no allowed shape.
 *
 * The solver's weights are fractions of the total that it is given. If candidates or rules put most
 * of that out of reach, the rest keeps too few digits for a proof. The oracle knows every such
 * restriction, so one argument serves them all.
 */
#include "proof/reach.h"

#include "base/sum.h"
#include "proof/terms.h"

/* A weight is faint if rounding it up by one unit can take this part of eps. */
#define FAINT_PART 0.01

/* Shapes that reach one part in so many of the weight leave it enough digits. */
#define AMPLE_REACH 1024

/* A bound that is half too high costs under one binary digit. */
#define REACH_TOLERANCE 0.5

static bool
has_faint_rows(const McGrid *grid, double eps)
{
    const McView *view = grid->source.view;
    double least = ldexp(1 / (FAINT_PART * fmax(eps, 1e-9)), -grid->source.scale);
    bool faint = false;

    for (size_t row = 0; row < view->count; row++)
    {
        faint |= view->points[row].weight > 0 && view->points[row].weight < least;
        mc_work_at(grid->context, row, 1);
    }
    return faint;
}

/* Bounds the shapes that reach each cell, or gives up because they hold ample weight. */
static bool
bound_cells(const McProblem *problem, int64_t *bounds)
{
    const McGrid *grid = problem->grid;
    McQuery query = {.weighing = mc_problem_weighing(problem, &grid->exact, MC_TOUCH),
                     .tolerance = REACH_TOLERANCE};
    int64_t reached = 0;

    for (size_t tile = 0; tile < grid->tiles.count; tile++)
    {
        const uint32_t *cells = mc_tile_cells(&grid->tiles, tile);
        McFound found = mc_search(problem->tree, &query, tile);

        reached += found.weight / grid->tiles.corners;
        if (reached >= grid->weight.all / AMPLE_REACH)
            return false;
        for (int corner = 0; corner < grid->tiles.corners; corner++)
            if (cells[corner] != MC_NONE)
                bounds[cells[corner]] = MC_MAX(bounds[cells[corner]], found.bound);
        mc_work(problem->context, 20);
    }
    return true;
}

/* The rows of the points that are within their cells' bounds. */
typedef struct Reachable
{
    uint32_t *rows;
    size_t count;
    McSum weight;
    bool partial; /* some point is not */
} Reachable;

static Reachable
list_reachable(const McGrid *grid, const int64_t *bounds)
{
    Reachable found = {.rows = MC_NEW(grid->context, uint32_t, grid->source.count)};

    for (size_t cell = 0; cell < grid->cells.count; cell++)
        for (size_t point = grid->exact.starts[cell]; point < grid->exact.starts[cell + 1]; point++)
        {
            bool within = grid->exact.weights[point] <= bounds[cell];
            size_t end = mc_grid_first(grid, point + 1);

            found.partial |= !within;
            for (size_t i = mc_grid_first(grid, point); within && i < end; i++)
            {
                found.rows[found.count++] = grid->rows.list[i];
                mc_sum_add(&found.weight, grid->source.view->points[grid->rows.list[i]].weight);
                mc_work(grid->context, 5);
            }
            mc_work_at(grid->context, point, 2);
        }
    return found;
}

uint32_t *
mc_narrow_to_reach(const McProblem *problem, double eps, double uncertain, McSource *source)
{
    McContext *context = problem->context;
    const McGrid *grid = problem->grid;

    if (grid->weight.all == 0 || !has_faint_rows(grid, eps))
        return NULL;
    if (grid->active != grid->cells.count || grid->tiles.pruned > 0)
        MC_FAIL_INTERNAL(context, "the weight in reach cannot be found without every tile");

    int64_t *bounds = MC_NEW_ZERO(context, int64_t, grid->cells.count);
    Reachable found = bound_cells(problem, bounds) ? list_reachable(grid, bounds) : (Reachable){0};
    int scale = mc_scale_for(fmin(mc_sum_value(&found.weight) + uncertain, DBL_MAX));

    mc_release(context, bounds);
    if (!found.partial || (found.count > 0 && scale <= source->scale))
    {
        mc_release(context, found.rows);
        return NULL;
    }
    *source = (McSource){source->view, source->frame, found.count, found.rows, NULL, scale};
    mc_note_use(context, MC_UNREACHABLE_ROWS);
    return found.rows;
}
