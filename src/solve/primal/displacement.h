/*
 * displacement.h
 *    Under a spacing, a shape can block two better ones, and no small move gets it out of the way.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_DISPLACEMENT_H
#define MAXCOV_SOLVE_PRIMAL_DISPLACEMENT_H

#include "solve/primal/greedy.h"

/*
 * Forces a shape into a random tile, removes those that it clashes with, and fills up to m again.
 * Undoes that if it loses weight.
 */
extern void mc_displace(McPlacement *placement, size_t m, McAccuracy accuracy, uint64_t *random);

#endif
