/*
 * context.h
 *    What the engine borrows from its caller: memory, polling and a way to fail.
 *
 * The engine never returns an error. It calls the host's fail(), which must not return. Any of
 * the host's other callbacks may leave by longjmp as well, so the host must be able to drop every
 * block it has handed out. A call that does return has released all it took, except its result.
 */
#ifndef MAXCOV_BASE_CONTEXT_H
#define MAXCOV_BASE_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/statistics.h"

typedef enum McFault
{
    MC_FAULT_ARGUMENT, /* a value that makes no sense: SQLSTATE 22023 */
    MC_FAULT_RANGE,    /* a value that doubles cannot carry: 22003 */
    MC_FAULT_DAMAGED,  /* a stored value that does not parse: 22P03 */
    MC_FAULT_MEMORY,   /* over the memory limit: 54000 */
    MC_FAULT_SIZE,     /* over some other limit: 54000 */
    MC_FAULT_CHANGED,  /* rows that differ between two passes: 40001 */
    MC_FAULT_INTERNAL  /* a broken invariant, and so a bug in maxcov: XX000 */
} McFault;

/* Vector instructions, widest first. Every choice gives the same answers. */
typedef enum McVectors
{
    MC_VECTORS_AVX512,
    MC_VECTORS_AVX2,
    MC_VECTORS_PORTABLE
} McVectors;

typedef struct McContext McContext;

typedef struct McHost
{
    /* Like realloc, but never returns NULL. Blocks are aligned to 8 bytes and may pass 1 GB. */
    void *(*resize)(McContext *context, void *block, size_t bytes);
    void (*release)(McContext *context, void *block);

    /* Called about every millisecond of work. */
    void (*poll)(McContext *context);

    /* Reports an error and does not return. The hint may be NULL. */
    void (*fail)(McContext *context, McFault fault, const char *message, const char *hint);
} McHost;

/* The caller zeroes it and sets the first three fields. */
struct McContext
{
    const McHost *host;
    void *host_data;
    size_t memory_limit;

    const char *memory_hint;  /* for passing the limit; NULL for that about points */
    McVectors widest_vectors; /* narrower ones are used if the processor lacks these */

    /* For tests and benchmarks: the techniques to use on any input, and those to use on none. */
    bool forced[MC_TECHNIQUE_COUNT], disabled[MC_TECHNIQUE_COUNT];
    McStatistics *statistics; /* NULL, or zeroed for the engine to fill in */

    size_t memory_used; /* may start above 0, to count what the caller already holds */
    size_t memory_peak;
    uint64_t work;       /* operations so far, each about a nanosecond */
    uint64_t work_limit; /* at which every search gives up */
    uint64_t next_poll;  /* the value of work at which to poll again */

    /* The state of the running solve, in the user's weights, for poll() to report. */
    double progress_covered;
    double progress_bound;
    bool progress_held; /* a search on some of the rows must leave those figures alone */
};

/* These fail with MC_FAULT_MEMORY when the block would take memory_used past the limit. */
extern void *mc_allocate(McContext *context, size_t count, size_t size);
extern void *mc_allocate_zero(McContext *context, size_t count, size_t size);
extern void *mc_resize(McContext *context, void *block, size_t count, size_t size);

/*
 * Brings in memory that holds nothing yet, and polls meanwhile. Scattered writes would otherwise
 * have the kernel clear all its huge pages between two polls. mc_allocate() does this itself;
 * mc_resize() does not, and so suits a block of which parts may never be used.
 */
extern void mc_touch(McContext *context, void *start, size_t bytes);

/* Accepts NULL. */
extern void mc_release(McContext *context, void *block);

/* Returns the block, grown geometrically if *capacity is below the elements needed. */
extern void *mc_reserve(McContext *context, void *block, size_t *capacity, size_t needed,
                        size_t size);

#define MC_NEW(context, type, count) ((type *) mc_allocate(context, count, sizeof(type)))
#define MC_NEW_ZERO(context, type, count) ((type *) mc_allocate_zero(context, count, sizeof(type)))
#define MC_RESERVE(context, array, capacity, needed)                                               \
    ((array) = mc_reserve(context, array, &(capacity), needed, sizeof *(array)))

