/*
 * choices.c
 *    Recounting choices, and turning a bound within some limits into all that follows from it.
 */
#define MC_TRUSTED
#include "proof/listed/choices.h"

#include "base/heap.h"
#include "proof/listed/covering.h"

McRecord *
mc_record_for_sets(const McSets *root, McLimits limits)
{
    const McModel *model = root->model;
    McRecord *record = MC_NEW(root->context, McRecord, 1);
    McLimits own = mc_model_limits(model, limits.m);

    if (model->resource_count > MC_FURTHER_ROWS)
        MC_FAIL_INTERNAL(root->context, "a prefix of a choice need not keep further rows");
    *record = (McRecord){.context = root->context,
                         .sets = root,
                         .most = MC_MIN(own.m, model->site_count),
                         .budget = MC_MIN(own.budget, limits.budget),
                         .valid_for = own.m,
                         .all = root->total,
                         .divisor = root->divisor};
    mc_record_start(record, root->total);
    if (model->objective != MC_MOST_WEIGHT && record->budget == MC_HUGE)
        mc_record_require(record, model->objective, (McTarget){model->target, root->total, 0});
    return record;
}

int64_t *
mc_choice_rank(const McSets *root, McChoice *choice)
{
    McContext *context = root->context;
    int64_t *totals = MC_NEW(context, int64_t, choice->count + 1);
    const McColumn *columns = root->matrix.columns;
    McCovering covering = mc_covering_create(root);
    McHeap heap = {0};

    for (size_t i = 0; i < choice->count; i++)
    {
        if (choice->sites[i] >= root->matrix.column_count)
            MC_FAIL_INTERNAL(context, "there is no site %u", choice->sites[i]);
        mc_heap_push(context, &heap, mc_covering_gain(&covering, &columns[choice->sites[i]], false),
                     choice->sites[i]);
    }
    totals[choice->count = 0] = 0;
    while (mc_heap_top(&heap) > 0)
    {
        McEntry entry = mc_heap_pop(context, &heap);
        int64_t gain = mc_covering_gain(&covering, &columns[entry.number], false);

        if (gain < entry.key)
        {
            mc_heap_push(context, &heap, gain, entry.number);
            continue;
        }
        totals[choice->count + 1] =
            totals[choice->count] + mc_covering_gain(&covering, &columns[entry.number], true);
        choice->sites[choice->count++] = (uint32_t) entry.number;
    }
    mc_release(context, heap.entries);
    mc_covering_release(&covering);
    return totals;
}

int64_t
mc_record_choose(McRecord *record, McChoice *choice)
{
    const McSets *root = record->sets;
    int64_t *totals = mc_choice_rank(root, choice), covered = totals[choice->count];
    int64_t *costs = MC_NEW_ZERO(root->context, int64_t, choice->count + 1);

    for (size_t i = 0; i < choice->count; i++)
        costs[i + 1] = mc_add_times(costs[i], 1, mc_site_cost(root->model, choice->sites[i]));
    mc_record_keep(record,
                   (McOffer){choice->sites, choice->count, sizeof *choice->sites, totals, costs});
    mc_work(root->context, 100);
    mc_release(root->context, totals);
    mc_release(root->context, costs);
    return covered;
}

void
mc_record_choice(const McRecord *record, McChoice *choice)
{
    const void *sites;
    size_t count = record->objective == MC_MOST_WEIGHT
                       ? mc_record_solution(record, record->most, &sites)
                       : mc_record_cheapest(record, &sites);

    mc_choice_copy(record->context, choice, sites, count);
}

void
mc_record_cap_sets(McRecord *record, const McSets *sets, McLimits limits, int64_t bound)
{
    const McModel *model = sets->model;
    size_t m = MC_MIN(limits.m, sets->limits.m);
    int64_t budget = MC_MIN(limits.budget, sets->limits.budget);

    if (sets->root != record->sets)
        MC_FAIL_INTERNAL(record->context, "a bound is for other sets");
    bound = MC_MAX(bound - bound % sets->divisor, sets->left_out);
    bound -= bound % record->divisor;
    if (budget >= record->budget)
        mc_record_cap(record, MC_MIN(m, record->most), bound);
    if (record->objective == MC_LEAST_COST && bound < record->target.weight &&
        m >= model->site_count)
        mc_record_raise_least(record, budget - budget % model->cost_divisor + model->cost_divisor);
}
