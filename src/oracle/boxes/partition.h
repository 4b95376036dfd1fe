/*
 * partition.h
 *    A nearly best box in a tile, by section 3.2 of the paper.
 */
#ifndef MAXCOV_ORACLE_BOXES_PARTITION_H
#define MAXCOV_ORACLE_BOXES_PARTITION_H

#include "oracle/tile_tree.h"

/*
 * For exact points without extents. Returns a centre that covers at least its stated weight, and a
 * bound that is at most 4 * slab more.
 */
extern McPeak mc_partition(const McTileTree *tree, int64_t slab, int64_t *bound);

#endif
