/*
 * sorting.h
 *    From a grid's dealt rows to its exact points.
 */
#ifndef MAXCOV_POINTS_GRID_SORTING_H
#define MAXCOV_POINTS_GRID_SORTING_H

#include "points/grid/grid.h"

/*
 * Sorts each cell that is active and merges its equal rows. Returns the union of the weights' bits.
 */
extern int64_t mc_sort_cells(McGrid *grid);

static inline void
mc_grid_set_spread(McGrid *grid, size_t point, uint32_t row)
{
    if (!grid->exact.spread[0])
        return;

    McVertex spread = mc_frame_spread(grid->source.frame, grid->source.view, row);

    grid->exact.spread[0][point] = (float) spread.x;
    grid->exact.spread[1][point] = (float) spread.y;
    mc_work(grid->context, 30);
}

#endif
