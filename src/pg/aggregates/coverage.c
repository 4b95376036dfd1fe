/*
 * coverage.c
 *    The aggregate max_coverage.
 *
 * The transition function runs for every row, so its usual path only compares the question with
 * the first row's and appends the point. The final function leaves the state usable, for windows.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"

#include "pg/boxes.h"
#include "pg/report.h"
#include "pg/aggregates/state.h"

enum
{
    M_ARGUMENT = 3,
    EPS_ARGUMENT,
    SHAPE_ARGUMENT,
    SPHEROID_ARGUMENT
};

PG_FUNCTION_INFO_V1(maxcov_coverage_step);
PG_FUNCTION_INFO_V1(maxcov_coverage_final);

static pg_attribute_always_inline bool
is_same_shape(const MaxcovState *state, Datum datum)
{
    const McSize *size = &state->question.size;

    if (size->kind == MC_CIRCLE)
        return DatumGetCircleP(datum)->radius == size->lengths->x;
    if (size->kind == MC_BOX)
    {
        McExtent box = maxcov_box_extent(DatumGetBoxP(datum));

        return box.high_x - box.low_x == size->lengths->x &&
               box.high_y - box.low_y == size->lengths->y &&
               mc_size_rounding(box) >= size->rounding;
    }

    /* Equal bytes are an equal polygon, whether compressed, out of line or plain. */
    const struct varlena *polygon = (const struct varlena *) DatumGetPointer(datum);
    size_t bytes = VARSIZE_ANY(polygon);

    return bytes == VARSIZE_ANY(state->polygon) && memcmp(polygon, state->polygon, bytes) == 0;
}

/* True only if the row asks what the first one did. If false, it has to be read in full. */
static pg_attribute_always_inline bool
is_same_question(FunctionCallInfo fcinfo, const MaxcovState *state)
{
    const McQuestion *question = &state->question;

    if (PG_ARGISNULL(M_ARGUMENT) || PG_GETARG_INT64(M_ARGUMENT) != state->m_bits ||
        PG_ARGISNULL(EPS_ARGUMENT) || PG_GETARG_FLOAT8(EPS_ARGUMENT) != question->eps)
        return false;
    if (PG_NARGS() <= SHAPE_ARGUMENT)
        return true;
    if (PG_ARGISNULL(SHAPE_ARGUMENT) || !is_same_shape(state, PG_GETARG_DATUM(SHAPE_ARGUMENT)))
        return false;
    return PG_NARGS() <= SPHEROID_ARGUMENT ||
           (!PG_ARGISNULL(SPHEROID_ARGUMENT) &&
            PG_GETARG_BOOL(SPHEROID_ARGUMENT) == question->size.use_spheroid);
}

/* Checks the row's question in full, and creates the state or compares with it. */
static pg_noinline MaxcovState *
read_question(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter, MaxcovState *state, int32 srid)
{
    McLayout layout = {.space = adapter->space, .srid = srid};
    McQuestion question = {.asked = true};
    MaxcovHost host;
    McContext *context = maxcov_host_init(&host, CurrentMemoryContext, 0);

    question.m = maxcov_read_count(fcinfo, M_ARGUMENT, "m");
    question.eps = maxcov_read_eps(fcinfo, EPS_ARGUMENT);
    question.size = maxcov_read_shape(context, fcinfo, SHAPE_ARGUMENT, SPHEROID_ARGUMENT);
    if (state)
    {
        maxcov_state_check_layout(state, layout);
        maxcov_state_merge_question(state, &question);
        return state;
    }

    (void) maxcov_make_template(context, &question.size, adapter, srid);
    state = maxcov_state_create(fcinfo, layout, &question);
    state->m_bits = PG_GETARG_INT64(M_ARGUMENT);
    if (question.size.kind == MC_POLYGON)
    {
        const struct varlena *polygon = PG_GETARG_RAW_VARLENA_P(SHAPE_ARGUMENT);
        size_t size = VARSIZE_ANY(polygon);

        state->polygon = memcpy(MemoryContextAlloc(state->memory, size), polygon, size);
    }
    return state;
}

