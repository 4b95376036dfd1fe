/*
 * grid.h
 *    The points sorted into cells, and the tiles in which a shape's centre is sought.
 *
 * A cell is a unit square (or cube) of the frame. A tile too light
 * to matter is left out, and a cell that only such tiles reach is inactive: its rows are not
 * sorted, and are read only if a finished shape happens to overlap it.
 *
 * Weights are integers, the user's times a power of two, rounded up. Their sums are exact.
 */
#ifndef MAXCOV_POINTS_GRID_GRID_H
#define MAXCOV_POINTS_GRID_GRID_H

#include "points/grid/frame.h"
#include "points/grid/level.h"
#include "points/grid/tiles.h"

/* What a grid is made from. */
typedef struct McSource
{
    const McView *view;
    const McFrame *frame;
    size_t count;
    const uint32_t *rows;   /* the view's rows to take; NULL for the first `count` */
    const int64_t *weights; /* for each of those; NULL to scale the view's */
    int scale;              /* the power of two that weights are multiplied by */
} McSource;

/* The view's rows behind the exact points, cell after cell. */
typedef struct McRows
{
    uint32_t *list;
    size_t listed; /* the leading cells whose rows are in the list so far */
} McRows;

/* Which exact points a coarser level merges. */
typedef struct McMerging
{
    uint8_t *depths; /* for each active one, the least depth at which it joins no earlier one */
    size_t counts[MC_DEPTH_MOST + 1]; /* of merged points, at each depth */
} McMerging;

/* How many of some points begin a merged one, at a depth. Counting in bytes is quick in vectors. */
static inline size_t
mc_count_parting(const uint8_t *depths, size_t count, uint8_t depth)
{
    size_t total = 0;

    for (size_t first = 0; first < count; first += 128)
    {
        uint8_t own = 0;

        for (size_t i = first; i < MC_MIN(first + 128, count); i++)
            own += depths[i] <= depth;
        total += own;
    }
    return total;
}

typedef struct McTotals
{
    int64_t all, active; /* the weight of all the cells, and of the active ones */
    int64_t divisor;     /* divides the weight of each active point */
    bool lossless;       /* no weight had to be rounded */
} McTotals;

typedef struct McGrid
{
    McContext *context;
    McSource source; /* its rows and weights are not kept */
    bool weighed;    /* the source brought its own weights */

    McCellMap cells; /* the active ones come first, ordered by z, y and x */
    size_t active;
    bool *opened; /* for each cell: its exact points have coordinates */
    int64_t *cell_weights;

    McLevel exact;
    McTiles tiles;
    McRows rows;
    McMerging merging;
    McTotals weight;
} McGrid;

/* Where an exact point's rows begin. Also takes the number of points. */
static inline size_t
mc_grid_first(const McGrid *grid, size_t point)
{
    return grid->exact.members ? grid->exact.members[point] : point;
}

/* A row of the view that stands for an exact point. */
static inline uint32_t
mc_grid_row(const McGrid *grid, size_t point)
{
    return grid->rows.list[mc_grid_first(grid, point)];
}

/* The addresses that hold anything within `reach` of a place, once it is moved by `shift`. */
static inline void
mc_address_range(const McFrame *frame, const double at[3], double shift, double reach,
                 McAddress *low, McAddress *high)
{
    *low = *high = (McAddress){{0, 0, 0}};
    for (int axis = 0; axis < frame->dimensions; axis++)
    {
        low->at[axis] = mc_floor(at[axis] + (shift - reach));
        high->at[axis] = mc_floor(at[axis] + (shift + reach));
    }
}

/* Runs the next statement for each address of a range, in the order of the cells' numbers. */
#define MC_EACH_ADDRESS(address, low, high)                                                        \
    for ((address).at[2] = (low).at[2]; (address).at[2] <= (high).at[2]; (address).at[2]++)        \
        for ((address).at[1] = (low).at[1]; (address).at[1] <= (high).at[1]; (address).at[1]++)    \
            for ((address).at[0] = (low).at[0]; (address).at[0] <= (high).at[0]; (address).at[0]++)

#endif
