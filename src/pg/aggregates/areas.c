/*
 * areas.c
 *    The aggregate maxcov_collect_areas. Its state and its result are those of maxcov_collect.
 */
#include "postgres.h"

#include "areas/nesting.h"
#include "areas/spread.h"
#include "base/digits.h"
#include "pg/aggregates/collect.h"
#include "pg/request.h"

static const char *const names[] = {"state", "area", "weight", "cell_size"};

static void
read_area(const MaxcovCall *call, MaxcovRegion *region, bool is_array)
{
    Datum area = maxcov_argument(call, "area");

    if (!is_array)
    {
        call->adapter->read_region(region, area);
        return;
    }

    MaxcovList list = maxcov_open_list(call->context, area, region->name);

    for (Datum element; maxcov_next_element(&list, &element);)
        call->adapter->read_region(region, element);
}

/* The adapter knows the spheroid only as that of its circles. */
static McSpheroid
earth_of(const MaxcovAdapter *adapter, int32 srid)
{
    McTemplate circle = {.kind = MC_CIRCLE, .radius = 1};

    adapter->adapt_shape(&circle, srid, true);
    return (McSpheroid){circle.equatorial_radius, circle.polar_radius};
}

static void
spread(MaxcovPoints *points, const MaxcovAdapter *adapter, const McRegion *area, double weight)
{
    MaxcovHost host;
    McContext *context = maxcov_host_init(&host, points->state.memory, points->state.held);

    if (!points->areas)
    {
        points->areas = MC_NEW_ZERO(context, McAreaTally, 1);
        points->areas->earth = earth_of(adapter, points->set.layout.srid);
    }
    mc_spread_area(context, &points->set, points->areas, area, weight);
    points->state.held = context->memory_used;
}

/* What is read goes into the current memory context, which lasts for this row. */
static Datum
add_area(FunctionCallInfo fcinfo, const MaxcovAdapter *adapter, bool is_polygon)
{
    MaxcovHost host;
    MaxcovCall call = {fcinfo, names, maxcov_host_init(&host, CurrentMemoryContext, 0), adapter};
    MaxcovRegion region = {.context = call.context, .name = "area"};

    if (!maxcov_is_given(&call, "area") || !maxcov_is_given(&call, "weight"))
        return maxcov_skip_row(fcinfo);
    read_area(&call, &region, adapter == &maxcov_plain_adapter && !is_polygon);
    if (region.region.ring_count == 0)
        return maxcov_skip_row(fcinfo);

    double weight = DatumGetFloat8(maxcov_argument(&call, "weight"));
    McLayout layout = {adapter->space, region.srid, maxcov_read_number(&call, "cell_size")};

    if (!(weight >= 0 && weight <= DBL_MAX))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("weight must be finite and at least 0, not %s", MC_DIGITS(weight)),
                errdetail("It is the weight of the area with the vertex (%s,%s).",
                          MC_DIGITS(region.vertices[0].x), MC_DIGITS(region.vertices[0].y)));
    if (layout.space == MC_SPACE_PLAIN && region.region.ring_count > 1)
        region.region = mc_nest_rings(call.context, &region.region);

    MaxcovPoints *points = maxcov_points_for(fcinfo, layout, NULL);

    spread(points, adapter, &region.region, weight);
    PG_RETURN_POINTER(points);
}

MAXCOV_FOR_POINT_TYPES(collect_areas_step, add_area, false)
MAXCOV_ENTRY(maxcov_collect_polygon_step, add_area(fcinfo, &maxcov_plain_adapter, true))
