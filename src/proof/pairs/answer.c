/*
 * answer.c
 *    Weights and gains are summed from the stored pairs, so that a recount gives the same.
 */
#define MC_TRUSTED
#include "proof/pairs/answer.h"

#define UNCHOSEN UINT32_MAX

typedef struct Count
{
    McSum weight, gain;
} Count;

/*
 * `ranks` is 0 for an existing site. Going down a demand's tiers, a site gains something if it has
 * a lower rank than all above it: the step from its weight to that of the next such site.
 */
static void
count_demand(const McPairs *pairs, size_t first, size_t end, const uint32_t *ranks, Count *counts)
{
    uint32_t holder = UNCHOSEN;
    double held = 0;

    for (size_t tier = first; tier < end; tier++)
    {
        uint32_t least = holder;

        for (size_t i = mc_tier_start(pairs, tier); i < (size_t) pairs->ends[tier]; i++)
        {
            uint32_t rank = ranks[pairs->served_by[i]];

            if (rank == UNCHOSEN)
                continue;
            mc_sum_add(&counts[rank].weight, pairs->weights[tier]);
            least = MC_MIN(least, rank);
        }
        if (least == holder)
            continue;
        if (holder != UNCHOSEN)
            mc_sum_add(&counts[holder].gain, held - pairs->weights[tier]);
        holder = least;
        held = pairs->weights[tier];
    }
    if (holder != UNCHOSEN)
        mc_sum_add(&counts[holder].gain, held);
}

static McPairAnswer
list_sites(const McPairInstance *instance, const McChoice *choice, McSum *added)
{
    McContext *context = instance->context;
    const McPairs *pairs = &instance->request->pairs;
    McPairAnswer answer = {.sites = MC_NEW(context, McChosen, choice->count),
                           .count = choice->count,
                           .total_weight = instance->terms.total};
    uint32_t *ranks = MC_NEW(context, uint32_t, pairs->site_count);
    Count *counts = MC_NEW_ZERO(context, Count, choice->count + 1);

    for (size_t site = 0; site < pairs->site_count; site++)
        ranks[site] = instance->open[site] ? 0 : UNCHOSEN;
    for (uint32_t i = 0; i < choice->count; i++)
        ranks[choice->sites[i]] = i + 1;
    for (size_t first = 0, end; first < pairs->tier_count; first = end)
    {
        count_demand(pairs, first, end = mc_demand_end(pairs, first), ranks, counts);
        mc_work(context, 10 + 2 * ((size_t) pairs->ends[end - 1] - mc_tier_start(pairs, first)));
    }
    for (size_t i = 0; i < choice->count; i++)
    {
        mc_sum_merge(added, &counts[i + 1].gain);

        McSum covered = *added;

        mc_sum_add(&covered, instance->terms.built);
        answer.sites[i] =
            (McChosen){pairs->sites[choice->sites[i]], pairs->costs[choice->sites[i]],
                       mc_sum_value(&counts[i + 1].weight), mc_sum_value(&counts[i + 1].gain),
                       fmin(mc_sum_value(&covered), answer.total_weight)};
        MC_ASSERT(context, answer.sites[i].gain > 0);
        mc_work(context, 100);
    }
    mc_release(context, ranks);
    mc_release(context, counts);
    return answer;
}

/* The most that any sites cover for what these spend. */
static int64_t
bound_on_weight(const McPairInstance *instance, const McRecord *record, const McRecord *within,
                const McChoice *choice)
{
    if (record->objective == MC_MOST_WEIGHT)
        return record->bounds[record->most];
    if (within && within->budget < mc_pair_budget_of(instance, choice))
        MC_FAIL_INTERNAL(instance->context, "the bound is for less than the sites cost");
    if (within)
        return within->bounds[within->most];
    return record->sets == instance->sets && record->objective == MC_FEWEST_SITES
               ? record->bounds[choice->count]
               : instance->sets->total;
}

McPairAnswer
mc_pair_answer(const McPairInstance *instance, const McRecord *record, const McRecord *within)
{
    const McTerms *terms = &instance->terms;
    McChoice choice = {0};
    McSum added = {0};

    mc_record_choice(record, &choice);

    int64_t *totals = mc_choice_rank(instance->sets, &choice);
    McPairAnswer answer = list_sites(instance, &choice, &added);

    if (totals[choice.count] < instance->sets->model->target)
        MC_FAIL_INTERNAL(instance->context, "%zu sites do not reach the share", choice.count);
    answer.proof = mc_judge(terms, totals[choice.count],
                            bound_on_weight(instance, record, within, &choice), &added);
    if (record->objective == MC_FEWEST_SITES)
    {
        mc_judge_spending(record, terms, (int64_t) choice.count, &answer.proof);
        answer.fewest_possible = record->least;
    }
    else if (record->objective == MC_LEAST_COST)
    {
        int64_t spent = mc_pair_cost(instance, &choice);

        mc_judge_spending(record, terms, spent, &answer.proof);
        answer.least_cost =
            mc_weight_below(&(McTerms){.scale = instance->cost_scale}, record->least);

        /* The bound knows nothing of the sites that were left out, and this cost may buy one. */
        if ((double) spent > ldexp(instance->dearest, instance->cost_scale))
            answer.proof.upper_bound = answer.total_weight;
    }
    mc_release(instance->context, totals);
    mc_release(instance->context, choice.sites);
    return answer;
}
