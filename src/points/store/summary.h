/*
 * summary.h
 *    What is remembered of some rows: of one cell's, or of a whole set's.
 *
 * Adding and merging give the same summary in every order.
 */
#ifndef MAXCOV_POINTS_STORE_SUMMARY_H
#define MAXCOV_POINTS_STORE_SUMMARY_H

#include <math.h>

#include "base/context.h"
#include "base/sum.h"
#include "points/view.h"

/* The terms that an McSum can hold. */
#define MC_MAX_ROWS UINT32_MAX

typedef struct McSummary
{
    McExtent extent;
    McSum weight;
    uint64_t rows;
} McSummary;

static inline McSummary
mc_summary_empty(void)
{
    return (McSummary){.extent = {INFINITY, INFINITY, -INFINITY, -INFINITY}};
}

static inline void
mc_summary_widen(McSummary *summary, McExtent extent)
{
    summary->extent.low_x = MC_MIN(summary->extent.low_x, extent.low_x);
    summary->extent.low_y = MC_MIN(summary->extent.low_y, extent.low_y);
    summary->extent.high_x = MC_MAX(summary->extent.high_x, extent.high_x);
    summary->extent.high_y = MC_MAX(summary->extent.high_y, extent.high_y);
}

static inline void
mc_summary_add(McSummary *summary, McPoint point)
{
    mc_summary_widen(summary, (McExtent){point.x, point.y, point.x, point.y});
    mc_sum_add(&summary->weight, point.weight);
    summary->rows++;
}

static inline void
mc_summary_merge(McSummary *summary, const McSummary *other)
{
    mc_summary_widen(summary, other->extent);
    mc_sum_merge(&summary->weight, &other->weight);
    summary->rows += other->rows;
}

/* Not below the true weight. Tighter than mc_sum_above(), since the rows have been counted. */
static inline double
mc_summary_weight_above(const McSummary *summary)
{
    McSum sum = summary->weight;

    if (sum.inexact)
        sum.digits[2] += summary->rows;
    sum.inexact = false;
    return mc_sum_above(&sum);
}

#endif
