/*
 * spill.c
 *    Writing rows to a temporary file as they are in memory, and reading them back.
 *
 * An aggregate is not told when its state is dropped, so a callback of the state's memory closes
 * the file. After an error the resource owner may close it first, and another callback notes that.
 */
#include "postgres.h"

#include "commands/tablespace.h"
#include "lib/ilist.h"
#include "miscadmin.h"
#include "storage/fd.h"
#include "utils/resowner.h"
#include "utils/wait_event.h"

#include "pg/aggregates/spill.h"

/* Rows that are read or written at a time: 192 kB, which stays in the cache. */
#define CHUNK_ROWS ((size_t) 8192)

struct MaxcovSpill
{
    McRowSource source;
    File file;
    ResourceOwner owner; /* NULL once the file is closed */
    uint64 count;
    dlist_node node; /* among the open ones */
    MemoryContextCallback callback;
};

static dlist_head open_spills = DLIST_STATIC_INIT(open_spills);

static void
forget(MaxcovSpill *spill)
{
    spill->owner = NULL;
    dlist_delete(&spill->node);
}

static void
close_with_memory(void *argument)
{
    MaxcovSpill *spill = argument;

    if (!spill->owner)
        return;
    forget(spill);
    FileClose(spill->file);
}

/* An owner closes its files in the last phase, and is the current one meanwhile. */
static void
note_release(ResourceReleasePhase phase, bool is_commit, bool is_top_level, void *argument)
{
    dlist_mutable_iter iterator;

    (void) is_commit;
    (void) is_top_level;
    (void) argument;
    if (phase != RESOURCE_RELEASE_AFTER_LOCKS)
        return;
    dlist_foreach_modify(iterator, &open_spills)
    {
        MaxcovSpill *spill = dlist_container(MaxcovSpill, node, iterator.cur);

        if (spill->owner == CurrentResourceOwner)
            forget(spill);
    }
}

static void
read_chunk(const MaxcovSpill *spill, uint64 first, size_t count, McPoint *rows)
{
    int bytes = (int) (count * sizeof *rows);
    int done = (int) FileRead(spill->file, (char *) rows, bytes, (off_t) (first * sizeof *rows),
                              WAIT_EVENT_BUFFILE_READ);

    if (done < 0)
        ereport(ERROR, errcode_for_file_access(),
                errmsg("could not read from temporary file \"%s\": %m", FilePathName(spill->file)));
    if (done != bytes)
        ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED),
                errmsg("could not read from temporary file \"%s\": read only %d of %d bytes",
                       FilePathName(spill->file), done, bytes));
    CHECK_FOR_INTERRUPTS();
}

static void
scan(McRowSource *source, McPass *pass)
{
    const MaxcovSpill *spill = (const MaxcovSpill *) source;
    McPoint *rows = MC_NEW(pass->context, McPoint, CHUNK_ROWS);

    for (uint64 first = 0; first < spill->count; first += CHUNK_ROWS)
    {
        size_t count = (size_t) Min(CHUNK_ROWS, spill->count - first);

        read_chunk(spill, first, count, rows);
        mc_pass_add(pass, rows, count);
    }
    mc_release(pass->context, rows);
}

MaxcovSpill *
maxcov_spill_create(MemoryContext memory)
{
    static bool registered;
    MaxcovSpill *spill = MemoryContextAllocZero(memory, sizeof(MaxcovSpill));

    if (!registered)
        RegisterResourceReleaseCallback(note_release, NULL);
    registered = true;
    PrepareTempTablespaces();
    spill->file = OpenTemporaryFile(false);
    spill->owner = CurrentResourceOwner;
    spill->source.scan = scan;
    spill->callback = (MemoryContextCallback){.func = close_with_memory, .arg = spill};
    dlist_push_head(&open_spills, &spill->node);
    MemoryContextRegisterResetCallback(memory, &spill->callback);
    return spill;
}

void
maxcov_spill_write(MaxcovSpill *spill, const McPoint *rows, size_t count)
{
    for (size_t first = 0; first < count; first += CHUNK_ROWS)
    {
        int bytes = (int) (Min(CHUNK_ROWS, count - first) * sizeof *rows);

        /* A short write leaves ENOSPC in errno. */
        if (FileWrite(spill->file, (char *) (rows + first), bytes,
                      (off_t) ((spill->count + first) * sizeof *rows),
                      WAIT_EVENT_BUFFILE_WRITE) != bytes)
            ereport(
                ERROR, errcode_for_file_access(),
                errmsg("could not write to temporary file \"%s\": %m", FilePathName(spill->file)),
                errhint("maxcov_scan reads a query's rows again, and needs no file."));
        CHECK_FOR_INTERRUPTS();
    }
    spill->count += count;
}

void
maxcov_spill_read(const MaxcovSpill *spill, McPoint *rows)
{
    for (uint64 first = 0; first < spill->count; first += CHUNK_ROWS)
        read_chunk(spill, first, (size_t) Min(CHUNK_ROWS, spill->count - first), rows + first);
}

McRowSource *
maxcov_spill_source(MaxcovSpill *spill)
{
    return &spill->source;
}
