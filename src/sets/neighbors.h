/*
 * neighbors.h
 *    For each column, the few that could best take its place. A list is made when first asked for.
 */
#ifndef MAXCOV_SETS_NEIGHBORS_H
#define MAXCOV_SETS_NEIGHBORS_H

#include "base/sort.h"
#include "sets/graph.h"

/* How many neighbours a site has at most. */
#define NEIGHBORS 32

typedef struct McNeighbors
{
    const McGraph *graph;
    uint32_t *numbers; /* for each column: 0, or one more than the number of its list */
    uint32_t (*lists)[NEIGHBORS];
    size_t count, capacity;
    float *overlaps; /* zeros */
    McPair *order;
} McNeighbors;

extern McNeighbors mc_neighbors_create(const McGraph *graph);
extern void mc_neighbors_release(McNeighbors *neighbors);

/* NEIGHBORS columns, the closest first, repeated if there are fewer. Valid until the next call. */
extern const uint32_t *mc_neighbors_of(McNeighbors *neighbors, uint32_t column, uint64_t *random);

#endif
