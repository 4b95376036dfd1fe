/*
 * view.c
 *    Checks pairs that may have come from anywhere, and writes and reads them as portable bytes.
 *
 * The bytes are for a partial state: six words, and then the six arrays.
 */
#include "pairs/view.h"

#include <math.h>
#include <string.h>

#include "base/bytes.h"
#include "base/random.h"
#include "base/sum.h"

/* "MCPAIRS" and the version, as a little-endian word. */
#define MAGIC (UINT64_C(0x005352494150434d) | (uint64_t) MC_PAIRS_VERSION << 56)

enum
{
    AT_ROWS = 8,
    AT_COUNTS = 16,
    AT_CHECKSUM = 40,
    HEADER_BYTES = 48
};

typedef struct Array
{
    void *elements;
    size_t count, size;
} Array;

#define ARRAYS 6

static Array
array_of(const McPairs *pairs, int number)
{
    return (Array[ARRAYS]){
        {pairs->sites, pairs->site_count, 8},   {pairs->costs, pairs->site_count, 8},
        {pairs->demands, pairs->tier_count, 8}, {pairs->weights, pairs->tier_count, 8},
        {pairs->ends, pairs->tier_count, 4},    {pairs->served_by, pairs->pair_count, 4}}[number];
}

void
mc_pairs_allocate(McContext *context, McPairs *pairs)
{
    pairs->sites = MC_NEW(context, int64_t, pairs->site_count);
    pairs->costs = MC_NEW(context, double, pairs->site_count);
    pairs->demands = MC_NEW(context, int64_t, pairs->tier_count);
    pairs->weights = MC_NEW(context, double, pairs->tier_count);
    pairs->ends = MC_NEW(context, int32_t, pairs->tier_count);
    pairs->served_by = MC_NEW(context, int32_t, pairs->pair_count);
}

void
mc_pairs_release(McContext *context, McPairs *pairs)
{
    for (int i = 0; i < ARRAYS; i++)
        mc_release(context, array_of(pairs, i).elements);
}

double
mc_pairs_total(McContext *context, const McPairs *pairs, size_t *demands)
{
    McSum sum = {0};

    *demands = 0;
    for (size_t tier = 0; tier < pairs->tier_count; tier++)
    {
        mc_work_at(context, tier, 5);
        if (tier > 0 && pairs->demands[tier] == pairs->demands[tier - 1])
            continue;
        mc_sum_add(&sum, pairs->weights[tier]);
        ++*demands;
    }
    if (isinf(mc_sum_above(&sum)))
        mc_fail(context, MC_FAULT_RANGE, "Divide all the weights by a constant.",
                "the sum of the weights overflows");
    return mc_sum_value(&sum);
}

void
mc_pairs_refuse(McContext *context, const char *reason)
{
    mc_fail(context, MC_FAULT_DAMAGED,
            "Make it with maxcov_collect_pairs. As text it loses digits if the session that writes "
            "it has extra_float_digits below 1.",
            "invalid maxcov_pairs value: %s", reason);
}

static bool
is_amount(double value)
{
    return isfinite(value) && !signbit(value);
}

/* `seen` has, for each site, one more than the first tier of the last demand that it served. */
static void
check_tier(McContext *context, const McPairs *pairs, size_t tier, size_t first, uint32_t *seen)
{
    size_t start = mc_tier_start(pairs, tier), end = (size_t) pairs->ends[tier];

    if (!is_amount(pairs->weights[tier]) ||
        (tier > first && pairs->weights[tier] >= pairs->weights[tier - 1]))
        mc_pairs_refuse(context, "a weight is out of range or out of order");
    if (pairs->ends[tier] < 0 || end > pairs->pair_count || end < start + (tier > first))
        mc_pairs_refuse(context, "the ends are out of range or out of order");
    for (size_t i = start; i < end; i++)
    {
        int32_t site = pairs->served_by[i];

        if (site < 0 || (size_t) site >= pairs->site_count ||
            (i > start && site <= pairs->served_by[i - 1]) || seen[site] == first + 1)
            mc_pairs_refuse(context, "a demand's sites are out of range, out of order or repeated");
        seen[site] = (uint32_t) first + 1;
        mc_work_at(context, i, 3);
    }
}

