/*
 * gain_bound.h
 *    The greedy algorithm's own bounds (Nemhauser, Wolsey and Fisher), which need no LP.
 */
#ifndef MAXCOV_SOLVE_DUAL_GAIN_BOUND_H
#define MAXCOV_SOLVE_DUAL_GAIN_BOUND_H

#include "solve/common/aim.h"

/* The points that these sites cover get the multiplier 0, and the others their whole weight. */
extern void mc_gain_bound(const McAim *aim, const McSite *sites, size_t count, McQuery query);

/* Tries one, if the gains of the best placement say that it will meet the goal. */
extern void mc_gain_bound_step(const McAim *aim);

#endif
