/*
 * row_weighting.h
 *    Row-weighting local search with shapes: covering every point of a problem with the shapes at
 * hand.
 *
 * It is sets/row_weighting.c with the list of columns left implicit, since dense points have too
 * many maximal shapes to list. The oracle finds the one that a step needs.
 */
#ifndef MAXCOV_SOLVE_COVER_ROW_WEIGHTING_H
#define MAXCOV_SOLVE_COVER_ROW_WEIGHTING_H

#include "proof/problem.h"

/*
 * Moves the sites until they cover every point whose penalty is not 0, which it returns, or until
 * the deadline. The penalties are for the exact points, and those that stay uncovered grow.
 */
extern bool mc_cover_by_row_weighting(const McProblem *problem, int64_t *penalties, McSites *sites,
                                      uint64_t deadline, uint64_t *random);

#endif
