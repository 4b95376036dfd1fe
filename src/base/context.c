/*
 * context.c
 *    Counted memory, polling and failure, on top of the host's callbacks.
 */
#include "base/context.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* About a millisecond: prompt enough to cancel, rare enough to cost nothing. */
#define POLL_OPERATIONS 500000

/* Bytes copied or filled between polls; first touching fresh pages dominates the cost. */
#define STRIDE_BYTES ((size_t) 1 << 20)

/* Each block starts with its size, so that releasing it can be counted. */
typedef uint64_t Header;

void *
mc_resize(McContext *context, void *block, size_t count, size_t size)
{
    Header *header = block ? (Header *) block - 1 : NULL;
    size_t others = context->memory_used - (header ? (size_t) *header : 0);
    double need = (double) others + (double) count * (double) size + sizeof(Header);

    if (need > (double) context->memory_limit || need > (double) (SIZE_MAX / 2))
        mc_fail(context, MC_FAULT_MEMORY,
                context->memory_hint ? context->memory_hint
                                     : "Raise maxcov.memory_limit, use maxcov_scan, or collect the "
                                       "points with a cell_size.",
                "maxcov needs at least %.0f kB of memory, but maxcov.memory_limit is %zu kB",
                need / 1024 + 0.5, context->memory_limit / 1024);

    size_t bytes = count * size + sizeof(Header);

    header = context->host->resize(context, header, bytes);
    *header = bytes;
    context->memory_used = others + bytes;
    context->memory_peak = MC_MAX(context->memory_peak, context->memory_used);
    return header + 1;
}

void
mc_touch(McContext *context, void *start, size_t bytes)
{
    for (size_t at = STRIDE_BYTES; at < bytes; at += STRIDE_BYTES)
    {
        ((char *) start)[at] = 0;
        mc_poll(context);
    }
}

void *
mc_allocate(McContext *context, size_t count, size_t size)
{
    void *block = mc_resize(context, NULL, count, size);

    mc_touch(context, block, count * size);
    return block;
}

void *
mc_allocate_zero(McContext *context, size_t count, size_t size)
{
    void *block = mc_resize(context, NULL, count, size);

    mc_fill(context, block, 0, count * size);
    return block;
}

void
mc_release(McContext *context, void *block)
{
    if (!block)
        return;

    Header *header = (Header *) block - 1;

    context->memory_used -= (size_t) *header;
    context->host->release(context, header);
}

void *
mc_reserve(McContext *context, void *block, size_t *capacity, size_t needed, size_t size)
{
    if (block && needed <= *capacity)
        return block;

    size_t larger = MC_MAX(needed, *capacity + *capacity / 2 + 8);

    block = mc_resize(context, block, larger, size);
    *capacity = larger;
    return block;
}

void
mc_copy(McContext *context, void *target, const void *source, size_t bytes)
{
    for (size_t done = 0; done < bytes; done += STRIDE_BYTES)
    {
        size_t part = MC_MIN(STRIDE_BYTES, bytes - done);

        memcpy((char *) target + done, (const char *) source + done, part);
        mc_work(context, part / 16);
    }
}

void
mc_fill(McContext *context, void *target, int byte, size_t bytes)
{
    for (size_t done = 0; done < bytes; done += STRIDE_BYTES)
    {
        size_t part = MC_MIN(STRIDE_BYTES, bytes - done);

        memset((char *) target + done, byte, part);
        mc_work(context, part / 16);
    }
}

void
mc_fail(McContext *context, McFault fault, const char *hint, const char *format, ...)
{
    char message[400];
    va_list arguments;

    va_start(arguments, format);
    (void) vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    context->host->fail(context, fault, message, hint);
    abort();
}

void
mc_poll(McContext *context)
{
    context->next_poll = context->work + POLL_OPERATIONS;
    context->host->poll(context);
}
