/*
 * cell_table.h
 *    The occupied cells of a set that is collected with a cell size.
 */
#ifndef MAXCOV_POINTS_STORE_CELL_TABLE_H
#define MAXCOV_POINTS_STORE_CELL_TABLE_H

#include "points/store/layout.h"
#include "points/summary.h"

/* Rows looked up together, so that their cache misses overlap. */
#define MC_CELL_BATCH 40

/* All zero is the empty table. */
typedef struct McCellTable
{
    McSummary *cells; /* in order of arrival */
    size_t count, capacity;
    struct McCellSlot *slots;
    size_t slot_count;
} McCellTable;

/* Adds at most MC_CELL_BATCH rows. `extents` is NULL, or as for mc_set_add_extents(). */
extern void mc_cell_table_add(McContext *context, McCellTable *table, const McLayout *layout,
                              const McPoint *points, const McExtent *extents, size_t count);

/* Adds the summary of rows that share a cell. */
extern void mc_cell_table_merge(McContext *context, McCellTable *table, const McLayout *layout,
                                const McSummary *cell);

extern void mc_cell_table_release(McContext *context, McCellTable *table);

#endif
