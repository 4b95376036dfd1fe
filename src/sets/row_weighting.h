/*
 * row_weighting.h
 *    Row-weighting local search for covering everything (Gao, Yao, Weise and Li).
 */
#ifndef MAXCOV_SETS_ROW_WEIGHTING_H
#define MAXCOV_SETS_ROW_WEIGHTING_H

#include "sets/graph.h"

/*
 * Starts from a choice, and replaces it by any cover of every demand that costs less than `beat`.
 * It stops at one that costs `least`. Returns whether it found any.
 */
extern bool mc_row_weighting(const McGraph *graph, int64_t beat, int64_t least, uint64_t work,
                             uint64_t *random, McChoice *choice);

#endif
