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

/* The first attempt's work for each pair of its sites, and its growth. */
#define FIRST_WORK_A_PAIR 100
#define ATTEMPT_GROWTH 1.4
#define COVER_ATTEMPT_GROWTH 2.0

/* An attempt takes in as many pairs as its work can visit this often: a step of row weighting reads
 * many. */
#define WORK_A_SEARCHED_PAIR 1000
#define WORK_A_COVERING_PAIR 20000

/* A column with no amount still counts for this much, and chance adds up to this fraction. */
#define ROUNDING_FLOOR 0.02
#define ROUNDING_NOISE 1.0

/* Where annealing starts, for all the sites and for a region, and where it ends. Stress does most
 * of the shaking for the first. */
#define SWAP_HEAT 0.01
#define REGION_HEAT 0.06
#define SWAP_COLDEST_HEAT 0.002

/* Of a fresh attempt's work, this part is for all the sites together, and the rest for regions. */
#define TOGETHER_PART 0.7

/* Unspent budget is valued a little under the LP's price, so that it tends to be spent. */
#define BUDGET_PRICE_PART 0.8

void
mc_attempts_offer(McAttempts *attempts, McRecord *record, McChoice *choice)
{
    int64_t covered = mc_record_choose(record, choice);

    if (record->objective != MC_MOST_WEIGHT)
        mc_record_choice(record, &attempts->incumbent);
    else if (covered > attempts->covered)
        mc_choice_copy(record->context, &attempts->incumbent, choice->sites, choice->count);
    attempts->covered = MC_MAX(attempts->covered, covered);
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
    McLagrangian *lagrangian = &relaxation->priced->lagrangian;
    bool *kept = MC_NEW(sets->context, bool, count);
    McPair *order = MC_NEW(sets->context, McPair, count);

    mc_copy(sets->context, kept, relaxation->core, count);
    flag(sets, start, kept);
    (void) mc_lagrangian_bound(lagrangian, limits);
    for (size_t j = 0; j < count; j++)
        order[j] = (McPair){~(uint64_t) MC_MAX(mc_lagrangian_bound_with(lagrangian, j), 0), j};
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
improve(McAttempts *attempts, const McRecord *record, McSetRelaxation *relaxation, McLimits limits,
        bool rounded, uint64_t work, McChoice *choice)
{
    int64_t beat =
        record->objective == MC_MOST_WEIGHT ? attempts->covered : record->target.weight - 1;
    McSets *sets = choose_columns(
        relaxation, choice, limits, beat,
        work / (relaxation->prices.fixed_prices ? WORK_A_COVERING_PAIR : WORK_A_SEARCHED_PAIR));
    McGraph graph = mc_graph_create(sets);

    if (relaxation->prices.fixed_prices && mc_uses(sets->context, MC_ROW_WEIGHTING))
        (void) mc_row_weighting(&graph, record->spent, record->least, work, &attempts->random,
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
mc_attempt(McAttempts *attempts, McRecord *record, McSetRelaxation *relaxation, McLimits limits)
{
    const McSets *sets = relaxation->sets;
    bool cover = relaxation->prices.fixed_prices,
         rounded = cover ? attempts->count < 2 : attempts->count % 2 == 0;
    McLimits start_limits = cover ? MC_NO_LIMITS : limits;
    McChoice choice = {0};
    uint64_t pairs = 0;

    if (rounded)
        round_amounts(attempts, relaxation, start_limits, cover ? record->target.weight : MC_HUGE,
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

    improve(attempts, record, relaxation, limits, rounded, work, &choice);
    if (!mc_out_of_work(sets->context))
    {
        (void) mc_sets_greedy(sets, start_limits, MC_HUGE, false, NULL, &choice);
        mc_attempts_offer(attempts, record, &choice);
    }
    mc_release(sets->context, choice.sites);
}
