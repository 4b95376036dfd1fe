/*
 * column_list.h
 *    Every set of exact points that one shape can cover and that is worth covering.
 */
#ifndef MAXCOV_PROOF_BOUNDS_COLUMN_LIST_H
#define MAXCOV_PROOF_BOUNDS_COLUMN_LIST_H

#include "proof/bounds/matrix.h"
#include "proof/bounds/multipliers.h"

/* No column is a subset of another. Read only, outside src/proof. */
typedef struct McColumnList
{
    McMatrix matrix;
    McSites sites;
    McSense sense; /* only a list of what shapes touch gives bounds */

    /* No placement of up to m shapes that needs a column not listed covers more than `left_out`. */
    size_t m;
    int64_t left_out;
} McColumnList;

/*
 * Each returns NULL if listing takes more than `allowance` work, or the memory that goes with it.
 * The first lists every column.
 */
extern McColumnList *mc_columns_all(const McProblem *problem, McSense sense, uint64_t allowance);

/*
 * Reduced-cost fixing: lists only the columns that m shapes need to cover more than `beat`. The
 * multipliers are priced, on the exact level, and are levelled off at the price.
 */
extern McColumnList *mc_columns_reduced(McMultipliers *multipliers, int64_t price, size_t m,
                                        int64_t beat, McSense sense, uint64_t allowance);

extern void mc_columns_destroy(McColumnList *list);

#endif
