/*
 * single.h
 *    The best single shape, and m times that as a bound: section 3.1 of the paper, for any shape.
 */
#ifndef MAXCOV_PROOF_BOUNDS_SINGLE_H
#define MAXCOV_PROOF_BOUNDS_SINGLE_H

#include "proof/placements.h"

/* Caps the record by the weight that the heaviest tile reaches, which takes no search. */
extern void mc_single_bound_by_tiles(McRecord *record);

/*
 * Finds a shape within a fraction `tolerance` of the best on the exact level or a fat one, offers
 * it, and caps the record. `by_paper` is as in McQuery.
 */
extern void mc_single_search(McRecord *record, const McLevel *level, double tolerance,
                             bool by_paper);

#endif
