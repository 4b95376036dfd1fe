/*
 * region.h
 *    A region as the caller gives it.
 */
#ifndef MAXCOV_RULES_REGION_H
#define MAXCOV_RULES_REGION_H

#include "points/view.h"

/* Takes about 100 bytes each. */
#define MC_REGION_VERTICES_MOST 5000000

/* A ring's last vertex is joined to its first. It may run either way round, and cross itself. */
typedef struct McRing
{
    size_t end; /* of its vertices, which follow those of the ring before */
    bool hole;  /* in the last ring before it that is none */
} McRing;

/*
 * The union of some polygons. In the plane a ring holds the points that it winds around. On the
 * Earth its edges are great circles, and it holds its smaller side, by the parity of crossings.
 */
typedef struct McRegion
{
    const McVertex *vertices;
    const McRing *rings;
    size_t ring_count;
    double fuzz; /* in the plane: what the caller's own test takes for zero */
} McRegion;

static inline const McVertex *
mc_region_ring(const McRegion *region, size_t ring, size_t *count)
{
    size_t start = ring > 0 ? region->rings[ring - 1].end : 0;

    *count = region->rings[ring].end - start;
    return region->vertices + start;
}

static inline void
mc_check_vertex_count(McContext *context, const char *name, size_t count)
{
    if (count > MC_REGION_VERTICES_MOST)
        mc_fail(context, MC_FAULT_SIZE,
                "Simplify it, or clip it to the surroundings of the points.",
                "%s has more than %d vertices", name, MC_REGION_VERTICES_MOST);
}

/* Where some places are, as to a region or to all that the rules allow. */
typedef enum McSide
{
    MC_BEYOND,
    MC_BORDER, /* or not known */
    MC_WITHIN
} McSide;

#endif
