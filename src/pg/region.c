/*
 * region.c
 *    Rings are copied, in the host's memory.
 */
#include "postgres.h"

#include "utils/array.h"
#include "utils/geo_decls.h"

#include "pg/region.h"
#include "pg/value.h"

McVertex *
maxcov_add_ring(MaxcovRegion *region, size_t count, bool hole)
{
    size_t first = region->vertex_count;

    mc_check_vertex_count(region->context, region->name, region->vertex_count += count);
    region->region.vertices =
        MC_RESERVE(region->context, region->vertices, region->vertex_capacity, first + count);
    region->region.rings = MC_RESERVE(region->context, region->rings, region->ring_capacity,
                                      region->region.ring_count + 1);
    region->rings[region->region.ring_count++] = (McRing){first + count, hole};
    mc_work(region->context, 20);
    return region->vertices + first;
}

const McRegion *
maxcov_finish_region(const MaxcovRegion *region, int32 srid)
{
    if (region->region.ring_count > 0 && region->srid != srid)
        ereport(
            ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s has SRID %d, but the points have SRID %d", region->name, region->srid, srid),
            errhint("%s", mc_srid_hint(region->srid, srid)));
    return &region->region;
}

void
maxcov_read_polygons(MaxcovRegion *region, Datum datum)
{
    ArrayIterator iterator =
        array_create_iterator(maxcov_read_list(region->context, datum, region->name), 0, NULL);
    Datum element;
    bool is_null;

    region->region.fuzz = EPSILON; /* as in point <@ polygon */
    while (array_iterate(iterator, &element, &is_null))
    {
        const POLYGON *polygon = is_null ? NULL : DatumGetPolygonP(element);

        if (polygon && polygon->npts > 0)
            mc_copy(region->context, maxcov_add_ring(region, (size_t) polygon->npts, false),
                    polygon->p, (size_t) polygon->npts * sizeof(McVertex));
        mc_work(region->context, 10);
    }
    array_free_iterator(iterator);
}
