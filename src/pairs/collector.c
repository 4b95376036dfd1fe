/*
 * collector.c
 *    Sites and tiers are numbered as they come, and sorted at the end.
 */
#include "pairs/collector.h"

#include "base/digits.h"
#include "base/growth.h"
#include "base/sort.h"

#define NO_RANK UINT32_MAX

/* Up to here, insertion sorts a tier's sites fastest. */
#define SHORT_TIER 32

void
mc_collector_flush(McContext *context, McCollector *collector)
{
    uint32_t sites[MC_PAIR_BATCH], tiers[MC_PAIR_BATCH];
    size_t count = collector->waiting;

    if (count == 0)
        return;
    if (collector->count + count > MC_PAIRS_MOST)
        mc_fail(context, MC_FAULT_SIZE,
                "Leave out the pairs that are worth least, or add up nearby demands.",
                "cannot collect more than %d pairs in one set", MC_PAIRS_MOST);
    collector->arrivals = mc_grow_within_limit(context, collector->arrivals, &collector->capacity,
                                               collector->count + count, sizeof(McArrival));
    mc_dictionary_number(context, &collector->sites, collector->waiting_sites, count, sites);
    mc_dictionary_number(context, &collector->tiers, collector->waiting_tiers, count, tiers);
    for (size_t i = 0; i < count; i++)
        collector->arrivals[collector->count++] = (McArrival){sites[i], tiers[i]};
    collector->waiting = 0;
}

void
mc_collector_merge(McContext *context, McCollector *collector, const McPairs *pairs)
{
    uint64_t rows = collector->rows + pairs->rows;

    if (rows > INT64_MAX)
        mc_fail(context, MC_FAULT_SIZE, NULL, "cannot count the rows of so many sets of pairs");
    for (size_t tier = 0; tier < pairs->tier_count; tier++)
    {
        McLabel own = {pairs->demands[tier], pairs->weights[tier]};
        size_t start = mc_tier_start(pairs, tier), end = (size_t) pairs->ends[tier];

        if (start == end && mc_collector_add(collector, (McLabel){0, MC_NO_SITE}, own))
            mc_collector_flush(context, collector);
        for (size_t i = start; i < end; i++)
            if (mc_collector_add(
                    collector,
                    (McLabel){pairs->sites[pairs->served_by[i]], pairs->costs[pairs->served_by[i]]},
                    own))
                mc_collector_flush(context, collector);
    }
    collector->rows = rows;
}

/* Their numbers, by id and then from the highest value down. */
static McPair *
sort_labels(McContext *context, const McDictionary *dictionary)
{
    McPair *order = MC_NEW(context, McPair, dictionary->count);

    for (size_t i = 0; i < dictionary->count; i++)
    {
        order[i] = (McPair){mc_key_of_integer(dictionary->labels[i].id), i};
        mc_work_at(context, i, 3);
    }
    mc_sort_pairs(context, order, dictionary->count);
    for (size_t first = 0, end; first < dictionary->count; first = end)
    {
        for (end = first + 1; end < dictionary->count && order[end].key == order[first].key;)
            end++;
        for (size_t i = first; end - first > 1 && i < end; i++)
            order[i].key = ~mc_key_of_double(dictionary->labels[order[i].value].value);
        if (end - first > 1)
            mc_sort_pairs(context, order + first, end - first);
        mc_work(context, 3 * (end - first));
    }
    return order;
}

/* Fills in the sites, and returns each label's place among them. */
static uint32_t *
rank_sites(McContext *context, const McDictionary *dictionary, McPairs *pairs)
{
    McPair *order = sort_labels(context, dictionary);
    uint32_t *ranks = MC_NEW(context, uint32_t, dictionary->count);
    size_t count = 0;

    for (size_t i = 0; i < dictionary->count; i++)
    {
        McLabel site = dictionary->labels[order[i].value];

        mc_work_at(context, i, 10);
        ranks[order[i].value] = site.value == MC_NO_SITE ? NO_RANK : (uint32_t) count;
        if (site.value == MC_NO_SITE)
            continue;
        if (count > 0 && pairs->sites[count - 1] == site.id)
            mc_fail(context, MC_FAULT_ARGUMENT,
                    "The cost belongs to the site, and must be the same in all its rows.",
                    "site %lld has two costs, %s and %s", (long long) site.id,
                    MC_DIGITS(site.value), MC_DIGITS(pairs->costs[count - 1]));
        pairs->sites[count] = site.id;
        pairs->costs[count++] = site.value;
    }
    pairs->site_count = count;
    mc_release(context, order);
    return ranks;
}

