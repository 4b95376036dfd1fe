/*
 * order.c
 *    Sorting points by distribution, and merging sorted runs.
 *
 * A pass cuts the range of one field into buckets and moves each point to its own. Once the points
 * fit in the cache, the cut is so fine that the buckets are keys for a radix sort. The first
 * passes cut the range evenly, which suits coordinates. Later ones cut the range of the doubles'
 * bit patterns, which uses up a few bits each time however the values are spread, and so bounds
 * the depth of recursion.
 */
#include "points/store/order.h"

#include <math.h>
#include <string.h>

#include "base/sort.h"

/* The next free slot of every bucket stays in the first-level cache. */
#define BUCKETS 512

/* Two cache lines: how far ahead of that slot memory is fetched. */
#define PREFETCHED_BYTES 128

/* So many points, with their keys, take a megabyte. */
#define CACHED_POINTS 32768

/* Up to here, insertion beats another pass. */
#define INSERTION_POINTS 24

/* Three even passes separate ten million points that are spread at all evenly. */
#define EVEN_PASSES 3

#define FIELDS 3

typedef struct Sorter
{
    McContext *context;
    uint64_t *words; /* both have room for CACHED_POINTS, or for all the points */
    McPoint *copies;
} Sorter;

typedef struct Cut
{
    int field;
    uint32_t buckets;
    double low, scale; /* an even cut; scale is 0 for a cut of bit patterns */
    uint64_t low_pattern;
    int shift;
} Cut;

static inline double
field_of(const McPoint *point, int field)
{
    double value;

    memcpy(&value, (const char *) point + (size_t) field * sizeof value, sizeof value);
    return value;
}

static inline uint32_t
bucket_of(const Cut *cut, const McPoint *point)
{
    double value = field_of(point, cut->field);

    if (cut->scale > 0)
        return (uint32_t) ((value - cut->low) * cut->scale);
    return (uint32_t) ((mc_key_of_double(value) - cut->low_pattern) >> cut->shift);
}

/* Returns false if the field is the same in every point. Otherwise its extremes are parted. */
static bool
choose_cut(McContext *context, const McPoint *points, size_t count, bool even, Cut *cut)
{
    double low = INFINITY;
    double high = -INFINITY;

    for (size_t i = 0; i < count; i++)
    {
        double value = field_of(&points[i], cut->field);

        low = MC_MIN(low, value);
        high = MC_MAX(high, value);
        mc_work_at(context, i, 2);
    }
    if (low == high)
        return false;

    cut->buckets = count <= CACHED_POINTS ? INT32_MAX : BUCKETS;
    cut->low = low;
    cut->scale = (cut->buckets - 0.5) / (high - low);
    if (even && isnormal(cut->scale))
        return true;

    cut->scale = 0;
    cut->low_pattern = mc_key_of_double(low);
    cut->shift = 0;
    while ((mc_key_of_double(high) - cut->low_pattern) >> cut->shift >= cut->buckets)
        cut->shift++;
    return true;
}

/* Sets where each bucket starts and ends. */
static void
lay_out_buckets(McContext *context, const McPoint *points, size_t count, Cut cut, uint32_t *starts,
                uint32_t *ends)
{
    memset(ends, 0, BUCKETS * sizeof *ends);
    for (size_t i = 0; i < count; i++)
    {
        ends[bucket_of(&cut, &points[i])]++;
        mc_work_at(context, i, 2);
    }
    for (uint32_t bucket = 0, start = 0; bucket < BUCKETS; bucket++)
    {
        starts[bucket] = start;
        ends[bucket] = start += ends[bucket];
    }
}

/* Groups the points by bucket. Not inlined, so that the recursion does not carry `next`. */
static __attribute__((noinline)) void
distribute(McContext *context, const McPoint *source, McPoint *points, size_t count, Cut cut,
           uint32_t *ends)
{
    uint32_t next[BUCKETS];
    size_t moves = 0;

    lay_out_buckets(context, source, count, cut, next, ends);
    if (source != points)
        mc_touch(context, points, count * sizeof *points);
    for (; source != points && moves < count; moves++)
    {
        McPoint *home = &points[next[bucket_of(&cut, &source[moves])]++];

        __builtin_prefetch((char *) home + PREFETCHED_BYTES, 1);
        *home = source[moves];
        mc_work_at(context, moves, 10);
    }

    /*
     * Each swap sends one point home. The point that comes back is left for a later round, so
     * that a swap does not wait for the memory that the one before it touched.
     */
    while (moves < count)
        for (uint32_t bucket = 0; bucket < BUCKETS; bucket++)
            for (uint32_t i = next[bucket]; i < ends[bucket]; i++)
            {
                McPoint point = points[i];
                McPoint *home = &points[next[bucket_of(&cut, &point)]++];

                points[i] = *home;
                *home = point;
                mc_work_at(context, moves++, 10);
            }
}