/* memcpy and memset for blocks of any size: they count their work, and so can be cancelled. */
extern void mc_copy(McContext *context, void *target, const void *source, size_t bytes);
extern void mc_fill(McContext *context, void *target, int byte, size_t bytes);

extern void mc_fail(McContext *context, McFault fault, const char *hint, const char *format, ...)
    __attribute__((noreturn, format(printf, 4, 5)));

/* Reports a broken invariant. */
#define MC_FAIL_INTERNAL(context, ...)                                                             \
    mc_fail(context, MC_FAULT_INTERNAL, "This is a bug in maxcov. Please report it.", __VA_ARGS__)

/* Invariants are asserted where MC_ASSERTIONS is defined: in the tests and the fuzzers. */
#ifdef MC_ASSERTIONS
#define MC_ASSERT(context, condition)                                                              \
    ((condition)                                                                                   \
         ? (void) 0                                                                                \
         : MC_FAIL_INTERNAL(context, "%s:%d: %s is false", __FILE__, __LINE__, #condition))
#else
#define MC_ASSERT(context, condition) ((void) (false && (context) && (condition)))
#endif

static inline bool
mc_is_forced(const McContext *context, McTechnique technique)
{
    return context->forced[technique];
}

/* Whether to use a technique, given whether the input is large enough to repay it. */
static inline bool
mc_wants(const McContext *context, McTechnique technique, bool repays)
{
    return (repays || mc_is_forced(context, technique)) && !context->disabled[technique];
}

static inline void
mc_note_use(McContext *context, McTechnique technique)
{
    if (context->statistics)
        context->statistics->uses[technique]++;
}

static inline void
mc_note_step(McContext *context, McStep step, uint64_t work, double raised, double lowered)
{
    McStepStatistics *own = context->statistics ? &context->statistics->steps[step] : NULL;

    if (own)
        *own = (McStepStatistics){own->calls + 1, own->work + work, own->raised + raised,
                                  own->lowered + lowered};
}

/* For a technique that suits any size: notes its use, unless it is disabled. */
static inline bool
mc_uses(McContext *context, McTechnique technique)
{
    if (!mc_wants(context, technique, true))
        return false;
    mc_note_use(context, technique);
    return true;
}

extern void mc_poll(McContext *context);

/* Counts work, and lets the host cancel. Every loop that can run long calls it. */
static inline void
mc_work(McContext *context, uint64_t operations)
{
    context->work += operations;
    if (context->work >= context->next_poll)
        mc_poll(context);
}

static inline bool
mc_out_of_work(const McContext *context)
{
    return context->work >= context->work_limit;
}

/* Sets the work to a figure that, unlike the true one, does not depend on the order of the rows. */
static inline void
mc_work_settle(McContext *context, uint64_t work)
{
    uint64_t until_poll =
        context->next_poll > context->work ? context->next_poll - context->work : 0;

    context->work = work;
    context->next_poll = work + until_poll;
}

/* For tight loops: counts `cost` operations an iteration, a few thousand iterations at a time. */
static inline void
mc_work_at(McContext *context, size_t iteration, uint64_t cost)
{
    if ((iteration & 4095) == 4095)
        mc_work(context, 4096 * cost);
}

/*
 * Where speculative store bypass is disabled, as on many virtual machines, a load waits until every
 * earlier store has its address. Loops that scatter therefore load so many elements, and then store
 * them. On the benchmarks' machine, grouping made counting into buckets over twice as fast.
 */
#define MC_GROUP 4

#define MC_MIN(a, b) ((a) < (b) ? (a) : (b))
#define MC_MAX(a, b) ((a) > (b) ? (a) : (b))

/* An allowance of work that has been multiplied, and must not overflow when it is added. */
static inline uint64_t
mc_capped_work(uint64_t work)
{
    return MC_MIN(work, UINT64_MAX / 1024);
}

#endif
