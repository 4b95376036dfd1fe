/*
 * order.h
 *    The order of a stored set's points: by x, then y, then weight.
 *
 * No field may be NaN or -0, so points that compare equal have the same bytes.
 */
#ifndef MAXCOV_POINTS_STORE_ORDER_H
#define MAXCOV_POINTS_STORE_ORDER_H

#include "base/context.h"
#include "points/view.h"

/* Enough for every worker of a plan, or a month of daily sets. Beyond it, sorting is as quick. */
#define MC_MAX_RUNS 60

/* Consecutive stretches at the start of an array, each in order and not empty. */
typedef struct McRuns
{
    uint32_t count;
    uint32_t ends[MC_MAX_RUNS];
} McRuns;

static inline bool
mc_point_precedes(const McPoint *first, const McPoint *second)
{
    if (first->x != second->x)
        return first->x < second->x;
    if (first->y != second->y)
        return first->y < second->y;
    return first->weight < second->weight;
}

/* The points that the runs, which may be NULL, cover. */
static inline size_t
mc_runs_length(const McRuns *runs)
{
    return runs && runs->count > 0 ? runs->ends[runs->count - 1] : 0;
}

/* Sorts fewer than 2^32 points, in place or into another array, in linear time and a megabyte. */
extern void mc_order_sort(McContext *context, const McPoint *points, size_t count, McPoint *sorted);

/* Writes the points that the runs cover, in order, to another array. */
extern void mc_order_merge(McContext *context, const McPoint *points, const McRuns *runs,
                           McPoint *merged);

#endif
