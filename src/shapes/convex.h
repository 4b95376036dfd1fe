/*
 * convex.h
 *    Measuring a polygon template.
 */
#ifndef MAXCOV_SHAPES_CONVEX_H
#define MAXCOV_SHAPES_CONVEX_H

#include <math.h>

#include "points/view.h"

/* The search's cost grows with the edges; a rounder polygon is better asked for as a circle. */
#define MC_MAX_VERTICES 256

typedef struct McPolygon
{
    double unit; /* a power of two near its size; the other lengths are multiples of it */

    /* From the centroid, anticlockwise, without those that repeat. */
    McVertex corners[MC_MAX_VERTICES];
    size_t count;

    /* The direction of its longest chord, and a box around the centroid that holds it. */
    McVertex along;
    double length, breadth;
} McPolygon;

/* From the first vertex. Not finite if there is no area. */
extern McVertex mc_polygon_centroid(const McVertex *vertices, size_t count);

/* Returns false if there is no area. */
extern bool mc_polygon_measure(const McVertex *vertices, size_t count, McPolygon *polygon);

/* The outward unit normal of the edge that starts at a corner. */
extern McVertex mc_polygon_normal(const McPolygon *polygon, size_t corner);

#endif
