/*
 * cliques.h
 *    Resource rows for sites that clash: of a clique of them, at most one is chosen.
 */
#ifndef MAXCOV_PROOF_LISTED_CLIQUES_H
#define MAXCOV_PROOF_LISTED_CLIQUES_H

#include "proof/listed/lagrangian.h"

/* Finds cliques among the best columns, and charges for them, so that m columns are worth no more
 * than the best of each of m cliques. */
extern void mc_charge_cliques(McLagrangian *lagrangian, size_t m);

#endif
