/*
 * level.h
 *    The points of a grid at one resolution.
 */
#ifndef MAXCOV_POINTS_GRID_LEVEL_H
#define MAXCOV_POINTS_GRID_LEVEL_H

#include <string.h>

#include "base/context.h"

/* Morton keys tell no finer squares apart on the Earth. */
#define MC_DEPTH_MOST 10

/* Vector code may read this many floats past a level's last point. */
#define MC_PADDING 16

typedef enum McLevelKind
{
    MC_LEVEL_EXACT,  /* the distinct points */
    MC_LEVEL_SKETCH, /* near points merged at their centre of mass: good for heuristics */
    MC_LEVEL_FAT     /* near points merged with their extent: good for bounds */
} McLevelKind;

/* The points at one resolution: cell after cell, and in Morton order within a cell. */
typedef struct McLevel
{
    McLevelKind kind;
    int depth;        /* points were merged within squares of side 2^-depth */
    size_t count;     /* in the cells that are active */
    uint32_t *starts; /* each cell's first point, and one more entry */
    float *at[3];     /* from the cell's low corner; at[2] is NULL in the plane */
    float *spread[2]; /* as mc_frame_spread(), or NULL */
    int64_t *weights;

    /*
     * Where each point's members begin, and one more entry. The members of an exact point are
     * entries of the grid's rows, and the array is NULL if each has just one. The members of a
     * merged point are exact points.
     */
    uint32_t *members;

    /* NULL, or a fat point without weight around every 64 points of each cell that is active. */
    struct McLevel *blocks;
} McLevel;

/* The first exact point that a point of any level stands for. Also takes the level's count. */
static inline size_t
mc_level_first(const McLevel *level, size_t point)
{
    return level->kind == MC_LEVEL_EXACT ? point : level->members[point];
}

static inline void
mc_level_release(McContext *context, McLevel *level)
{
    if (level->blocks)
        mc_level_release(context, level->blocks);
    mc_release(context, level->blocks);
    for (int axis = 0; axis < 3; axis++)
        mc_release(context, level->at[axis]);
    for (int axis = 0; axis < 2; axis++)
        mc_release(context, level->spread[axis]);
    mc_release(context, level->starts);
    mc_release(context, level->weights);
    mc_release(context, level->members);
    memset(level, 0, sizeof *level);
}

#endif
