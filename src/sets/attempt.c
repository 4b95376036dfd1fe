/*
 * attempt.c
 *    Local search on the columns with the best reduced costs.
 *
 * An attempt starts afresh from the relaxation's amounts, or goes on from the incumbent.
 */
#include "sets/attempt.h"

#include "base/random.h"
#include "proof/listed/reduction.h"
#include "sets/greedy.h"
#include "sets/interchange.h"
#include "sets/row_weighting.h"
#include "sets/tuning.h"

void
mc_attempts_release(McContext *context, McAttempts *attempts)
{
    mc_release(context, attempts->incumbent.sites);
}

void
mc_attempts_offer(McAttempts *attempts, McLedger *ledger, McChoice *choice)
{
    int64_t covered = mc_ledger_offer(ledger, choice);
    const McChoice *best = ledger->target > 0            ? &ledger->cheapest
                           : covered > attempts->covered ? choice
                                                         : NULL;

    if (best)
        mc_choice_copy(ledger->sets->context, &attempts->incumbent, best->sites, best->count);
    attempts->covered = MC_MAX(attempts->covered, covered);
}

void
mc_attempts_branch(McAttempts *attempts, McLedger *ledger, const McSetRelaxation *relaxation,
                   McSets *sets, McSetAim aim, uint64_t work)
{
    McMaster master = mc_relaxation_master(relaxation, sets);
    McChoice found = {0};

    (void) mc_branch(ledger, sets, mc_master_guide(&master), aim, sets->context->work + work,
                     &found);
    if (found.count > 0)
        mc_attempts_offer(attempts, ledger, &found);
    mc_release(sets->context, found.sites);
    mc_master_release(&master);
}

/* Flags a choice's columns. Presolve may have dropped some. */
static void
flag(const McSets *sets, const McChoice *choice, bool *kept)
{
    for (size_t i = 0; i < choice->count; i++)
    {
        size_t column = mc_column_of(sets, choice->sites[i]);

        if (column != SIZE_MAX)
            kept[column] = true;
        mc_work_at(sets->context, i, 50);
    }
}

/* The start and the LP's core, and then by reduced cost as many columns as have so many pairs. */
static McSets *
choose_columns(McSetRelaxation *relaxation, const McChoice *start, McLimits limits, int64_t beat,
               uint64_t pairs)
{
    const McSets *sets = relaxation->sets;
    size_t count = sets->matrix.column_count;
    bool *kept = MC_NEW(sets->context, bool, count);
    McPair *order = MC_NEW(sets->context, McPair, count);

    mc_copy(sets->context, kept, relaxation->core, count);
    flag(sets, start, kept);
    (void) mc_lagrangian_bound(&relaxation->lagrangian, limits);
    for (size_t j = 0; j < count; j++)
        order[j] = (McPair){~(uint64_t) mc_lagrangian_bound_with(&relaxation->lagrangian, j), j};
    mc_sort_pairs(sets->context, order, count);
    for (size_t i = 0, size = 0; i < count && size < pairs && (int64_t) ~order[i].key > beat; i++)
    {
        kept[order[i].value] = true;
        size += mc_column_size(sets, &sets->matrix.columns[order[i].value]);
    }

    McSets *chosen = mc_sets_restrict(sets, kept);

    mc_release(sets->context, kept);
    mc_release(sets->context, order);
    return chosen;
}

/* Greedy, with each gain weighted by the column's amount and by chance. */
static void
round_amounts(McAttempts *attempts, const McSetRelaxation *relaxation, McLimits limits,
              int64_t enough, McChoice *choice)
{
    const McSets *sets = relaxation->sets;
    double *biases = MC_NEW(sets->context, double, sets->matrix.column_count);

    for (size_t j = 0; j < sets->matrix.column_count; j++)
    {
        biases[j] = (ROUNDING_FLOOR + fmin(relaxation->amounts[j], 1)) *
                    (1 + ROUNDING_NOISE * mc_random_fraction(&attempts->random));
        mc_work_at(sets->context, j, 10);
    }
    (void) mc_sets_greedy(sets, limits, enough, limits.budget < MC_HUGE || enough < MC_HUGE, biases,
                          choice);
    mc_release(sets->context, biases);
}

static void
improve(McAttempts *attempts, const McLedger *ledger, McSetRelaxation *relaxation, McLimits limits,
        bool rounded, uint64_t work, McChoice *choice)
{
    int64_t beat = ledger->target > 0 ? ledger->target - 1 : attempts->covered;
    McSets *sets = choose_columns(
        relaxation, choice, limits, beat,
        work / (relaxation->prices.fixed_prices ? WORK_A_COVERING_PAIR : WORK_A_SEARCHED_PAIR));
    McGraph graph = mc_graph_create(sets);

    if (relaxation->prices.fixed_prices && mc_uses(sets->context, MC_ROW_WEIGHTING))
        (void) mc_row_weighting(&graph, ledger->spent, ledger->least, work, &attempts->random,
                                choice);
    else if (!relaxation->prices.fixed_prices && mc_uses(sets->context, MC_INTERCHANGE))
    {
        uint64_t together = (uint64_t) (TOGETHER_PART * (double) work);
        McCooling cooling = {SWAP_HEAT, SWAP_COLDEST_HEAT,
                             BUDGET_PRICE_PART * relaxation->prices.cost_price, together, false};

        if (rounded)
            mc_interchange(&graph, limits, cooling, &attempts->random, choice);
        cooling.hottest = REGION_HEAT;
        cooling.work = rounded ? work - together : work / 2;
        cooling.by_regions = mc_uses(sets->context, MC_REGIONS);
        mc_interchange(&graph, limits, cooling, &attempts->random, choice);
    }
    mc_graph_release(&graph);
    mc_sets_destroy(sets);
}

void
mc_attempt(McAttempts *attempts, McLedger *ledger, McSetRelaxation *relaxation, McLimits limits)
{
    const McSets *sets = relaxation->sets;
    bool cover = relaxation->prices.fixed_prices,
         rounded = cover ? attempts->count < 2 : attempts->count % 2 == 0;
    McLimits start_limits = cover ? (McLimits){SIZE_MAX, MC_HUGE} : limits;
    McChoice choice = {0};
    uint64_t pairs = 0;

    if (rounded)
        round_amounts(attempts, relaxation, start_limits, cover ? ledger->target : MC_HUGE,
                      &choice);
    else
        mc_choice_copy(sets->context, &choice, attempts->incumbent.sites,
                       attempts->incumbent.count);
    (void) mc_sets_greedy(sets, start_limits, MC_HUGE, cover || limits.budget < MC_HUGE, NULL,
                          &choice);
    for (size_t i = 0; i < choice.count; i++)
        pairs += SWEEP_WORK_A_SITE +
                 mc_column_size(sets, &sets->matrix.columns[mc_column_of(sets, choice.sites[i])]);

    uint64_t work =
        (uint64_t) fmin((double) pairs * FIRST_WORK_A_PAIR *
                            pow(cover ? COVER_ATTEMPT_GROWTH : ATTEMPT_GROWTH, attempts->count++),
                        0x1p53);

    improve(attempts, ledger, relaxation, limits, rounded, work, &choice);
    if (!mc_out_of_work(sets->context))
    {
        (void) mc_sets_greedy(sets, start_limits, MC_HUGE, false, NULL, &choice);
        mc_attempts_offer(attempts, ledger, &choice);
    }
    mc_release(sets->context, choice.sites);
}
