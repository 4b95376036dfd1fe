/*
 * evaluate.c
 *    One pass over the pairs finds each demand's best two open sites.
 */
#include "pairs/evaluate.h"

#include "base/sum.h"

typedef struct Tally
{
    McSum weight, sole_weight;
    bool repeated;
} Tally;

/* Returns the demand's highest weight among the open sites, which are those with a tally. */
static double
count_demand(McContext *context, const McPairs *pairs, size_t first, size_t end, Tally **tallies)
{
    Tally *best = NULL;
    double highest = 0, second = 0;

    for (size_t tier = first; tier < end; tier++)
        for (size_t i = mc_tier_start(pairs, tier); i < (size_t) pairs->ends[tier]; i++)
        {
            Tally *tally = tallies[pairs->served_by[i]];

            mc_work_at(context, i, 10);
            if (!tally)
                continue;
            mc_sum_add(&tally->weight, pairs->weights[tier]);
            if (best)
                second = MC_MAX(second, pairs->weights[tier]);
            else
            {
                best = tally;
                highest = pairs->weights[tier];
            }
        }
    if (best && !best->repeated)
        mc_sum_add(&best->sole_weight, highest - second);
    return highest;
}

double
mc_pairs_evaluate(McContext *context, const McPairs *pairs, const int64_t *ids, size_t count,
                  McSiteWorth *sites)
{
    Tally *room = MC_NEW_ZERO(context, Tally, count);
    Tally **tallies = MC_NEW_ZERO(context, Tally *, pairs->site_count);
    McSum covered = {0};

    for (size_t i = 0; i < count; i++)
    {
        int64_t number = mc_pairs_find_site(pairs, ids[i]);

        sites[i] = (McSiteWorth){.id = ids[i], .number = number};
        if (number >= 0 && tallies[number])
            tallies[number]->repeated = true;
        else if (number >= 0)
            tallies[number] = &room[i];
        mc_work(context, 100);
    }
    for (size_t first = 0, end; first < pairs->tier_count; first = end)
    {
        end = mc_demand_end(pairs, first);
        mc_sum_add(&covered, count_demand(context, pairs, first, end, tallies));
        mc_work(context, 10);
    }
    for (size_t i = 0; i < count; i++)
    {
        const Tally *tally = sites[i].number >= 0 ? tallies[sites[i].number] : &room[i];

        sites[i].weight = mc_sum_value(&tally->weight);
        sites[i].sole_weight = mc_sum_value(&tally->sole_weight);
        mc_work(context, 100);
    }
    mc_release(context, tallies);
    mc_release(context, room);
    return mc_sum_value(&covered);
}
