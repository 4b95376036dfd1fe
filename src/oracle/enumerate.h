/*
 * enumerate.h
 *    Questions about all the shapes of a tile at once.
 */
#ifndef MAXCOV_ORACLE_ENUMERATE_H
#define MAXCOV_ORACLE_ENUMERATE_H

#include "oracle/tile_tree.h"

typedef struct McListener
{
    /* Returns false to stop the enumeration. */
    bool (*hear)(struct McListener *listener, const McSite *site);
    uint64_t deadline; /* it also stops when the context's work reaches this */
} McListener;

/*
 * Whatever a shape of the tile covers, if that weighs more than `floor`, one of the sites heard
 * covers too. Many of them are redundant. For the exact level only. Returns false if stopped.
 */
extern bool mc_enumerate(McTileTree *tree, const McWeighing *weighing, size_t tile, int64_t floor,
                         McListener *listener);

/* Joins, in a forest over the level's points, all that one shape of the tile may touch. */
extern void mc_join_neighbors(McTileTree *tree, const McWeighing *weighing, size_t tile,
                              uint32_t *forest);

#endif
