/*
 * reduction.h
 *    Presolve: smaller sets with the same optimum, or with a known most that is left out.
 */
#ifndef MAXCOV_PROOF_LISTED_REDUCTION_H
#define MAXCOV_PROOF_LISTED_REDUCTION_H

#include "proof/listed/sets.h"

/*
 * Keeps the columns that are flagged, drops the rows that none of them covers, and merges the rows
 * that the same ones do. If any column is left out, the result gives no bound.
 */
extern McSets *mc_sets_restrict(const McSets *sets, const bool *kept);

/* The same with every column that no other dominates, by covering its rows at no higher cost. Where
 * sites clash, none does. */
extern McSets *mc_sets_presolve(const McSets *sets);

/*
 * A root for covering everything: each demand's highest step, weighted by what its cheapest site
 * costs. That is the scale of its multiplier. The sites and their costs are the same.
 */
extern McSets *mc_sets_for_cover(const McSets *root);

#endif
