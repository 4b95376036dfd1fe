/*
 * forest.h
 *    Disjoint sets of the numbers 0 to count - 1. A set's root is its smallest member.
 */
#ifndef MAXCOV_BASE_FOREST_H
#define MAXCOV_BASE_FOREST_H

#include "base/context.h"

static inline uint32_t *
mc_forest_create(McContext *context, size_t count)
{
    uint32_t *parents = MC_NEW(context, uint32_t, count);

    for (size_t i = 0; i < count; i++)
    {
        parents[i] = (uint32_t) i;
        mc_work_at(context, i, 1);
    }
    return parents;
}

static inline uint32_t
mc_forest_root(uint32_t *parents, uint32_t member)
{
    while (parents[member] != member)
        member = parents[member] = parents[parents[member]];
    return member;
}

static inline void
mc_forest_join(uint32_t *parents, uint32_t a, uint32_t b)
{
    a = mc_forest_root(parents, a);
    b = mc_forest_root(parents, b);
    parents[MC_MAX(a, b)] = MC_MIN(a, b);
}

/* Overwrites the forest with each member's set, numbered from 0. Returns the number of sets. */
static inline size_t
mc_forest_number(McContext *context, uint32_t *parents, size_t count)
{
    uint32_t sets = 0;

    for (size_t i = 0; i < count; i++)
    {
        parents[i] = parents[i] == i ? sets++ : parents[parents[i]];
        mc_work_at(context, i, 2);
    }
    return sets;
}

#endif
