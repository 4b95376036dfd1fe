/*
 * svg.c
 *    maxcov_svg: turns a collected set and an array of shapes into a scene, and has it drawn.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/geo_decls.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "pg/arguments.h"
#include "pg/host.h"
#include "pg/boxes.h"
#include "pg/svg.h"
#include "pg/value.h"

enum
{
    POINTS_ARGUMENT,
    SHAPES_ARGUMENT,
    WIDTH_ARGUMENT,
    EXISTING_ARGUMENT,
    REGION_ARGUMENT,
    EXTENT_ARGUMENT,
    TITLE_ARGUMENT
};

/* In bytes. */
#define TITLE_MOST 1000000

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
                errmsg("%s %zu cannot be drawn because it is not finite", mc_figure_noun(figure),
                       figure->number));
}

/* A figure's number is its position in the array, so NULL and empty shapes leave gaps. */
static void
read_figures(McContext *context, FunctionCallInfo fcinfo, int position,
             MaxcovFigureReader read_figure, const McLayout *layout, McScene *scene)
{
    if (!maxcov_is_given(fcinfo, position))
        return;

    ArrayType *shapes = (ArrayType *) maxcov_detoast(context, PG_GETARG_DATUM(position));
    size_t most = scene->figure_count + (size_t) ArrayGetNItems(ARR_NDIM(shapes), ARR_DIMS(shapes));
    McFigure *figures = mc_resize(context, (McFigure *) scene->figures, most, sizeof(McFigure));
    ArrayIterator iterator = array_create_iterator(shapes, 0, NULL);
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "maxcov figure", ALLOCSET_DEFAULT_SIZES);
    MemoryContext previous = MemoryContextSwitchTo(scratch);
    Datum datum;
    bool is_null;

    for (size_t number = 1; array_iterate(iterator, &datum, &is_null); number++)
    {
        McFigure figure = {.number = number, .existing = position == EXISTING_ARGUMENT};

        if (!is_null && read_figure(context, datum, layout, &figure))
        {
            check_figure(context, &figure);
            figures[scene->figure_count++] = figure;
            scene->existing_count += figure.existing;
        }
        MemoryContextReset(scratch);
        mc_work(context, 200);
    }
    MemoryContextSwitchTo(previous);
    MemoryContextDelete(scratch);
    array_free_iterator(iterator);
    scene->figures = figures;
}

static const char *
read_title(McContext *context, Datum datum)
{
    const text *title = maxcov_detoast(context, datum);

    if (VARSIZE_ANY_EXHDR(title) > TITLE_MOST)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("title must have at most %d bytes", TITLE_MOST));
    return pg_server_to_any(text_to_cstring(title), (int) VARSIZE_ANY_EXHDR(title), PG_UTF8);
}

Datum
maxcov_run_svg(FunctionCallInfo fcinfo, const MaxcovSceneReader *reader)
{
    if (PG_ARGISNULL(POINTS_ARGUMENT) || PG_ARGISNULL(WIDTH_ARGUMENT))
        PG_RETURN_NULL();

    MaxcovHost host;
    McContext *context = maxcov_host_begin(&host, 0);
    McStored stored = maxcov_read_value(context, PG_GETARG_DATUM(POINTS_ARGUMENT));
    McScene scene = {.points = mc_stored_view(context, &stored),
                     .rows = stored.total.rows,
                     .on_earth = stored.layout.space == MC_SPACE_GEOGRAPHY,
                     .width = PG_GETARG_INT32(WIDTH_ARGUMENT)};
    MaxcovRegion region = {.context = context, .name = "region"};
    McExtent extent;

    read_figures(context, fcinfo, SHAPES_ARGUMENT, reader->read_figure, &stored.layout, &scene);
    read_figures(context, fcinfo, EXISTING_ARGUMENT, reader->read_figure, &stored.layout, &scene);
    if (maxcov_is_given(fcinfo, REGION_ARGUMENT))
    {
        reader->read_region(&region, PG_GETARG_DATUM(REGION_ARGUMENT));
        scene.region = maxcov_finish_region(&region, stored.layout.srid);
    }
    if (maxcov_is_given(fcinfo, EXTENT_ARGUMENT))
    {
        extent =
            reader->read_extent(context, PG_GETARG_DATUM(EXTENT_ARGUMENT),
                                maxcov_argument_type(fcinfo, EXTENT_ARGUMENT), stored.layout.srid);
        scene.extent = &extent;
    }
    if (maxcov_is_given(fcinfo, TITLE_ARGUMENT))
        scene.title = read_title(context, PG_GETARG_DATUM(TITLE_ARGUMENT));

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

static McExtent
read_extent(McContext *context pg_attribute_unused(), Datum datum, Oid type pg_attribute_unused(),
            int32 srid pg_attribute_unused())
{
    return maxcov_box_extent(DatumGetBoxP(datum));
}

static MaxcovFigureReader
reader_for(Oid array)
{
    Oid type = get_element_type(array);

    if (type != BOXOID && type != CIRCLEOID && type != POLYGONOID)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("the shapes to draw must be an array of box, circle or polygon"),
                errhint("Pass the result of max_coverage, or the shape column of maxcov_place or "
                        "maxcov_evaluate."));
    return type == BOXOID ? read_box : type == CIRCLEOID ? read_circle : read_polygon;
}

PG_FUNCTION_INFO_V1(maxcov_svg);
Datum
maxcov_svg(PG_FUNCTION_ARGS)
{
    int figures = maxcov_is_given(fcinfo, SHAPES_ARGUMENT) ? SHAPES_ARGUMENT : EXISTING_ARGUMENT;
    Oid array =
        maxcov_is_given(fcinfo, figures) ? maxcov_argument_type(fcinfo, figures) : BOXARRAYOID;

    return maxcov_run_svg(
        fcinfo, &(MaxcovSceneReader){reader_for(array), maxcov_read_polygons, read_extent});
}
