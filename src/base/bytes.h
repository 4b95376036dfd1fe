/*
 * bytes.h
 *    Numbers as little-endian bytes, at any alignment.
 */
#ifndef MAXCOV_BASE_BYTES_H
#define MAXCOV_BASE_BYTES_H

#include <string.h>

#include "base/context.h"

#define MC_LITTLE_ENDIAN (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

/* PostgreSQL's limit of 1 GB, less room for the rest of the row that carries the value. */
#define MC_VALUE_MAX_BYTES ((size_t) 1023 << 20)

static inline uint64_t
mc_get_unsigned(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;

    memcpy(&value, bytes, size);
    return MC_LITTLE_ENDIAN ? value : __builtin_bswap64(value);
}

static inline void
mc_put_unsigned(uint8_t *bytes, size_t size, uint64_t value)
{
    uint64_t little = MC_LITTLE_ENDIAN ? value : __builtin_bswap64(value);

    memcpy(bytes, &little, size);
}

static inline double
mc_get_double(const uint8_t *bytes)
{
    uint64_t bits = mc_get_unsigned(bytes, 8);
    double value;

    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline void
mc_put_double(uint8_t *bytes, double value)
{
    uint64_t bits;

    memcpy(&bits, &value, sizeof bits);
    mc_put_unsigned(bytes, 8, bits);
}

/* Turns numbers of one size into little-endian order, or back, where they lie. */
static inline void
mc_swap_numbers(McContext *context, void *numbers, size_t count, size_t size)
{
    for (size_t i = 0; !MC_LITTLE_ENDIAN && i < count; i++)
    {
        uint64_t value = mc_get_unsigned((uint8_t *) numbers + i * size, size);

        memcpy((uint8_t *) numbers + i * size, (uint8_t *) &value + 8 - size, size);
        mc_work_at(context, i, 2);
    }
}

/* The same in a copy. Returns its bytes. */
static inline size_t
mc_copy_numbers(McContext *context, void *target, const void *source, size_t count, size_t size)
{
    mc_copy(context, target, source, count * size);
    mc_swap_numbers(context, target, count, size);
    return count * size;
}

#endif
