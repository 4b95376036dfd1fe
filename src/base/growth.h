/*
 * growth.h
 *    Growing an array that may come to fill most of the memory limit.
 */
#ifndef MAXCOV_BASE_GROWTH_H
#define MAXCOV_BASE_GROWTH_H

#include "base/context.h"

/* Moving a larger array costs more than spare room does, which is never touched. */
#define MC_LARGE_ARRAY_BYTES ((size_t) 1 << 20)

/*
 * Like mc_reserve(), but doubles, or quadruples once large, and never takes more than half of the
 * memory that is left. The limit is thus reached by what is needed and not by what is spare.
 */
static inline void *
mc_grow_within_limit(McContext *context, void *block, size_t *capacity, size_t needed, size_t size)
{
    if (needed <= *capacity)
        return block;

    size_t left = context->memory_limit - MC_MIN(context->memory_used, context->memory_limit);
    size_t more = *capacity * (*capacity * size < MC_LARGE_ARRAY_BYTES ? 1 : 3);
    size_t larger = *capacity + MC_MIN(more, left / 2 / size);

    larger = MC_MAX(larger, needed);
    block = mc_resize(context, block, larger, size);
    *capacity = larger;
    return block;
}

#endif
