/*
 * rings.h
 *    Measuring a polygon's rings, and giving their edges to the cutter.
 */
#ifndef MAXCOV_AREAS_RINGS_H
#define MAXCOV_AREAS_RINGS_H

#include "areas/cutter.h"

/* In the cutter's units. On the Earth a ring holds its smaller side. */
typedef struct McRingSize
{
    double area;
    double length; /* along x, plus along y */
    McExtent extent;
    int sign; /* 1 if what it holds is on its left, and otherwise -1 */
    bool holds_south_pole;
} McRingSize;

/* The cost does not depend on the size of the cells. Fails on an edge with antipodal ends. */
extern McRingSize mc_ring_measure(McCutter *cutter, const McVertex *ring, size_t count);

extern void mc_ring_cut(McCutter *cutter, const McVertex *ring, size_t count,
                        const McRingSize *size, bool is_hole);

#endif
