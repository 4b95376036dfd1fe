/*
 * maxcov.c
 *    The module's entry point and its settings.
 *
 * The SQL functions are in src/pg, and the engine that they call is in the rest of src. A setting
 * may raise an error or send a notice, but never changes an answer.
 */
#include "postgres.h"

#include <limits.h>

#include "fmgr.h"
#include "utils/guc.h"

#include "pg/host.h"
#include "pg/scan/shards.h"

#if PG_VERSION_NUM < 140000
#error "maxcov needs PostgreSQL 14 or later"
#elif PG_VERSION_NUM < 150000
#define MarkGUCPrefixReserved EmitWarningsOnPlaceholders
#endif

/* In kB. Enough to search over thirty million rows as they are. */
#define DEFAULT_MEMORY_LIMIT Min(2 * 1024 * 1024, MAX_KILOBYTES)

/* In kB, as for work_mem. */
#define LOWEST_MEMORY_LIMIT 64

PG_MODULE_MAGIC;

int maxcov_memory_limit = DEFAULT_MEMORY_LIMIT;
int maxcov_progress_interval = 0;
bool maxcov_require_proof = false;
bool maxcov_huge_pages = true;

PGDLLEXPORT void _PG_init(void);

void
_PG_init(void)
{
    DefineCustomIntVariable(
        "maxcov.memory_limit", "Sets the most memory that one group or one call may use.",
        "Beyond it max_coverage writes its rows to a temporary file. Other needs are an error.",
        &maxcov_memory_limit, DEFAULT_MEMORY_LIMIT, LOWEST_MEMORY_LIMIT, MAX_KILOBYTES, PGC_USERSET,
        GUC_UNIT_KB, NULL, NULL, NULL);
    DefineCustomIntVariable("maxcov.progress_interval",
                            "Sets the time between notices on the progress of a solve.",
                            "Zero turns the notices off.", &maxcov_progress_interval, 0, 0, INT_MAX,
                            PGC_USERSET, GUC_UNIT_MS, NULL, NULL, NULL);
    DefineCustomBoolVariable("maxcov.require_proof",
                             "Makes an unproven answer an error instead of a warning.", NULL,
                             &maxcov_require_proof, false, PGC_USERSET, 0, NULL, NULL, NULL);
    DefineCustomBoolVariable("maxcov.huge_pages",
                             "Asks the kernel for transparent huge pages for large arrays.", NULL,
                             &maxcov_huge_pages, true, PGC_USERSET, 0, NULL, NULL, NULL);
    MarkGUCPrefixReserved("maxcov");
    maxcov_plan_for_shards();
}
