/*
 * polygon.h
 *    Measuring a polygon template.
 */
#ifndef MAXCOV_SHAPES_POLYGON_H
#define MAXCOV_SHAPES_POLYGON_H

#include "shapes/template.h"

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
extern McVertex mc_polygon_centroid(const McTemplate *shape);

/* Returns false if there is no area. */
extern bool mc_polygon_measure(const McTemplate *shape, McPolygon *polygon);

/* The outward unit normal of the edge that starts at a corner. */
extern McVertex mc_polygon_normal(const McPolygon *polygon, size_t corner);

#endif
