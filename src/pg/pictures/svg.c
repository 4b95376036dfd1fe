/*
 * svg.c
 *    maxcov_svg and maxcov_map: turn their arguments into a scene, and have it drawn.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "pg/boxes.h"
#include "pg/pictures/map.h"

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
read_figures(const MaxcovCall *call, const char *name, const McLayout *layout, McScene *scene)
{
    if (!maxcov_is_given(call, name))
        return;

    Oid type = get_element_type(maxcov_argument_type(call, name));

    type = OidIsValid(type) ? getBaseType(type) : type;
    if (layout->space == MC_SPACE_PLAIN && type != BOXOID && type != CIRCLEOID &&
        type != POLYGONOID)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("the shapes to draw must be an array of box, circle or polygon"),
                errhint("Pass the result of max_coverage, or the shape column of maxcov_place or "
                        "maxcov_evaluate."));

    McContext *context = call->context;
    MaxcovList list = maxcov_open_list(context, maxcov_argument(call, name), NULL);
    McFigure *figures = mc_resize(context, (McFigure *) scene->figures,
                                  scene->figure_count + list.length, sizeof(McFigure));
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "maxcov figure", ALLOCSET_DEFAULT_SIZES);
    MemoryContext previous = MemoryContextSwitchTo(scratch);

    for (Datum datum; maxcov_next_element(&list, &datum); MemoryContextReset(scratch))
    {
        McFigure figure = {.number = list.number, .existing = strcmp(name, "existing") == 0};

        if (!call->adapter->read_figure(context, datum, type, layout, &figure))
            continue;
        check_figure(context, &figure);
        figures[scene->figure_count++] = figure;
        scene->existing_count += figure.existing;
    }
    MemoryContextSwitchTo(previous);
    MemoryContextDelete(scratch);
    scene->figures = figures;
}

static McLayout
read_collected(const MaxcovCall *call, McScene *scene)
{
    McStored stored = maxcov_read_points(call, NULL);

    scene->points = mc_stored_view(call->context, &stored);
    scene->rows = stored.total.rows;
    return stored.layout;
}

/* Reads the arguments that both functions have, and returns the document. */
static Datum
finish(const MaxcovCall *call, const McLayout *layout, McScene scene)
{
    McContext *context = call->context;
    McExtent extent;

    scene.on_earth = layout->space == MC_SPACE_GEOGRAPHY;
    scene.width = DatumGetInt32(maxcov_argument(call, "width"));
    scene.region = maxcov_read_region(call, "region", layout->srid);
    if (maxcov_is_given(call, "extent"))
    {
        Datum datum = maxcov_argument(call, "extent");
        Oid type = maxcov_argument_type(call, "extent");

        extent = type == BOXOID ? maxcov_box_extent(DatumGetBoxP(datum))
                                : call->adapter->read_extent(context, datum, type, layout->srid);
        scene.extent = &extent;
    }
    if (maxcov_is_given(call, "title"))
        scene.title = maxcov_read_caption(context, maxcov_argument(call, "title"), "title");

    const char *document = mc_picture(context, &scene);
    size_t length = strlen(document);

    if (length > MC_VALUE_MAX_BYTES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("a picture of %zu shapes needs %zu bytes, but a value holds at most %zu",
                       scene.figure_count, length, MC_VALUE_MAX_BYTES),
                errhint("Draw fewer shapes."));

    text *result = maxcov_new_value(context, length);

    mc_copy(context, VARDATA(result), document, length);
    return PointerGetDatum(result);
}

static Datum
draw_shapes(const MaxcovCall *call)
{
    McScene scene = {0};
    McLayout layout = read_collected(call, &scene);

    read_figures(call, "shapes", &layout, &scene);
    read_figures(call, "existing", &layout, &scene);
    return finish(call, &layout, scene);
}

static Datum
draw_sites(const MaxcovCall *call)
{
    McScene scene = {0};
    bool collected = maxcov_is_given(call, "points");
    McLayout layout = collected ? read_collected(call, &scene) : maxcov_layout_of_demands(call);

    read_figures(call, "shapes", &layout, &scene);
    maxcov_read_allocation(call, &layout, &scene);
    return finish(call, &layout, scene);
}

/* The result is NULL if the width is, or all that there is to draw. */
static Datum
draw(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter, Datum (*scene)(const MaxcovCall *))
{
    MaxcovHost host;
    MaxcovCall *call = &(MaxcovCall){fcinfo, maxcov_argument_names(fcinfo), &host.context, adapter};

    if (!(maxcov_is_given(call, "points") || maxcov_is_given(call, "demands")) ||
        !maxcov_is_given(call, "width"))
        PG_RETURN_NULL();
    maxcov_host_begin(&host, 0);

    Datum result = scene(call);

    maxcov_host_end(&host);
    return result;
}

MAXCOV_ENTRY(maxcov_svg, draw(fcinfo, &maxcov_plain_adapter, draw_shapes))

/* The two adapters of the companion read figures alike. */
MAXCOV_ENTRY(maxcov_postgis_svg, draw(fcinfo, &maxcov_geometry_adapter, draw_shapes))

MAXCOV_ENTRY(maxcov_map, draw(fcinfo, &maxcov_plain_adapter, draw_sites))
MAXCOV_ENTRY(maxcov_geometry_map, draw(fcinfo, &maxcov_geometry_adapter, draw_sites))
MAXCOV_ENTRY(maxcov_geography_map, draw(fcinfo, &maxcov_geography_adapter, draw_sites))
