/*
 * search.h
 *    The one question that every solver asks: given weights, where in this tile is the best shape,
 *    and what can no shape there exceed?
 */
#ifndef MAXCOV_ORACLE_SEARCH_H
#define MAXCOV_ORACLE_SEARCH_H

#include "oracle/tile_tree.h"

typedef struct McQuery
{
    McWeighing weighing;
    int64_t floor;    /* shapes no heavier than this are of no interest */
    double tolerance; /* nor those that beat one above the floor by less than this fraction */

    /*
     * 0 for a valid bound. Otherwise only this fraction of a square's undecided weight is expected
     * to come true: many times faster, seldom much worse, and the bound means nothing.
     */
    double optimism;

    /*
     * The work at which a search that has already run long gives up, with all the tile's weight as
     * its bound. Only thousands of points on one circle, or the like, take it there.
     */
    uint64_t deadline;

    /* Find only centres with room to spare, inside the regions and around their points. */
    bool cautious;

    bool by_paper; /* answer for boxes as section 3.2 does, without trying squares first */
} McQuery;

typedef struct McFound
{
    McSite site;    /* valid if the weight is above 0; it may be below the floor */
    int64_t weight; /* right to a tenth of the tolerance */
    int64_t bound;  /* on the exact level, at most the floor or weight * (1 + tolerance) */
} McFound;

extern McFound mc_search(McTileTree *tree, const McQuery *query, size_t tile);

#endif
