/*
 * oracle.h
 *    What every question about a single shape needs: the shape, and where it may go.
 *
 * In column generation the search for the best column is called the pricing oracle. search.h is
 * that; scan.h says what one site covers, and enumerate.h lists all that a tile's shapes can.
 */
#ifndef MAXCOV_ORACLE_ORACLE_H
#define MAXCOV_ORACLE_ORACLE_H

#include "oracle/candidates.h"
#include "oracle/simd/kernels.h"

typedef struct McOracle
{
    McContext *context;
    const McShape *shape;
    const McKernels *kernels;
    McCandidates candidates;
} McOracle;

/* Sites, in a growing array. All zero is empty. */
typedef struct McSites
{
    McSite *sites;
    size_t count, capacity;
} McSites;

static inline void
mc_sites_add(McContext *context, McSites *list, const McSite *site)
{
    MC_RESERVE(context, list->sites, list->capacity, list->count + 1);
    list->sites[list->count++] = *site;
}

#endif
