/*
 * tree.h
 *    A k-d tree of places, for the nearest one and for all within a chord.
 */
#ifndef MAXCOV_SHAPES_DISTANCE_TREE_H
#define MAXCOV_SHAPES_DISTANCE_TREE_H

#include "shapes/distance/embedding.h"

#define MC_NO_PLACE UINT32_MAX

typedef struct McPlaceTree
{
    McContext *context;
    size_t count;
    McVector *vectors;    /* by number */
    struct McNode *nodes; /* the middle of each range divides the rest of it */
} McPlaceTree;

typedef struct McNeighbor
{
    uint32_t number;
    double chord_squared;
} McNeighbor;

/* Numbers of places, in a growing array. All zero is empty. */
typedef struct McNumbers
{
    uint32_t *numbers;
    size_t count, capacity;
} McNumbers;

extern McPlaceTree mc_place_tree_create(McContext *context, const McEmbedding *embedding,
                                        const McVertex *places, size_t count);
extern void mc_place_tree_release(McPlaceTree *tree);

/* The nearest place but `except`, if it beats `best`. Of equals it is the one numbered lowest. */
extern McNeighbor mc_place_tree_nearest(const McPlaceTree *tree, const McVector *vector,
                                        McNeighbor best, uint32_t except);

/* Replaces the list's contents. */
extern void mc_place_tree_within(const McPlaceTree *tree, const McVector *vector, double chord,
                                 McNumbers *list);

#endif
