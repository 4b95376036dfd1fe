/*
 * knapsack.h
 *    An upper bound on the profit of the items that fit in some room.
 *
 * For any price of room, the best is at most the room's price plus what each item is worth above
 * its own. At the best price that is the continuous knapsack, which takes linear time. A few whole
 * items are also searched exactly.
 */
#ifndef MAXCOV_PROOF_TRIPS_KNAPSACK_H
#define MAXCOV_PROOF_TRIPS_KNAPSACK_H

#include "base/context.h"

typedef struct McItem
{
    double ratio; /* its profit, which is positive, over its size */
    int64_t size;
    int32_t number; /* the caller's */
    float taken;    /* the part of it that the best filling has */
} McItem;

typedef struct McFilling
{
    double profit; /* within (count + 8) roundings */
    double price;  /* of room; 0 if all fit */
} McFilling;

/* Reorders the items, and sets what is taken. If they are whole, each must fit by itself. */
extern McFilling mc_fill_knapsack(McContext *context, McItem *items, size_t count, int64_t room,
                                  bool whole);

#endif
