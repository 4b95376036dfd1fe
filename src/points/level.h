/*
 * level.h
 *    Coarser copies of a grid's points.
 */
#ifndef MAXCOV_POINTS_LEVEL_H
#define MAXCOV_POINTS_LEVEL_H

#include "points/grid.h"

/* Morton keys tell no finer squares apart on the Earth. */
#define MC_DEPTH_MOST 10

/* For each exact point, the least depth at which it is the first of its merged point. */
typedef struct McSplits
{
    uint8_t *depths;
    size_t counts[MC_DEPTH_MOST + 1]; /* merged points at each depth */
} McSplits;

extern McSplits mc_splits_find(const McGrid *grid);

extern McLevel mc_level_merge(const McGrid *grid, const McSplits *splits, McLevelKind kind,
                              int depth);

/* Releases the level's arrays. */
extern void mc_level_release(McContext *context, McLevel *level);

/* The first exact point that a point of any level stands for. Also takes the level's count. */
static inline size_t
mc_level_first(const McLevel *level, size_t point)
{
    return level->kind == MC_LEVEL_EXACT ? point : level->members[point];
}

#endif