/* Fills in the tiers, and deals each arrival's site to its own. */
static void
deal(McContext *context, const McCollector *collector, const uint32_t *ranks, McPairs *pairs)
{
    McPair *order = sort_labels(context, &collector->tiers);
    uint32_t *next = MC_NEW_ZERO(context, uint32_t, pairs->tier_count), end = 0;

    for (size_t i = 0; i < collector->count; i++)
    {
        next[collector->arrivals[i].tier]++;
        mc_work_at(context, i, 3);
    }
    for (size_t tier = 0; tier < pairs->tier_count; tier++)
    {
        size_t number = order[tier].value;
        uint32_t start = end;

        pairs->demands[tier] = collector->tiers.labels[number].id;
        pairs->weights[tier] = collector->tiers.labels[number].value;
        pairs->ends[tier] = (int32_t) (end += next[number]);
        next[number] = start;
        mc_work_at(context, tier, 10);
    }
    mc_release(context, order);
    for (size_t i = 0; i < collector->count; i++)
    {
        if (i + MC_PAIR_BATCH < collector->count)
            __builtin_prefetch(&pairs->served_by[next[collector->arrivals[i + MC_PAIR_BATCH].tier]],
                               1);
        pairs->served_by[next[collector->arrivals[i].tier]++] =
            (int32_t) ranks[collector->arrivals[i].site];
        mc_work_at(context, i, 6);
    }
    mc_release(context, next);
}

static void
sort_sites(McContext *context, int32_t *sites, size_t count)
{
    if (count > SHORT_TIER)
    {
        uint64_t *words = MC_NEW(context, uint64_t, 2 * count);

        for (size_t i = 0; i < count; i++)
            words[i] = (uint64_t) sites[i] << 32;
        mc_sort_words(context, words, words + count, count);
        for (size_t i = 0; i < count; i++)
            sites[i] = (int32_t) (words[i] >> 32);
        mc_release(context, words);
        return;
    }

    /* The sites differ, so each one's place is the number below it. That takes no branch. */
    int32_t copy[SHORT_TIER];

    memcpy(copy, sites, count * sizeof *sites);
    for (size_t i = 0; i < count; i++)
    {
        uint32_t below = 0;

        for (size_t j = 0; j < count; j++)
            below += copy[j] < copy[i];
        sites[below] = copy[i];
    }
}

/* Keeps each site in a demand's highest tier only, and drops the later tiers that are then empty.
 */
static void
tidy(McContext *context, McPairs *pairs)
{
    uint32_t *seen = MC_NEW_ZERO(context, uint32_t, pairs->site_count), demand = 0;
    size_t tiers = 0, kept = 0;

    for (size_t tier = 0, i = 0; tier < pairs->tier_count; tier++)
    {
        bool first = tiers == 0 || pairs->demands[tier] != pairs->demands[tiers - 1];
        size_t start = kept;

        demand += first;
        for (; i < (size_t) pairs->ends[tier]; i++)
        {
            int32_t site = pairs->served_by[i];

            mc_work_at(context, i, 10);
            if (site < 0 || seen[site] == demand)
                continue;
            seen[site] = demand;
            pairs->served_by[kept++] = site;
        }
        if (kept == start && !first)
            continue;
        sort_sites(context, pairs->served_by + start, kept - start);
        pairs->demands[tiers] = pairs->demands[tier];
        pairs->weights[tiers] = pairs->weights[tier];
        pairs->ends[tiers++] = (int32_t) kept;
    }
    pairs->tier_count = tiers;
    pairs->pair_count = kept;
    mc_release(context, seen);
}

McPairs
mc_collector_finish(McContext *context, McCollector *collector)
{
    mc_collector_flush(context, collector);

    McPairs pairs = {.rows = collector->rows,
                     .site_count = collector->sites.count,
                     .tier_count = collector->tiers.count,
                     .pair_count = collector->count};
    size_t demands;

    mc_pairs_allocate(context, &pairs);

    uint32_t *ranks = rank_sites(context, &collector->sites, &pairs);

    deal(context, collector, ranks, &pairs);
    mc_release(context, ranks);
    tidy(context, &pairs);
    (void) mc_pairs_total(context, &pairs, &demands);
    return pairs;
}

void
mc_collector_release(McContext *context, McCollector *collector)
{
    mc_dictionary_release(context, &collector->sites);
    mc_dictionary_release(context, &collector->tiers);
    mc_release(context, collector->arrivals);
}
