/*
 * graph.h
 *    Listed sets as local search reads them: each column's demands, and each demand's columns.
 */
#ifndef MAXCOV_SETS_GRAPH_H
#define MAXCOV_SETS_GRAPH_H

#include "proof/listed/sets.h"

/* The other end of a pair, and what the pair is worth. Single precision does for a heuristic. */
typedef struct McLink
{
    uint32_t other;
    float weight;
} McLink;

typedef struct McLinks
{
    size_t count;   /* of columns, or of demands */
    size_t *starts; /* of each one's links, and one more */
    McLink *links;
} McLinks;

typedef struct McGraph
{
    const McSets *sets;
    McLinks columns, demands;
} McGraph;

extern McGraph mc_graph_create(const McSets *sets);
extern void mc_graph_release(McGraph *graph);

/* How many links a column has, at most. */
extern uint64_t mc_column_size(const McSets *sets, const McColumn *column);

static inline size_t
mc_degree(const McLinks *side, size_t own)
{
    return side->starts[own + 1] - side->starts[own];
}

static inline int64_t
mc_graph_cost(const McGraph *graph, size_t column)
{
    return mc_site_cost(graph->sets->model, graph->sets->matrix.columns[column].site);
}

#define MC_EACH_LINK(link, side, own)                                                              \
    for (const McLink *(link) = (side)->links + (side)->starts[own],                               \
                      *link##_end = (side)->links + (side)->starts[(own) + 1];                     \
         (link) < link##_end; (link)++)

#endif
