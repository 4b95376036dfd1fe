/*
 * presolve.c
 *    Leaving out the rows that existing shapes cover.
 *
 * The solver's weights are fractions of the total that it is given. If most of that cannot be
 * gained, the rest would keep too few digits for a proof.
 */
#include "proof/presolve.h"

#include "base/sum.h"
#include "points/grid/build.h"

typedef struct Presolver
{
    McContext *context;
    const McRequest *request;
    const McOracle *oracle;
    McScan *scan;
    McPresolve found;
} Presolver;

typedef enum Reach
{
    REACH_NONE,
    REACH_TOUCHED,
    REACH_COVERED
} Reach;

static void
mark_reach(Presolver *presolver, McVertex center, McPredicate predicate, uint8_t *reached)
{
    const McShape *shape = presolver->oracle->shape;
    McGrid *grid = presolver->found.everything;
    McSite site = mc_shape_site(shape, center);
    McOutline outline = shape->geometry->outline(shape, center, NULL, 0);
    uint8_t mark = predicate == MC_INSIDE ? REACH_COVERED : REACH_TOUCHED;
    McScan *scan = presolver->scan;

    scan->count = 0;
    if (mc_site_is_mapped(&site))
        mc_scan(presolver->oracle, grid, &grid->exact, &site,
                (McRule){predicate, 0, true, &outline}, scan);
    mc_work(presolver->context, 20);
    MC_EACH_POINT (point, scan, block->inside)
    {
        size_t row = mc_grid_row(grid, point);

        reached[row] = MC_MAX(reached[row], mark);
    }
}

/*
 * Lists the rows that are left to cover, and returns their weight with the uncertain. A merged
 * point that an existing shape only touches is not usually among them: covering it might add
 * nothing.
 */
static double
leave_out_existing(Presolver *presolver, McSource *source, uint32_t *rows)
{
    const McRequest *request = presolver->request;
    const McView *view = &request->points;
    uint8_t *reached = MC_NEW_ZERO(presolver->context, uint8_t, view->count);
    McSum sums[3] = {0};

    presolver->found.everything = mc_grid_create(presolver->context, source, (McTileFilter){0});
    for (size_t i = 0; i < request->existing_count; i++)
    {
        mark_reach(presolver, request->existing[i], MC_INSIDE, reached);
        if (view->extents)
            mark_reach(presolver, request->existing[i], MC_TOUCH, reached);
    }
    source->count = 0;
    source->rows = rows;
    for (size_t row = 0; row < view->count; row++)
    {
        mc_sum_add(&sums[reached[row]], view->points[row].weight);
        if (reached[row] == REACH_NONE ||
            (reached[row] == REACH_TOUCHED && presolver->found.keeps_touched))
            rows[source->count++] = (uint32_t) row;
        mc_work_at(presolver->context, row, 5);
    }
    mc_release(presolver->context, reached);
    presolver->found.built = mc_sum_value(&sums[REACH_COVERED]);
    presolver->found.uncertain = mc_sum_above(&sums[REACH_TOUCHED]);
    mc_sum_merge(&sums[REACH_TOUCHED], &sums[REACH_COVERED]);
    presolver->found.built_at_most = mc_sum_above(&sums[REACH_TOUCHED]);
    return fmin(mc_sum_value(&sums[REACH_NONE]) + presolver->found.uncertain, DBL_MAX);
}

McPresolve
mc_presolve(const McRequest *request, const McOracle *oracle, McScan *scan, McSource *source,
            bool keeps_touched)
{
    Presolver presolver = {
        oracle->context, request, oracle, scan, {.keeps_touched = keeps_touched}};

    if (request->existing_count > 0)
    {
        presolver.found.rows = MC_NEW(oracle->context, uint32_t, request->points.count);
        source->scale = mc_scale_for(leave_out_existing(&presolver, source, presolver.found.rows));
    }
    return presolver.found;
}
