/*
 * build.h
 *    Making a grid from rows.
 */
#ifndef MAXCOV_POINTS_GRID_BUILD_H
#define MAXCOV_POINTS_GRID_BUILD_H

#include "points/grid/grid.h"

extern McGrid *mc_grid_create(McContext *context, const McSource *source, McTileFilter filter);
extern void mc_grid_destroy(McGrid *grid);

/* Gives coordinates and weights to the exact points of an inactive cell. */
extern void mc_grid_open(McGrid *grid, uint32_t cell);

#endif
