/*
 * column_list.h
 *    The sets of exact points that one shape can cover and that are worth covering, as listed sets.
 */
#ifndef MAXCOV_PROOF_BOUNDS_COLUMN_LIST_H
#define MAXCOV_PROOF_BOUNDS_COLUMN_LIST_H

#include "proof/bounds/multipliers.h"
#include "proof/listed/choices.h"

typedef MC_SEALED struct McColumnList
{
    McSets *sets;             /* its rows are the exact points */
    McRecord *record;         /* for a search among them */
    McSites sites;            /* of the columns */
    const McSpacing *spacing; /* for candidates that can clash: then each has its own column */
    McPredicate predicate;    /* only a list of what shapes touch gives bounds */

    /* No placement of up to m shapes that needs a column not listed covers more than `left_out`. */
    size_t m;
    int64_t left_out;
} McColumnList;

/*
 * Each returns NULL if listing takes more than `allowance` work, or the memory that goes with it.
 * The first lists every column.
 */
extern McColumnList *mc_columns_all(const McRecord *record, McPredicate predicate,
                                    uint64_t allowance);

/*
 * Reduced-cost fixing: lists only the columns that m shapes need to cover more than `beat`. The
 * multipliers are priced, on the exact level, and are levelled off at the price.
 */
extern McColumnList *mc_columns_reduced(McMultipliers *multipliers, int64_t price, size_t m,
                                        int64_t beat, McPredicate predicate, uint64_t allowance);

/* Accepts NULL. */
extern void mc_columns_destroy(McColumnList *list);

/* Offers the record a choice of the list's sites, and caps it with the bounds of the list's own. */
extern void mc_columns_conclude(const McColumnList *list, const McChoice *choice, McRecord *record);

#endif
