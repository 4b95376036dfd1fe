/*
 * evaluate.c
 *    What shapes at given centres cover, in one scan a shape, or two if the points were merged.
 *
 * They hold just what candidates or existing shapes would. A merged point counts for a shape that
 * holds all of it, and as that shape's alone only if no other may hold a part of it.
 */
#include "proof/instance.h"
#include "solve/engine.h"

/* A row's owner is the number, from 1, of the only site that touches it, or one of these. */
#define NOBODY 0
#define SEVERAL INT32_MAX

typedef struct Row
{
    uint32_t owner : 31;
    bool covered : 1;
} Row;

/* Returns the weight under the site, and enters it in the rows. */
static McSum
weigh(McInstance *instance, const McOutline *outline, uint32_t number, Row *rows)
{
    const McView *view = &instance->request->points;
    McGrid *grid = instance->problem.grid;
    McSite site = mc_shape_site(instance->shape, outline->center);
    McScan *scan = &instance->scan;
    McSum weight = {0};

    if (!mc_site_is_mapped(&site))
        return weight;
    mc_scan(&instance->oracle, grid, &grid->exact, &site, (McRule){MC_INSIDE, 0, true, outline},
            scan);
    MC_EACH_POINT (point, scan, block->inside)
    {
        size_t row = mc_grid_row(grid, point);

        rows[row].covered = true;
        mc_sum_add(&weight, view->points[row].weight);
        mc_work(instance->context, 5);
    }
    if (view->extents)
        mc_scan(&instance->oracle, grid, &grid->exact, &site, (McRule){MC_TOUCH, 0, true, outline},
                scan);
    MC_EACH_POINT (point, scan, block->inside)
    {
        Row *row = &rows[mc_grid_row(grid, point)];

        row->owner = row->owner == NOBODY ? number : SEVERAL;
        mc_work(instance->context, 5);
    }
    return weight;
}

/* Each merged point's weight is rounded up, so their sum can pass the total, which is not. */
static double
value_of(const McView *view, McSum sum)
{
    return view->extents ? fmin(mc_sum_value(&sum), view->total_weight) : mc_sum_value(&sum);
}

McEvaluation
mc_evaluate(McContext *context, const McRequest *request)
{
    const McView *view = &request->points;
    size_t count = request->candidate_count;
    McRequest given = {.points = *view,
                       .shape = request->shape,
                       .candidates = request->candidates,
                       .candidate_count = count};
    McInstance instance;

    /* With no shapes to place every cell stays inactive, so each point of the grid is one row. */
    mc_instance_open(&instance, context, &given, (McScreening){0});

    McEvaluated *sites = MC_NEW(context, McEvaluated, count);
    Row *rows = MC_NEW_ZERO(context, Row, view->count);
    McSum *sole = MC_NEW_ZERO(context, McSum, count), covered = {0};

    for (size_t i = 0; i < count; i++)
    {
        sites[i].outline =
            instance.shape->geometry->outline(instance.shape, request->candidates[i], NULL, 0);
        sites[i].weight =
            value_of(view, weigh(&instance, &sites[i].outline, (uint32_t) i + 1, rows));
        mc_work(context, 50);
    }
    for (size_t row = 0; row < view->count; row++)
    {
        if (rows[row].covered)
            mc_sum_add(&covered, view->points[row].weight);
        if (rows[row].covered && rows[row].owner != SEVERAL)
            mc_sum_add(&sole[rows[row].owner - 1], view->points[row].weight);
        mc_work_at(context, row, 10);
    }
    for (size_t i = 0; i < count; i++)
    {
        sites[i].sole_weight = value_of(view, sole[i]);
        mc_work_at(context, i, 20);
    }
    mc_release(context, sole);
    mc_release(context, rows);
    mc_instance_close(&instance);
    return (McEvaluation){sites, value_of(view, covered)};
}
