/*
 * tree.c
 *    A k-d tree of places, for the nearest one and for all within a chord.
 *
 * Each node has the box around its range, which prunes also for a query far from all the places.
 */
#include "shapes/distance/tree.h"

#include "base/sort.h"

typedef struct McNode
{
    McVector low, high;
    uint32_t number;
    int axis;
} McNode;

static void
build(McPlaceTree *tree, McPair *order, size_t first, size_t end)
{
    if (first == end)
        return;

    size_t middle = first + (end - first) / 2;
    McNode node = {tree->vectors[order[first].value], tree->vectors[order[first].value], 0, 0};

    for (size_t i = first; i < end; i++)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            node.low.at[axis] = MC_MIN(node.low.at[axis], tree->vectors[order[i].value].at[axis]);
            node.high.at[axis] = MC_MAX(node.high.at[axis], tree->vectors[order[i].value].at[axis]);
        }
        mc_work(tree->context, 10);
    }
    for (int axis = 1; axis < 3; axis++)
        if (node.high.at[axis] - node.low.at[axis] >
            node.high.at[node.axis] - node.low.at[node.axis])
            node.axis = axis;
    for (size_t i = first; i < end; i++)
        order[i].key = mc_key_of_double(tree->vectors[order[i].value].at[node.axis]);
    mc_sort_pairs(tree->context, order + first, end - first);
    node.number = (uint32_t) order[middle].value;
    tree->nodes[middle] = node;
    build(tree, order, first, middle);
    build(tree, order, middle + 1, end);
}

McPlaceTree
mc_place_tree_create(McContext *context, const McEmbedding *embedding, const McVertex *places,
                     size_t count)
{
    McPlaceTree tree = {context, count, NULL, NULL};
    McPair *order = MC_NEW(context, McPair, count);

    tree.vectors = MC_NEW(context, McVector, count);
    tree.nodes = MC_NEW(context, McNode, count);
    for (size_t i = 0; i < count; i++)
    {
        tree.vectors[i] = mc_embed(embedding, places[i]);
        order[i].value = i;
        mc_work(context, 60);
    }
    build(&tree, order, 0, count);
    mc_release(context, order);
    return tree;
}

void
mc_place_tree_release(McPlaceTree *tree)
{
    mc_release(tree->context, tree->vectors);
    mc_release(tree->context, tree->nodes);
}

/* Rounding is monotone, so this is never above the square of the chord to a place in the box. */
static inline double
gap_squared(const McNode *node, const McVector *vector)
{
    McVector nearest;

    for (int axis = 0; axis < 3; axis++)
        nearest.at[axis] =
            MC_MIN(MC_MAX(vector->at[axis], node->low.at[axis]), node->high.at[axis]);
    return mc_chord_squared(&nearest, vector);
}

typedef struct Query
{
    const McPlaceTree *tree;
    const McVector *vector;
    uint32_t except;
    McNeighbor best;
    uint64_t visits;
} Query;

static void
descend(Query *query, size_t first, size_t end)
{
    while (first < end)
    {
        size_t middle = first + (end - first) / 2;
        const McNode *node = &query->tree->nodes[middle];
        const McVector *own = &query->tree->vectors[node->number];

        query->visits++;
        if (gap_squared(node, query->vector) > query->best.chord_squared)
            return;

        double square = mc_chord_squared(own, query->vector);

        if (node->number != query->except &&
            (square < query->best.chord_squared ||
             (square == query->best.chord_squared && node->number < query->best.number)))
            query->best = (McNeighbor){node->number, square};
        if (query->vector->at[node->axis] < own->at[node->axis])
        {
            descend(query, first, middle);
            first = middle + 1;
        }
        else
        {
            descend(query, middle + 1, end);
            end = middle;
        }
    }
}

McNeighbor
mc_place_tree_nearest(const McPlaceTree *tree, const McVector *vector, McNeighbor best,
                      uint32_t except)
{
    Query query = {tree, vector, except, best, 0};

    descend(&query, 0, tree->count);
    mc_work(tree->context, 8 * query.visits);
    return query.best;
}

static void
gather(const McPlaceTree *tree, const McVector *vector, double square, size_t first, size_t end,
       McNumbers *list)
{
    size_t middle = first + (end - first) / 2;

    mc_work(tree->context, 8);
    if (first == end || gap_squared(&tree->nodes[middle], vector) > square)
        return;
    if (mc_chord_squared(&tree->vectors[tree->nodes[middle].number], vector) <= square)
    {
        MC_RESERVE(tree->context, list->numbers, list->capacity, list->count + 1);
        list->numbers[list->count++] = tree->nodes[middle].number;
    }
    gather(tree, vector, square, first, middle, list);
    gather(tree, vector, square, middle + 1, end, list);
}

void
mc_place_tree_within(const McPlaceTree *tree, const McVector *vector, double chord, McNumbers *list)
{
    list->count = 0;
    gather(tree, vector, chord * chord, 0, tree->count, list);
}
