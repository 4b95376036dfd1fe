/*
 * greedy.h
 *    Adding the site that gains most for what it costs, again and again.
 */
#ifndef MAXCOV_SETS_GREEDY_H
#define MAXCOV_SETS_GREEDY_H

#include "proof/listed/sets.h"

/*
 * Extends a choice, which is first cut down to the limits, until nothing more fits or gains, or
 * `enough` is covered. A gain counts for its cost if `by_cost`, and times its column's bias if
 * there are any. Returns the last gain, for each unit spent.
 */
extern double mc_sets_greedy(const McSets *sets, McLimits limits, int64_t enough, bool by_cost,
                             const double *biases, McChoice *choice);

#endif
