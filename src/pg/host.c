/*
 * host.c
 *    The engine's memory, polling and errors, supplied by the server.
 */
#include "postgres.h"

#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/memutils.h"
#include "utils/timestamp.h"

#include "pg/host.h"

/* The usual size of a huge page. A smaller block cannot hold one. */
#define HUGE_PAGE_BYTES ((size_t) 2 << 20)

/* More than the headers that the server and malloc put before a block, and less than a page. */
#define ALLOCATOR_BYTES 1024

/*
 * Faulting in fresh memory page by page can cost more than the solve, above all in a virtual
 * machine. The advice covers whole pages around the block: advising part of a mapping would split
 * it, and growing the block would then copy it.
 */
void
maxcov_prefer_huge_pages(void *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (!maxcov_huge_pages || bytes < HUGE_PAGE_BYTES)
        return;

    size_t before = (uintptr_t) block % (uintptr_t) sysconf(_SC_PAGESIZE);

    /* It is only advice, and a kernel without huge pages refuses it. */
    (void) madvise((char *) block - before, before + bytes, MADV_HUGEPAGE);
#else
    (void) block;
    (void) bytes;
#endif
}

static void *
host_resize(McContext *context, void *block, size_t bytes)
{
    const MaxcovHost *host = context->host_data;

    /*
     * Linux aligns a mapping that is a whole number of huge pages. Without that, growing a block
     * moves it off their boundaries and breaks them all up.
     */
    if (maxcov_huge_pages && bytes >= HUGE_PAGE_BYTES)
        bytes = TYPEALIGN(HUGE_PAGE_BYTES, bytes + ALLOCATOR_BYTES) - ALLOCATOR_BYTES;
    block = block ? repalloc_huge(block, bytes) : MemoryContextAllocHuge(host->memory, bytes);
    maxcov_prefer_huge_pages(block, bytes);
    return block;
}

static void
host_release(McContext *context, void *block)
{
    (void) context;
    pfree(block);
}

static void
report_progress(MaxcovHost *host)
{
    TimestampTz now = GetCurrentTimestamp();

    if (!TimestampDifferenceExceeds(host->reported, now, maxcov_progress_interval))
        return;

    double seconds = (double) (now - host->started) / USECS_PER_SEC;

    host->reported = now;
    if (host->has_objective && isnan(host->context.progress_covered))
        ereport(NOTICE, errmsg("maxcov after %.1f s: no answer yet, bound %g", seconds,
                               host->context.progress_bound));
    else if (host->has_objective)
        ereport(NOTICE, errmsg("maxcov after %.1f s: objective %g, bound %g", seconds,
                               host->context.progress_covered, host->context.progress_bound));
    else if (host->context.progress_bound > 0)
        ereport(NOTICE, errmsg("maxcov after %.1f s: covered %g, upper bound %g", seconds,
                               host->context.progress_covered, host->context.progress_bound));
    else
        ereport(NOTICE, errmsg("maxcov after %.1f s: covered %g, no upper bound yet", seconds,
                               host->context.progress_covered));
}

static void
host_poll(McContext *context)
{
    MaxcovHost *host = context->host_data;

    CHECK_FOR_INTERRUPTS();
    check_stack_depth();
    if (host->started != 0)
        report_progress(host);
}

static void
host_fail(McContext *context, McFault fault, const char *message, const char *hint)
{
    static const int codes[] = {
        [MC_FAULT_ARGUMENT] = ERRCODE_INVALID_PARAMETER_VALUE,
        [MC_FAULT_RANGE] = ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE,
        [MC_FAULT_DAMAGED] = ERRCODE_INVALID_BINARY_REPRESENTATION,
        [MC_FAULT_MEMORY] = ERRCODE_PROGRAM_LIMIT_EXCEEDED,
        [MC_FAULT_SIZE] = ERRCODE_PROGRAM_LIMIT_EXCEEDED,
        [MC_FAULT_CHANGED] = ERRCODE_T_R_SERIALIZATION_FAILURE,
        [MC_FAULT_INTERNAL] = ERRCODE_INTERNAL_ERROR,
    };

    (void) context;
    ereport(ERROR, errcode(codes[fault]), errmsg("%s", message), hint ? errhint("%s", hint) : 0);
}

static const McHost server = {host_resize, host_release, host_poll, host_fail};

McContext *
maxcov_host_init(MaxcovHost *host, MemoryContext memory, size_t held)
{
    *host = (MaxcovHost){.memory = memory};
    host->context.host = &server;
    host->context.host_data = host;
    host->context.memory_limit = (size_t) maxcov_memory_limit * 1024;
    host->context.memory_used = held;
    return &host->context;
}

McContext *
maxcov_host_begin(MaxcovHost *host, size_t held)
{
    return maxcov_host_init(
        host, AllocSetContextCreate(CurrentMemoryContext, "maxcov", ALLOCSET_DEFAULT_SIZES), held);
}

void
maxcov_host_end(MaxcovHost *host)
{
    MemoryContextDelete(host->memory);
}

void
maxcov_host_watch(MaxcovHost *host)
{
    if (maxcov_progress_interval > 0)
        host->started = host->reported = GetCurrentTimestamp();
    if (message_level_is_interesting(DEBUG1))
        host->context.statistics = MemoryContextAllocZero(host->memory, sizeof(McStatistics));
}

void
maxcov_host_note_pass(const MaxcovHost *host, int pass, uint64 rows)
{
    if (host->started != 0)
        ereport(NOTICE, errmsg("maxcov after %.1f s: pass %d has read %llu rows",
                               (double) (GetCurrentTimestamp() - host->started) / USECS_PER_SEC,
                               pass, (unsigned long long) rows));
}

#define NAME_OF(constant, name) name,

void
maxcov_host_report(const MaxcovHost *host)
{
    static const char *const names[] = {MC_EACH_STEP(NAME_OF)};
    const McStatistics *statistics = host->context.statistics;
    StringInfoData lines;
    double work = 0;

    if (!statistics || statistics->steps[MC_STEP_PRESOLVE].calls == 0)
        return;
    for (int kind = 0; kind < MC_STEP_COUNT; kind++)
        work += (double) statistics->steps[kind].work;
    initStringInfo(&lines);
    for (int kind = 0; kind < MC_STEP_COUNT; kind++)
    {
        const McStepStatistics *step = &statistics->steps[kind];

        if (step->calls > 0)
            appendStringInfo(&lines, "%s%s: calls %llu, work %.1f%%, covered +%g, bound -%g",
                             lines.len > 0 ? "\n" : "", names[kind],
                             (unsigned long long) step->calls,
                             100 * (double) step->work / Max(work, 1), step->raised, step->lowered);
    }
    ereport(DEBUG1,
            errmsg_internal("maxcov took %.0f operations and %zu kB", work,
                            host->context.memory_peak / 1024),
            errdetail_internal("%s", lines.data));
    pfree(lines.data);
}

void
maxcov_charge(McContext *context, size_t bytes)
{
    /* An allocation that is over the limit fails before it takes anything, with the usual error. */
    if (context->memory_used + bytes > context->memory_limit)
        (void) mc_allocate(context, bytes, 1);
    context->memory_used += bytes;
}
