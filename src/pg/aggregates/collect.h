/*
 * collect.h
 *    The state of an aggregate over points, and adding a row to it.
 */
#ifndef MAXCOV_PG_AGGREGATES_COLLECT_H
#define MAXCOV_PG_AGGREGATES_COLLECT_H

#include "pg/aggregates/spill.h"
#include "pg/aggregates/state.h"
#include "pg/boxes.h"
#include "points/store/stored.h"

typedef struct MaxcovPoints
{
    MaxcovState state;
    McSet set;
    MaxcovSpill *spill;        /* NULL, or the rows of max_coverage that are not in the set */
    struct varlena *polygon;   /* the first row's shape as it arrived, perhaps toasted, or NULL */
    struct McAreaTally *areas; /* NULL unless the rows are polygons */
} MaxcovPoints;

/* As maxcov_state_for(). The layout, too, must be that of the first row. */
extern MaxcovPoints *maxcov_points_for(FunctionCallInfo fcinfo, McLayout layout,
                                       const McQuestion *question);

extern void maxcov_points_make_room(McContext *context, MaxcovState *state);

/* The rows of max_coverage may take one part in so many of the memory limit. The search needs the
 * rest. */
#define MAXCOV_ROWS_PART 4

/* For a state that is being read. Fills in the request's points, or its source. */
extern void maxcov_points_supply(McContext *context, MaxcovPoints *points, McRequest *request);

/*
 * Reads a row's point and weight from the second and third arguments. With no third the weight
 * is 1. Returns false for a row that is skipped, and fails on a bad one.
 */
static MAXCOV_INLINE bool
maxcov_read_row(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter, McPoint *point, int32 *srid)
{
    bool plain = adapter == &maxcov_plain_adapter; /* which saves a call for each row */
    McVertex place;

    if (PG_ARGISNULL(1) || (PG_NARGS() > 2 && PG_ARGISNULL(2)) ||
        !(plain ? maxcov_read_plain_point : adapter->read_point)(PG_GETARG_DATUM(1), &place, srid))
        return false;
    *point = (McPoint){place.x, place.y, PG_NARGS() > 2 ? PG_GETARG_FLOAT8(2) : 1};
    if (unlikely(!mc_point_is_valid(plain ? MC_SPACE_PLAIN : adapter->space, *point)))
        maxcov_refuse_point(adapter->space, *point, "a point");
    return true;
}

/* Returns the state, as a transition function does. */
static inline Datum
maxcov_add_point(MaxcovPoints *points, McPoint point)
{
    if (unlikely(mc_set_is_full(&points->set)))
        maxcov_state_change(&points->state, maxcov_points_make_room);
    mc_set_append(&points->set, point);
    PG_RETURN_POINTER(points);
}

#endif
