/*
 * host.h
 *    A host for running the engine without PostgreSQL, which can also make it fail.
 *
 *        TestHost host;
 *
 *        host_open(&host);
 *        McAnswer answer = mc_place(&host.context, &request, 3);
 *        mc_release(&host.context, answer.shapes);
 *        CHECK(host_close(&host) == 0);
 *
 * A failure inside host_try() returns from it. Anywhere else it prints its message and aborts.
 */
#ifndef MAXCOV_TEST_HOST_H
#define MAXCOV_TEST_HOST_H

#include <setjmp.h>

#include "base/context.h"

typedef enum HostOutcome
{
    HOST_RETURNED,
    HOST_FAILED, /* the engine called fail(): see fault and message */
    HOST_OUT_OF_MEMORY,
    HOST_CANCELLED
} HostOutcome;

/* It must stay at one address between host_open() and host_close(). */
typedef struct TestHost
{
    McContext context;
    McStatistics statistics;

    /* Which allocation fails, and which poll cancels, counting from 1. 0 for none. */
    uint64_t failing_allocation, cancelling_poll;

    /* Asks for a poll at every mc_work(), so that small inputs reach each point of cancelling. */
    bool poll_always;

    uint64_t allocations, polls; /* so far; resizing counts as allocating */
    size_t block_count;          /* held now */

    HostOutcome outcome;
    McFault fault;
    char message[400];

    struct HostBlock *blocks;
    jmp_buf *escape;
} TestHost;

/* Starts with the extension's default memory limit, 2 GB. */
extern void host_open(TestHost *host);

/* Frees the blocks that are still held, and returns how many there were. */
extern size_t host_close(TestHost *host);

/* Calls action(&host->context, argument) and says how it ended. */
extern HostOutcome host_try(TestHost *host, void (*action)(McContext *context, void *argument),
                            void *argument);

#endif
