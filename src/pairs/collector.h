/*
 * collector.h
 *    Pairs as they arrive, at eight bytes each, and their one stored form.
 */
#ifndef MAXCOV_PAIRS_COLLECTOR_H
#define MAXCOV_PAIRS_COLLECTOR_H

#include "pairs/dictionary.h"
#include "pairs/view.h"

/* The cost of a row that has no site. */
#define MC_NO_SITE (-1.0)

typedef struct McArrival
{
    uint32_t site, tier;
} McArrival;

/* Set it up with mc_collector_init(). */
typedef struct McCollector
{
    uint64_t rows;
    McDictionary sites, tiers;
    McArrival *arrivals;
    size_t count, capacity;

    size_t waiting;
    McLabel waiting_sites[MC_PAIR_BATCH], waiting_tiers[MC_PAIR_BATCH];
} McCollector;

static inline void
mc_collector_init(McCollector *collector, uint64_t seed)
{
    *collector = (McCollector){.sites.seed = seed, .tiers.seed = seed};
}

/* The numbers are finite and not negative, or MC_NO_SITE. Returns whether it must now be flushed.
 */
static inline bool
mc_collector_add(McCollector *collector, McLabel site, McLabel tier)
{
    collector->waiting_sites[collector->waiting] = site;
    collector->waiting_tiers[collector->waiting] = tier;
    collector->rows++;
    return ++collector->waiting == MC_PAIR_BATCH;
}

extern void mc_collector_flush(McContext *context, McCollector *collector);

extern void mc_collector_merge(McContext *context, McCollector *collector, const McPairs *pairs);

/*
 * The same rows give the same pairs, in any order. There must have been one. Fails if a site has
 * two costs. The collector stays usable.
 */
extern McPairs mc_collector_finish(McContext *context, McCollector *collector);

extern void mc_collector_release(McContext *context, McCollector *collector);

#endif
