/*
 * branch.h
 *    Branch and bound over a catalog. Given the work, it closes any gap.
 */
#ifndef MAXCOV_SOLVE_BRANCH_H
#define MAXCOV_SOLVE_BRANCH_H

#include "solve/catalog.h"
#include "solve/ledger.h"

typedef struct McBranching
{
    size_t m;
    McGoal goal;
    uint64_t deadline;

    /* In: the weight to beat. Out: the best found, with its sites if it is a new record. */
    int64_t covered;
    McSites sites;

    int64_t bound; /* out: for placements made of the catalog's columns */
    bool complete; /* out: the bound meets the goal */
} McBranching;

extern void mc_branch(McCatalog *catalog, const McGrid *grid, McBranching *branching);

#endif
