/*
 * dual.h
 *    The step that improves the bound.
 */
#ifndef MAXCOV_SOLVE_DUAL_DUAL_H
#define MAXCOV_SOLVE_DUAL_DUAL_H

#include "solve/common/aim.h"
#include "solve/dual/column_generation.h"

/* All zero at first. */
typedef struct McDual
{
    McColumnPool *pool;
    bool heeds_spacing; /* set before the first step */
    int rounds, certified_round;
    int failures; /* passes that were expected to end the search */
    double bias;  /* by how much the estimate was too low, at the last pass from this level */
} McDual;

extern void mc_dual_release(McDual *dual);

/* For another m. The columns stay, and so do the counts of rounds if `close_by`. */
extern void mc_dual_retarget(McDual *dual, bool close_by);

extern void mc_dual_step(McDual *dual, const McAim *aim);

/* Whether the next step would try to end the search. */
extern bool mc_dual_is_ripe(const McDual *dual, const McAim *aim);

/* Certifies ripe multipliers. Unless `admitting` the shapes that it finds, the pool is unchanged.
 */
extern void mc_dual_certify(McDual *dual, const McAim *aim, bool admitting);

/* Certifies the multipliers as they are, for a search that ends without a proof. */
extern void mc_dual_certify_anyway(McDual *dual, const McAim *aim);

/* Makes the pool, if there is none yet. */
extern void mc_dual_prepare(McDual *dual, const McAim *aim);

/* Moves the pool to a finer level, if there is one. */
extern void mc_dual_refine(McDual *dual, const McAim *aim);

#endif
