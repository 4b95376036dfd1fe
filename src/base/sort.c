/*
 * sort.c
 *    Radix sort on the leading bits of the range that the keys really span.
 *
 * It takes a few more bits than it needs to number the elements, least significant digit first.
 * Evenly spread keys are then nearly all in order, and each run that is not is sorted in the same
 * way. That narrows the range at least 256-fold, which bounds the depth of recursion by 8.
 */
#include "base/sort.h"

/* Up to here insertion beats another pass. */
#define INSERTION_MOST 20

/* More buckets than 2^11 outgrow the first-level cache while dealing. */
#define DIGIT_BITS_MOST 11

/* With these more bits, about one evenly spread key in thirty is left out of order. */
#define SPARE_BITS 3

/* What a sort is charged for an element. */
#define SORTING_WORK 10

/* Pairs that are sorted without allocating. */
#define LOCAL_PAIRS 128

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
insert_each(uint64_t *elements, size_t count, size_t width)
{
    for (size_t i = 1; i < count; i++)
    {
        uint64_t held[2] = {0, 0};
        size_t j = i;

        move(held, 0, elements, i, width);
        for (; j > 0 && key_at(elements, j - 1, width) > key_at(held, 0, width); j--)
            move(elements, j, elements, j - 1, width);
        move(elements, j, held, 0, width);
    }
}

/* Some bits of a key's distance from the least key. */
typedef struct Digit
{
    uint64_t least;
    int shift, bits;
} Digit;

/* Counts some elements in their buckets. With a target, also puts each where its count stood. */
static inline __attribute__((always_inline)) void
deal_group(uint64_t *target, const uint64_t *source, size_t count, size_t width, Digit digit,
           size_t *counts)
{
    uint64_t held[2 * MC_GROUP];
    size_t places[MC_GROUP];

    for (size_t i = 0; i < count; i++)
        move(held, i, source, i, width);
    for (size_t i = 0; i < count; i++)
        places[i] = counts[(key_at(held, i, width) - digit.least) >> digit.shift &
                           ((1U << digit.bits) - 1)]++;
    for (size_t i = 0; target && i < count; i++)
        move(target, places[i], held, i, width);
}

static inline __attribute__((always_inline)) void
deal_all(McContext *context, uint64_t *target, const uint64_t *source, size_t count, size_t width,
         Digit digit, size_t *counts)
{
    size_t i = 0;

    for (; i + MC_GROUP <= count; i += MC_GROUP)
    {
        deal_group(target, source + width * i, MC_GROUP, width, digit, counts);
        mc_work_at(context, i / MC_GROUP, MC_GROUP);
    }
    for (; i < count; i++)
        deal_group(target, source + width * i, 1, width, digit, counts);
}

/* Sorts by one digit, into the target. Not inlined, so that the recursion carries no counts. */
static __attribute__((noinline, nonnull)) void
deal(McContext *context, uint64_t *target, const uint64_t *source, size_t count, size_t width,
     Digit digit)
{
    size_t counts[1 << DIGIT_BITS_MOST], buckets = (size_t) 1 << digit.bits;

    memset(counts, 0, buckets * sizeof *counts);
    if (width == 1)
        deal_all(context, NULL, source, count, 1, digit, counts);
    else
        deal_all(context, NULL, source, count, 2, digit, counts);
    for (size_t bucket = 0, start = 0; bucket < buckets; bucket++)
    {
        size_t own = counts[bucket];

        counts[bucket] = start;
        start += own;
    }
    if (width == 1)
        deal_all(context, target, source, count, 1, digit, counts);
    else
        deal_all(context, target, source, count, 2, digit, counts);
}

static void sort_range(McContext *context, uint64_t *elements, uint64_t *scratch, size_t count,
                       size_t width);

/* The elements are in order but for the bits below the digit. */
static inline __attribute__((always_inline)) void
finish_runs(McContext *context, uint64_t *elements, uint64_t *scratch, size_t count, size_t width,
            Digit lowest)
{
    for (size_t i = 1; i < count; i++)
    {
        mc_work_at(context, i, 1);
        if (key_at(elements, i, width) >= key_at(elements, i - 1, width))
            continue;

        uint64_t run = (key_at(elements, i, width) - lowest.least) >> lowest.shift;
        size_t first = i - 1;

        while (first > 0 &&
               (key_at(elements, first - 1, width) - lowest.least) >> lowest.shift == run)
            first--;
        while (i + 1 < count &&
               (key_at(elements, i + 1, width) - lowest.least) >> lowest.shift == run)
            i++;
        sort_range(context, elements + width * first, scratch, i + 1 - first, width);
    }
}

static inline __attribute__((always_inline)) void
sort_by_digits(McContext *context, uint64_t *elements, uint64_t *scratch, size_t count,
               size_t width)
{
    uint64_t least = UINT64_MAX, most = 0;

    for (size_t i = 0; i < count; i++)
    {
        least = MC_MIN(least, key_at(elements, i, width));
        most = MC_MAX(most, key_at(elements, i, width));
        mc_work_at(context, i, 1);
    }
    if (least == most)
        return;

    int numbering = 64 - __builtin_clzll(count), spanned = 64 - __builtin_clzll(most - least);
    int wanted = MC_MIN(numbering + SPARE_BITS, spanned);
    int passes = 1 + (wanted - 1) / MC_MIN(numbering, DIGIT_BITS_MOST);
    int bits = 1 + (wanted - 1) / passes;
    Digit lowest = {least, MC_MAX(spanned - passes * bits, 0), bits};
    uint64_t *arrays[2] = {elements, scratch};

    for (int pass = 0; pass < passes; pass++)
        deal(context, arrays[1 - pass % 2], arrays[pass % 2], count, width,
             (Digit){least, lowest.shift + pass * bits, bits});
    if (passes % 2)
        mc_copy(context, elements, scratch, count * width * sizeof *elements);
    finish_runs(context, elements, scratch, count, width, lowest);
}

static void
sort_range(McContext *context, uint64_t *elements, uint64_t *scratch, size_t count, size_t width)
{
    mc_work(context, 6 * count);
    if (count <= INSERTION_MOST && width == 1)
        insert_each(elements, count, 1);
    else if (count <= INSERTION_MOST)
        insert_each(elements, count, 2);
    else if (width == 1)
        sort_by_digits(context, elements, scratch, count, 1);
    else
        sort_by_digits(context, elements, scratch, count, 2);
}

/* Which runs need finishing depends on the order in which the elements came. The work must not. */
static void
sort(McContext *context, uint64_t *elements, uint64_t *scratch, size_t count, size_t width)
{
    uint64_t work = context->work;

    sort_range(context, elements, scratch, count, width);
    mc_work_settle(context, work + SORTING_WORK * count);
}

void
mc_sort_words(McContext *context, uint64_t *words, uint64_t *scratch, size_t count)
{
    sort(context, words, scratch, count, 1);
}

void
mc_sort_pairs(McContext *context, McPair *pairs, size_t count)
{
    uint64_t local[2 * LOCAL_PAIRS];
    uint64_t *scratch = count <= LOCAL_PAIRS ? local : MC_NEW(context, uint64_t, 2 * count);

    sort(context, (uint64_t *) pairs, scratch, count, 2);
    if (scratch != local)
        mc_release(context, scratch);
}
