/*
 * arguments.c
 *    Finding a call's arguments by name, and checking them.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "base/digits.h"
#include "pg/arguments.h"
#include "pg/boxes.h"

#define SHAPE_HINT "Make it with maxcov_circle(radius) or maxcov_box(width, height)."

typedef struct Range
{
    const char *name;
    double low, high;
    const char *words;
} Range;

/* The last is for all other names. */
static const Range ranges[] = {
    {"eps", 0, 1 - DBL_EPSILON / 2, "at least 0 and below 1"},
    {"busy", 0, 1 - DBL_EPSILON / 2, "at least 0 and below 1"},
    {"share", 0, 1, "between 0 and 1"},
    {"cell_size", DBL_TRUE_MIN, DBL_MAX, "positive and finite"},
    {NULL, 0, INFINITY, "at least 0"},
};

/* The names of the result's columns follow, and are never looked at. */
const char *const *
maxcov_argument_names(FunctionCallInfo fcinfo)
{
    HeapTuple function = SearchSysCache1(PROCOID, ObjectIdGetDatum(fcinfo->flinfo->fn_oid));
    char **names, *modes;
    Oid *types;

    if (!HeapTupleIsValid(function))
        elog(ERROR, "cache lookup failed for function %u", fcinfo->flinfo->fn_oid);
    (void) get_func_arg_info(function, &types, &names, &modes);
    ReleaseSysCache(function);
    return (const char *const *) names;
}

static int
position_of(const MaxcovCall *call, const char *name)
{
    for (int position = 0; call->names && position < call->fcinfo->nargs; position++)
        if (strcmp(call->names[position], name) == 0)
            return position;
    return -1;
}

bool
maxcov_is_declared(const MaxcovCall *call, const char *name)
{
    return position_of(call, name) >= 0;
}

bool
maxcov_is_given(const MaxcovCall *call, const char *name)
{
    return maxcov_is_declared(call, name) && !call->fcinfo->args[position_of(call, name)].isnull;
}

Datum
maxcov_argument(const MaxcovCall *call, const char *name)
{
    if (!maxcov_is_given(call, name))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("%s must not be null", name),
                strcmp(name, "shape") == 0 ? errhint(SHAPE_HINT) : 0);
    return call->fcinfo->args[position_of(call, name)].value;
}

Oid
maxcov_argument_type(const MaxcovCall *call, const char *name)
{
    int position = position_of(call, name), count;
    Oid type = get_fn_expr_argtype(call->fcinfo->flinfo, position), *declared;

    if (!OidIsValid(type))
    {
        (void) get_func_signature(call->fcinfo->flinfo->fn_oid, &declared, &count);
        type = position >= 0 && position < count ? declared[position] : InvalidOid;
    }
    return OidIsValid(type) ? getBaseType(type) : type;
}

double
maxcov_read_number(const MaxcovCall *call, const char *name)
{
    double value = DatumGetFloat8(maxcov_argument(call, name));
    const Range *range = ranges;

    while (range->name && strcmp(range->name, name) != 0)
        range++;
    if (!(value >= range->low && value <= range->high))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s must be %s, not %s", name, range->words, MC_DIGITS(value)));
    return value + 0.0;
}

int64
maxcov_read_count(const MaxcovCall *call, const char *name)
{
    if (maxcov_argument_type(call, name) != FLOAT8OID)
    {
        int64 count = DatumGetInt64(maxcov_argument(call, name));

        if (count < 0)
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("%s must be at least 0, not %lld", name, (long long) count));
        return count;
    }

    double value = maxcov_read_number(call, name);

    /* The largest bigint arrives as 2^63. */
    if (value != floor(value) || value > 0x1p63)
        ereport(
            ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s must be a whole number that fits a bigint, not %s", name, MC_DIGITS(value)),
            errhint("Round it with floor() or ceil()."));
    return value < 0x1p63 ? (int64) value : PG_INT64_MAX;
}

