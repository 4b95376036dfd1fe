/*
 * arguments.c
 *    Reading and checking the arguments that the aggregates and the functions have in common.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/geo_decls.h"

#include "pg/arguments.h"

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

int64
maxcov_read_count(FunctionCallInfo fcinfo, int position, const char *name)
{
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
    return read_number(fcinfo, position, "effort", 0, INFINITY, "at least 0");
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

static MaxcovShape
read_polygon(const POLYGON *polygon)
{
    MaxcovShape shape = {.kind = MC_POLYGON, .vertex_count = (size_t) polygon->npts};

    shape.vertices = palloc(shape.vertex_count * sizeof(McVertex));
    for (size_t i = 0; i < shape.vertex_count; i++)
    {
        shape.vertices[i] = (McVertex){polygon->p[i].x - polygon->p[0].x + 0.0,
                                       polygon->p[i].y - polygon->p[0].y + 0.0};
        CHECK_FOR_INTERRUPTS();
    }
    return shape;
}

static MaxcovShape
read_outline(Datum datum, Oid type)
{
    if (type == BOXOID)
    {
        const BOX *box = DatumGetBoxP(datum);

        return (MaxcovShape){
            .kind = MC_BOX, .width = box->high.x - box->low.x, .height = box->high.y - box->low.y};
    }
    if (type == CIRCLEOID)
    {
        double radius = DatumGetCircleP(datum)->radius;

        return (MaxcovShape){.kind = MC_CIRCLE, .width = radius, .height = radius};
    }
    if (type != POLYGONOID)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("shape must be of type box, circle or polygon"));
    return read_polygon(DatumGetPolygonP(datum));
}

MaxcovShape
maxcov_read_shape(FunctionCallInfo fcinfo, int position, int spheroid_position)
{
    MaxcovShape shape = {.kind = MC_BOX, .width = 1, .height = 1};

    if (position < PG_NARGS())
        shape = read_outline(read_datum(fcinfo, position, "shape"),
                             get_fn_expr_argtype(fcinfo->flinfo, position));
    shape.use_spheroid = spheroid_position >= PG_NARGS() ||
                         DatumGetBool(read_datum(fcinfo, spheroid_position, "use_spheroid"));
    return shape;
}

McTemplate
maxcov_check_shape(McContext *context, const MaxcovShape *shape)
{
    McTemplate made = {
        .kind = shape->kind, .vertices = shape->vertices, .vertex_count = shape->vertex_count};

    if (shape->kind == MC_CIRCLE)
        made.radius = shape->width;
    else
    {
        made.width = shape->width;
        made.height = shape->height;
    }
    mc_template_check(context, &made);
    return made;
}

McTemplate
maxcov_make_template(McContext *context, const MaxcovShape *shape, const MaxcovAdapter *adapter,
                     int32 srid)
{
    McTemplate made = maxcov_check_shape(context, shape);

    adapter->adapt_shape(&made, srid, shape->use_spheroid);
    if (made.kind != shape->kind)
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
