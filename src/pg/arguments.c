/*
 * arguments.c
 *    Reading and checking the arguments that the aggregates and the functions have in common.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/lsyscache.h"

#include "pg/arguments.h"
#include "pg/boxes.h"

#define SHAPE_HINT "Make it with maxcov_circle(radius) or maxcov_box(width, height)."

static Datum
read_datum(FunctionCallInfo fcinfo, int position, const char *name)
{
    if (PG_ARGISNULL(position))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("%s must not be null", name));
    return PG_GETARG_DATUM(position);
}

/* Reads a number in [low, high], which `range` puts into words. */
static double
read_number(FunctionCallInfo fcinfo, int position, const char *name, double low, double high,
            const char *range)
{
    double value = DatumGetFloat8(read_datum(fcinfo, position, name));

    if (!(value >= low && value <= high))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s must be %s, not %s", name, range, float8out_internal(value)));
    return value + 0.0;
}

Oid
maxcov_argument_type(FunctionCallInfo fcinfo, int position)
{
    Oid type = get_fn_expr_argtype(fcinfo->flinfo, position), *declared;
    int count;

    if (!OidIsValid(type))
    {
        (void) get_func_signature(fcinfo->flinfo->fn_oid, &declared, &count);
        type = position < count ? declared[position] : InvalidOid;
    }
    return OidIsValid(type) ? getBaseType(type) : type;
}

/* The largest bigint arrives as 2^63. */
static int64
read_whole_number(FunctionCallInfo fcinfo, int position, const char *name)
{
    double value = read_number(fcinfo, position, name, 0, INFINITY, "at least 0");

    if (value != floor(value) || value > 0x1p63)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s must be a whole number that fits a bigint, not %s", name,
                       float8out_internal(value)),
                errhint("Round it with floor() or ceil()."));
    return value < 0x1p63 ? (int64) value : PG_INT64_MAX;
}

int64
maxcov_read_count(FunctionCallInfo fcinfo, int position, const char *name)
{
    if (maxcov_argument_type(fcinfo, position) == FLOAT8OID)
        return read_whole_number(fcinfo, position, name);

    int64 count = DatumGetInt64(read_datum(fcinfo, position, name));

    if (count < 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s must be at least 0, not %lld", name, (long long) count));
    return count;
}

double
maxcov_read_eps(FunctionCallInfo fcinfo, int position)
{
    return read_number(fcinfo, position, "eps", 0, 1 - DBL_EPSILON / 2, "at least 0 and below 1");
}

double
maxcov_read_share(FunctionCallInfo fcinfo, int position)
{
    return read_number(fcinfo, position, "share", 0, 1, "between 0 and 1");
}

double
maxcov_read_effort(FunctionCallInfo fcinfo, int position)
{
    return maxcov_read_amount(fcinfo, position, "effort");
}

double
maxcov_read_amount(FunctionCallInfo fcinfo, int position, const char *name)
{
    return read_number(fcinfo, position, name, 0, INFINITY, "at least 0");
}

bool
maxcov_read_flag(FunctionCallInfo fcinfo, int position, const char *name)
{
    return DatumGetBool(read_datum(fcinfo, position, name));
}

double
maxcov_read_cell_size(FunctionCallInfo fcinfo, int position)
{
    return read_number(fcinfo, position, "cell_size", DBL_TRUE_MIN, DBL_MAX, "positive and finite");
}

McMethod
maxcov_read_method(FunctionCallInfo fcinfo, int position)
{
    static const char *const names[] = {
        [MC_METHOD_AUTO] = "auto",
        [MC_METHOD_SHIFTING] = "shifting",
        [MC_METHOD_GREEDY] = "greedy",
    };
    const char *name = TextDatumGetCString(read_datum(fcinfo, position, "method"));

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
maxcov_read_shape(McContext *context, FunctionCallInfo fcinfo, int position, int spheroid_position)
{
    if (position < PG_NARGS() && PG_ARGISNULL(position))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("shape must not be null"),
                errhint(SHAPE_HINT));

    McSize size = position < PG_NARGS() ? read_size(context, PG_GETARG_DATUM(position),
                                                    maxcov_argument_type(fcinfo, position))
                                        : make_size(context, MC_BOX, (McVertex){1, 1}, 0);

    mc_size_set_ranges(&size);
    size.use_spheroid = spheroid_position >= PG_NARGS() ||
                        maxcov_read_flag(fcinfo, spheroid_position, "use_spheroid");
    return size;
}

McTemplate
maxcov_make_template(McContext *context, const McSize *size, const MaxcovAdapter *adapter,
                     int32 srid)
{
    McTemplate made = mc_size_template(context, size);

    adapter->adapt_shape(&made, srid, size->use_spheroid);
    if (made.kind != size->kind)
        mc_template_check(context, &made);
    return made;
}

void
maxcov_refuse_point(McSpace space, McPoint point, const char *what)
{
    const char *place =
        psprintf("(%s,%s)", float8out_internal(point.x), float8out_internal(point.y));

    if (!isfinite(point.x) || !isfinite(point.y))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s must have finite coordinates, not %s", what, place));
    if (!mc_space_holds(space, point.x, point.y))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s must be a longitude and a latitude, not %s", what, place));
    ereport(
        ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
        errmsg("weight must be finite and at least 0, not %s", float8out_internal(point.weight)),
        errdetail("It is the weight of the point %s.", place));
}
