/*
 * coarse.h
 *    Coarser copies of a grid's points, in which those that share a small square are merged.
 */
#ifndef MAXCOV_POINTS_GRID_COARSE_H
#define MAXCOV_POINTS_GRID_COARSE_H

#include "points/grid/grid.h"

/* How many points a level would have, given a depth for each cell that is active. */
extern size_t mc_coarse_count(const McGrid *grid, const uint8_t *cell_depths);

/*
 * Merges at `depth`, or if `cell_depths` is not NULL at each cell's own, which is no deeper. Fat
 * points get their extents. Where a sketch's points lie is left to the caller.
 */
extern McLevel mc_coarse_create(const McGrid *grid, McLevelKind kind, int depth,
                                const uint8_t *cell_depths);

/* In a cell with fewer points, testing the blocks costs more than it saves. */
#define MC_BLOCKED_CELL 192

/* Sets a level's `blocks`, if any cell is dense enough for them to be used. */
extern void mc_coarse_add_blocks(const McGrid *grid, McLevel *level);

#endif
