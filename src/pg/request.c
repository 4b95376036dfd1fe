/*
 * request.c
 *    From the arguments of a function over collected points to an engine request.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/array.h"

#include "pg/request.h"
#include "pg/value.h"

enum
{
    POINTS_ARGUMENT = 0,
    EPS_ARGUMENT = 2,
    SHAPE_ARGUMENT,
    EXISTING_ARGUMENT,
    CANDIDATES_ARGUMENT,
    FIRST_OPTION /* then come method, if it is taken, effort, perhaps use_spheroid, and the rules */
};

/* Of maxcov_evaluate. The shape and use_spheroid follow. */
#define CENTERS_ARGUMENT 1

typedef struct Sites
{
    McVertex *centers; /* NULL only if the array is */
    int32 *subscripts;
    size_t count;
} Sites;

/* NULL and empty elements are skipped, as such rows are. */
static Sites
read_sites(McContext *context, const NullableDatum *argument, const char *name,
           const MaxcovAdapter *adapter, const McLayout *layout)
{
    Sites sites = {0};

    if (argument->isnull)
        return sites;

    ArrayType *array = maxcov_read_list(context, argument->value, name);
    int length = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
    ArrayIterator iterator = array_create_iterator(array, 0, NULL);
    Datum element;
    bool is_null;

    sites.centers = MC_NEW(context, McVertex, (size_t) length);
    sites.subscripts = MC_NEW(context, int32, (size_t) length);
    for (int i = 0; array_iterate(iterator, &element, &is_null); i++)
    {
        int32 subscript = ARR_LBOUND(array)[0] + i;
        McLayout own = *layout;
        McVertex center;

        CHECK_FOR_INTERRUPTS();
        if (is_null || !adapter->read_point(element, &center, &own.srid))
            continue;
        mc_layout_check_same(context, layout, &own);
        if (!mc_space_holds(layout->space, center.x, center.y))
            maxcov_refuse_point(layout->space, (McPoint){center.x, center.y, 0},
                                psprintf("%s[%d]", name, subscript));
        sites.centers[sites.count] = (McVertex){center.x + 0.0, center.y + 0.0};
        sites.subscripts[sites.count++] = subscript;
    }
    array_free_iterator(iterator);
    return sites;
}

static const McRegion *
read_region(FunctionCallInfo fcinfo, int position, const MaxcovAdapter *adapter, int32 srid,
            MaxcovRegion *region)
{
    if (!maxcov_is_given(fcinfo, position))
        return NULL;
    adapter->read_region(region, PG_GETARG_DATUM(position));
    return maxcov_finish_region(region, srid);
}

/* Reads the points, completes the shape for them, and reads the sites that it may have. */
static bool
read_points(McContext *context, FunctionCallInfo fcinfo, const MaxcovAdapter *adapter,
            const McSize *shape, int sites_position, const char *sites_name, MaxcovRequest *request)
{
    McRequest *engine = &request->engine;

    if (PG_ARGISNULL(POINTS_ARGUMENT))
    {
        (void) mc_size_template(context, shape);
        return false;
    }

    McStored stored = maxcov_read_value(context, PG_GETARG_DATUM(POINTS_ARGUMENT));

    maxcov_check_space(&stored, adapter->space);
    request->layout = stored.layout;
    engine->shape = maxcov_make_template(context, shape, adapter, stored.layout.srid);

    Sites sites =
        read_sites(context, &fcinfo->args[sites_position], sites_name, adapter, &stored.layout);

    engine->candidates = sites.centers;
    engine->candidate_count = sites.count;
    request->subscripts = sites.subscripts;
    engine->points = mc_stored_view(context, &stored);
    if (adapter->check_units)
        adapter->check_units(&engine->shape, stored.total.extent, stored.layout.srid);
    return true;
}

bool
maxcov_read_evaluation(McContext *context, FunctionCallInfo fcinfo, const MaxcovAdapter *adapter,
                       MaxcovRequest *request)
{
    McSize shape = maxcov_read_shape(context, fcinfo, CENTERS_ARGUMENT + 1, CENTERS_ARGUMENT + 2);

    return read_points(context, fcinfo, adapter, &shape, CENTERS_ARGUMENT, "centers", request);
}

bool
maxcov_read_request(McContext *context, FunctionCallInfo fcinfo, const MaxcovAdapter *adapter,
                    bool takes_method, MaxcovRequest *request)
{
    McRequest *engine = &request->engine;
    int effort_argument = takes_method ? FIRST_OPTION + 1 : FIRST_OPTION;

    bool on_earth = adapter->space == MC_SPACE_GEOGRAPHY;
    int rules = effort_argument + 1 + on_earth;

    engine->eps = maxcov_read_eps(fcinfo, EPS_ARGUMENT);

    McSize shape = maxcov_read_shape(context, fcinfo, SHAPE_ARGUMENT,
                                     on_earth ? effort_argument + 1 : PG_NARGS());

    engine->method = takes_method ? maxcov_read_method(fcinfo, FIRST_OPTION) : MC_METHOD_AUTO;
    engine->effort = maxcov_read_effort(fcinfo, effort_argument);
    if (maxcov_is_given(fcinfo, rules + 2))
        engine->rules.min_distance = maxcov_read_amount(fcinfo, rules + 2, "min_distance");
    engine->rules.disjoint =
        rules + 3 < PG_NARGS() && !maxcov_read_flag(fcinfo, rules + 3, "overlap");
    if (!read_points(context, fcinfo, adapter, &shape, CANDIDATES_ARGUMENT, "candidates", request))
        return false;

    int32 srid = request->layout.srid;
    Sites existing = read_sites(context, &fcinfo->args[EXISTING_ARGUMENT], "existing", adapter,
                                &request->layout);

    engine->existing = existing.centers;
    engine->existing_count = existing.count;
    request->inside = (MaxcovRegion){.context = context, .name = "inside"};
    request->outside = (MaxcovRegion){.context = context, .name = "outside"};
    engine->rules.inside = read_region(fcinfo, rules, adapter, srid, &request->inside);
    engine->rules.outside = read_region(fcinfo, rules + 1, adapter, srid, &request->outside);
    return true;
}
