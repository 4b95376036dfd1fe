/*
 * presolve.c
 *    Leaving out the rows that existing shapes cover, and those that no candidate reaches.
 *
 * The solver's weights are fractions of the total that it is given. If most of that cannot be
 * gained, the rest would keep too few digits for a proof.
 */
#include "proof/presolve.h"

#include "base/sum.h"
#include "points/grid/build.h"
#include "proof/tuning.h"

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

/* Leaves in the presolver's scan the points that a shape at a given centre holds. */
static const McScan *
scan_at(Presolver *presolver, McGrid *grid, McVertex center, McSense sense)
{
    McSite site = mc_shape_site(presolver->oracle->shape, center);
    McOutline outline =
        presolver->oracle->shape->geometry->outline(presolver->oracle->shape, center, NULL, 0);

    presolver->scan->count = 0;
    if (mc_site_is_mapped(&site))
        mc_scan(presolver->oracle, grid, &grid->exact, &site, (McRule){sense, 0, true, &outline},
                presolver->scan);
    mc_work(presolver->context, 20);
    return presolver->scan;
}

static void
mark_reach(Presolver *presolver, McVertex center, McSense sense, uint8_t *reached)
{
    const McScan *scan = scan_at(presolver, presolver->found.everything, center, sense);
    uint8_t mark = sense == MC_INSIDE ? REACH_COVERED : REACH_TOUCHED;

    MC_EACH_POINT (point, scan, block->inside)
    {
        size_t row = mc_grid_row(presolver->found.everything, point);

        reached[row] = MC_MAX(reached[row], mark);
    }
}

/*
 * Lists the rows that are left to cover, and returns their weight with the doubtful. A merged point
 * that an existing shape only touches is not among them: covering it might add nothing.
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
        if (reached[row] == REACH_NONE)
            rows[source->count++] = (uint32_t) row;
        mc_work_at(presolver->context, row, 5);
    }
    mc_release(presolver->context, reached);
    presolver->found.built = mc_sum_value(&sums[REACH_COVERED]);
    presolver->found.doubtful = mc_sum_above(&sums[REACH_TOUCHED]);
    mc_sum_merge(&sums[REACH_TOUCHED], &sums[REACH_COVERED]);
    presolver->found.built_at_most = mc_sum_above(&sums[REACH_TOUCHED]);
    return fmin(mc_sum_value(&sums[REACH_NONE]) + presolver->found.doubtful, DBL_MAX);
}

static bool
has_faint_rows(const Presolver *presolver, int scale)
{
    const McView *view = &presolver->request->points;
    double least = ldexp(1 / (FAINT_PART * fmax(presolver->request->eps, 1e-9)), -scale);
    bool faint = false;

    for (size_t row = 0; row < view->count; row++)
    {
        faint |= view->points[row].weight > 0 && view->points[row].weight < least;
        mc_work_at(presolver->context, row, 1);
    }
    return faint;
}

/*
 * Lists the rows that a candidate touches, if those hold very little of the weight, and rescales
 * the source to them. Returns whether it did. Its grid is inactive, so each point is one row.
 */
static bool
leave_out_unreachable(Presolver *presolver, McSource *source, uint32_t *rows)
{
    const McRequest *request = presolver->request;
    McGrid *grid = mc_grid_create(presolver->context, source, (McTileFilter){0});
    uint64_t *marks = mc_marks_create(grid);
    int64_t reached = 0, ample = grid->weight.all / AMPLE_REACH;

    for (size_t i = 0; i < request->candidate_count && reached < ample; i++)
    {
        const McScan *scan = scan_at(presolver, grid, request->candidates[i], MC_TOUCH);

        reached += mc_scan_mark(scan, grid->exact.weights, marks);
    }
    if (reached < ample)
    {
        McSum sum = {0};

        source->count = 0;
        source->rows = rows;
        for (size_t point = 0; point < grid->exact.starts[grid->cells.count]; point++)
        {
            mc_work_at(presolver->context, point, 5);
            if (!(marks[point / 64] >> point % 64 & 1))
                continue;
            rows[source->count] = mc_grid_row(grid, point);
            mc_sum_add(&sum, request->points.points[rows[source->count++]].weight);
        }
        source->scale = mc_scale_for(fmin(mc_sum_value(&sum) + presolver->found.doubtful, DBL_MAX));
        mc_note_use(presolver->context, MC_UNREACHABLE_ROWS);
    }
    mc_release(presolver->context, marks);
    mc_grid_destroy(grid);
    return reached < ample;
}

McPresolve
mc_presolve(const McRequest *request, const McOracle *oracle, McScan *scan, McSource *source,
            bool unreachable)
{
    Presolver presolver = {oracle->context, request, oracle, scan, {0}};
    uint32_t *rows = NULL;

    if (request->existing_count > 0)
    {
        rows = MC_NEW(oracle->context, uint32_t, request->points.count);
        source->scale = mc_scale_for(leave_out_existing(&presolver, source, rows));
    }
    if (unreachable && request->candidates && has_faint_rows(&presolver, source->scale))
    {
        rows = rows ? rows : MC_NEW(oracle->context, uint32_t, request->points.count);
        presolver.found.out_of_reach = leave_out_unreachable(&presolver, source, rows);
    }
    presolver.found.rows = rows;
    return presolver.found;
}
