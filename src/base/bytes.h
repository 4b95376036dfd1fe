/*
 * bytes.h
 *    Numbers as little-endian bytes, at any alignment.
 */
#ifndef MAXCOV_BASE_BYTES_H
#define MAXCOV_BASE_BYTES_H

#include <stdint.h>
#include <string.h>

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

#endif
