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
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"

#include "pg/aggregates/collect.h"
#include "pg/report.h"

static const char *const names[] = {"state", "p", "weight", "m", "eps", "shape", "use_spheroid"};

/* Their positions, for the usual path. */
#define M_ARGUMENT 3
#define SHAPE_ARGUMENT 5
#define SPHEROID_ARGUMENT 6

static MAXCOV_INLINE bool
is_same_shape(const MaxcovPoints *points, Datum datum)
{
    const McSize *size = &points->state.question.size;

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

    return bytes == VARSIZE_ANY(points->polygon) && memcmp(polygon, points->polygon, bytes) == 0;
}

/* True only if the row asks what the first one did. If false, it has to be read in full. */
static MAXCOV_INLINE bool
is_same_question(FunctionCallInfo fcinfo, const MaxcovPoints *points)
{
    if (!maxcov_asks_the_same(fcinfo, &points->state, M_ARGUMENT))
        return false;
    if (PG_NARGS() <= SHAPE_ARGUMENT)
        return true;
    if (PG_ARGISNULL(SHAPE_ARGUMENT) || !is_same_shape(points, PG_GETARG_DATUM(SHAPE_ARGUMENT)))
        return false;
    return PG_NARGS() <= SPHEROID_ARGUMENT ||
           (!PG_ARGISNULL(SPHEROID_ARGUMENT) &&
            PG_GETARG_BOOL(SPHEROID_ARGUMENT) == points->state.question.size.use_spheroid);
}

/* Checks the row's question in full, and creates the state or compares with it. */
static pg_noinline MaxcovPoints *
read_question(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter, int32 srid)
{
    MaxcovHost host;
    MaxcovCall call = {fcinfo, names, maxcov_host_init(&host, CurrentMemoryContext, 0), adapter};
    McQuestion question = maxcov_read_question(&call);
    McLayout layout = {.space = adapter->space, .srid = srid};

    question.size = maxcov_read_shape(&call);
    if (maxcov_state_argument(fcinfo))
        return maxcov_points_for(fcinfo, layout, &question);
    (void) maxcov_make_template(&call, &question.size, srid);

    MaxcovPoints *points = maxcov_points_for(fcinfo, layout, &question);

    points->state.m_bits = PG_GETARG_INT64(M_ARGUMENT);
    if (question.size.kind == MC_POLYGON)
    {
        const struct varlena *polygon = PG_GETARG_RAW_VARLENA_P(SHAPE_ARGUMENT);
        size_t size = VARSIZE_ANY(polygon);

        points->polygon = memcpy(MemoryContextAlloc(points->state.memory, size), polygon, size);
    }
    return points;
}

static MAXCOV_INLINE Datum
add_row(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    MaxcovPoints *points = maxcov_state_argument(fcinfo);
    McPoint point;
    int32 srid;

    if (!maxcov_read_row(fcinfo, adapter, &point, &srid))
        return maxcov_skip_row(fcinfo);
    if (unlikely(!points || srid != points->set.layout.srid || !is_same_question(fcinfo, points)))
        points = read_question(fcinfo, adapter, srid);
    return maxcov_add_point(points, point);
}

/* The array is made in the current memory context, and its elements in the host's. */
static ArrayType *
make_array(MaxcovHost *host, const MaxcovAdapter *adapter, const McTemplate *shape,
           const McAnswer *answer, int32 srid, Oid type)
{
    Datum *elements = MC_NEW(&host->context, Datum, answer->count);
    int16 length = get_typlen(type);
    bool is_domain = getBaseType(type) != type; /* as the template's type may be */
    void *checks = NULL;
    MemoryContext outer = MemoryContextSwitchTo(host->memory);

    for (size_t i = 0; i < answer->count; i++)
    {
        elements[i] = adapter->make_shape(shape, &answer->shapes[i].outline, srid);
        if (is_domain)
            domain_check(elements[i], false, type, &checks, host->memory);
        maxcov_charge(&host->context, 2 * datumGetSize(elements[i], false, length));
        CHECK_FOR_INTERRUPTS();
    }
    MemoryContextSwitchTo(outer);
    return construct_array(elements, (int) answer->count, type, length, false, TYPALIGN_DOUBLE);
}

/* Whether this final function was declared for the state's points and shape. */
static bool
is_own(const MaxcovPoints *points, const MaxcovAdapter *adapter, Oid type)
{
    static const Oid plain_types[] = {
        [MC_BOX] = BOXOID, [MC_CIRCLE] = CIRCLEOID, [MC_POLYGON] = POLYGONOID};
    McKind kind = points->state.question.size.kind;

    if (!points->state.question.asked || points->set.layout.space != adapter->space)
        return false;
    if (adapter->space == MC_SPACE_PLAIN)
        return type == plain_types[kind];
    return adapter->space == MC_SPACE_GEOMETRY || kind == MC_CIRCLE;
}

static Datum
solve(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter)
{
    MaxcovPoints *points = maxcov_state_argument(fcinfo);

    if (!points)
        PG_RETURN_NULL();

    Oid declared = get_func_rettype(fcinfo->flinfo->fn_oid);
    Oid type =
        get_element_type(declared == ANYARRAYOID ? get_fn_expr_rettype(fcinfo->flinfo) : declared);

    maxcov_state_require_own(is_own(points, adapter, getBaseType(type)));

    const McQuestion *question = &points->state.question;
    int32 srid = points->set.layout.srid;
    MaxcovHost host;
    MaxcovCall call = {fcinfo, NULL, maxcov_state_read(&points->state, &host), adapter};
    McRequest request = {
        .shape = maxcov_make_template(&call, &question->size, srid),
        .eps = question->eps,
        .effort = 1,
    };

    maxcov_points_supply(call.context, points, &request);
    if (adapter->check_units)
        adapter->check_units(&request.shape, points->set.total.extent, srid);
    maxcov_host_watch(&host);

    McAnswer answer = mc_place(call.context, &request, question->m);

    maxcov_host_report(&host);
    maxcov_report_proof(&answer.proof, request.eps, false, NULL);

    ArrayType *shapes = make_array(&host, adapter, &request.shape, &answer, srid, type);

    maxcov_host_end(&host);
    PG_RETURN_ARRAYTYPE_P(shapes);
}

MAXCOV_FOR_POINT_TYPES(coverage_step, add_row)
MAXCOV_FOR_POINT_TYPES(coverage_final, solve)
