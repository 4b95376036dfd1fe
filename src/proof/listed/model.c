/*
 * model.c
 *    Building a model, and counting what sites use of its rows.
 */
#define MC_TRUSTED
#include "proof/listed/model.h"

#include "base/divisor.h"

McModel *
mc_model_create(McContext *context)
{
    McModel *model = MC_NEW(context, McModel, 1);

    *model = (McModel){.context = context,
                       .objective = MC_MOST_WEIGHT,
                       .sense = MC_MAXIMIZE,
                       .requirement = MC_REQUIRE_NOTHING,
                       .cost_divisor = 1};
    while (model->resource_count < MC_FURTHER_ROWS)
        mc_model_add_row(model, (McResource){.most = MC_HUGE});
    return model;
}

void
mc_model_destroy(McModel *model)
{
    for (size_t row = 0; row < model->resource_count; row++)
        mc_release(model->context, (void *) model->resources[row].sites);
    mc_release(model->context, model->resources);
    mc_release(model->context, model->costs);
    mc_release(model->context, model->row_starts);
    mc_release(model->context, model->rows);
    mc_release(model->context, model);
}

void
mc_model_add_row(McModel *model, McResource row)
{
    uint32_t *sites = row.sites ? MC_NEW(model->context, uint32_t, row.count) : NULL;

    if (sites)
        mc_copy(model->context, sites, row.sites, row.count * sizeof *sites);
    row.sites = sites;
    MC_RESERVE(model->context, model->resources, model->resource_capacity,
               model->resource_count + 1);
    model->resources[model->resource_count++] = row;
}

static void
index_rows(McModel *model)
{
    size_t *starts = MC_NEW_ZERO(model->context, size_t, model->site_count + 2);

    for (size_t row = MC_FURTHER_ROWS; row < model->resource_count; row++)
        for (size_t i = 0; i < model->resources[row].count; i++)
            starts[model->resources[row].sites[i] + 2]++;
    for (size_t site = 0; site < model->site_count; site++)
        starts[site + 2] += starts[site + 1];
    model->rows = MC_NEW(model->context, uint32_t, starts[model->site_count + 1]);
    for (uint32_t row = MC_FURTHER_ROWS; row < model->resource_count; row++)
    {
        for (size_t i = 0; i < model->resources[row].count; i++)
            model->rows[starts[model->resources[row].sites[i] + 1]++] = row;
        mc_work(model->context, 10 + 4 * model->resources[row].count);
    }
    model->row_starts = starts;
}

void
mc_model_seal(McModel *model, size_t site_count)
{
    int64_t bits = 0;

    model->site_count = site_count;
    model->resources[MC_COST_ROW].uses = model->costs;
    for (size_t site = 0; model->costs && site < site_count; site++)
        bits |= model->costs[site];
    if (model->costs)
        model->cost_divisor = mc_common_divisor(model->context, model->costs, site_count, bits);
    if (model->resource_count > MC_FURTHER_ROWS)
        index_rows(model);
}

McUsage
mc_usage_create(const McModel *model, McLimits limits)
{
    McResource *left = MC_NEW(model->context, McResource, model->resource_count);

    memcpy(left, model->resources, model->resource_count * sizeof *left);
    if (limits.m < SIZE_MAX)
        left[MC_COUNT_ROW].most = MC_MIN(left[MC_COUNT_ROW].most, (int64_t) limits.m);
    left[MC_COST_ROW].most = MC_MIN(left[MC_COST_ROW].most, limits.budget);
    return (McUsage){model, left};
}

void
mc_usage_release(McUsage *usage)
{
    mc_release(usage->model->context, usage->left);
}

bool
mc_usage_fits(const McUsage *usage, uint32_t site)
{
    MC_EACH_ROW(row, usage->model, site)
    if (mc_use(&usage->left[row], site) > usage->left[row].most)
        return false;
    return true;
}

void
mc_usage_change(McUsage *usage, uint32_t site, bool taking)
{
    MC_EACH_ROW(row, usage->model, site)
    {
        McResource *left = &usage->left[row];
        int64_t use = taking ? mc_use(left, site) : -mc_use(left, site);

        left->least -= usage->model->resources[row].least > 0 ? use : 0;
        left->most -= left->most < MC_HUGE ? use : 0;
    }
}
