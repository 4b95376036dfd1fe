/*
 * kinds.h
 *    Making a template of any kind ready for a set of points.
 */
#ifndef MAXCOV_SHAPES_KINDS_H
#define MAXCOV_SHAPES_KINDS_H

#include "shapes/shape.h"

/* Of the points that have weight, and their cells. All zero if there is none. */
extern McExtent mc_weighted_extent(McContext *context, const McView *view);

/* Fails if the shape is too small, or the numbers too large, for doubles at these points. */
extern McShape *mc_shape_create(McContext *context, const McTemplate *template, const McView *view,
                                bool rigid);
extern void mc_shape_destroy(McShape *shape);

/* How many freely placed shapes surely cover a cell's points, or 0 if no number does. */
extern int64_t mc_shape_pieces(const McShape *shape);

#endif
