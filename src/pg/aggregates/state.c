/*
 * state.c
 *    What the transition states of all the aggregates share, whatever type of rows they collect.
 *
 * A state is too small to keep a host, so each call that may allocate sets one up for the moment.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "nodes/execnodes.h"
#include "utils/memutils.h"

#include "aggregate/partial.h"
#include "base/random.h"
#include "pg/aggregates/state.h"

McContext *
maxcov_state_host(MaxcovHost *host, const MaxcovState *state)
{
    McContext *context = maxcov_host_init(host, state->memory, state->held);

    context->memory_hint = state->collection->memory_hint;
    return context;
}

void *
maxcov_state_for(FunctionCallInfo fcinfo, const MaxcovCollection *collection,
                 const McQuestion *question)
{
    static const McQuestion none;
    MaxcovState *state = maxcov_state_argument(fcinfo);
    MemoryContext memory;
    MaxcovHost host;

    if (state)
    {
        mc_question_merge(maxcov_state_host(&host, state), &state->question,
                          question ? question : &none);
        return state;
    }
    if (!AggCheckCallContext(fcinfo, &memory))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("aggregate support function called outside an aggregate"));
    state = MemoryContextAllocZero(memory, collection->state_size);
    *state = (MaxcovState){.collection = collection, .memory = memory};
    state->question =
        mc_question_copy(maxcov_state_host(&host, state), question ? question : &none);
    return state;
}

McQuestion
maxcov_read_question(const MaxcovCall *call)
{
    McQuestion question = {.asked = true, .m = maxcov_read_count(call, "m")};

    question.eps = maxcov_read_number(call, "eps");
    return question;
}

uint64
maxcov_hash_seed(void)
{
    return mc_scramble((uint64) MyStartTimestamp) ^ (uintptr_t) TopMemoryContext;
}

void
maxcov_state_change(MaxcovState *state, MaxcovChange change)
{
    MaxcovHost host;

    change(maxcov_state_host(&host, state), state);
    state->held = host.context.memory_used;
}

void
maxcov_state_merge(MaxcovState *state, const uint8_t *bytes, size_t size)
{
    MaxcovHost host;
    McContext *context = maxcov_state_host(&host, state);

    maxcov_charge(context, size);
    state->collection->merge(context, state, bytes, size);
    state->held = context->memory_used - size;
}

McContext *
maxcov_state_read(MaxcovState *state, MaxcovHost *host)
{
    if (state->is_spent)
        elog(ERROR, "maxcov aggregate state was read after its last use");
    maxcov_state_change(state, state->collection->settle);
    maxcov_host_begin(host, state->held)->memory_hint = state->collection->memory_hint;
    return &host->context;
}

void
maxcov_state_require_own(bool is_own)
{
    if (!is_own)
        ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
                errmsg("invalid maxcov aggregate state: it belongs to another aggregate"));
}

/* The rows, and for a partial state the question after them. */
static Datum
write_state(MaxcovState *state, bool is_partial)
{
    MaxcovHost host;
    McContext *context = maxcov_state_read(state, &host);
    size_t block = is_partial ? mc_partial_block_size(&state->question) : 0;
    bytea *value = state->collection->write(context, state, block);

    if (is_partial)
        mc_partial_write_block(context, &state->question,
                               (uint8_t *) value + VARSIZE(value) - block);
    maxcov_host_end(&host);
    PG_RETURN_BYTEA_P(value);
}

MAXCOV_ENTRY(maxcov_state_serialize, write_state(maxcov_state_argument(fcinfo), true))
MAXCOV_ENTRY(maxcov_pairs_serialize, write_state(maxcov_state_argument(fcinfo), true))

/* The bytes outlive the call to combine, which is the first to know their type, and checks them. */
MAXCOV_ENTRY(maxcov_state_deserialize, PointerGetDatum(PG_GETARG_BYTEA_PP(0)))
MAXCOV_ENTRY(maxcov_pairs_deserialize, PointerGetDatum(PG_GETARG_BYTEA_PP(0)))

Datum
maxcov_combine(FunctionCallInfo fcinfo, const MaxcovCollection *collection)
{
    if (PG_ARGISNULL(1))
        return maxcov_skip_row(fcinfo);

    const bytea *value = (const bytea *) PG_GETARG_POINTER(1);
    MaxcovHost host;
    McPartial partial =
        mc_partial_read(maxcov_host_init(&host, CurrentMemoryContext, 0),
                        (const uint8_t *) VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value));
    MaxcovState *state = maxcov_state_for(fcinfo, collection, &partial.question);

    state->combined = true;
    maxcov_state_merge(state, partial.rows, partial.size);
    PG_RETURN_POINTER(state);
}

Datum
maxcov_merge_value(FunctionCallInfo fcinfo, const MaxcovCollection *collection)
{
    if (PG_ARGISNULL(1))
        return maxcov_skip_row(fcinfo);

    MaxcovState *state = maxcov_state_for(fcinfo, collection, NULL);
    MaxcovHost host;

    maxcov_host_begin(&host, state->held)->memory_hint = collection->memory_hint;

    bytea *value = maxcov_detoast(&host.context, PG_GETARG_DATUM(1));

    maxcov_state_merge(state, MAXCOV_BYTES(value));
    maxcov_host_end(&host);
    PG_RETURN_POINTER(state);
}

/* A window goes on adding rows, a twin shares the state, and a rescan reads a hash table again. */
static bool
is_last_use(FunctionCallInfo fcinfo)
{
    if (AggCheckCallContext(fcinfo, NULL) != AGG_CONTEXT_AGGREGATE || AggStateIsShared(fcinfo))
        return false;

    AggStrategy strategy = castNode(AggState, fcinfo->context)->aggstrategy;

    return strategy == AGG_PLAIN || strategy == AGG_SORTED;
}

Datum
maxcov_finish_value(FunctionCallInfo fcinfo)
{
    MaxcovState *state = maxcov_state_argument(fcinfo);

    if (!state)
        PG_RETURN_NULL();
    maxcov_state_require_own(!state->question.asked);

    Datum value = write_state(state, false);

    /* The server would keep the rows until the query ends, and so all through the solve. */
    if (state->collection->release && is_last_use(fcinfo))
    {
        maxcov_state_change(state, state->collection->release);
        state->is_spent = true;
    }
    return value;
}
