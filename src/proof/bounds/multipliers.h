/*
 * multipliers.h
 *    The Lagrangian bound. Give each point a multiplier between 0 and its weight. Then
 *
 *       best of m shapes <= (the weight less the multipliers) + m * (the most that one shape holds)
 *
 * because a covered point's weight is at most what is not in its multiplier, plus its multiplier
 * for each shape over it. That is true of any multipliers, so they can come from anywhere.
 *
 * Under a spacing, cliques of centres may have prices too (oracle/charges.h). Their total is then
 * added to the bound, and a shape holds its multipliers less the prices of its centre's cliques.
 */
#ifndef MAXCOV_PROOF_BOUNDS_MULTIPLIERS_H
#define MAXCOV_PROOF_BOUNDS_MULTIPLIERS_H

#include "proof/placements.h"

typedef MC_SEALED struct McMultipliers
{
    const McProblem *problem;
    const McLevel *level;
    const int64_t *values;     /* for each point of the level */
    const int64_t *cell_sums;  /* for each active cell */
    const int64_t *cell_peaks; /* the most that a shape over the cell holds, after pricing */
    const McCharges *charges;  /* or NULL */
} McMultipliers;

/* Each starts as its point's whole weight. */
extern McMultipliers *mc_multipliers_create(const McProblem *problem, const McLevel *level);
extern void mc_multipliers_destroy(McMultipliers *multipliers);

/*
 * Sets a cell's multipliers to these fractions of the weights, or with NULL to all of them. The
 * fractions are for its points on `coarse`: the multipliers' level, or one that this nests in.
 */
extern void mc_multipliers_set(McMultipliers *multipliers, uint32_t cell, const McLevel *coarse,
                               const double *fractions);

/* Replaces the charges, as mc_charges_create() makes them. The problem must have a spacing. */
extern void mc_multipliers_charge(McMultipliers *multipliers, const McClique *cliques,
                                  const double *prices, size_t count, double margin);

/* Sets those that a site claims to 0. */
extern void mc_multipliers_clear(McMultipliers *multipliers, const McSite *site);

typedef struct McPricing
{
    int64_t price; /* shapes that hold more than this are reported */
    McQuery query; /* its floor, tolerance and optimism */
    void (*report)(struct McPricing *pricing, const McFound *found);
    int repairs; /* how often a tile may have a shape above the floor brought down to the price */
} McPricing;

/*
 * Searches every tile and sets the peaks. They are bounds unless the level is a sketch or the query
 * has optimism, and estimates then. Returns false, with no peaks, if the work runs out.
 */
extern bool mc_multipliers_price(McMultipliers *multipliers, McPricing *pricing);

/* Returns the bound for m shapes, or an estimate of it. Only a bound caps the record's entries. */
extern int64_t mc_multipliers_bound(const McMultipliers *multipliers, size_t m, McRecord *record);

/* The price at which that bound is reached. */
extern int64_t mc_multipliers_best_price(const McMultipliers *multipliers, size_t m);

/*
 * Scales down the cells whose peak, which must be a bound, is above the price. Returns the weight
 * less the multipliers. They must have no charges.
 */
extern int64_t mc_multipliers_level_off(McMultipliers *multipliers, int64_t price);

static inline McWeighing
mc_multipliers_weighing(const McMultipliers *multipliers)
{
    return (McWeighing){.grid = multipliers->problem->grid,
                        .level = multipliers->level,
                        .weights = multipliers->values,
                        .predicate = MC_TOUCH,
                        .charges = multipliers->charges};
}

#endif
