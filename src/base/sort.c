/*
 * sort.c
 *    Most-significant-digit radix sort over the range that the keys really span.
 *
 * Each pass deals the elements into about as many buckets as there are elements, so evenly spread
 * keys need one pass and an insertion sort. Each level of recursion narrows the range at least
 * 16-fold, which bounds its depth by 16.
 */
#include "base/sort.h"

#include "base/tuning.h"

/* An element is one word with its key on top, or a key word and a value word. */
static inline uint64_t
key_at(const uint64_t *elements, size_t i, size_t width)
{
    return width == 1 ? elements[i] >> 32 : elements[2 * i];
}

static inline void
move(uint64_t *target, size_t to, const uint64_t *source, size_t from, size_t width)
{
    target[width * to] = source[width * from];
    if (width == 2)
        target[2 * to + 1] = source[2 * from + 1];
}

static inline void
insert_each(uint64_t *target, const uint64_t *source, size_t count, size_t width)
{
    for (size_t i = 0; i < count; i++)
    {
        uint64_t held[2] = {0, 0};
        size_t j = i;

        move(held, 0, source, i, width);
        for (; j > 0 && key_at(target, j - 1, width) > key_at(held, 0, width); j--)
            move(target, j, target, j - 1, width);
        move(target, j, held, 0, width);
    }
}

static void sort_range(McContext *context, uint64_t *elements, uint64_t *scratch, size_t count,
                       size_t width);

static inline __attribute__((always_inline)) void
deal(McContext *context, uint64_t *elements, uint64_t *scratch, size_t count, size_t width)
{
    uint64_t least = UINT64_MAX, most = 0;

    for (size_t i = 0; i < count; i++)
    {
        least = MC_MIN(least, key_at(elements, i, width));
        most = MC_MAX(most, key_at(elements, i, width));
    }
    if (least == most)
        return;

    /* If one pass would leave several in each bucket, two narrow ones beat inserting them. */
    int wanted = 64 - __builtin_clzll(count);
    int bits = MC_MIN(wanted <= DIGIT_BITS_MOST + 1 ? wanted : wanted / 2, DIGIT_BITS_MOST);
    int shift = MC_MAX(64 - __builtin_clzll(most - least) - bits, 0);
    size_t buckets = (size_t) ((most - least) >> shift) + 1;
    size_t ends[(1 << DIGIT_BITS_MOST) + 1];

    memset(ends, 0, (buckets + 1) * sizeof *ends);
    for (size_t i = 0; i < count; i++)
    {
        ends[((key_at(elements, i, width) - least) >> shift) + 1]++;
        mc_work_at(context, i, 1);
    }
    for (size_t b = 1; b < buckets; b++)
        ends[b] += ends[b - 1];
    for (size_t i = 0; i < count; i++)
    {
        move(scratch, ends[(key_at(elements, i, width) - least) >> shift]++, elements, i, width);
        mc_work_at(context, i, 3);
    }

    /* Sort the large buckets; one insertion pass over everything finishes the small ones. */
    for (size_t b = 0, start = 0, done = 0; b < buckets; start = ends[b++])
    {
        bool large = ends[b] - start > INSERTION_MOST;

        if (!large && b + 1 < buckets)
            continue;
        insert_each(elements + width * done, scratch + width * done,
                    (large ? start : ends[b]) - done, width);
        if (large)
        {
            sort_range(context, scratch + width * start, elements + width * start, ends[b] - start,
                       width);
            mc_copy(context, elements + width * start, scratch + width * start,
                    (ends[b] - start) * width * sizeof *elements);
        }
        done = ends[b];
    }
}

static void
sort_range(McContext *context, uint64_t *elements, uint64_t *scratch, size_t count, size_t width)
{
    mc_work(context, 6 * count);
    if (count <= INSERTION_MOST)
        insert_each(elements, elements, count, width);
    else if (width == 1)
        deal(context, elements, scratch, count, 1);
    else
        deal(context, elements, scratch, count, 2);
}

void
mc_sort_words(McContext *context, uint64_t *words, uint64_t *scratch, size_t count)
{
    sort_range(context, words, scratch, count, 1);
}

void
mc_sort_pairs(McContext *context, McPair *pairs, size_t count)
{
    uint64_t local[2 * LOCAL_PAIRS];
    uint64_t *scratch = count <= LOCAL_PAIRS ? local : MC_NEW(context, uint64_t, 2 * count);

    sort_range(context, (uint64_t *) pairs, scratch, count, 2);
    if (scratch != local)
        mc_release(context, scratch);
}
