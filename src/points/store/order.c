/*
 * order.c
 *    Sorting points in place by distribution, and merging sorted runs.
 *
 * A pass cuts the range of one field into buckets and swaps each point into its own. The first
 * passes cut the range evenly, which suits coordinates. Later ones cut the range of the doubles'
 * bit patterns, which uses up a few bits each time however the values are spread, and so bounds
 * the depth of recursion.
 */
#include "points/store/order.h"

#include <math.h>
#include <string.h>

#include "points/tuning.h"

#define FIELDS 3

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

/* An integer that grows with the value. */
static inline uint64_t
pattern_of(double value)
{
    uint64_t bits;

    memcpy(&bits, &value, sizeof bits);
    return bits >> 63 ? ~bits : bits | (uint64_t) 1 << 63;
}

static inline uint32_t
bucket_of(const Cut *cut, const McPoint *point)
{
    double value = field_of(point, cut->field);

    if (cut->scale > 0)
        return (uint32_t) ((value - cut->low) * cut->scale);
    return (uint32_t) ((pattern_of(value) - cut->low_pattern) >> cut->shift);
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

    cut->buckets = (uint32_t) MC_MIN(MC_MAX(count / 2, FEWEST_BUCKETS), MOST_BUCKETS);
    cut->low = low;
    cut->scale = (cut->buckets - 0.5) / (high - low);
    if (even && isnormal(cut->scale))
        return true;

    cut->scale = 0;
    cut->low_pattern = pattern_of(low);
    cut->shift = 0;
    while ((pattern_of(high) - cut->low_pattern) >> cut->shift >= cut->buckets)
        cut->shift++;
    return true;
}

/* Groups the points by bucket. Not inlined, so that the recursion does not carry `next`. */
static __attribute__((noinline)) void
distribute(McContext *context, McPoint *points, size_t count, Cut cut, uint32_t *ends)
{
    uint32_t next[MOST_BUCKETS];
    uint32_t start = 0;
    size_t moves = 0;

    memset(ends, 0, cut.buckets * sizeof *ends);
    for (size_t i = 0; i < count; i++)
    {
        ends[bucket_of(&cut, &points[i])]++;
        mc_work_at(context, i, 2);
    }
    for (uint32_t bucket = 0; bucket < cut.buckets; bucket++)
    {
        next[bucket] = start;
        start += ends[bucket];
        ends[bucket] = start;
    }

    /*
     * Each swap sends one point home. The point that comes back is left for a later round, so
     * that a swap does not wait for the memory that the one before it touched.
     */
    while (moves < count)
        for (uint32_t bucket = 0; bucket < cut.buckets; bucket++)
            for (uint32_t i = next[bucket]; i < ends[bucket]; i++)
            {
                McPoint point = points[i];
                McPoint *home = &points[next[bucket_of(&cut, &point)]++];

                points[i] = *home;
                *home = point;
                mc_work_at(context, moves++, 10);
            }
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
sort_from_field(McContext *context, McPoint *points, size_t count, int field, int passes)
{
    if (count <= INSERTION_POINTS)
    {
        sort_by_insertion(points, count);
        return;
    }

    Cut cut = {.field = field};
    uint32_t ends[MOST_BUCKETS];

    while (!choose_cut(context, points, count, passes < EVEN_PASSES, &cut))
    {
        if (++cut.field == FIELDS)
            return;
        passes = 0;
    }
    distribute(context, points, count, cut, ends);
    for (uint32_t bucket = 0, start = 0; bucket < cut.buckets; start = ends[bucket++])
        if (ends[bucket] - start > 1)
            sort_from_field(context, points + start, ends[bucket] - start, cut.field, passes + 1);
    mc_work(context, 20 * count);
}

void
mc_order_sort(McContext *context, McPoint *points, size_t count)
{
    sort_from_field(context, points, count, 0, 0);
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
