/*
 * map.c
 *    Reads the sites of maxcov_map, and which of them serves each demand.
 *
 * Its arrays are the columns of two tables, of sites and of demands, and are matched by position.
 */
#include "postgres.h"

#include "mb/pg_wchar.h"
#include "utils/builtins.h"

#include "base/sum.h"
#include "pg/pictures/map.h"

/* In bytes. */
#define TEXT_MOST 1000000

/* An array of places, to which the other arrays of its table are matched. */
typedef struct Table
{
    const MaxcovCall *call;
    const char *name;
    MaxcovSites places;
    size_t length; /* with its NULLs */
    int32 first;   /* subscript */
} Table;

const char *
maxcov_read_caption(McContext *context, Datum datum, const char *what)
{
    const text *words = maxcov_detoast(context, datum);

    if (VARSIZE_ANY_EXHDR(words) > TEXT_MOST)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s must have at most %d bytes", what, TEXT_MOST));
    return pg_server_to_any(text_to_cstring(words), (int) VARSIZE_ANY_EXHDR(words), PG_UTF8);
}

McLayout
maxcov_layout_of_demands(const MaxcovCall *call)
{
    MaxcovList list = maxcov_open_list(call->context, maxcov_argument(call, "demands"), "demands");
    McLayout layout = {.space = call->adapter->space};
    McVertex place;

    for (Datum element; maxcov_next_element(&list, &element);)
        if (call->adapter->read_point(element, &place, &layout.srid))
            return layout;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("demands has no place to draw"));
}

static Table
open_table(const MaxcovCall *call, const char *name, const McLayout *layout)
{
    Table table = {call, name, maxcov_read_sites(call, name, layout), 0, 1};

    if (maxcov_is_given(call, name))
    {
        MaxcovList list = maxcov_open_list(call->context, maxcov_argument(call, name), name);

        table.length = list.length;
        table.first = list.offset + 1;
    }
    return table;
}

static size_t
position_of(const Table *table, size_t place)
{
    return (size_t) ((int64) table->places.subscripts[place] - table->first);
}

/* The elements by position. All are NULL if the argument is. */
static NullableDatum *
read_column(const Table *table, const char *name)
{
    McContext *context = table->call->context;
    NullableDatum *column = MC_NEW(context, NullableDatum, table->length);

    for (size_t i = 0; i < table->length; i++)
    {
        column[i] = (NullableDatum){.isnull = true};
        mc_work_at(context, i, 1);
    }
    if (!maxcov_is_given(table->call, name))
        return column;

    MaxcovList list = maxcov_open_list(context, maxcov_argument(table->call, name), name);

    if (list.length != table->length)
        ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                errmsg("%s has %zu elements, but %s has %zu", name, list.length, table->name,
                       table->length));
    for (Datum element; maxcov_next_element(&list, &element);)
        column[list.number - 1] = (NullableDatum){.value = element};
    return column;
}

/* Makes a figure of each site, the existing ones last. Returns their indexes by position. */
static size_t *
read_figures(const Table *sites, McScene *scene)
{
    McContext *context = sites->call->context;
    const NullableDatum *names = read_column(sites, "names");
    const NullableDatum *existing = read_column(sites, "existing");
    const McFigure **shapes = MC_NEW_ZERO(context, const McFigure *, sites->length);
    McFigure *figures = MC_NEW(context, McFigure, sites->places.count);
    size_t *indexes = MC_NEW(context, size_t, sites->length), count = 0;

    mc_release(context, read_column(sites, "shapes")); /* checks the length */
    for (size_t i = 0; i < scene->figure_count; i++)
        shapes[scene->figures[i].number - 1] = &scene->figures[i];
    for (size_t at = 0; at < sites->length; at++)
        indexes[at] = MC_UNSERVED;
    for (int is_existing = 0; is_existing < 2; is_existing++)
        for (size_t i = 0; i < sites->places.count; i++)
        {
            size_t at = position_of(sites, i);
            McVertex site = sites->places.centers[i];
            McFigure *figure = &figures[count];

            mc_work_at(context, i, 40);
            if (is_existing != (!existing[at].isnull && DatumGetBool(existing[at].value)))
                continue;
            *figure = shapes[at] ? *shapes[at] : mc_bare_figure(site);
            figure->number = at + 1;
            figure->site = site;
            figure->existing = is_existing;
            if (!names[at].isnull)
                figure->name = maxcov_read_caption(context, names[at].value, "a name");
            scene->existing_count += (size_t) is_existing;
            indexes[at] = count++;
        }
    scene->has_sites = true;
    scene->has_shapes = scene->figure_count > 0;
    scene->figures = figures;
    scene->figure_count = count;
    return indexes;
}

static size_t
figure_serving(NullableDatum served_by, const Table *sites, const size_t *indexes)
{
    if (served_by.isnull)
        return MC_UNSERVED;

    int64 at = (int64) DatumGetInt32(served_by.value) - sites->first;

    if (at < 0 || at >= (int64) sites->length || indexes[at] == MC_UNSERVED)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("served_by has %d, but there is no such element of sites",
                       DatumGetInt32(served_by.value)));
    return indexes[at];
}

/* As in a row, a NULL amount leaves the demand out. */
static void
read_demands(const Table *demands, const Table *sites, const size_t *indexes, McScene *scene)
{
    McContext *context = demands->call->context;
    const NullableDatum *served_by = read_column(demands, "served_by");
    const NullableDatum *amounts = read_column(demands, "amounts");
    bool weighted = maxcov_is_given(demands->call, "amounts");
    McPoint *points = MC_NEW(context, McPoint, demands->places.count);
    size_t *figures = MC_NEW(context, size_t, demands->places.count), count = 0;
    McSum total = {0};

    for (size_t i = 0; i < demands->places.count; i++)
    {
        size_t at = position_of(demands, i);

        mc_work_at(context, i, 20);
        if (weighted && amounts[at].isnull)
            continue;

        double weight = weighted ? DatumGetFloat8(amounts[at].value) : 1;

        if (!(weight >= 0) || isinf(weight))
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("amounts must be finite and not negative, but one is %g", weight));
        points[count] =
            (McPoint){demands->places.centers[i].x, demands->places.centers[i].y, weight};
        figures[count++] = figure_serving(served_by[at], sites, indexes);
        mc_sum_add(&total, weight);
    }
    scene->points =
        (McView){.count = count, .points = points, .total_weight = mc_sum_value(&total)};
    scene->rows = count;
    scene->served_by = maxcov_is_given(demands->call, "served_by") ? figures : NULL;
    if (!isfinite(scene->points.total_weight))
        ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                errmsg("the sum of the amounts is out of range"));
}

void
maxcov_read_allocation(const MaxcovCall *call, const McLayout *layout, McScene *scene)
{
    if (maxcov_is_given(call, "points") &&
        (maxcov_is_given(call, "demands") || maxcov_is_given(call, "served_by") ||
         maxcov_is_given(call, "amounts")))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("points cannot be given with demands, served_by or amounts"));

    Table sites = open_table(call, "sites", layout), demands = open_table(call, "demands", layout);
    const size_t *indexes = read_figures(&sites, scene);

    if (maxcov_is_given(call, "demands"))
        read_demands(&demands, &sites, indexes, scene);
}
