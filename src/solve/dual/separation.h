/*
 * separation.h
 *    The master LP's rows for a spacing: cliques of centres, added where the amounts break them.
 */
#ifndef MAXCOV_SOLVE_DUAL_SEPARATION_H
#define MAXCOV_SOLVE_DUAL_SEPARATION_H

#include "rules/clique.h"
#include "sets/master.h"

/* All zero is none. */
typedef struct McCliquePool
{
    McStrips strips;
    double margin; /* in cells: a column is in a clique if it is this far inside */
    McClique *cliques;
    size_t capacity, start_capacity, member_capacity;
    McCliqueRows rows; /* for the columns as they were at the last mc_separate() */
    uint64_t random;
} McCliquePool;

extern void mc_clique_pool_release(McContext *context, McCliquePool *pool);

/*
 * Adds cliques that the amounts break. If the columns or the margin have changed, it first drops
 * the idle cliques and lists the columns of the others again.
 */
extern void mc_separate(McCliquePool *pool, const McSites *columns, const double *amounts,
                        bool changed);

#endif
