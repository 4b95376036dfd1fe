/*
 * sectors.h
 *    Measuring a polygon of many sides by just the two that a point faces.
 */
#ifndef MAXCOV_SHAPES_SECTORS_H
#define MAXCOV_SHAPES_SECTORS_H

#include "shapes/shape.h"

/* Gives the shape's metric its sectors, unless they would not pay or cannot part its corners. */
extern void mc_sectors_create(McShape *shape);

#endif
