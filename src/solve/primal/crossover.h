/*
 * crossover.h
 *    The best of two placements, town by town.
 */
#ifndef MAXCOV_SOLVE_PRIMAL_CROSSOVER_H
#define MAXCOV_SOLVE_PRIMAL_CROSSOVER_H

#include "proof/problem.h"

/*
 * Splits both placements into clusters that share no point of the level, and takes from each
 * cluster one placement's shapes or the other's, m at most in all. Replaces `second` by the result,
 * which on this level is no worse than either that has at most m shapes.
 */
extern void mc_crossover(const McProblem *problem, const McLevel *level, const McSite *first,
                         size_t first_count, McSites *second, size_t m);

#endif
