/*
 * heap.c
 *    A binary heap.
 */
#include "base/heap.h"

static inline bool
precedes(McEntry a, McEntry b)
{
    return a.key > b.key || (a.key == b.key && a.number < b.number);
}

void
mc_heap_push(McContext *context, McHeap *heap, int64_t key, size_t number)
{
    McEntry entry = {key, number};
    size_t at = heap->count++;

    MC_RESERVE(context, heap->entries, heap->capacity, heap->count);
    for (; at > 0 && precedes(entry, heap->entries[(at - 1) / 2]); at = (at - 1) / 2)
        heap->entries[at] = heap->entries[(at - 1) / 2];
    heap->entries[at] = entry;
    mc_work(context, 15);
}

McEntry
mc_heap_pop(McContext *context, McHeap *heap)
{
    McEntry top = heap->entries[0], last = heap->entries[--heap->count];
    size_t at = 0;

    for (size_t child = 1; child < heap->count; child = 2 * at + 1)
    {
        if (child + 1 < heap->count && precedes(heap->entries[child + 1], heap->entries[child]))
            child++;
        if (!precedes(heap->entries[child], last))
            break;
        heap->entries[at] = heap->entries[child];
        at = child;
    }
    heap->entries[at] = last;
    mc_work(context, 50);
    return top;
}
