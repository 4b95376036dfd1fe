/*
 * exact.h
 *    The steps that list columns, and hand them to the search for listed sets.
 */
#ifndef MAXCOV_SOLVE_EXACT_EXACT_H
#define MAXCOV_SOLVE_EXACT_EXACT_H

#include "proof/bounds/column_list.h"
#include "sets/search.h"
#include "solve/common/aim.h"
#include "solve/dual/column_generation.h"

/* All zero at first. It keeps the list of all columns, once there is one, for every m. */
typedef struct McExact
{
    McColumnList *list;
    McSetSearch *search;
} McExact;

extern void mc_exact_release(McExact *exact);

/* Listing and branching each get the allowance. A pool's multipliers shorten the list. */
extern McStatus mc_exact_step(McExact *exact, const McAim *aim, McColumnPool *pool,
                              uint64_t allowance);

/* About the work of listing what each candidate covers. */
extern uint64_t mc_listing_work(const McProblem *problem);

/* Lists that, and goes on with the whole search for listed sets. The list may prove too long. */
extern McStatus mc_listed_step(McExact *exact, const McAim *aim, uint64_t allowance);

#endif
