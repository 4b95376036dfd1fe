/*
 * pair_partial.c
 *    A header of eight words, and then the six arrays.
 */
#include "aggregate/pair_partial.h"

#include "base/bytes.h"
#include "points/store/stored.h"

/* "MCPAIRS" and the version, as a little-endian word. */
#define MAGIC (UINT64_C(0x005352494150434d) | (uint64_t) MC_PAIRS_VERSION << 56)

enum
{
    AT_M = 8,
    AT_EPS = 16,
    AT_ROWS = 24,
    AT_COUNTS = 32,
    AT_CHECKSUM = 56,
    HEADER_BYTES = 64
};

static uint64_t
size_of(const McPairs *pairs)
{
    return HEADER_BYTES + 16 * (uint64_t) pairs->site_count + 20 * (uint64_t) pairs->tier_count +
           4 * (uint64_t) pairs->pair_count;
}

size_t
mc_pair_partial_size(McContext *context, const McPairs *pairs)
{
    if (size_of(pairs) > MC_STORED_MAX_BYTES)
        mc_fail(context, MC_FAULT_SIZE,
                "Round the weights to fewer values, or leave out the pairs that are worth least.",
                "the collected pairs need %llu kB, but a value holds at most %zu kB",
                (unsigned long long) size_of(pairs) / 1024, MC_STORED_MAX_BYTES / 1024);
    return (size_t) size_of(pairs);
}

/* Copies each array to the bytes or from them. Swapping the order of bytes is its own inverse. */
static void
copy_arrays(McContext *context, const McPairs *pairs, uint8_t *target, const uint8_t *source)
{
    void *arrays[] = {pairs->sites,   pairs->costs, pairs->demands,
                      pairs->weights, pairs->ends,  pairs->served_by};
    size_t counts[] = {pairs->site_count, pairs->site_count, pairs->tier_count,
                       pairs->tier_count, pairs->tier_count, pairs->pair_count};

    for (size_t i = 0, at = HEADER_BYTES; i < 6; i++)
    {
        size_t size = i < 4 ? 8 : 4;
        uint8_t *copy = target ? target + at : arrays[i];

        mc_copy(context, copy, target ? arrays[i] : source + at, counts[i] * size);
        for (size_t j = 0; !MC_LITTLE_ENDIAN && j < counts[i]; j++)
        {
            uint64_t value = mc_get_unsigned(copy + j * size, size);

            memcpy(copy + j * size, (uint8_t *) &value + 8 - size, size);
        }
        at += counts[i] * size;
    }
}

/* The pairs' own, and the words of m and eps. */
static uint64_t
checksum_of(McContext *context, const McPairs *pairs, const uint8_t *header)
{
    return (uint64_t) mc_pairs_checksum(context, pairs) + mc_get_unsigned(header + AT_M, 8) +
           mc_get_unsigned(header + AT_EPS, 8);
}

void
mc_pair_partial_write(McContext *context, const McPairPartial *partial, uint8_t *bytes)
{
    const McPairs *pairs = &partial->pairs;

    mc_put_unsigned(bytes, 8, MAGIC);
    mc_put_unsigned(bytes + AT_M, 8, (uint64_t) partial->m);
    mc_put_double(bytes + AT_EPS, partial->eps);
    mc_put_unsigned(bytes + AT_ROWS, 8, pairs->rows);
    mc_put_unsigned(bytes + AT_COUNTS, 8, pairs->site_count);
    mc_put_unsigned(bytes + AT_COUNTS + 8, 8, pairs->tier_count);
    mc_put_unsigned(bytes + AT_COUNTS + 16, 8, pairs->pair_count);
    mc_put_unsigned(bytes + AT_CHECKSUM, 8, checksum_of(context, pairs, bytes));
    copy_arrays(context, pairs, bytes, NULL);
}

McPairPartial
mc_pair_partial_read(McContext *context, const uint8_t *bytes, size_t size)
{
    if (size < HEADER_BYTES || mc_get_unsigned(bytes, 8) != MAGIC)
        mc_pairs_refuse(context, "a partial state is of another aggregate or version");

    McPairPartial partial = {(int64_t) mc_get_unsigned(bytes + AT_M, 8),
                             mc_get_double(bytes + AT_EPS),
                             {.rows = mc_get_unsigned(bytes + AT_ROWS, 8)}};
    McPairs *pairs = &partial.pairs;
    size_t *counts[] = {&pairs->site_count, &pairs->tier_count, &pairs->pair_count};

    for (size_t i = 0; i < 3; i++)
    {
        uint64_t count = mc_get_unsigned(bytes + AT_COUNTS + 8 * i, 8);

        if (count > MC_PAIRS_MOST)
            mc_pairs_refuse(context, "a partial state has too many entries");
        *counts[i] = (size_t) count;
    }
    if (size_of(pairs) != size || partial.m < -1 || !(partial.eps >= 0 && partial.eps < 1))
        mc_pairs_refuse(context, "a partial state has the wrong size, m or eps");
    mc_pairs_allocate(context, pairs);
    copy_arrays(context, pairs, NULL, bytes);
    mc_pairs_check(context, pairs);
    if (checksum_of(context, pairs, bytes) != mc_get_unsigned(bytes + AT_CHECKSUM, 8))
        mc_pairs_refuse(context, "the checksum does not match");
    return partial;
}
