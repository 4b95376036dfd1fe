/*
 * parallel.c
 *    Passing a partial state from a worker, or a partition, to the aggregate that finishes it.
 *
 * A deserialised state is an McPartial. It refers to the serialised bytes, which outlive the call
 * to combine.
 */
#include "postgres.h"

#include "aggregate/partial.h"
#include "pg/aggregates/state.h"
#include "pg/value.h"

PG_FUNCTION_INFO_V1(maxcov_state_serialize);
PG_FUNCTION_INFO_V1(maxcov_state_deserialize);
PG_FUNCTION_INFO_V1(maxcov_state_combine);

Datum
maxcov_state_serialize(PG_FUNCTION_ARGS)
{
    MaxcovState *state = maxcov_state_argument(fcinfo);

    maxcov_state_settle(state);

    MaxcovHost host;
    McContext *context = maxcov_host_init(&host, state->memory, state->held);
    bytea *value =
        maxcov_new_value(context, mc_partial_size(context, &state->set, &state->question));

    mc_partial_write(context, &state->set, &state->question, (uint8_t *) VARDATA(value));
    PG_RETURN_BYTEA_P(value);
}

Datum
maxcov_state_deserialize(PG_FUNCTION_ARGS)
{
    const bytea *value = PG_GETARG_BYTEA_PP(0);
    McPartial *partial = palloc(sizeof(McPartial));
    MaxcovHost host;

    *partial = mc_partial_read(maxcov_host_init(&host, CurrentMemoryContext, 0),
                               (const uint8_t *) VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value));
    PG_RETURN_POINTER(partial);
}

Datum
maxcov_state_combine(PG_FUNCTION_ARGS)
{
    MaxcovState *state = maxcov_state_argument(fcinfo);

    if (PG_ARGISNULL(1))
        return maxcov_state_result(fcinfo, state);

    const McPartial *partial = (const McPartial *) PG_GETARG_POINTER(1);

    if (state)
        maxcov_state_merge_question(state, &partial->question);
    else
        state = maxcov_state_create(fcinfo, partial->points.layout, &partial->question);
    state->combined = true;
    maxcov_state_merge(state, &partial->points);
    PG_RETURN_POINTER(state);
}
