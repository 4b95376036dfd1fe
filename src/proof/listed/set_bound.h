/*
 * set_bound.h
 *    The Lagrangian bound for listed sets, and reduced-cost fixing.
 *
 * Each row gets a multiplier between 0 and its weight. A column's load is the sum of its rows'
 * multipliers, and the rest is the weight less all the multipliers.
 */
#ifndef MAXCOV_PROOF_LISTED_SET_BOUND_H
#define MAXCOV_PROOF_LISTED_SET_BOUND_H

#include "proof/listed/choices.h"
#include "proof/listed/lagrangian.h"

typedef MC_SEALED struct McSetBound
{
    McLagrangian lagrangian;
    const McSets *sets;
    MC_SEALED int64_t *sums; /* of the multipliers, before each row */
} McSetBound;

extern McSetBound *mc_set_bound_create(const McSets *sets);
extern void mc_set_bound_destroy(McSetBound *bound);

/* The multipliers are these fractions of the weights. */
extern void mc_set_bound_load(McSetBound *bound, const double *fractions);

/*
 * Caps the record for every number of sites, and for its target. The Lagrangian then is as
 * mc_lagrangian_bound() leaves it, and that bound is returned.
 */
extern int64_t mc_set_bound_record(McSetBound *bound, McLimits limits, McRecord *record);

/* The sets without the columns that no choice within the limits needs to cover more than `beat`. */
extern McSets *mc_set_bound_fix(McSetBound *bound, McLimits limits, int64_t beat);

#ifdef MC_TRUSTED
/*
 * For a node of branching: only the first columns, and no weight for a row whose `taken` is not 0.
 * With no fractions the multipliers are the weights.
 */
extern void mc_set_bound_load_node(McSetBound *bound, size_t columns, const double *fractions,
                                   const uint32_t *taken);
#endif

#endif
