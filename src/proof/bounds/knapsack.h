/*
 * knapsack.h
 *    Dealing m shapes among independent parts: sections 4.2 and 4.3 of the paper.
 */
#ifndef MAXCOV_PROOF_BOUNDS_KNAPSACK_H
#define MAXCOV_PROOF_BOUNDS_KNAPSACK_H

#include "base/context.h"

/* What 0 to `most` shapes are worth in one part. It never falls, but need not be concave. */
typedef struct McProfile
{
    const int64_t *values;
    size_t most;
} McProfile;

typedef struct McAllocation
{
    int64_t value; /* of the counts chosen */
    int64_t bound; /* no counts are worth more */
    bool by_hull;  /* the greedy over the concave hulls was good enough */
} McAllocation;

/*
 * Writes each part's shapes. Uses the hull greedy if that loses at most `tolerance` of the bound,
 * and the dynamic program otherwise.
 */
extern McAllocation mc_knapsack_solve(McContext *context, const McProfile *profiles, size_t count,
                                      size_t m, double tolerance, size_t *counts);

/*
 * Moves to the front the parts that can matter, and returns how many (the paper's Lemma 4): the m
 * whose one shape surely covers most, and those whose one shape might cover more than one of them.
 */
extern size_t mc_knapsack_screen(McContext *context, const int64_t *least, const int64_t *most,
                                 size_t count, size_t m, size_t *kept);

#endif
