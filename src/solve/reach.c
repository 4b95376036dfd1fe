/*
 * reach.c
 *    Leaving out the rows that existing shapes cover, and those that no candidate reaches.
 *
 * The solver's weights are shares of the total that it is given. If most of that cannot be gained,
 * the rest would keep too few digits for a proof.
 */
#include "solve/reach.h"

#include "base/sum.h"

/* A weight is faint if rounding it up by one unit can take this part of eps. */
#define FAINT_PART 0.01

/* Candidates that reach one part in so many of the weight leave it enough digits. */
#define AMPLE_REACH 1024

typedef enum Reach
{
    REACH_NONE,
    REACH_TOUCHED,
    REACH_COVERED
} Reach;

/* Leaves in the job's scan the points that a shape at a given centre holds. */
static const McScan *
scan_at(McJob *job, McGrid *grid, McVertex center, McSense sense)
{
    McSite site = mc_shape_site(job->shape, center);
    McOutline outline = job->shape->geometry->outline(job->shape, center, NULL, 0);

    job->tools.scan.count = 0;
    if (mc_site_is_mapped(&site))
        mc_scan(job->shape, grid, &grid->exact, &site, (McRule){sense, 0, true, &outline},
                &job->tools.scan);
    mc_work(job->context, 20);
    return &job->tools.scan;
}

static void
mark_reach(McJob *job, McVertex center, McSense sense, uint8_t *reached)
{
    const McScan *scan = scan_at(job, job->everything, center, sense);
    uint8_t mark = sense == MC_INSIDE ? REACH_COVERED : REACH_TOUCHED;

    MC_EACH_POINT (point, scan, block->inside)
    {
        size_t row = mc_grid_row(job->everything, point);

        reached[row] = MC_MAX(reached[row], mark);
    }
}

/*
 * Lists the rows that are left to cover, and returns their weight with the doubtful. A merged point
 * that an existing shape only touches is not among them: covering it might add nothing.
 */
static double
leave_out_existing(McJob *job, McSource *source, uint32_t *rows)
{
    const McRequest *request = job->request;
    const McView *view = &request->points;
    uint8_t *reached = MC_NEW_ZERO(job->context, uint8_t, view->count);
    McSum sums[3] = {0};

    job->everything = mc_grid_create(job->context, source, (McDemand){0});
    for (size_t i = 0; i < request->existing_count; i++)
    {
        mark_reach(job, request->existing[i], MC_INSIDE, reached);
        if (view->extents)
            mark_reach(job, request->existing[i], MC_TOUCH, reached);
    }
    source->count = 0;
    source->rows = rows;
    for (size_t row = 0; row < view->count; row++)
    {
        mc_sum_add(&sums[reached[row]], view->points[row].weight);
        if (reached[row] == REACH_NONE)
            rows[source->count++] = (uint32_t) row;
        mc_work_at(job->context, row, 5);
    }
    mc_release(job->context, reached);
    job->built = mc_sum_value(&sums[REACH_COVERED]);
    job->doubtful = mc_sum_above(&sums[REACH_TOUCHED]);
    mc_sum_merge(&sums[REACH_TOUCHED], &sums[REACH_COVERED]);
    job->built_at_most = mc_sum_above(&sums[REACH_TOUCHED]);
    return fmin(mc_sum_value(&sums[REACH_NONE]) + job->doubtful, DBL_MAX);
}

static bool
has_faint_rows(const McJob *job, int scale)
{
    const McView *view = &job->request->points;
    double least = ldexp(1 / (FAINT_PART * fmax(job->request->eps, 1e-9)), -scale);
    bool faint = false;

    for (size_t row = 0; row < view->count; row++)
    {
        faint |= view->points[row].weight > 0 && view->points[row].weight < least;
        mc_work_at(job->context, row, 1);
    }
    return faint;
}

/*
 * Lists the rows that a candidate touches, if those hold very little of the weight, and rescales
 * the source to them. Returns whether it did. Its grid is asleep, so each point is one row.
 */
static bool
leave_out_unreachable(McJob *job, McSource *source, uint32_t *rows)
{
    const McRequest *request = job->request;
    McGrid *grid = mc_grid_create(job->context, source, (McDemand){0});
    uint64_t *marks = mc_marks_create(grid);
    int64_t reached = 0, ample = grid->whole / AMPLE_REACH;

    for (size_t i = 0; i < request->candidate_count && reached < ample; i++)
    {
        const McScan *scan = scan_at(job, grid, request->candidates[i], MC_TOUCH);

        reached += mc_scan_mark(scan, grid->exact.weights, marks);
    }
    if (reached < ample)
    {
        McSum sum = {0};

        source->count = 0;
        source->rows = rows;
        for (size_t point = 0; point < grid->exact.starts[grid->cells.count]; point++)
        {
            mc_work_at(job->context, point, 5);
            if (!(marks[point / 64] >> point % 64 & 1))
                continue;
            rows[source->count] = mc_grid_row(grid, point);
            mc_sum_add(&sum, request->points.points[rows[source->count++]].weight);
        }
        source->scale = mc_grid_scale(fmin(mc_sum_value(&sum) + job->doubtful, DBL_MAX));
        mc_note_use(job->context, MC_UNREACHABLE_ROWS);
    }
    mc_release(job->context, marks);
    mc_grid_destroy(grid);
    return reached < ample;
}

uint32_t *
mc_reach_narrow(McJob *job, McSource *source, bool unreachable)
{
    const McRequest *request = job->request;
    uint32_t *rows = NULL;

    if (request->existing_count > 0)
    {
        rows = MC_NEW(job->context, uint32_t, request->points.count);
        source->scale = mc_grid_scale(leave_out_existing(job, source, rows));
    }
    if (unreachable && request->candidates && has_faint_rows(job, source->scale))
    {
        rows = rows ? rows : MC_NEW(job->context, uint32_t, request->points.count);
        job->out_of_reach = leave_out_unreachable(job, source, rows);
    }
    return rows;
}
