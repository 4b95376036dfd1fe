/*
 * evaluate.c
 *    What shapes at given centres cover. They hold just what candidates or existing shapes would.
 */
#include "proof/instance.h"
#include "solve/engine.h"

/* A row's owner is the number, from 1, of the only site over it, or one of these. */
#define NOBODY 0
#define SEVERAL UINT32_MAX

/* Returns the weight under the site, and enters it among the rows' owners. */
static double
weigh(McInstance *instance, const McOutline *outline, uint32_t number, uint32_t *owners)
{
    McGrid *grid = instance->problem.grid;
    McSite site = mc_shape_site(instance->shape, outline->center);
    McSum weight = {0};

    if (!mc_site_is_mapped(&site))
        return 0;
    mc_scan(&instance->oracle, grid, &grid->exact, &site, (McRule){MC_INSIDE, 0, true, outline},
            &instance->scan);
    MC_EACH_POINT (point, &instance->scan, block->inside)
    {
        size_t row = mc_grid_row(grid, point);

        owners[row] = owners[row] == NOBODY ? number : SEVERAL;
        mc_sum_add(&weight, instance->request->points.points[row].weight);
        mc_work(instance->context, 10);
    }
    return mc_sum_value(&weight);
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

    /* With no shapes to place every cell stays inactive, so each of the grid's points is one row.
     */
    mc_instance_open(&instance, context, &given, (McScreening){0});

    McEvaluated *sites = MC_NEW(context, McEvaluated, count);
    uint32_t *owners = MC_NEW_ZERO(context, uint32_t, view->count);
    McSum *sole = MC_NEW_ZERO(context, McSum, count), covered = {0};

    for (size_t i = 0; i < count; i++)
    {
        sites[i].outline =
            instance.shape->geometry->outline(instance.shape, request->candidates[i], NULL, 0);
        sites[i].weight = weigh(&instance, &sites[i].outline, (uint32_t) i + 1, owners);
        mc_work(context, 50);
    }
    for (size_t row = 0; row < view->count; row++)
    {
        if (owners[row] != NOBODY)
            mc_sum_add(&covered, view->points[row].weight);
        if (owners[row] != NOBODY && owners[row] != SEVERAL)
            mc_sum_add(&sole[owners[row] - 1], view->points[row].weight);
        mc_work_at(context, row, 10);
    }
    for (size_t i = 0; i < count; i++)
    {
        sites[i].sole_weight = mc_sum_value(&sole[i]);
        mc_work_at(context, i, 20);
    }
    mc_release(context, sole);
    mc_release(context, owners);
    mc_instance_close(&instance);
    return (McEvaluation){sites, mc_sum_value(&covered)};
}
