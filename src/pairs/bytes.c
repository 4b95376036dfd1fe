/*
 * bytes.c
 *    Pairs as portable bytes, for a partial state: six words, and then the six arrays.
 */
#include "base/bytes.h"
#include "pairs/view.h"

/* "MCPAIRS" and the version, as a little-endian word. */
#define MAGIC (UINT64_C(0x005352494150434d) | (uint64_t) MC_PAIRS_VERSION << 56)

enum
{
    AT_ROWS = 8,
    AT_COUNTS = 16,
    AT_CHECKSUM = 40,
    HEADER_BYTES = 48
};

static uint64_t
size_of(const McPairs *pairs)
{
    return HEADER_BYTES + 16 * (uint64_t) pairs->site_count + 20 * (uint64_t) pairs->tier_count +
           4 * (uint64_t) pairs->pair_count;
}

size_t
mc_pairs_size(McContext *context, const McPairs *pairs)
{
    if (size_of(pairs) > MC_VALUE_MAX_BYTES)
        mc_fail(context, MC_FAULT_SIZE,
                "Round the weights to fewer values, or leave out the pairs that are worth least.",
                "the collected pairs need %llu kB, but a value holds at most %zu kB",
                (unsigned long long) size_of(pairs) / 1024, MC_VALUE_MAX_BYTES / 1024);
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

void
mc_pairs_write(McContext *context, const McPairs *pairs, uint8_t *bytes)
{
    mc_put_unsigned(bytes, 8, MAGIC);
    mc_put_unsigned(bytes + AT_ROWS, 8, pairs->rows);
    mc_put_unsigned(bytes + AT_COUNTS, 8, pairs->site_count);
    mc_put_unsigned(bytes + AT_COUNTS + 8, 8, pairs->tier_count);
    mc_put_unsigned(bytes + AT_COUNTS + 16, 8, pairs->pair_count);
    mc_put_unsigned(bytes + AT_CHECKSUM, 8, (uint64_t) mc_pairs_checksum(context, pairs));
    copy_arrays(context, pairs, bytes, NULL);
}

McPairs
mc_pairs_read(McContext *context, const uint8_t *bytes, size_t size)
{
    if (size < HEADER_BYTES || mc_get_unsigned(bytes, 8) != MAGIC)
        mc_pairs_refuse(context, "a partial state is of another aggregate or version");

    uint64_t sites = mc_get_unsigned(bytes + AT_COUNTS, 8);
    uint64_t tiers = mc_get_unsigned(bytes + AT_COUNTS + 8, 8);
    uint64_t count = mc_get_unsigned(bytes + AT_COUNTS + 16, 8);
    McPairs pairs = {.rows = mc_get_unsigned(bytes + AT_ROWS, 8),
                     .site_count = (size_t) sites,
                     .tier_count = (size_t) tiers,
                     .pair_count = (size_t) count};

    if (MC_MAX(sites, MC_MAX(tiers, count)) > MC_PAIRS_MOST || size_of(&pairs) != size)
        mc_pairs_refuse(context, "a partial state has the wrong size");
    mc_pairs_allocate(context, &pairs);
    copy_arrays(context, &pairs, NULL, bytes);
    mc_pairs_check(context, &pairs, (int64_t) mc_get_unsigned(bytes + AT_CHECKSUM, 8));
    return pairs;
}
