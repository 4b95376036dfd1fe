/*
 * region.h
 *    Collecting the rings of an argument that is a region.
 */
#ifndef MAXCOV_PG_REGION_H
#define MAXCOV_PG_REGION_H

#include "rules/region.h"

typedef struct MaxcovRegion
{
    McContext *context;
    const char *name; /* of the argument */
    int32 srid;
    McRegion region;
    McVertex *vertices;
    McRing *rings;
    size_t vertex_count, vertex_capacity, ring_capacity;
} MaxcovRegion;

/* Returns room for a ring's vertices, of which there must be some. Fails beyond the limit. */
extern McVertex *maxcov_add_ring(MaxcovRegion *region, size_t count, bool hole);

/* Fails unless the region, once read, is empty or has the points' SRID. */
extern const McRegion *maxcov_finish_region(const MaxcovRegion *region, int32 srid);

/* Reads a polygon[]. NULL elements are skipped. */
extern void maxcov_read_polygons(MaxcovRegion *region, Datum datum);

#endif
