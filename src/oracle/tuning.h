/*
 * tuning.h
 *    The constants that steer the search for one shape, each with its reason.
 *
 * A wrong value costs time or quality, and cannot make a bound false. Margins that a proof relies
 * on stand beside the code that needs them.
 */
#ifndef MAXCOV_ORACLE_TUNING_H
#define MAXCOV_ORACLE_TUNING_H

/* --- The tree: search.c --- */

/* A straight-sided shape's square is solved exactly once so few points are undecided. */
#define FEW_UNDECIDED 4

/*
 * A child normally inherits a quarter of the undecided points. One that keeps over half, this far
 * down, straddles sides that lie on top of each other, and splitting would never part them.
 */
#define STAGNANT_DEPTH 3

/* How deep a search follows the edge of what another site forbids: for a placement, and for a
 * bound. */
#define HEMMED_DEPTH 4
#define HEMMED_BOUND_DEPTH 6

/* The work a point that the box algorithms cost, after which the tree hands over to them. */
#define BOX_WORK_A_POINT 600

/* So few exact points may well all be covered at once, as on a lattice. No optimism is put on them.
 */
#define OPTIMISM_LEAST 16

/* The work that any search may take, whatever its deadline. */
#define LONG_WORK 20000000
#define LONG_WORK_A_POINT 4000

/* A raster overstates a shape by about this fraction, over its pixels along a cell. */
#define RASTER_EXCESS 5.0

/* --- The exact finish: arrangement.c --- */

/* A square with more of a region's edges is quartered, down to this half side. */
#define FEW_EDGES 12
#define EDGES_HALF_LEAST 1e-8

/* --- Components: enumerate.c --- */

/* Squares this deep join only points that are less than a tenth too far apart. */
#define JOINING_DEPTH 2

/* --- Rasters: raster.c --- */

/* Pixels along a cell. Sliding costs their cube, which may be this many times the spots. */
#define RASTER_SIDE_LEAST 32
#define RASTER_SIDE_MOST 128
#define CUBE_A_SPOT 32

#endif
