/*
 * names.c
 *    Sorting, finding and numbering names.
 *
 * Names are numbered by the dictionary that numbers the pairs' ids, through a 64-bit key. Where
 * that key is a hash, the name is compared with the one first seen, and a name that differs moves
 * on to the next key.
 */
#include "trips/names.h"

#include "base/growth.h"

/* The first key of the sort has a name's length, and so many of its bytes. */
#define HEAD_BYTES 4

/* Up to eight bytes from an offset, as a number that sorts as they do. */
static inline uint64_t
word_at(McName name, size_t offset)
{
    uint64_t word = 0;

    if (offset + 8 <= name.length)
        return __builtin_bswap64(mc_get_unsigned((const uint8_t *) name.bytes + offset, 8));
    for (size_t i = offset; i < name.length; i++)
        word |= (uint64_t) (uint8_t) name.bytes[i] << (56 - 8 * (i - offset));
    return word;
}

/*
 * Sorts by the keys, which hold the bytes before `offset`, and then each run of equal keys by the
 * next bytes. A prefix that all the names share is passed in the loop, and so takes no stack.
 */
static void
sort_from(McContext *context, const McNames *names, McPair *order, size_t count, size_t offset)
{
    for (bool is_one_run = true; is_one_run; offset += 8)
    {
        mc_sort_pairs(context, order, count);
        is_one_run = false;
        for (size_t first = 0, end; first < count; first = end)
        {
            for (end = first + 1; end < count && order[end].key == order[first].key; end++)
                mc_work_at(context, end, 1);
            mc_work(context, 3);
            if (end - first == 1 || mc_name_at(names, order[first].value).length <= offset)
                continue;
            for (size_t i = first; i < end; i++)
            {
                order[i].key = word_at(mc_name_at(names, order[i].value), offset);
                mc_work_at(context, i, 30);
            }
            is_one_run = end - first == count;
            if (!is_one_run)
                sort_from(context, names, order + first, end - first, offset + 8);
        }
    }
}

McPair *
mc_names_sort(McContext *context, const McNames *names)
{
    McPair *order = MC_NEW(context, McPair, names->count);

    for (size_t i = 0; i < names->count; i++)
    {
        McName name = mc_name_at(names, i);

        order[i] = (McPair){(uint64_t) name.length << 32 | word_at(name, 0) >> 32, i};
        mc_work_at(context, i, 10);
    }
    sort_from(context, names, order, names->count, HEAD_BYTES);
    return order;
}

int32_t
mc_names_find(const McNames *names, McName name)
{
    for (size_t low = 0, high = names->count; low < high;)
    {
        size_t middle = low + (high - low) / 2;
        int order = mc_name_compare(name, mc_name_at(names, middle));

        if (order == 0)
            return (int32_t) middle;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return -1;
}

int64_t
mc_name_key(McName name, uint64_t seed)
{
    uint64_t hash = seed;

    if (name.length < 8)
        return (int64_t) (word_at(name, 0) >> 8);
    for (size_t offset = 0; offset < name.length; offset += 8)
        hash = mc_scramble(hash ^ word_at(name, offset));
    return (int64_t) hash | INT64_MIN;
}

/* Keeps the name if its number is new. Returns false if the number is another name's. */
static bool
claim(McContext *context, McRegister *known, McName name, McLabel label, uint32_t number)
{
    McNames *names = &known->names;

    if (number < names->count)
        return label.id >= 0 || mc_name_compare(name, mc_name_at(names, number)) == 0;

    size_t size = mc_names_size(names, names->count) + name.length;

    if (size > MC_VALUE_MAX_BYTES)
        mc_fail(context, MC_FAULT_SIZE, "Use shorter ids.",
                "the ids need more than the %zu kB that a value holds", MC_VALUE_MAX_BYTES / 1024);
    names->bytes = mc_grow_within_limit(context, names->bytes, &known->byte_capacity, size + 1, 1);
    names->ends = mc_grow_within_limit(context, names->ends, &known->end_capacity, names->count + 1,
                                       sizeof *names->ends);
    mc_names_append(names, name);
    return true;
}

void
mc_register_number(McContext *context, McRegister *known, const McName *names, const double *values,
                   size_t count, uint32_t *numbers)
{
    McLabel labels[MC_PAIR_BATCH] = {{0}};
    bool settled[MC_PAIR_BATCH];

    for (size_t i = 0; i < count; i++)
    {
        labels[i] =
            (McLabel){mc_name_key(names[i], known->dictionary.seed), values ? values[i] : 0};
        mc_work(context, 10 + names[i].length);
    }
    mc_dictionary_number(context, &known->dictionary, labels, count, numbers);
    for (size_t i = 0; i < count; i++)
        if (labels[i].id < 0 && numbers[i] < known->names.count)
            __builtin_prefetch(mc_name_at(&known->names, numbers[i]).bytes);
    for (size_t i = 0; i < count; i++)
        settled[i] = claim(context, known, names[i], labels[i], numbers[i]);
    for (size_t i = 0; i < count; i++)
        while (!settled[i])
        {
            labels[i].id = (labels[i].id + 1) | INT64_MIN;
            mc_dictionary_number(context, &known->dictionary, &labels[i], 1, &numbers[i]);
            settled[i] = claim(context, known, names[i], labels[i], numbers[i]);
        }
}

void
mc_register_release(McContext *context, McRegister *known)
{
    mc_dictionary_release(context, &known->dictionary);
    mc_release(context, known->names.ends);
    mc_release(context, known->names.bytes);
}
