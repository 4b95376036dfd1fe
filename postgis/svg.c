/*
 * svg.c
 *    Reads the shapes and the extent of maxcov_svg from geometry and geography.
 */
#include "postgres.h"

#include "parser/parse_coerce.h"
#include "utils/builtins.h"

#include "library.h"
#include "ring.h"
#include "serialized.h"
#include "svg.h"

/* Operations spent on telling whether a polygon stands for a circle. */
#define RESTORE_COST ((uint64_t) 500 * MC_RING_VERTICES)

static bool
restore(const McLayout *layout, McFigure *figure)
{
    if (layout->space == MC_SPACE_GEOMETRY)
        return mc_ring_restore_circle(figure);
    return mc_ring_restore_cap(maxcov_postgis_spheroid(layout->srid, true), figure) ||
           mc_ring_restore_cap(maxcov_postgis_spheroid(layout->srid, false), figure);
}

bool
maxcov_postgis_read_figure(McContext *context, Datum datum, Oid type pg_attribute_unused(),
                           const McLayout *layout, McFigure *figure)
{
    McVertex *vertices = NULL;
    int32 srid;

    figure->vertex_count = maxcov_postgis_read_ring(context, datum, &vertices, &srid);
    figure->vertices = vertices;
    if (figure->vertex_count == 0)
        return false;
    maxcov_check_srid(psprintf("%s %zu", mc_figure_noun(figure), figure->number), srid,
                      layout->srid);
    if (restore(layout, figure))
        mc_release(context, vertices);
    mc_work(context, RESTORE_COST);
    return true;
}

/* By the cast that PostGIS has for the type, such as box2d or text. */
static Datum
cast_to_geometry(Datum datum, Oid type)
{
    Oid geometry = maxcov_postgis_type(MC_SPACE_GEOMETRY), function;

    if (type == geometry)
        return datum;
    if (find_coercion_pathway(geometry, type, COERCION_EXPLICIT, &function) != COERCION_PATH_FUNC)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("extent must be a box or a polygon, not of type %s", format_type_be(type)),
                errhint("Make it with ST_MakeEnvelope."));
    return OidFunctionCall1(function, datum);
}

/* The edges of a geography take the short way, so its longitudes may run on past 180. */
McExtent
maxcov_postgis_read_extent(McContext *context, Datum datum, Oid type, int32 srid)
{
    bool wraps = type == maxcov_postgis_type(MC_SPACE_GEOGRAPHY);
    MaxcovRegion region = {.context = context, .name = "extent"};
    McExtent extent = MC_NO_EXTENT;

    maxcov_postgis_read_region(&region, wraps ? datum : cast_to_geometry(datum, type));
    if (region.srid != 0 && region.vertex_count > 0)
        maxcov_check_srid(region.name, region.srid, srid);
    for (size_t i = 0; i < region.vertex_count; i++)
    {
        McVertex *at = &region.vertices[i];

        if (wraps && i > 0)
            at->x = at[-1].x + remainder(at->x - at[-1].x, 360);
        mc_extent_include(&extent, *at);
        mc_work_at(context, i, 20);
    }
    return extent;
}
