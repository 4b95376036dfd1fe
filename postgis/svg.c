/*
 * svg.c
 *    maxcov_svg for geometry and geography.
 */
#include "postgres.h"

#include "pg/svg.h"

#include "library.h"
#include "ring.h"
#include "serialized.h"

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

static bool
read_figure(McContext *context, Datum datum, const McLayout *layout, McFigure *figure)
{
    McVertex *vertices = NULL;
    int32 srid;

    figure->vertex_count = maxcov_postgis_read_ring(context, datum, &vertices, &srid);
    figure->vertices = vertices;
    if (figure->vertex_count == 0)
        return false;
    if (srid != layout->srid)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("shape %zu has SRID %d, but the points have SRID %d", figure->number, srid,
                       layout->srid),
                errhint("%s", mc_srid_hint(srid, layout->srid)));
    if (restore(layout, figure))
        mc_release(context, vertices);
    mc_work(context, RESTORE_COST);
    return true;
}

PG_FUNCTION_INFO_V1(maxcov_postgis_svg);
Datum
maxcov_postgis_svg(PG_FUNCTION_ARGS)
{
    return maxcov_run_svg(fcinfo, read_figure);
}
