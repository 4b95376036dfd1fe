/*
 * voronoi.c
 *    The nearest centre to each point that has weight, kept from one set of centres to the next.
 *
 * Most points need no search: one that is less than half way from a centre to the next centre
 * belongs to it (Hamerly, "Making k-means even faster"). The centre tried is the point's last, or
 * that of the row before.
 */
#include "shapes/distance/voronoi.h"

/* A little under a quarter, so that rounding cannot turn a tie into a win. */
#define HALF_WAY_SQUARED 0.2499

McVoronoi
mc_voronoi_create(McContext *context, const McView *view, McEmbedding embedding)
{
    McVoronoi voronoi = {context, view, embedding, .tree.context = context};

    voronoi.vectors = MC_NEW(context, McVector, view->count);
    voronoi.spreads = view->extents ? MC_NEW(context, double, view->count) : NULL;
    voronoi.owners = MC_NEW(context, uint32_t, view->count);
    voronoi.distances = MC_NEW_ZERO(context, double, view->count);
    for (size_t row = 0; row < view->count; row++)
    {
        voronoi.vectors[row] = mc_embed(&embedding, mc_voronoi_place(&voronoi, row));
        voronoi.owners[row] = MC_NO_PLACE;
        if (voronoi.spreads)
            voronoi.spreads[row] =
                mc_frame_spread(&embedding.frame, view, row).x * embedding.frame.side;
        mc_work_at(context, row, embedding.curvature > 0 ? 80 : 15);
    }
    return voronoi;
}

void
mc_voronoi_release(McVoronoi *voronoi)
{
    void *blocks[] = {voronoi->vectors,       voronoi->spreads, voronoi->owners,
                      voronoi->distances,     voronoi->starts,  voronoi->members,
                      voronoi->rivals.numbers};

    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        mc_release(voronoi->context, blocks[i]);
    mc_place_tree_release(&voronoi->tree);
}

void
mc_voronoi_assign(McVoronoi *voronoi, const McVertex *centers, size_t count)
{
    McContext *context = voronoi->context;
    McPlaceTree *tree = &voronoi->tree;
    double *safe = MC_NEW(context, double, count);
    McNeighbor best = {0, 0}, nobody = {MC_NO_PLACE, INFINITY};

    MC_ASSERT(context, count > 0);
    mc_place_tree_release(tree);
    *tree = mc_place_tree_create(context, &voronoi->embedding, centers, count);
    voronoi->centers = centers;
    for (uint32_t i = 0; i < count; i++)
        safe[i] = HALF_WAY_SQUARED *
                  mc_place_tree_nearest(tree, &tree->vectors[i], nobody, i).chord_squared;
    for (size_t row = 0; row < voronoi->view->count; row++)
    {
        const McVector *vector = &voronoi->vectors[row];

        mc_work_at(context, row, 10);
        if (voronoi->view->points[row].weight == 0)
            continue;
        best.number = voronoi->owners[row] < count ? voronoi->owners[row] : best.number;
        best.chord_squared = mc_chord_squared(vector, &tree->vectors[best.number]);
        if (!(best.chord_squared < safe[best.number]))
            best = mc_place_tree_nearest(tree, vector, best, MC_NO_PLACE);
        voronoi->owners[row] = best.number;
        voronoi->distances[row] = mc_chord_length(&voronoi->embedding, best.chord_squared);
    }
    mc_release(context, safe);
}

/* No chord is longer than its arc, so the list has every centre that can be nearer. */
void
mc_voronoi_refine(McVoronoi *voronoi, size_t row)
{
    const McEmbedding *embedding = &voronoi->embedding;
    McVertex place = mc_voronoi_place(voronoi, row);
    uint32_t first = voronoi->owners[row];
    double *least = &voronoi->distances[row];

    *least = mc_exact_distance(voronoi->context, embedding, voronoi->centers[first], place);
    if (embedding->curvature == 0)
        return;
    mc_place_tree_within(&voronoi->tree, &voronoi->vectors[row], *least, &voronoi->rivals);
    for (size_t i = 0; i < voronoi->rivals.count; i++)
    {
        uint32_t rival = voronoi->rivals.numbers[i];
        double distance = rival == first ? INFINITY
                                         : mc_exact_distance(voronoi->context, embedding,
                                                             voronoi->centers[rival], place);

        if (distance < *least || (distance == *least && rival < voronoi->owners[row]))
        {
            *least = distance;
            voronoi->owners[row] = rival;
        }
    }
}

void
mc_voronoi_group(McVoronoi *voronoi)
{
    McContext *context = voronoi->context;
    size_t count = voronoi->tree.count, rows = voronoi->view->count;

    mc_release(context, voronoi->starts);
    voronoi->starts = MC_NEW_ZERO(context, uint32_t, count + 2);
    if (!voronoi->members)
        voronoi->members = MC_NEW(context, uint32_t, rows);
    for (size_t row = 0; row < rows; row++)
    {
        if (voronoi->owners[row] != MC_NO_PLACE)
            voronoi->starts[voronoi->owners[row] + 2]++;
        mc_work_at(context, row, 2);
    }
    for (size_t i = 2; i < count + 2; i++)
        voronoi->starts[i] += voronoi->starts[i - 1];
    for (size_t row = 0; row < rows; row++)
    {
        if (voronoi->owners[row] != MC_NO_PLACE)
            voronoi->members[voronoi->starts[voronoi->owners[row] + 1]++] = (uint32_t) row;
        mc_work_at(context, row, 3);
    }
}
