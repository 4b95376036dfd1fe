/*
 * parallel.c
 *    Passing a partial state from a worker, or a partition, to the aggregate that finishes it.
 *
 * A serialised state is the stored points, then a polygon's vertices, then the question. It never
 * leaves the server that wrote it, so the last two are in native form and the points are not
 * validated again.
 */
#include "postgres.h"

#include "pg/state.h"

/* A deserialised state. It refers to the serialised bytes, which outlive the call to combine. */
typedef struct Partial
{
    McStored points;
    MaxcovQuestion question;
} Partial;

PG_FUNCTION_INFO_V1(maxcov_state_serialize);
PG_FUNCTION_INFO_V1(maxcov_state_deserialize);
PG_FUNCTION_INFO_V1(maxcov_state_combine);

Datum
maxcov_state_serialize(PG_FUNCTION_ARGS)
{
    MaxcovState *state = maxcov_state_argument(fcinfo);
    const MaxcovQuestion *question = &state->question;
    size_t vertex_bytes = question->shape.vertex_count * sizeof(McVertex);
    bytea *value = maxcov_state_store(fcinfo, state, vertex_bytes + sizeof *question);
    char *question_at = (char *) value + VARSIZE(value) - sizeof *question;

    if (vertex_bytes > 0)
        memcpy(question_at - vertex_bytes, question->shape.vertices, vertex_bytes);
    memcpy(question_at, question, sizeof *question);
    PG_RETURN_BYTEA_P(value);
}

Datum
maxcov_state_deserialize(PG_FUNCTION_ARGS)
{
    const bytea *value = PG_GETARG_BYTEA_PP(0);
    const uint8_t *bytes = (const uint8_t *) VARDATA_ANY(value);
    Partial *partial = palloc(sizeof(Partial));
    MaxcovShape *shape = &partial->question.shape;
    size_t size = VARSIZE_ANY_EXHDR(value) - sizeof(MaxcovQuestion);

    memcpy(&partial->question, bytes + size, sizeof(MaxcovQuestion));

    size_t vertex_bytes = shape->vertex_count * sizeof(McVertex);
    MaxcovHost host;

    size -= vertex_bytes;
    shape->vertices =
        vertex_bytes ? memcpy(palloc(vertex_bytes), bytes + size, vertex_bytes) : NULL;
    partial->points = mc_stored_open(maxcov_host_init(&host, CurrentMemoryContext, 0), bytes, size);
    PG_RETURN_POINTER(partial);
}

Datum
maxcov_state_combine(PG_FUNCTION_ARGS)
{
    MaxcovState *state = maxcov_state_argument(fcinfo);

    if (PG_ARGISNULL(1))
        return maxcov_state_result(fcinfo, state);

    const Partial *partial = (const Partial *) PG_GETARG_POINTER(1);

    if (state)
        maxcov_state_check_question(state, &partial->question);
    else
        state = maxcov_state_create(fcinfo, partial->points.layout, &partial->question);
    maxcov_state_merge(state, &partial->points);
    PG_RETURN_POINTER(state);
}
