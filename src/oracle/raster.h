/*
 * raster.h
 *    Ceilings for the top of a tile's tree, from sliding sums over pixels.
 *
 * Over even weight no large square can be ruled out, and the tree reads every point some twenty
 * times before its squares are small enough. A raster reads each once.
 */
#ifndef MAXCOV_ORACLE_RASTER_H
#define MAXCOV_ORACLE_RASTER_H

#include "oracle/tile_tree.h"

/* The depths of the tree that get ceilings, and the squares along a tile at the last of them. */
#define MC_RASTER_DEPTH 2
#define MC_RASTER_SQUARES 16

/* By row and column, a sum of spots' weights that no centre in the square exceeds. */
typedef struct McCeilings
{
    int32_t at[MC_RASTER_SQUARES][MC_RASTER_SQUARES];
} McCeilings;

/* The pixels along a cell that the tree's points repay: a power of two, or 0 for none. */
extern int mc_raster_side(const McTileTree *tree);

/* Returns false if the spots' spreads are too wide for the raster. */
extern bool mc_raster_draw(McTileTree *tree, int side, McCeilings *ceilings);

/* Lowers the touched weights of a node's children. The node must be above MC_RASTER_DEPTH. */
extern void mc_raster_limit(const McTileTree *tree, const McCeilings *ceilings, const McNode *node,
                            McTally *tally);

#endif
