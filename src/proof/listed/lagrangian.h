/*
 * lagrangian.h
 *    The Lagrangian bound of every listed problem, once its demands have multipliers.
 *
 * Those multipliers leave a rest, and give each site a load: what it is worth by itself. Any price
 * of a resource row adds the price of the row's limit to the rest, and takes the price of each
 * site's use off its load. The count row is kept exactly, so
 *
 *    best <= rest + the m largest loads that are positive
 *
 * The best price of the cost row is found here. The further rows' prices come from the caller.
 */
#ifndef MAXCOV_PROOF_LISTED_LAGRANGIAN_H
#define MAXCOV_PROOF_LISTED_LAGRANGIAN_H

#include "base/sort.h"
#include "proof/listed/model.h"

typedef MC_SEALED struct McLagrangian
{
    const McModel *model;

    /* The sites that may be chosen, as columns. No figure is beyond MC_HUGE on either side. */
    size_t columns;
    MC_SEALED uint32_t *sites;
    MC_SEALED int64_t *loads;
    int64_t rest;

    /* From mc_lagrangian_bound(). A reduced load is a load less the price of the site's cost. */
    double price;
    int64_t base, bound;     /* for no sites, and for the best */
    MC_SEALED McPair *order; /* the columns whose reduced load is positive, the best first */
    size_t positive, best;
    int64_t last; /* the least reduced load of the best; 0 if there is room for more */
    int64_t next; /* the largest of the others, or 0 */
} McLagrangian;

/* Finds the best price, and returns the bound. */
extern int64_t mc_lagrangian_bound(McLagrangian *lagrangian, McLimits limits);

/* The bound on the choices that have this column, and on those that lack one within the budget. */
extern int64_t mc_lagrangian_bound_with(const McLagrangian *lagrangian, size_t column);
extern int64_t mc_lagrangian_bound_without(const McLagrangian *lagrangian, size_t column);

#ifdef MC_TRUSTED
/* With room for so many columns. */
extern McLagrangian mc_lagrangian_create(const McModel *model, size_t columns);
extern void mc_lagrangian_release(McLagrangian *lagrangian);

/* Prices some rows: the most of each at a positive price, and its least at a negative one. */
extern void mc_lagrangian_charge(McLagrangian *lagrangian, const McResource *rows,
                                 const int64_t *prices, size_t count);

/* As mc_lagrangian_bound(), at a given price. Returns the bound's slope in that price. */
extern double mc_lagrangian_try(McLagrangian *lagrangian, McLimits limits, double price);
#endif

#endif
