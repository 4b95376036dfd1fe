/*
 * reach.h
 *    Leaving out the weight that no allowed shape reaches, where it would cost the rest its digits.
 */
#ifndef MAXCOV_PROOF_REACH_H
#define MAXCOV_PROOF_REACH_H

#include "proof/problem.h"

/*
 * Narrows the source to the rows that may be in reach and rescales it, if that gains digits that
 * `eps` needs. Returns the source's new list, to release once it has been read, or else NULL.
 *
 * The problem's grid must have every tile. `uncertain` is more weight that the scale must hold.
 */
extern uint32_t *mc_narrow_to_reach(const McProblem *problem, double eps, double uncertain,
                                    McSource *source);

#endif
