/*
 * aggregate.c
 *    The aggregate maxcov_pass, through which maxcov_scan reads its query.
 *
 * The server may run it in workers and on shards, and anyone may call it. A row only joins a batch,
 * which goes to the engine when it is full or the state is read.
 */
#include "postgres.h"

#include "pg/aggregates/collect.h"
#include "pg/scan/query.h"

#define BRIEF_ARGUMENT 3

typedef struct State
{
    MaxcovHost host; /* maxcov.memory_limit applies to each state by itself */
    McPartialPass partial;
    Datum brief; /* the last row's */
    size_t count;
    McPoint batch[MC_BATCH];
} State;

static McCursor
cursor_of(McContext *context, const bytea *value)
{
    const uint8_t *bytes = (const uint8_t *) VARDATA_ANY(value);

    return (McCursor){context, bytes, bytes + VARSIZE_ANY_EXHDR(value)};
}

/* The state in the first argument, which is made if there is none. It must have this brief. */
static State *
state_for(FunctionCallInfo fcinfo, McCursor brief)
{
    State *state = maxcov_state_argument(fcinfo);
    MemoryContext memory;

    if (state)
    {
        mc_partial_pass_check_brief(&state->partial, brief);
        return state;
    }
    if (!AggCheckCallContext(fcinfo, &memory))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("aggregate support function called outside an aggregate"));
    state = MemoryContextAllocZero(memory, sizeof(State));
    maxcov_host_init(&state->host, memory, 0)->memory_hint = MC_PASSES_HINT;
    mc_partial_pass_open(&state->partial, &state->host.context, brief);
    return state;
}

static void
flush(State *state)
{
    mc_pass_add(&state->partial.pass, state->batch, state->count);
    state->count = 0;
}

/* A planar template gets the test that the leader's has. A geodesic one has its spheroid already.
 */
static pg_noinline State *
read_brief(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter, int32 srid)
{
    MaxcovHost host;
    McContext *context = maxcov_host_init(&host, CurrentMemoryContext, 0);

    if (PG_ARGISNULL(BRIEF_ARGUMENT))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("plan must not be null"));

    State *state = state_for(fcinfo, cursor_of(context, PG_GETARG_BYTEA_PP(BRIEF_ARGUMENT)));
    McTemplate *shape = &state->partial.plan.shape;

    mc_layout_check_same(context, &state->partial.layout, &(McLayout){adapter->space, srid, 0});
    if (!state->brief && shape->kind != MC_CAP)
    {
        MemoryContext outer = MemoryContextSwitchTo(state->host.memory);

        adapter->adapt_shape(shape, srid, false);
        MemoryContextSwitchTo(outer);
    }
    state->brief = PG_GETARG_DATUM(BRIEF_ARGUMENT);
    return state;
}

static MAXCOV_INLINE Datum
add_row(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    State *state = maxcov_state_argument(fcinfo);
    McPoint point;
    int32 srid;

    if (!maxcov_read_row(fcinfo, adapter, &point, &srid))
        return maxcov_skip_row(fcinfo);
    if (unlikely(!state || PG_ARGISNULL(BRIEF_ARGUMENT) ||
                 PG_GETARG_DATUM(BRIEF_ARGUMENT) != state->brief ||
                 srid != state->partial.layout.srid))
        state = read_brief(fcinfo, adapter, srid);
    state->batch[state->count++] = point;
    if (unlikely(state->count == MC_BATCH))
        flush(state);
    PG_RETURN_POINTER(state);
}

static Datum
write_state(State *state, bool is_partial)
{
    MaxcovHost host;

    flush(state);

    McWriter writer = {.context = maxcov_host_begin(&host, state->host.context.memory_used)};

    host.context.memory_hint = MC_PASSES_HINT;
    if (is_partial)
        mc_partial_pass_write(&writer, &state->partial);
    else
        mc_pass_write(&writer, &state->partial.pass);

    bytea *value = maxcov_written_value(&writer);

    maxcov_host_end(&host);
    PG_RETURN_BYTEA_P(value);
}

static Datum
finish(FunctionCallInfo fcinfo)
{
    if (PG_ARGISNULL(0))
        PG_RETURN_NULL();
    return write_state(maxcov_state_argument(fcinfo), false);
}

/* The second argument is a partial state's bytes, which the deserial function has only passed on.
 */
static Datum
combine(FunctionCallInfo fcinfo)
{
    if (PG_ARGISNULL(1))
        return maxcov_skip_row(fcinfo);

    MaxcovHost host;
    McCursor cursor = cursor_of(maxcov_host_init(&host, CurrentMemoryContext, 0),
                                (const bytea *) PG_GETARG_POINTER(1));
    State *state = state_for(fcinfo, mc_partial_pass_brief(&cursor));

    mc_pass_merge(&state->partial.pass, &cursor);
    PG_RETURN_POINTER(state);
}

MAXCOV_FOR_POINT_TYPES(pass_step, add_row)
MAXCOV_ENTRY(maxcov_pass_combine, combine(fcinfo))
MAXCOV_ENTRY(maxcov_pass_serialize, write_state(maxcov_state_argument(fcinfo), true))
MAXCOV_ENTRY(maxcov_pass_final, finish(fcinfo))
