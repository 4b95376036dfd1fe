/*
 * heap.h
 *    A priority queue of numbered things, largest key first and then smallest number.
 */
#ifndef MAXCOV_BASE_HEAP_H
#define MAXCOV_BASE_HEAP_H

#include "base/context.h"

typedef struct McEntry
{
    int64_t key;
    size_t number;
} McEntry;

/* All zero is empty. Release `entries` when done. */
typedef struct McHeap
{
    McEntry *entries;
    size_t count, capacity;
} McHeap;

extern void mc_heap_push(McContext *context, McHeap *heap, int64_t key, size_t number);
extern McEntry mc_heap_pop(McContext *context, McHeap *heap);

/* The largest key, or 0 if the heap is empty. */
static inline int64_t
mc_heap_top(const McHeap *heap)
{
    return heap->count ? heap->entries[0].key : 0;
}

#endif