bool
maxcov_read_flag(const MaxcovCall *call, const char *name, bool otherwise)
{
    return maxcov_is_declared(call, name) ? DatumGetBool(maxcov_argument(call, name)) : otherwise;
}

McMethod
maxcov_read_method(const MaxcovCall *call)
{
    static const char *const names[] = {
        [MC_METHOD_AUTO] = "auto",
        [MC_METHOD_SHIFTING] = "shifting",
        [MC_METHOD_GREEDY] = "greedy",
    };
    const char *name = maxcov_is_declared(call, "method")
                           ? TextDatumGetCString(maxcov_argument(call, "method"))
                           : "auto";

    for (size_t method = 0; method < lengthof(names); method++)
        if (pg_strcasecmp(name, names[method]) == 0)
            return (McMethod) method;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("unrecognized method \"%s\"", name),
            errhint("The methods are \"auto\", \"shifting\" and \"greedy\"."));
}

static McSize
read_polygon(McContext *context, const POLYGON *polygon)
{
    McSize size = mc_size_create(context, MC_POLYGON, (size_t) polygon->npts);

    size.rounding = mc_size_rounding(maxcov_box_extent(&polygon->boundbox));
    for (size_t i = 0; i < size.count; i++)
    {
        size.lengths[i] = (McVertex){polygon->p[i].x - polygon->p[0].x + 0.0,
                                     polygon->p[i].y - polygon->p[0].y + 0.0};
        CHECK_FOR_INTERRUPTS();
    }
    return size;
}

static McSize
make_size(McContext *context, McKind kind, McVertex lengths, double rounding)
{
    McSize size = mc_size_create(context, kind, 1);

    *size.lengths = lengths;
    size.rounding = rounding;
    return size;
}

static McSize
read_size(McContext *context, Datum datum, Oid type)
{
    if (type == BOXOID)
    {
        McExtent box = maxcov_box_extent(DatumGetBoxP(datum));

        return make_size(context, MC_BOX,
                         (McVertex){box.high_x - box.low_x, box.high_y - box.low_y},
                         mc_size_rounding(box));
    }
    if (type == CIRCLEOID)
    {
        double radius = DatumGetCircleP(datum)->radius;

        return make_size(context, MC_CIRCLE, (McVertex){radius, radius}, 0);
    }
    if (type != POLYGONOID)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("shape must be of type box, circle or polygon"), errhint(SHAPE_HINT));
    return read_polygon(context, DatumGetPolygonP(datum));
}

McSize
maxcov_read_shape(const MaxcovCall *call)
{
    McSize size =
        maxcov_is_declared(call, "shape")
            ? read_size(call->context, maxcov_argument(call, "shape"),
                        maxcov_argument_type(call, "shape"))
            : make_size(call->context, maxcov_is_declared(call, "share") ? MC_CIRCLE : MC_BOX,
                        (McVertex){1, 1}, 0);

    mc_size_set_ranges(&size);
    size.use_spheroid = maxcov_read_flag(call, "use_spheroid", true);
    return size;
}

McTemplate
maxcov_make_template(const MaxcovCall *call, const McSize *size, int32 srid)
{
    McTemplate made = mc_size_template(call->context, size);

    call->adapter->adapt_shape(&made, srid, size->use_spheroid);
    if (made.kind != size->kind)
        mc_template_check(call->context, &made);
    return made;
}

void
maxcov_refuse_point(McSpace space, McPoint point, const char *what)
{
    const char *place = psprintf("(%s,%s)", MC_DIGITS(point.x), MC_DIGITS(point.y));

    if (!isfinite(point.x) || !isfinite(point.y))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s must have finite coordinates, not %s", what, place));
    if (!mc_space_holds(space, point.x, point.y))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s must be a longitude and a latitude, not %s", what, place));
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("weight must be finite and at least 0, not %s", MC_DIGITS(point.weight)),
            errdetail("It is the weight of the point %s.", place));
}
