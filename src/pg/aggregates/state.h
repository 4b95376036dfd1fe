/*
 * state.h
 *    The transition state of every aggregate: a group's points, and what is asked about them.
 */
#ifndef MAXCOV_PG_AGGREGATES_STATE_H
#define MAXCOV_PG_AGGREGATES_STATE_H

#include "pg/arguments.h"
#include "pg/boxes.h"
#include "pg/host.h"
#include "points/store/stored.h"

typedef struct MaxcovState
{
    McSet set;
    McQuestion question;
    bool combined; /* it has taken in a partial state, which may have been any aggregate's */
    int64 m_bits;  /* of the first row's m, which may be a float8 */
    struct varlena *polygon; /* the first row's shape as it arrived, perhaps toasted, or NULL */
    MemoryContext memory;
    size_t held; /* the set's bytes; maxcov.memory_limit applies to each state by itself */
} MaxcovState;

/* The state in the first argument, or NULL. */
static inline MaxcovState *
maxcov_state_argument(FunctionCallInfo fcinfo)
{
    return PG_ARGISNULL(0) ? NULL : (MaxcovState *) PG_GETARG_POINTER(0);
}

/* What a transition function returns, given its state or NULL. */
static inline Datum
maxcov_state_result(FunctionCallInfo fcinfo, MaxcovState *state)
{
    fcinfo->isnull = state == NULL;
    return PointerGetDatum(state);
}

/* Where a state belongs. Fails outside an aggregate. */
extern MemoryContext maxcov_aggregate_memory(FunctionCallInfo fcinfo);

/* Fails if m or eps changes within a group. */
extern void maxcov_require_same_question(int64 m, int64 other_m, double eps, double other_eps);

/* An empty state in the aggregate's memory, with a copy of the question, which may be NULL. */
extern MaxcovState *maxcov_state_create(FunctionCallInfo fcinfo, McLayout layout,
                                        const McQuestion *question);

/* Fail unless the state was created with the same question, or the same layout. */
extern void maxcov_state_merge_question(MaxcovState *state, const McQuestion *question);
extern void maxcov_state_check_layout(const MaxcovState *state, McLayout layout);

extern void maxcov_state_make_room(MaxcovState *state);
extern void maxcov_state_settle(MaxcovState *state);

/*
 * Reads a row's point and weight from the second and third arguments. With no third the weight
 * is 1. Returns false for a row that is skipped, and fails on a bad one.
 */
static pg_attribute_always_inline bool
maxcov_read_row(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter, McPoint *point, int32 *srid)
{
    bool plain = adapter == &maxcov_plain_adapter; /* folds away where that is a constant */
    McVertex place;

    if (PG_ARGISNULL(1) || (PG_NARGS() > 2 && PG_ARGISNULL(2)) ||
        !(plain ? maxcov_read_plain_point : adapter->read_point)(PG_GETARG_DATUM(1), &place, srid))
        return false;
    *point = (McPoint){place.x, place.y, PG_NARGS() > 2 ? PG_GETARG_FLOAT8(2) : 1};
    if (unlikely(!mc_point_is_valid(plain ? MC_SPACE_PLAIN : adapter->space, *point)))
        maxcov_refuse_point(adapter->space, *point, "a point");
    return true;
}

static inline void
maxcov_state_add(MaxcovState *state, McPoint point)
{
    if (unlikely(mc_set_is_full(&state->set)))
        maxcov_state_make_room(state);
    mc_set_append(&state->set, point);
}

/* Adds stored points, whose bytes count against the limit meanwhile. */
extern void maxcov_state_merge(MaxcovState *state, const McStored *stored);

/* Fails unless the state is one that the aggregate's own transition function could have made. */
extern void maxcov_state_require_own(bool is_own);

#endif
