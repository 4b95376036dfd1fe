/*
 * ruled.h
 *    Random rules for an instance in the plane, and a test of them that shares no code with the
 * engine.
 */
#ifndef MAXCOV_TEST_PROPERTY_RULED_H
#define MAXCOV_TEST_PROPERTY_RULED_H

#include "instance.h"

#define RULED_RINGS 4
#define RULED_CORNERS 9

/* The instance's request points into it. */
typedef struct Ruled
{
    McRegion regions[2];
    McRing rings[2][RULED_RINGS];
    McVertex vertices[2][RULED_RINGS * RULED_CORNERS];
} Ruled;

/* Rings around some of the points. Their corners are on a lattice of this step, if it is not 0. */
extern void draw_regions(Ruled *ruled, Instance *instance, double step);
extern void draw_spacing(Instance *instance);

/* Whether a centre keeps to the regions, and its spacing from the existing sites. */
extern bool ruled_allows(const McRequest *request, McVertex center);
extern bool ruled_clash(const McRequest *request, McVertex a, McVertex b);

/* An edge of such a ring can have the ring's inside on both sides, and is a border all the same. */
extern bool crosses_itself(const McRegion *region);

/* That an answer keeps all the rules. */
extern void audit_rules(const McRequest *request, const McAnswer *answer);

#endif
