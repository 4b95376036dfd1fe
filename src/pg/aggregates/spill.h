/*
 * spill.h
 *    The rows of max_coverage that do not fit in memory, in one of the server's temporary files.
 */
#ifndef MAXCOV_PG_AGGREGATES_SPILL_H
#define MAXCOV_PG_AGGREGATES_SPILL_H

#include "passes/pass.h"

typedef struct MaxcovSpill MaxcovSpill;

/* The file is removed when the memory context is reset, or the transaction fails. */
extern MaxcovSpill *maxcov_spill_create(MemoryContext memory);

/* Fails if the disk is full, or temp_file_limit is reached. */
extern void maxcov_spill_write(MaxcovSpill *spill, const McPoint *rows, size_t count);

/* Reads all the rows, for which there must be room. */
extern void maxcov_spill_read(const MaxcovSpill *spill, McPoint *rows);

extern McRowSource *maxcov_spill_source(MaxcovSpill *spill);

#endif
