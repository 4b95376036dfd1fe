/*
 * ring.h
 *    The polygon that stands for a circle, and the way back from it to the circle.
 */
#ifndef MAXCOV_POSTGIS_RING_H
#define MAXCOV_POSTGIS_RING_H

#include "picture/picture.h"

/* The corners then stick out by 0.12% of the radius, and a polygon takes about 1 kB. */
#define MC_RING_VERTICES 64

/* Each writes a counterclockwise ring that contains the circle. */
extern void mc_ring_around_circle(McVertex center, double radius, McVertex *ring);
extern void mc_ring_around_cap(McSpheroid earth, McVertex center, double radius, McVertex *ring);

/* If the figure's vertices came from the function above, each makes it that circle again. */
extern bool mc_ring_restore_circle(McFigure *figure);
extern bool mc_ring_restore_cap(McSpheroid earth, McFigure *figure);

#endif
