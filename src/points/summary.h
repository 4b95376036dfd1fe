/*
 * summary.h
 *    What is remembered of some rows: of one cell's, or of a whole set's.
 *
 * Adding and merging give the same summary in every order.
 */
#ifndef MAXCOV_POINTS_SUMMARY_H
#define MAXCOV_POINTS_SUMMARY_H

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

#define MC_EMPTY_SUMMARY ((McSummary){.extent = MC_NO_EXTENT})

static inline void
mc_summary_add(McSummary *summary, McPoint point)
{
    mc_extent_include(&summary->extent, (McVertex){point.x, point.y});
    mc_sum_add(&summary->weight, point.weight);
    summary->rows++;
}

/* The other must have rows. */
static inline void
mc_summary_merge(McSummary *summary, const McSummary *other)
{
    mc_extent_include(&summary->extent, mc_extent_corner(&other->extent, 0));
    mc_extent_include(&summary->extent, mc_extent_corner(&other->extent, 3));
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
