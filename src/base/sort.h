/*
 * sort.h
 *    Stable, cancellable radix sorts.
 */
#ifndef MAXCOV_BASE_SORT_H
#define MAXCOV_BASE_SORT_H

#include <string.h>

#include "base/context.h"

typedef struct McPair
{
    uint64_t key;
    uint64_t value;
} McPair;

/* Sorts by key, smallest first. */
extern void mc_sort_pairs(McContext *context, McPair *pairs, size_t count);

/* Sorts by the upper 32 bits. The scratch array has room for count words. */
extern void mc_sort_words(McContext *context, uint64_t *words, uint64_t *scratch, size_t count);

/* Keys that sort as the numbers do. The two zeros get one key. */
static inline uint64_t
mc_key_of_integer(int64_t number)
{
    return (uint64_t) number ^ (UINT64_C(1) << 63);
}

static inline uint64_t
mc_key_of_double(double number)
{
    uint64_t bits;

    number += 0.0;
    memcpy(&bits, &number, sizeof bits);
    return bits >> 63 ? ~bits : bits | (UINT64_C(1) << 63);
}

static inline double
mc_double_of_key(uint64_t key)
{
    uint64_t bits = key >> 63 ? key ^ (UINT64_C(1) << 63) : ~key;
    double number;

    memcpy(&number, &bits, sizeof number);
    return number;
}

#endif
