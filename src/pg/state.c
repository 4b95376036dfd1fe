/*
 * state.c
 *    The transition state of every aggregate: a group's points, and what is asked about them.
 *
 * A state is too small to keep a host, so each call that may allocate sets one up for the moment.
 */
#include "postgres.h"

#include "nodes/execnodes.h"
#include "utils/float.h"

#include "pg/state.h"
#include "pg/value.h"

MaxcovState *
maxcov_state_create(FunctionCallInfo fcinfo, McLayout layout, const MaxcovQuestion *question)
{
    MemoryContext memory;

    if (!AggCheckCallContext(fcinfo, &memory))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("aggregate support function called outside an aggregate"));

    MaxcovState *state = MemoryContextAllocZero(memory, sizeof(MaxcovState));

    mc_set_init(&state->set, layout);
    state->memory = memory;
    if (question)
        state->question = *question;
    if (question && question->shape.vertex_count > 0)
    {
        size_t bytes = question->shape.vertex_count * sizeof(McVertex);

        state->question.shape.vertices =
            memcpy(MemoryContextAlloc(memory, bytes), question->shape.vertices, bytes);
    }
    return state;
}

/* `values` is NULL, or names the two that were seen. */
static void
refuse_change(const char *argument, const char *values)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s changes within a group%s%s", argument, values ? ", between " : "",
                   values ? values : ""),
            errhint("Pass a constant, or add the argument to GROUP BY."));
}

static bool
is_same_size(const MaxcovShape *first, const MaxcovShape *second)
{
    if (first->width != second->width || first->height != second->height ||
        first->vertex_count != second->vertex_count)
        return false;
    for (size_t i = 0; i < first->vertex_count; i++)
        if (first->vertices[i].x != second->vertices[i].x ||
            first->vertices[i].y != second->vertices[i].y)
            return false;
    return true;
}

void
maxcov_state_check_question(const MaxcovState *state, const MaxcovQuestion *question)
{
    const MaxcovQuestion *first = &state->question;

    /* The smaller value is named first, so that the message does not depend on the plan. */
    if (first->m != question->m)
        refuse_change("m", psprintf("%lld and %lld", (long long) Min(first->m, question->m),
                                    (long long) Max(first->m, question->m)));
    if (first->eps != question->eps)
        refuse_change("eps",
                      psprintf("%s and %s", float8out_internal(Min(first->eps, question->eps)),
                               float8out_internal(Max(first->eps, question->eps))));
    if (!is_same_size(&first->shape, &question->shape))
        refuse_change("shape", NULL);
    if (first->shape.use_spheroid != question->shape.use_spheroid)
        refuse_change("use_spheroid", NULL);
}

void
maxcov_state_check_layout(const MaxcovState *state, McLayout layout)
{
    MaxcovHost host;

    mc_layout_check_same(maxcov_host_init(&host, state->memory, 0), &state->set.layout, &layout);
}

/* A set that must end as one value is refused as soon as it cannot, not after the scan. */
static void
check_will_fit(McContext *context, const MaxcovState *state, size_t more)
{
    if (!state->question.asked)
        (void) mc_stored_size_for(context, &state->set.layout, mc_set_held(&state->set) + more);
}

void
maxcov_state_make_room(MaxcovState *state)
{
    MaxcovHost host;
    McContext *context = maxcov_host_init(&host, state->memory, state->held);

    check_will_fit(context, state, 0);
    mc_set_make_room(context, &state->set);
    state->held = context->memory_used;
}

void
maxcov_state_settle(MaxcovState *state)
{
    MaxcovHost host;
    McContext *context = maxcov_host_init(&host, state->memory, state->held);

    mc_set_settle(context, &state->set);
    state->held = context->memory_used;
}

void
maxcov_state_merge(MaxcovState *state, const McStored *stored)
{
    MaxcovHost host;
    McContext *context = maxcov_host_init(&host, state->memory, state->held + stored->size);

    /* Cells may coincide, so only points are sure to add to the size. */
    check_will_fit(context, state, stored->layout.cell_size > 0 ? 0 : stored->count);
    mc_stored_merge(context, &state->set, stored, !state->question.asked);
    state->held = context->memory_used - stored->size;
}

/*
 * Windows go on adding to a state, a rescan reads a hash table's states again, and aggregates can
 * share one. An ungrouped aggregate does none of this, yet keeps its state until the query ends.
 */
static bool
is_last_use(FunctionCallInfo fcinfo)
{
    if (AggCheckCallContext(fcinfo, NULL) != AGG_CONTEXT_AGGREGATE)
        return false;

    const AggState *node = (const AggState *) fcinfo->context;

    return node->aggstrategy == AGG_PLAIN && node->numtrans == node->numaggs;
}

bytea *
maxcov_state_store(FunctionCallInfo fcinfo, MaxcovState *state, size_t extra)
{
    maxcov_state_settle(state);

    MaxcovHost host;
    McContext *context = maxcov_host_init(&host, state->memory, state->held);
    bytea *value = maxcov_new_value(context, mc_stored_size(context, &state->set) + extra);

    /* max_coverage hands its points straight to the engine, which takes them in any order. */
    if (state->question.asked)
        mc_stored_write_unordered(context, &state->set, (uint8_t *) VARDATA(value));
    else
        mc_stored_write(context, &state->set, (uint8_t *) VARDATA(value));
    if (is_last_use(fcinfo))
    {
        mc_set_release(context, &state->set);
        state->held = 0;
    }
    return value;
}
