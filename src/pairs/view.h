/*
 * view.h
 *    Collected (site, demand) pairs, as they are stored and as the solver reads them.
 *
 * A tier is a demand and a weight, with the sites that give that demand that weight. Tiers are in
 * order of demand, and then from the highest weight down. A site is in one tier of a demand at
 * most. Only a demand's first tier can be empty: it then holds weight that no site gives.
 */
#ifndef MAXCOV_PAIRS_VIEW_H
#define MAXCOV_PAIRS_VIEW_H

#include "base/context.h"

#define MC_PAIRS_VERSION 1

/* One of PostgreSQL's arrays holds just under 2^27 elements. */
#define MC_PAIRS_MOST 134000000

typedef struct McPairs
{
    uint64_t rows; /* that were collected */
    size_t site_count, tier_count, pair_count;

    int64_t *sites; /* rising; each is in some tier */
    double *costs;

    int64_t *demands; /* for each tier */
    double *weights;
    int32_t *ends; /* of its part of served_by */

    int32_t *served_by; /* numbers of sites, from 0, rising within a tier */
} McPairs;

static inline size_t
mc_tier_start(const McPairs *pairs, size_t tier)
{
    return tier > 0 ? (size_t) pairs->ends[tier - 1] : 0;
}

/* The tier after a demand's last. */
static inline size_t
mc_demand_end(const McPairs *pairs, size_t first)
{
    size_t end = first + 1;

    while (end < pairs->tier_count && pairs->demands[end] == pairs->demands[first])
        end++;
    return end;
}

/* A site's number, or -1 if the id is in no pair. */
static inline int64_t
mc_pairs_find_site(const McPairs *pairs, int64_t id)
{
    size_t first = 0;

    for (size_t count = pairs->site_count; count > 1; count -= count / 2)
        first += pairs->sites[first + count / 2] <= id ? count / 2 : 0;
    return first < pairs->site_count && pairs->sites[first] == id ? (int64_t) first : -1;
}

/* Allocates the arrays for the counts, and releases them. */
extern void mc_pairs_allocate(McContext *context, McPairs *pairs);
extern void mc_pairs_release(McContext *context, McPairs *pairs);

/* The sum of each demand's highest weight. Fails if it overflows. */
extern double mc_pairs_total(McContext *context, const McPairs *pairs, size_t *demands);

/* Fails with MC_FAULT_DAMAGED unless all that this file says is true, and the checksum theirs. */
extern void mc_pairs_check(McContext *context, const McPairs *pairs, int64_t checksum);

/* Of their values, and so the same on every processor. */
extern int64_t mc_pairs_checksum(McContext *context, const McPairs *pairs);

/* As the bytes of a partial state. The size fails if it is over the limit on a value. */
extern size_t mc_pairs_size(McContext *context, const McPairs *pairs);
extern void mc_pairs_write(McContext *context, const McPairs *pairs, uint8_t *bytes);

/* Checks every byte, which may be anyone's. The caller releases the pairs. */
extern McPairs mc_pairs_read(McContext *context, const uint8_t *bytes, size_t size);

extern void mc_pairs_refuse(McContext *context, const char *reason) __attribute__((noreturn));

#endif
