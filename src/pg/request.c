/*
 * request.c
 *    Reading collected points and regions, and with them a whole request for the engine.
 */
#include "postgres.h"

#include "utils/lsyscache.h"

#include "pg/report.h"
#include "pg/request.h"

MaxcovSites
maxcov_read_sites(const MaxcovCall *call, const char *name, const McLayout *layout)
{
    if (!maxcov_is_given(call, name))
        return (MaxcovSites){0};

    MaxcovList list = maxcov_open_list(call->context, maxcov_argument(call, name), name);
    MaxcovSites sites = {MC_NEW(call->context, McVertex, list.length),
                         MC_NEW(call->context, int32, list.length), 0};

    for (Datum element; maxcov_next_element(&list, &element);)
    {
        int32 subscript = list.offset + (int32) list.number;
        McLayout own = *layout;
        McVertex center;

        if (!call->adapter->read_point(element, &center, &own.srid))
            continue;
        mc_layout_check_same(call->context, layout, &own);
        if (!mc_space_holds(layout->space, center.x, center.y))
            maxcov_refuse_point(layout->space, (McPoint){center.x, center.y, 0},
                                psprintf("%s[%d]", name, subscript));
        sites.centers[sites.count] = (McVertex){center.x + 0.0, center.y + 0.0};
        sites.subscripts[sites.count++] = subscript;
    }
    return sites;
}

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

void
maxcov_check_srid(const char *what, int32 own, int32 srid)
{
    if (own != srid)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s has SRID %d, but the points have SRID %d", what, own, srid),
                errhint("%s", mc_srid_hint(own, srid)));
}

static void
add_polygons(const MaxcovCall *call, MaxcovRegion *region, Datum datum, int32 srid)
{
    size_t before = region->region.ring_count;

    call->adapter->read_region(region, datum);
    if (region->region.ring_count > before)
        maxcov_check_srid(region->name, region->srid, srid);
}

const McRegion *
maxcov_read_region(const MaxcovCall *call, const char *name, int32 srid)
{
    if (!maxcov_is_given(call, name))
        return NULL;

    MaxcovRegion *region = MC_NEW(call->context, MaxcovRegion, 1);

    *region = (MaxcovRegion){.context = call->context, .name = name};
    if (!type_is_array(maxcov_argument_type(call, name)))
    {
        add_polygons(call, region, maxcov_argument(call, name), srid);
        return &region->region;
    }

    MaxcovList list = maxcov_open_list(call->context, maxcov_argument(call, name), name);

    for (Datum element; maxcov_next_element(&list, &element);)
        add_polygons(call, region, element, srid);
    return &region->region;
}

void
maxcov_check_extent(const MaxcovCall *call, const MaxcovRequest *request, McExtent extent)
{
    if (call->adapter->check_units)
        call->adapter->check_units(&request->engine.shape, extent, request->layout.srid);
    if (maxcov_is_declared(call, "shape"))
        maxcov_report_far_sites(call->context, &request->engine, extent,
                                request->existing_subscripts);
}

/* Returns false if they are NULL. */
static bool
open_points(const MaxcovCall *call, MaxcovRequest *request, McExtent *extent)
{
    if (!maxcov_is_given(call, "points"))
        return false;

    McStored stored = maxcov_read_points(call, &call->adapter->space);

    request->layout = stored.layout;
    request->engine.points = mc_stored_view(call->context, &stored);
    *extent = stored.total.extent;
    return true;
}

bool
maxcov_read_request(const MaxcovCall *call, MaxcovRequest *request)
{
    McRequest *engine = &request->engine;
    bool evaluates = maxcov_is_declared(call, "centers");

    engine->eps = evaluates ? 0 : maxcov_read_number(call, "eps");

    McSize shape = maxcov_read_shape(call);

    engine->method = maxcov_read_method(call);
    engine->effort = evaluates ? 0 : maxcov_read_number(call, "effort");
    if (maxcov_is_given(call, "min_distance"))
        engine->rules.min_distance = maxcov_read_number(call, "min_distance");
    engine->rules.disjoint = !maxcov_read_flag(call, "overlap", true);

    McExtent extent = MC_NO_EXTENT;

    if (request->open_source ? !request->open_source(call, request)
                             : !open_points(call, request, &extent))
    {
        (void) mc_size_template(call->context, &shape);
        return false;
    }

    int32 srid = request->layout.srid;

    engine->shape = maxcov_make_template(call, &shape, srid);

    MaxcovSites candidates =
        maxcov_read_sites(call, evaluates ? "centers" : "candidates", &request->layout);
    MaxcovSites existing = maxcov_read_sites(call, "existing", &request->layout);

    engine->candidates = candidates.centers;
    engine->candidate_count = candidates.count;
    request->subscripts = candidates.subscripts;
    engine->existing = existing.centers;
    engine->existing_count = existing.count;
    request->existing_subscripts = existing.subscripts;
    if (!engine->source)
        maxcov_check_extent(call, request, extent);
    engine->rules.inside = maxcov_read_region(call, "inside", srid);
    engine->rules.outside = maxcov_read_region(call, "outside", srid);
    return true;
}