static pg_attribute_always_inline Datum
add_row(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    MaxcovState *state = maxcov_state_argument(fcinfo);
    McPoint point;
    int32 srid;

    if (!maxcov_read_row(fcinfo, adapter, &point, &srid))
        return maxcov_state_result(fcinfo, state);
    if (unlikely(!state || srid != state->set.layout.srid || !is_same_question(fcinfo, state)))
        state = read_question(fcinfo, adapter, state, srid);
    maxcov_state_add(state, point);
    PG_RETURN_POINTER(state);
}

Datum
maxcov_run_coverage_step(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    return add_row(fcinfo, adapter);
}

/* The array is made in the current memory context, and its elements in the host's. */
static ArrayType *
make_array(MaxcovHost *host, const MaxcovAdapter *adapter, const McTemplate *shape,
           const McAnswer *answer, int32 srid, Oid type)
{
    Datum *elements = MC_NEW(&host->context, Datum, answer->count);
    int16 length = get_typlen(type);
    MemoryContext outer = MemoryContextSwitchTo(host->memory);

    for (size_t i = 0; i < answer->count; i++)
    {
        elements[i] = adapter->make_shape(shape, &answer->shapes[i].outline, srid);
        maxcov_charge(&host->context, 2 * datumGetSize(elements[i], false, length));
        CHECK_FOR_INTERRUPTS();
    }
    MemoryContextSwitchTo(outer);
    return construct_array(elements, (int) answer->count, type, length, false, TYPALIGN_DOUBLE);
}

/* Whether this final function was declared for the state's points and shape. */
static bool
is_own(const MaxcovState *state, const MaxcovAdapter *adapter, Oid type)
{
    static const Oid plain_types[] = {
        [MC_BOX] = BOXOID, [MC_CIRCLE] = CIRCLEOID, [MC_POLYGON] = POLYGONOID};
    McKind kind = state->question.size.kind;

    if (!state->question.asked || state->set.layout.space != adapter->space)
        return false;
    if (adapter->space == MC_SPACE_PLAIN)
        return type == plain_types[kind];
    return adapter->space == MC_SPACE_GEOMETRY || kind == MC_CIRCLE;
}

Datum
maxcov_run_coverage_final(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    MaxcovState *state = maxcov_state_argument(fcinfo);

    if (!state)
        PG_RETURN_NULL();

    Oid declared = get_func_rettype(fcinfo->flinfo->fn_oid);
    Oid type =
        get_element_type(declared == ANYARRAYOID ? get_fn_expr_rettype(fcinfo->flinfo) : declared);

    maxcov_state_require_own(is_own(state, adapter, type));
    maxcov_state_settle(state);

    const McQuestion *question = &state->question;
    int32 srid = state->set.layout.srid;
    MaxcovHost host;
    McContext *context = maxcov_host_begin(&host, state->held);
    McRequest request = {
        .points = mc_set_view(&state->set),
        .shape = maxcov_make_template(context, &question->size, adapter, srid),
        .eps = question->eps,
        .effort = 1,
    };

    if (adapter->check_units)
        adapter->check_units(&request.shape, state->set.total.extent, srid);
    maxcov_host_watch(&host);

    McAnswer answer = mc_place(context, &request, question->m);

    maxcov_host_report(&host);
    maxcov_report_proof(&answer.proof, request.eps, false, NULL);

    ArrayType *shapes = make_array(&host, adapter, &request.shape, &answer, srid, type);

    maxcov_host_end(&host);
    PG_RETURN_ARRAYTYPE_P(shapes);
}

Datum
maxcov_coverage_step(PG_FUNCTION_ARGS)
{
    return add_row(fcinfo, &maxcov_plain_adapter);
}

Datum
maxcov_coverage_final(PG_FUNCTION_ARGS)
{
    return maxcov_run_coverage_final(fcinfo, &maxcov_plain_adapter);
}
