/*
 * svg.c
 *    maxcov_svg: turns a collected set and an array of shapes into a scene, and has it drawn.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/geo_decls.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "pg/host.h"
#include "pg/plain.h"
#include "pg/svg.h"
#include "pg/value.h"

static bool
read_box(McContext *context, Datum datum, const McLayout *layout pg_attribute_unused(),
         McFigure *figure)
{
    McVertex *corners = MC_NEW(context, McVertex, 4);

    mc_extent_corners(maxcov_box_extent(DatumGetBoxP(datum)), corners);
    figure->vertices = corners;
    figure->vertex_count = 4;
    return true;
}

static bool
read_circle(McContext *context pg_attribute_unused(), Datum datum,
            const McLayout *layout pg_attribute_unused(), McFigure *figure)
{
    const CIRCLE *circle = DatumGetCircleP(datum);

    figure->center = (McVertex){circle->center.x, circle->center.y};
    figure->radius = circle->radius;
    return true;
}

static bool
read_polygon(McContext *context, Datum datum, const McLayout *layout pg_attribute_unused(),
             McFigure *figure)
{
    const POLYGON *polygon = DatumGetPolygonP(datum);
    McVertex *vertices = MC_NEW(context, McVertex, polygon->npts);

    for (int i = 0; i < polygon->npts; i++)
    {
        vertices[i] = (McVertex){polygon->p[i].x, polygon->p[i].y};
        mc_work_at(context, i, 2);
    }
    figure->vertices = vertices;
    figure->vertex_count = polygon->npts;
    figure->fuzz = EPSILON; /* as in polygon @> point */
    return polygon->npts > 0;
}

static void
check_figure(McContext *context, const McFigure *figure)
{
    bool finite =
        isfinite(figure->center.x) && isfinite(figure->center.y) && isfinite(figure->radius);

    for (size_t i = 0; finite && i < figure->vertex_count; i++)
    {
        finite = isfinite(figure->vertices[i].x) && isfinite(figure->vertices[i].y);
        mc_work_at(context, i, 2);
    }
    if (!finite)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("shape %zu cannot be drawn because it is not finite", figure->number));
}

/* A figure's number is its position in the array, so NULL and empty shapes leave gaps. */
static void
read_figures(McContext *context, ArrayType *shapes, MaxcovFigureReader read_figure,
             const McLayout *layout, McScene *scene)
{
    McFigure *figures =
        MC_NEW(context, McFigure, ArrayGetNItems(ARR_NDIM(shapes), ARR_DIMS(shapes)));
    ArrayIterator iterator = array_create_iterator(shapes, 0, NULL);
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "maxcov figure", ALLOCSET_DEFAULT_SIZES);
    MemoryContext previous = MemoryContextSwitchTo(scratch);
    Datum datum;
    bool is_null;

    for (size_t number = 1; array_iterate(iterator, &datum, &is_null); number++)
    {
        McFigure figure = {.number = number};

        if (!is_null && read_figure(context, datum, layout, &figure))
        {
            check_figure(context, &figure);
            figures[scene->figure_count++] = figure;
        }
        MemoryContextReset(scratch);
        mc_work(context, 200);
    }
    MemoryContextSwitchTo(previous);
    MemoryContextDelete(scratch);
    array_free_iterator(iterator);
    scene->figures = figures;
}

Datum
maxcov_run_svg(FunctionCallInfo fcinfo, MaxcovFigureReader read_figure)
{
    MaxcovHost host;
    McContext *context = maxcov_host_begin(&host, 0);
    McStored stored = maxcov_read_value(context, PG_GETARG_DATUM(0));
    McScene scene = {.points = mc_stored_view(context, &stored),
                     .rows = stored.total.rows,
                     .on_earth = stored.layout.space == MC_SPACE_GEOGRAPHY,
                     .width = PG_GETARG_INT32(2)};

    read_figures(context, (ArrayType *) maxcov_detoast(context, PG_GETARG_DATUM(1)), read_figure,
                 &stored.layout, &scene);

    const char *document = mc_picture(context, &scene);
    size_t length = strlen(document);

    if (length > MC_STORED_MAX_BYTES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("a picture of %zu shapes needs %zu bytes, but a value holds at most %zu",
                       scene.figure_count, length, MC_STORED_MAX_BYTES),
                errhint("Draw fewer shapes."));

    text *result = maxcov_new_value(context, length);

    mc_copy(context, VARDATA(result), document, length);
    maxcov_host_end(&host);
    PG_RETURN_TEXT_P(result);
}

PG_FUNCTION_INFO_V1(maxcov_svg);
Datum
maxcov_svg(PG_FUNCTION_ARGS)
{
    Oid type = get_element_type(get_fn_expr_argtype(fcinfo->flinfo, 1));

    if (type == BOXOID)
        return maxcov_run_svg(fcinfo, read_box);
    if (type == CIRCLEOID)
        return maxcov_run_svg(fcinfo, read_circle);
    if (type == POLYGONOID)
        return maxcov_run_svg(fcinfo, read_polygon);
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("could not determine the type of the shapes to draw"));
}
