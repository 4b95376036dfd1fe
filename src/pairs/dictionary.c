/*
 * dictionary.c
 *    Open addressing, with linear probing.
 */
#include "pairs/dictionary.h"

#include "base/growth.h"

static void
make_room(McContext *context, McDictionary *dictionary, size_t needed)
{
    dictionary->labels = mc_grow_within_limit(context, dictionary->labels, &dictionary->capacity,
                                              needed, sizeof(McLabel));
    if (2 * needed <= dictionary->mask)
        return;
    mc_release(context, dictionary->slots);
    dictionary->slots = NULL;
    while (dictionary->mask < 2 * needed)
        dictionary->mask = 2 * dictionary->mask + 1;
    dictionary->slots = MC_NEW_ZERO(context, uint32_t, dictionary->mask + 1);
    for (size_t number = 0; number < dictionary->count; number++)
    {
        size_t slot = mc_label_hash(dictionary, dictionary->labels[number]) & dictionary->mask;

        if (number + MC_PAIR_BATCH < dictionary->count)
            __builtin_prefetch(
                &dictionary
                     ->slots[mc_label_hash(dictionary, dictionary->labels[number + MC_PAIR_BATCH]) &
                             dictionary->mask]);
        while (dictionary->slots[slot])
            slot = (slot + 1) & dictionary->mask;
        dictionary->slots[slot] = (uint32_t) number + 1;
        mc_work_at(context, number, 10);
    }
}

static inline bool
is_same(McLabel a, McLabel b)
{
    return (a.id == b.id) & (a.value == b.value);
}

void
mc_dictionary_number(McContext *context, McDictionary *dictionary, const McLabel *labels,
                     size_t count, uint32_t *numbers)
{
    size_t homes[MC_PAIR_BATCH];

    make_room(context, dictionary, dictionary->count + count);

    uint32_t *slots = dictionary->slots;

    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(
            &slots[homes[i] = mc_label_hash(dictionary, labels[i]) & dictionary->mask]);
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(&dictionary->labels[slots[homes[i]] - (slots[homes[i]] > 0)]);
    for (size_t i = 0; i < count; i++)
    {
        size_t slot = homes[i];

        while (slots[slot] && !is_same(dictionary->labels[slots[slot] - 1], labels[i]))
            slot = (slot + 1) & dictionary->mask;
        if (!slots[slot])
        {
            dictionary->labels[dictionary->count++] = labels[i];
            slots[slot] = (uint32_t) dictionary->count;
        }
        numbers[i] = slots[slot] - 1;
    }
    mc_work(context, 10 * count);
}

void
mc_dictionary_release(McContext *context, McDictionary *dictionary)
{
    mc_release(context, dictionary->labels);
    mc_release(context, dictionary->slots);
}
