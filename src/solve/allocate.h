/*
 * allocate.h
 *    Sharing m shapes among independent parts: sections 4.2 and 4.3 of the paper.
 */
#ifndef MAXCOV_SOLVE_ALLOCATE_H
#define MAXCOV_SOLVE_ALLOCATE_H

#include "base/context.h"

/* What 0 to `most` shapes are worth in one part. It never falls, but need not be concave. */
typedef struct McMenu
{
    const int64_t *values;
    size_t most;
} McMenu;

typedef struct McAllocation
{
    int64_t value; /* of the shares chosen */
    int64_t bound; /* no shares are worth more */
    bool by_hull;  /* the greedy over the concave hulls was good enough */
} McAllocation;

/*
 * Writes each part's share. Uses the hull greedy if that loses at most `tolerance` of the bound,
 * and the dynamic program otherwise.
 */
extern McAllocation mc_share_out(McContext *context, const McMenu *menus, size_t count, size_t m,
                                 double tolerance, size_t *shares);

/*
 * Moves to the front the parts that can matter, and returns how many (the paper's Lemma 4): the m
 * whose one shape surely covers most, and those whose one shape might cover more than one of them.
 */
extern size_t mc_keep_best(McContext *context, const int64_t *least, const int64_t *most,
                           size_t count, size_t m, size_t *kept);

#endif
