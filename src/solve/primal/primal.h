/*
 * primal.h
 *    The steps that improve the placement.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_PRIMAL_H
#define MAXCOV_SOLVE_PRIMAL_PRIMAL_H

#include "solve/common/aim.h"
#include "solve/primal/anneal.h"
#include "solve/primal/packing.h"
#include "solve/primal/rounding.h"

/* Zero it, and set the annealer. */
typedef struct McPrimal
{
    McAnnealer *annealer;
    uint64_t random;
    int attempts;
    McPackings packings;
    int depth; /* of the finest sketch that they use */
} McPrimal;

/* Greedy. There has to be an answer, so the work limit must be lifted. */
extern void mc_primal_start(McPrimal *primal, const McAim *aim);

/* One attempt. The fractional placement may be NULL. */
extern void mc_primal_step(McPrimal *primal, const McAim *aim, const McFractional *fractional);

/* The weight that the best placement may touch: no bound can be lower. */
extern int64_t mc_primal_touched(const McAim *aim);

#endif
