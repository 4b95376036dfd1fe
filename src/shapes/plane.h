/*
 * plane.h
 *    Plane geometry that several kinds of shape share.
 */
#ifndef MAXCOV_SHAPES_PLANE_H
#define MAXCOV_SHAPES_PLANE_H

#include "shapes/covers.h"

/* Sets a frame whose first axis is the unit vector `along`, with cells of these sides. */
extern void mc_plane_frame(McShape *shape, McVertex along, double length, double breadth);

/* A row's point as seen from a square's middle, in cells. */
extern McVertex mc_plane_offset(const McShape *shape, const McProjection *projection,
                                McSquare square, size_t row);

/* The lines of a shape that has `sides`. */
extern size_t mc_plane_lines(const McShape *shape, const McProjection *projection, McSquare square,
                             size_t row, McPredicate predicate, McLine *lines);

/* The centre of the smallest circle around the points. */
extern McVertex mc_plane_enclose(McContext *context, const McVertex *points, size_t count);

#endif
