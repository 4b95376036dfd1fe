/*
 * table.h
 *    Filling in the paper's table F(c, k) lazily: only the entries that the bound uses are worked
 * on.
 */
#ifndef MAXCOV_SOLVE_DECOMPOSE_TABLE_H
#define MAXCOV_SOLVE_DECOMPOSE_TABLE_H

#include "proof/bounds/parts.h"
#include "solve/common/aim.h"

/* How a part is searched: by the caller's own method, which this file need not know. */
typedef struct McPartSearch
{
    McMover mover;

    /* Finds the best single shape and a greedy row. `divisible` if it may have several components.
     */
    void *(*start)(void *data, McRecord *record, McGoal goal, bool divisible);
    McStatus (*run)(void *search, size_t m, McGoal goal, uint64_t deadline);
    void (*destroy)(void *search);
    void *data;
} McPartSearch;

typedef struct McTable McTable;

/* How the divided problem stands, for m shapes. */
typedef struct McStanding
{
    int64_t covered, bound;
    McStatus status; /* only says whether the parts are exhausted */
} McStanding;

/* The parts must outlive the table. */
extern McTable *mc_table_create(McParts *parts, McPartSearch search, bool divisible);
extern void mc_table_destroy(McTable *table);

/* Offers each part the sites that cover a point of it first. */
extern void mc_table_seed(McTable *table, const McSite *sites, size_t count);

/*
 * Works until the bound meets the goal, for the parts' own placement or for one that covers
 * `covered`, or until the deadline. Overwrites `sites` with their placement.
 */
extern McStanding mc_table_solve(McTable *table, size_t m, McGoal goal, int64_t covered,
                                 uint64_t deadline, McSites *sites);

#endif
