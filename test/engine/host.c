/*
 * host.c
 *    An McHost on malloc. Its blocks are on a list, so that a failure can drop them all.
 */
#include "host.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Fresh memory holds this, so that reading it before writing changes an answer. */
#define JUNK 0xA5

typedef struct HostBlock
{
    struct HostBlock *previous, *next;
    size_t bytes;
    uint64_t unused; /* with the engine's header, leaves arrays aligned to 8 bytes and no more */
} HostBlock;

static __attribute__((noreturn)) void
leave(TestHost *host, HostOutcome outcome, const char *message)
{
    host->outcome = outcome;
    snprintf(host->message, sizeof host->message, "%s", message);
    if (host->escape)
        longjmp(*host->escape, 1);
    fprintf(stderr, "unexpected failure: %s\n", message);
    abort();
}

static void
release(McContext *context, void *memory)
{
    TestHost *host = context->host_data;
    HostBlock *block = (HostBlock *) memory - 1;

    *(block->previous ? &block->previous->next : &host->blocks) = block->next;
    if (block->next)
        block->next->previous = block->previous;
    host->block_count--;
    free(block);
}

/* Always moves the block, so that AddressSanitizer sees any pointer kept across a resize. */
static void *
resize(McContext *context, void *memory, size_t bytes)
{
    TestHost *host = context->host_data;
    bool refuse = ++host->allocations == host->failing_allocation;
    HostBlock *block = refuse ? NULL : malloc(sizeof(HostBlock) + bytes);

    if (!block)
        leave(host, HOST_OUT_OF_MEMORY, "out of memory");
    *block = (HostBlock){.next = host->blocks, .bytes = bytes};
    if (block->next)
        block->next->previous = block;
    host->blocks = block;
    host->block_count++;

    memset(block + 1, JUNK, bytes);
    if (memory)
    {
        memcpy(block + 1, memory, MC_MIN(bytes, ((HostBlock *) memory - 1)->bytes));
        release(context, memory);
    }
    return block + 1;
}

static void
poll_for_cancel(McContext *context)
{
    TestHost *host = context->host_data;

    if (++host->polls == host->cancelling_poll)
        leave(host, HOST_CANCELLED, "cancelled");
    if (host->poll_always)
        context->next_poll = 0;
}

static void
fail(McContext *context, McFault fault, const char *message, const char *hint)
{
    TestHost *host = context->host_data;

    (void) hint;
    host->fault = fault;
    leave(host, HOST_FAILED, message);
}

void
host_open(TestHost *host)
{
    static const McHost callbacks = {
        .resize = resize, .release = release, .poll = poll_for_cancel, .fail = fail};

    *host = (TestHost){.context = {.host = &callbacks,
                                   .host_data = host,
                                   .statistics = &host->statistics,
                                   .memory_limit = (size_t) 2 << 30}};
}

size_t
host_close(TestHost *host)
{
    size_t held = host->block_count;

    while (host->blocks)
    {
        HostBlock *block = host->blocks;

        host->blocks = block->next;
        free(block);
    }
    host->block_count = 0;
    return held;
}

HostOutcome
host_try(TestHost *host, void (*action)(McContext *context, void *argument), void *argument)
{
    jmp_buf escape;

    host->outcome = HOST_RETURNED;
    host->escape = &escape;
    if (setjmp(escape) == 0)
        action(&host->context, argument);
    host->escape = NULL;
    return host->outcome;
}
