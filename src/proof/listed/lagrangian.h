/*
 * lagrangian.h
 *    The Lagrangian bound for listed sets, and reduced-cost fixing.
 *
 * Give each row a multiplier between 0 and its weight, and call their sum in a column its load. For
 * any price of a unit of cost,
 *
 * best <= (the weight less the multipliers) + price * budget + (the m largest reduced loads)
 *
 * where a reduced load is a load less the price of the column's cost, or 0 if that is more.
 */
#ifndef MAXCOV_PROOF_LISTED_LAGRANGIAN_H
#define MAXCOV_PROOF_LISTED_LAGRANGIAN_H

#include "base/sort.h"
#include "proof/listed/ledger.h"

/* The bound that some multipliers give for the first `columns` columns. */
typedef struct McLagrangian
{
    const McSets *sets;
    size_t columns;
    int64_t *sums;  /* of the multipliers, before each row */
    int64_t *loads; /* of each column */
    int64_t rest;   /* the weight less the multipliers */

    /* From mc_lagrangian_bound(). */
    double price;
    int64_t bound;
    int64_t
        last; /* the least reduced load that is among the m largest; 0 if there is room for more */
    McPair *order; /* the columns whose reduced load is positive; the largest first if there is no
                      room */
    size_t positive;
} McLagrangian;

extern McLagrangian mc_lagrangian_create(const McSets *sets);
extern void mc_lagrangian_release(McLagrangian *lagrangian);

/*
 * The multipliers are these fractions of the weights, or with NULL all of them. A row for which
 * `taken` is not 0 has no weight; that may be NULL too.
 */
extern void mc_lagrangian_load(McLagrangian *lagrangian, size_t columns, const double *fractions,
                               const uint32_t *taken);

/* Finds the best price, and returns the bound. */
extern int64_t mc_lagrangian_bound(McLagrangian *lagrangian, McLimits limits);

/* The bound on the choices that have this column. */
extern int64_t mc_lagrangian_bound_with(const McLagrangian *lagrangian, size_t column);

/*
 * Caps the ledger for every number of sites, and for its target. It then is as
 * mc_lagrangian_bound() leaves it. All the columns must be loaded, with no row taken.
 */
extern int64_t mc_lagrangian_record(McLagrangian *lagrangian, McLimits limits, McLedger *ledger);

/* The sets without the columns that no choice within the limits needs to cover more than `beat`. */
extern McSets *mc_lagrangian_fix(McLagrangian *lagrangian, McLimits limits, int64_t beat);

#endif
