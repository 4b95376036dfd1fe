/*
 * set.h
 *    A set of weighted points while it is being collected.
 *
 * A row is only appended to an array. Totals, and merging into cells, wait until the array is
 * full or the set is read.
 */
#ifndef MAXCOV_POINTS_STORE_SET_H
#define MAXCOV_POINTS_STORE_SET_H

#include "points/store/layout.h"
#include "points/summary.h"

typedef struct McSet
{
    McPoint *points; /* every row; with a cell size, the rows not yet in a cell */
    size_t count, capacity;
    size_t settled; /* the leading points that `total` includes */

    McLayout layout;
    McSummary total;
    bool weightless;           /* some row may have no weight */
    struct McCellTable *cells; /* NULL until a row reaches a cell */
    struct McRuns *runs;       /* NULL, or the stretches of `points` known to be in order */
} McSet;

/* The cell size is 0, or positive and finite. Allocates nothing. */
extern void mc_set_init(McSet *set, McLayout layout);
extern void mc_set_release(McContext *context, McSet *set);

static inline bool
mc_set_is_full(const McSet *set)
{
    return set->count == set->capacity;
}

/* Leaves a full set with room for another row. */
extern void mc_set_make_room(McContext *context, McSet *set);

/* The set must not be full, and the point must pass mc_point_is_valid(). */
static inline void
mc_set_append(McSet *set, McPoint point)
{
    /* Adding zero turns -0 into 0, so that equal numbers have equal bytes. */
    set->points[set->count++] = (McPoint){point.x + 0.0, point.y + 0.0, point.weight + 0.0};
}

/*
 * For a set with a cell size: adds at most MC_CELL_BATCH rows, each of which is the low corner of
 * an extent within its cell.
 */
extern void mc_set_add_extents(McContext *context, McSet *set, const McPoint *points,
                               const McExtent *extents, size_t count);

/*
 * Brings `total` and the cells up to date and gives back spare memory. Fails if the weights' sum
 * overflows. More rows may follow.
 */
extern void mc_set_settle(McContext *context, McSet *set);

/*
 * Drops the points of a set without cells, which the caller has put elsewhere, and keeps room for
 * so many. They stay in `total`.
 */
extern void mc_set_drop_points(McContext *context, McSet *set, size_t room);

/* The points, or the cells so far. */
extern size_t mc_set_held(const McSet *set);

/* For a settled set without cells. The view lasts until the set next changes. */
extern McView mc_set_view(const McSet *set);

/*
 * Merging. The first two add points or a cell, and mc_set_count_merged() must come before them,
 * with the summary of all that they will add. mc_set_extend() returns room for the caller to fill.
 */
extern McPoint *mc_set_extend(McContext *context, McSet *set, size_t count, bool ordered);
extern void mc_set_merge_cell(McContext *context, McSet *set, const McSummary *cell);
extern void mc_set_count_merged(McContext *context, McSet *set, const McSummary *total);

#endif
