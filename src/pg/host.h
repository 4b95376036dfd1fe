/*
 * host.h
 *    The engine's memory, polling and errors, supplied by the server. Include postgres.h first.
 */
#ifndef MAXCOV_PG_HOST_H
#define MAXCOV_PG_HOST_H

#include "datatype/timestamp.h"

#include "base/context.h"

/* The settings, defined in maxcov.c. */
extern int maxcov_memory_limit;      /* kB */
extern int maxcov_progress_interval; /* ms; 0 is off */
extern bool maxcov_require_proof;
extern bool maxcov_huge_pages;

/* It points to itself, so it must not be moved once set up. */
typedef struct MaxcovHost
{
    McContext context;
    MemoryContext memory;
    TimestampTz started; /* 0 unless progress is being reported */
    TimestampTz reported;
    bool has_objective; /* progress is in that, and not in covered weight */
} MaxcovHost;

/* Allocates in `memory`. `held` bytes already count against maxcov.memory_limit. */
extern McContext *maxcov_host_init(MaxcovHost *host, MemoryContext memory, size_t held);

/*
 * The same in a new child of the current memory context, which maxcov_host_end() drops, or else
 * the cleanup after an error. The current context stays as it is.
 */
extern McContext *maxcov_host_begin(MaxcovHost *host, size_t held);
extern void maxcov_host_end(MaxcovHost *host);

/* From now on, it sends the notices that maxcov.progress_interval asks for, and keeps statistics.
 */
extern void maxcov_host_watch(MaxcovHost *host);

/* Sends a notice that a pass over a query has ended, if progress is being reported. */
extern void maxcov_host_note_pass(const MaxcovHost *host, int pass, uint64 rows);

/* Sends the statistics, at DEBUG1. */
extern void maxcov_host_report(const MaxcovHost *host);

/* Counts memory that the engine did not allocate, and fails if that passes the limit. */
extern void maxcov_charge(McContext *context, size_t bytes);

/* For a large block that is about to be filled. The host does this for its own. */
extern void maxcov_prefer_huge_pages(void *block, size_t bytes);

#endif