void
mc_pairs_check(McContext *context, const McPairs *pairs, int64_t checksum)
{
    if (pairs->tier_count == 0 || pairs->tier_count > MC_PAIRS_MOST ||
        pairs->pair_count > MC_PAIRS_MOST || pairs->rows > INT64_MAX ||
        pairs->rows < MC_MAX(pairs->pair_count, pairs->tier_count) ||
        (size_t) pairs->ends[pairs->tier_count - 1] != pairs->pair_count)
        mc_pairs_refuse(context, "its counts do not agree");

    uint32_t *seen = MC_NEW_ZERO(context, uint32_t, pairs->site_count);

    for (size_t tier = 0, first = 0; tier < pairs->tier_count; tier++)
    {
        if (pairs->demands[tier] < pairs->demands[first])
            mc_pairs_refuse(context, "the demands are out of order");
        first = pairs->demands[tier] == pairs->demands[first] ? first : tier;
        check_tier(context, pairs, tier, first, seen);
        mc_work_at(context, tier, 10);
    }
    for (size_t site = 0; site < pairs->site_count; site++)
    {
        if (!seen[site] || !is_amount(pairs->costs[site]) ||
            (site > 0 && pairs->sites[site] <= pairs->sites[site - 1]))
            mc_pairs_refuse(context, "a site is out of order, serves nothing or has a bad cost");
        mc_work_at(context, site, 3);
    }
    mc_release(context, seen);
    if (mc_pairs_checksum(context, pairs) != checksum)
        mc_pairs_refuse(context, "the checksum does not match");
}

/* Each value is scrambled with its place, so a change to any one changes the sum. */
int64_t
mc_pairs_checksum(McContext *context, const McPairs *pairs)
{
    uint64_t sum = pairs->rows;

    for (int number = 0; number < ARRAYS; number++)
    {
        Array array = array_of(pairs, number);
        uint64_t place = mc_scramble(sum + array.count), value;

        for (size_t i = 0; i < array.count; i++)
        {
            if (array.size == sizeof(int32_t))
                value = ((const uint32_t *) array.elements)[i];
            else
                memcpy(&value, (const char *) array.elements + i * sizeof value, sizeof value);
            sum += mc_scramble(value ^ (place += UINT64_C(0x9e3779b97f4a7c15)));
            mc_work_at(context, i, 1);
        }
    }
    return (int64_t) sum;
}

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

void
mc_pairs_write(McContext *context, const McPairs *pairs, uint8_t *bytes)
{
    mc_put_unsigned(bytes, 8, MAGIC);
    mc_put_unsigned(bytes + AT_ROWS, 8, pairs->rows);
    mc_put_unsigned(bytes + AT_COUNTS, 8, pairs->site_count);
    mc_put_unsigned(bytes + AT_COUNTS + 8, 8, pairs->tier_count);
    mc_put_unsigned(bytes + AT_COUNTS + 16, 8, pairs->pair_count);
    mc_put_unsigned(bytes + AT_CHECKSUM, 8, (uint64_t) mc_pairs_checksum(context, pairs));
    bytes += HEADER_BYTES;
    for (int i = 0; i < ARRAYS; i++)
    {
        Array array = array_of(pairs, i);

        bytes += mc_copy_numbers(context, bytes, array.elements, array.count, array.size);
    }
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
    for (size_t i = 0, at = HEADER_BYTES; i < ARRAYS; i++)
    {
        Array array = array_of(&pairs, (int) i);

        at += mc_copy_numbers(context, array.elements, bytes + at, array.count, array.size);
    }
    mc_pairs_check(context, &pairs, (int64_t) mc_get_unsigned(bytes + AT_CHECKSUM, 8));
    return pairs;
}
