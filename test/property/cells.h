/*
 * cells.h
 *    Merging a small instance's points by cell.
 */
#ifndef MAXCOV_TEST_CELLS_H
#define MAXCOV_TEST_CELLS_H

#include "optimum.h"

typedef struct Cells
{
    McPoint points[OPTIMUM_MOST_POINTS];
    McExtent extents[OPTIMUM_MOST_POINTS];
} Cells;

/* The view refers to the cells. */
extern McView merge_into_cells(McView rows, double size, Cells *cells);

#endif
