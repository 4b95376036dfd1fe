/*
 * sweep.h
 *    The exact best box in a square of centres. For the exact level only.
 */
#ifndef MAXCOV_ORACLE_BOXES_SWEEP_H
#define MAXCOV_ORACLE_BOXES_SWEEP_H

#include "oracle/tile_tree.h"

/* The best centre in the node, in O(n log n). */
extern McPeak mc_sweep(const McTileTree *tree, const McNode *node);

#endif
