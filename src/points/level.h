/*
 * level.h
 *    Coarser copies of a grid's points.
 */
#ifndef MAXCOV_POINTS_LEVEL_H
#define MAXCOV_POINTS_LEVEL_H

#include "points/grid.h"

/* How many points a level would have, given a depth for each cell that is awake. */
extern size_t mc_level_count(const McGrid *grid, const uint8_t *cell_depths);

/* Merges at `depth`, or if `cell_depths` is not NULL at each cell's own, which is no deeper. */
extern McLevel mc_level_merge(const McGrid *grid, McLevelKind kind, int depth,
                              const uint8_t *cell_depths);

/* Releases the level's arrays. */
extern void mc_level_release(McContext *context, McLevel *level);

/* The first exact point that a point of any level stands for. Also takes the level's count. */
static inline size_t
mc_level_first(const McLevel *level, size_t point)
{
    return level->kind == MC_LEVEL_EXACT ? point : level->members[point];
}

#endif
