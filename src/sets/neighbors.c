/*
 * neighbors.c
 *    Ranking columns by what they share with one, less a part of their own size.
 *
 * By overlap alone, the largest columns would be everyone's neighbours.
 */
#include "sets/neighbors.h"

#include "base/random.h"

/* They are found from about so many of its demands. */
#define OVERLAP_SAMPLE 48

/*
 * Of a demand's sites, so many are read for each demand of the column. Otherwise one demand that
 * every site serves would make the lists take quadratic time.
 */
#define SITES_A_DEMAND 32

/* What a neighbour's own size counts against it. At a half, that ranks by the symmetric difference.
 */
#define NEIGHBOR_SIZE_PART 0.7

McNeighbors
mc_neighbors_create(const McGraph *graph)
{
    McContext *context = graph->sets->context;
    size_t columns = graph->columns.count;

    return (McNeighbors){.graph = graph,
                         .numbers = MC_NEW_ZERO(context, uint32_t, columns),
                         .overlaps = MC_NEW_ZERO(context, float, columns),
                         .order = MC_NEW(context, McPair, columns + 1)};
}

void
mc_neighbors_release(McNeighbors *neighbors)
{
    McContext *context = neighbors->graph->sets->context;

    mc_release(context, neighbors->numbers);
    mc_release(context, neighbors->lists);
    mc_release(context, neighbors->overlaps);
    mc_release(context, neighbors->order);
}

/* Sums the overlaps over every so many of the column's demands. Returns how many columns it met. */
static size_t
sample_overlaps(McNeighbors *neighbors, uint32_t column, size_t stride)
{
    const McGraph *graph = neighbors->graph;
    size_t count = 0, most = SITES_A_DEMAND * mc_degree(&graph->columns, column);

    for (size_t i = stride / 2; i < mc_degree(&graph->columns, column); i += stride)
    {
        McLink own = graph->columns.links[graph->columns.starts[column] + i];
        size_t degree = mc_degree(&graph->demands, own.other), read = MC_MIN(degree, most);
        const McLink *first = graph->demands.links + graph->demands.starts[own.other] +
                              (uint64_t) (degree - read) * column / graph->columns.count;

        for (const McLink *link = first; link < first + read; link++)
        {
            neighbors->order[count].value = link->other;
            count += neighbors->overlaps[link->other] == 0;
            neighbors->overlaps[link->other] +=
                MC_MIN(link->weight, own.weight) / own.weight + 0x1p-20F;
        }
        mc_work(graph->sets->context, 5 + 2 * read);
    }
    return count;
}

static void
make_list(McNeighbors *neighbors, uint32_t column, uint64_t *random)
{
    const McLinks *columns = &neighbors->graph->columns;
    McContext *context = neighbors->graph->sets->context;
    size_t stride = 1 + mc_degree(columns, column) / OVERLAP_SAMPLE;
    size_t count = sample_overlaps(neighbors, column, stride);

    for (size_t i = 0; i < count; i++)
    {
        size_t other = neighbors->order[i].value;

        /* Positive, since the sample has at most OVERLAP_SAMPLE demands. */
        double distance = OVERLAP_SAMPLE + 1 - (double) neighbors->overlaps[other] +
                          NEIGHBOR_SIZE_PART * (double) mc_degree(columns, other) / (double) stride;

        neighbors->order[i].key =
            other == column ? UINT64_MAX
                            : (uint64_t) (distance * 1024) * 256 + mc_random(random) % 256;
        neighbors->overlaps[other] = 0;
        mc_work_at(context, i, 10);
    }
    mc_sort_pairs(context, neighbors->order, count);
    MC_RESERVE(context, neighbors->lists, neighbors->capacity, neighbors->count + 1);
    for (size_t i = 0; i < NEIGHBORS; i++)
        neighbors->lists[neighbors->count][i] =
            count > 0 ? (uint32_t) neighbors->order[i % count].value : column;
    neighbors->numbers[column] = (uint32_t) ++neighbors->count;
}

const uint32_t *
mc_neighbors_of(McNeighbors *neighbors, uint32_t column, uint64_t *random)
{
    if (neighbors->numbers[column] == 0)
        make_list(neighbors, column, random);
    return neighbors->lists[neighbors->numbers[column] - 1];
}
