/*
 * displacement.h
 *    Under a spacing, shapes block places that no small move of a single one can open.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_DISPLACEMENT_H
#define MAXCOV_SOLVE_PRIMAL_DISPLACEMENT_H

#include "solve/primal/greedy.h"

/* Adds a site. If it clashes only a little, it and the shapes near it move apart to make room. */
extern void mc_squeeze_in(McPlacement *placement, const McSite *site);

/*
 * Forces a shape onto some weight that is uncovered. Those in its way move aside, or are removed,
 * and greedy fills up to m again. Undoes that if it loses weight.
 */
extern void mc_displace(McPlacement *placement, size_t m, McAccuracy accuracy, uint64_t *random);

#endif