/* The same for points that fit in the cache. Returns whether any two share a bucket. */
static bool
sort_by_keys(const Sorter *sorter, const McPoint *source, McPoint *points, size_t count, Cut cut)
{
    uint64_t *words = sorter->words;
    bool shared = false;

    for (size_t i = 0; i < count; i++)
        words[i] = (uint64_t) bucket_of(&cut, &source[i]) << 32 | i;
    mc_sort_words(sorter->context, words, (uint64_t *) (void *) sorter->copies, count);
    memcpy(sorter->copies, source, count * sizeof *source);
    for (size_t i = 0; i < count; i++)
    {
        points[i] = sorter->copies[(uint32_t) words[i]];
        shared |= i > 0 && words[i] >> 32 == words[i - 1] >> 32;
    }
    return shared;
}

static void
sort_by_insertion(McPoint *points, size_t count)
{
    for (size_t i = 1; i < count; i++)
    {
        McPoint point = points[i];
        size_t slot = i;

        for (; slot > 0 && mc_point_precedes(&point, &points[slot - 1]); slot--)
            points[slot] = points[slot - 1];
        points[slot] = point;
    }
}

/* The points agree on the fields before `field`, which has been cut `passes` times. */
static void
sort_from_field(const Sorter *sorter, const McPoint *source, McPoint *points, size_t count,
                int field, int passes)
{
    McContext *context = sorter->context;
    Cut cut = {.field = count <= INSERTION_POINTS ? FIELDS : field};

    for (; cut.field < FIELDS && !choose_cut(context, source, count, passes < EVEN_PASSES, &cut);
         cut.field++)
        passes = 0;
    if (cut.field == FIELDS)
    {
        if (source != points)
            mc_copy(context, points, source, count * sizeof *points);
        if (count <= INSERTION_POINTS)
            sort_by_insertion(points, count);
    }
    else if (count > CACHED_POINTS)
    {
        uint32_t ends[BUCKETS];

        distribute(context, source, points, count, cut, ends);
        for (uint32_t bucket = 0, start = 0; bucket < BUCKETS; start = ends[bucket++])
            sort_from_field(sorter, points + start, points + start, ends[bucket] - start, cut.field,
                            passes + 1);
    }
    else if (sort_by_keys(sorter, source, points, count, cut))
        for (size_t start = 0, end = 1; start < count; start = end++)
        {
            while (end < count && bucket_of(&cut, &points[end]) == bucket_of(&cut, &points[start]))
                end++;
            if (end - start > 1)
                sort_from_field(sorter, points + start, points + start, end - start, cut.field,
                                passes + 1);
        }
    mc_work(context, 10 * count);
}

void
mc_order_sort(McContext *context, const McPoint *points, size_t count, McPoint *sorted)
{
    size_t room = MC_MIN(count, CACHED_POINTS);
    Sorter sorter = {context, NULL, NULL};

    if (count > INSERTION_POINTS)
        sorter = (Sorter){context, MC_NEW(context, uint64_t, room), MC_NEW(context, McPoint, room)};
    sort_from_field(&sorter, points, sorted, count, 0, 0);
    mc_release(context, sorter.words);
    mc_release(context, sorter.copies);
}

typedef struct Cursor
{
    const McPoint *next, *end;
} Cursor;

static inline void
sift_down(Cursor *heap, size_t size, size_t parent)
{
    Cursor moved = heap[parent];

    for (size_t child = 2 * parent + 1; child < size; child = 2 * parent + 1)
    {
        if (child + 1 < size && mc_point_precedes(heap[child + 1].next, heap[child].next))
            child++;
        if (!mc_point_precedes(heap[child].next, moved.next))
            break;
        heap[parent] = heap[child];
        parent = child;
    }
    heap[parent] = moved;
}

void
mc_order_merge(McContext *context, const McPoint *points, const McRuns *runs, McPoint *merged)
{
    Cursor heap[MC_MAX_RUNS];
    size_t size = runs->count;

    for (size_t run = size; run-- > 0;)
    {
        heap[run] =
            (Cursor){points + (run > 0 ? runs->ends[run - 1] : 0), points + runs->ends[run]};
        sift_down(heap, size, run);
    }
    for (size_t i = 0; size > 0; i++)
    {
        merged[i] = *heap[0].next++;
        if (heap[0].next == heap[0].end)
            heap[0] = heap[--size];
        sift_down(heap, size, 0);
        mc_work_at(context, i, 20);
    }
}
