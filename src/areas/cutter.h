/*
 * cutter.h
 *    Cutting a polygon along the lines between cells, and finding its area in each cell.
 *
 * This is exact-area scan conversion, as in font rasterisers. Each edge is cut into pieces that lie
 * in one cell. A sweep along each row then adds up the signed areas beside the pieces, and the
 * cells between them are full or empty. The cost follows the border, not the area.
 *
 * Edges are straight in x and y. Lengths are in cell heights, and areas in their squares.
 */
#ifndef MAXCOV_AREAS_CUTTER_H
#define MAXCOV_AREAS_CUTTER_H

#include "points/store/layout.h"

/* The lines origin + i * step, held within +-limit. */
typedef struct McRuler
{
    double origin, step, limit;
} McRuler;

/* What a polygon has of one cell, or of some full cells side by side. */
typedef struct McPatch
{
    int64_t row, column, count;
    McExtent extent; /* of all of it */
    double area;     /* in each cell; about 0, on either side, for a sliver */
} McPatch;

typedef struct McCutter
{
    McContext *context;
    McLayout layout;
    McRuler rows;
    double eccentricity_squared; /* of the Earth */

    struct McCut *cuts; /* since the last sweep */
    size_t cut_count, cut_capacity;
    McPatch *patches;
    size_t patch_count, patch_capacity;
} McCutter;

extern McCutter mc_cutter_create(McContext *context, McLayout layout, double eccentricity_squared);
extern void mc_cutter_release(McCutter *cutter);

/* The area between two values of y, for a unit of width. Negative if `to` is below `from`. */
extern double mc_cutter_band(const McCutter *cutter, double from, double to);

/* Whether both places are in one cell, or on its sides. */
extern bool mc_cutter_in_one_cell(const McCutter *cutter, McVertex a, McVertex b);

/*
 * Adds an edge, with the polygon on its left if `sign` is 1 and on its right if that is -1. An edge
 * within one cell may be curved: `bulge` is the area between it and its chord, positive on the
 * right.
 */
extern void mc_cutter_add(McCutter *cutter, McVertex from, McVertex to, int sign, double bulge);

/*
 * Turns the edges, which must form closed rings, into more patches. Fails if they wind around part
 * of a cell twice, or the wrong way.
 */
extern void mc_cutter_sweep(McCutter *cutter);

/* The extents in `count` of a patch's cells, from its `first`. All of an extent has one cell key.
 */
extern void mc_cutter_extents(const McCutter *cutter, const McPatch *patch, int64_t first,
                              size_t count, McExtent *extents);

#endif
