/*
 * cliques.h
 *    The Lagrangian bound where sites clash: a clique of them gives at most one load.
 */
#ifndef MAXCOV_PROOF_LISTED_CLIQUES_H
#define MAXCOV_PROOF_LISTED_CLIQUES_H

#include "proof/listed/lagrangian.h"

/* For m of the loaded columns. */
extern int64_t mc_clique_bound(const McLagrangian *lagrangian, size_t m);

#endif
