/*
 * growth.h
 *    Growing an array that may come to fill most of the memory limit.
 */
#ifndef MAXCOV_POINTS_GROWTH_H
#define MAXCOV_POINTS_GROWTH_H

#include "base/context.h"

/*
 * Like mc_reserve(), but doubles, and never takes more than half of the memory that is left. The
 * limit is thus reached by what is needed and not by what is spare.
 */
static inline void *
mc_grow_within_limit(McContext *context, void *block, size_t *capacity, size_t needed, size_t size)
{
    if (needed <= *capacity)
        return block;

    size_t left = context->memory_limit - MC_MIN(context->memory_used, context->memory_limit);
    size_t larger = *capacity + MC_MIN(*capacity, left / 2 / size);

    larger = MC_MAX(larger, needed);
    block = mc_resize(context, block, larger, size);
    *capacity = larger;
    return block;
}

#endif
