/*
 * gain_bound.h
 *    The greedy algorithm's own bounds (Nemhauser, Wolsey and Fisher), which need no LP.
 */
#ifndef MAXCOV_SOLVE_DUAL_GAIN_BOUND_H
#define MAXCOV_SOLVE_DUAL_GAIN_BOUND_H

#include "solve/common/aim.h"

/* The points that these sites cover get the multiplier 0, and the others their whole weight. */
extern void mc_gain_bound(const McAim *aim, const McSite *sites, size_t count, McQuery query);

/*
 * Tries one, if the gains of the best placement say that it will meet the goal. `heaviest` is a
 * weight that one shape is thought to reach. It is raised to any that has been tried as a limit.
 */
extern void mc_gain_bound_step(const McAim *aim, int64_t *heaviest);

/* Whether the placement has since improved so much that m times the best shape may prove it. */
extern bool mc_gain_bound_is_due(const McAim *aim, int64_t heaviest);

#endif
