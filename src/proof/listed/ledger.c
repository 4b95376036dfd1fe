/*
 * ledger.c
 *    Recounting choices, and turning a bound within some limits into all that follows from it.
 */
#include "proof/listed/ledger.h"

#include "base/heap.h"
#include "proof/cap.h"

McLedger *
mc_ledger_create(const McSets *root, McLimits limits, int64_t target)
{
    McContext *context = root->context;
    McLedger *ledger = MC_NEW(context, McLedger, 1);
    size_t most = MC_MIN(limits.m, root->matrix.column_count);

    *ledger = (McLedger){.sets = root,
                         .most = most,
                         .budget = root->costs ? limits.budget : MC_HUGE,
                         .covered = MC_NEW_ZERO(context, int64_t, most + 1),
                         .bounds = MC_NEW(context, int64_t, most + 1),
                         .target = target,
                         .spent = target > 0 ? MC_HUGE : 0,
                         .least = target > 0 && !root->costs};
    for (size_t k = 0; k <= most; k++)
        ledger->bounds[k] = k ? root->total : 0;
    return ledger;
}

void
mc_ledger_destroy(McLedger *ledger)
{
    McContext *context = ledger->sets->context;

    mc_release(context, ledger->covered);
    mc_release(context, ledger->bounds);
    mc_release(context, ledger->best.sites);
    mc_release(context, ledger->cheapest.sites);
    mc_release(context, ledger);
}

static int64_t
gain_of(const McSets *root, const bool *taken, uint32_t site)
{
    int64_t gain = 0;

    MC_EACH_RUN(run, &root->matrix, &root->matrix.columns[site])
    {
        for (size_t row = run->first; row < run->end; row++)
            gain += taken[row] ? 0 : root->weights[row];
        mc_work(root->context, 2 + (uint64_t) (run->end - run->first));
    }
    return gain;
}

int64_t *
mc_choice_rank(const McSets *root, McChoice *choice)
{
    McContext *context = root->context;
    int64_t *totals = MC_NEW(context, int64_t, choice->count + 1);
    bool *taken = MC_NEW_ZERO(context, bool, root->rows);
    McHeap heap = {0};

    for (size_t i = 0; i < choice->count; i++)
    {
        if (choice->sites[i] >= root->matrix.column_count)
            MC_FAIL_INTERNAL(context, "there is no site %u", choice->sites[i]);
        mc_heap_push(context, &heap, gain_of(root, taken, choice->sites[i]), choice->sites[i]);
    }
    totals[choice->count = 0] = 0;
    while (mc_heap_top(&heap) > 0)
    {
        McEntry entry = mc_heap_pop(context, &heap);
        int64_t gain = gain_of(root, taken, (uint32_t) entry.number);

        if (gain < entry.key)
        {
            mc_heap_push(context, &heap, gain, entry.number);
            continue;
        }
        MC_EACH_RUN(run, &root->matrix, &root->matrix.columns[entry.number])
        for (size_t row = run->first; row < run->end; row++)
            taken[row] = true;
        totals[choice->count + 1] = totals[choice->count] + gain;
        choice->sites[choice->count++] = (uint32_t) entry.number;
    }
    mc_release(context, heap.entries);
    mc_release(context, taken);
    return totals;
}

int64_t
mc_ledger_offer(McLedger *ledger, McChoice *choice)
{
    const McSets *root = ledger->sets;
    int64_t *totals = mc_choice_rank(root, choice), covered = totals[choice->count], spent = 0;
    size_t affordable = 0;

    for (size_t k = 1; k <= choice->count; k++)
    {
        spent = mc_add_times(spent, 1, mc_site_cost(root, choice->sites[k - 1]));
        affordable += k <= ledger->most && spent <= ledger->budget;
        if (totals[k] >= ledger->target && spent < ledger->spent)
        {
            mc_choice_copy(root->context, &ledger->cheapest, choice->sites, k);
            ledger->spent = spent;
            MC_ASSERT(root->context, ledger->least <= spent);
        }
    }
    if (totals[affordable] > ledger->covered[ledger->most])
        mc_choice_copy(root->context, &ledger->best, choice->sites, affordable);
    for (size_t k = 1; k <= ledger->most; k++)
    {
        ledger->covered[k] = MC_MAX(ledger->covered[k], totals[MC_MIN(k, affordable)]);
        MC_ASSERT(root->context, ledger->covered[k] <= ledger->bounds[k]);
    }
    mc_work(root->context, 100 + ledger->most);
    mc_release(root->context, totals);
    return covered;
}

void
mc_ledger_cap(McLedger *ledger, const McSets *sets, McLimits limits, int64_t bound)
{
    const McSets *root = ledger->sets;
    size_t sites = root->matrix.column_count, m = MC_MIN(MC_MIN(limits.m, sets->limits.m), sites);
    int64_t budget = MC_MIN(limits.budget, sets->limits.budget);

    if (sets->root != root)
        MC_FAIL_INTERNAL(root->context, "a bound is for other sets");
    bound = MC_MAX(bound - bound % sets->divisor, sets->left_out);
    bound -= bound % root->divisor;
    for (size_t k = MC_MIN(m, ledger->most); budget >= ledger->budget && ledger->bounds[k] > bound;
         k--)
    {
        ledger->bounds[k] = bound;
        MC_ASSERT(root->context, ledger->covered[k] <= bound);
    }
    if (bound >= ledger->target || (root->costs && m < sites))
        return;
    ledger->least = MC_MAX(ledger->least,
                           root->costs ? budget - budget % root->cost_divisor + root->cost_divisor
                                       : (int64_t) m + 1);
    MC_ASSERT(root->context, ledger->least <= ledger->spent);
}
