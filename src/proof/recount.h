/*
 * recount.h
 *    What some sites cover, counted on the exact points with the outlines that they would get.
 */
#ifndef MAXCOV_PROOF_RECOUNT_H
#define MAXCOV_PROOF_RECOUNT_H

#include "proof/problem.h"

/*
 * Lets `mover` improve each free site, and ranks those that add anything: each is the one that adds
 * most to those before it. Sets *totals to an array of what 0 to all of them cover. The caller
 * releases both.
 */
extern McSites mc_recount(const McProblem *problem, McMover mover, const McSite *sites,
                          size_t count, int64_t **totals);

#endif
