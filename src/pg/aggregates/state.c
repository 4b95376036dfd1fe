/*
 * state.c
 *    The transition state of every aggregate: a group's points, and what is asked about them.
 *
 * A state is too small to keep a host, so each call that may allocate sets one up for the moment.
 */
#include "postgres.h"

#include "utils/float.h"

#include "pg/aggregates/state.h"

MemoryContext
maxcov_aggregate_memory(FunctionCallInfo fcinfo)
{
    MemoryContext memory;

    if (!AggCheckCallContext(fcinfo, &memory))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("aggregate support function called outside an aggregate"));
    return memory;
}

MaxcovState *
maxcov_state_create(FunctionCallInfo fcinfo, McLayout layout, const McQuestion *question)
{
    MemoryContext memory = maxcov_aggregate_memory(fcinfo);
    MaxcovHost host;
    MaxcovState *state = MemoryContextAllocZero(memory, sizeof(MaxcovState));

    mc_set_init(&state->set, layout);
    state->memory = memory;
    if (question)
        state->question = mc_question_copy(maxcov_host_init(&host, memory, 0), question);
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

void
maxcov_state_require_own(bool is_own)
{
    if (!is_own)
        ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
                errmsg("invalid maxcov aggregate state: it belongs to another aggregate"));
}

/* The smaller value is named first, so that the message does not depend on the plan. */
void
maxcov_require_same_question(int64 m, int64 other_m, double eps, double other_eps)
{
    if (m != other_m)
        refuse_change("m", psprintf("%lld and %lld", (long long) Min(m, other_m),
                                    (long long) Max(m, other_m)));
    if (eps != other_eps)
        refuse_change("eps", psprintf("%s and %s", float8out_internal(Min(eps, other_eps)),
                                      float8out_internal(Max(eps, other_eps))));
}

void
maxcov_state_merge_question(MaxcovState *state, const McQuestion *question)
{
    const McQuestion *first = &state->question;
    MaxcovHost host;
    McDisagreement other =
        mc_question_merge(maxcov_host_init(&host, state->memory, 0), &state->question, question);

    maxcov_state_require_own(other != MC_OTHER_AGGREGATE);
    maxcov_require_same_question(first->m, question->m, first->eps, question->eps);
    if (other != MC_AGREED)
        refuse_change(other == MC_OTHER_SHAPE ? "shape" : "use_spheroid", NULL);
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
