/*
 * locate.c
 *    Location-allocation. The longest trip is found by probes, and every other goal by one search.
 */
#include "locate/search.h"
#include "proof/trips/answer.h"
#include "proof/trips/obstacles.h"
#include "schedule/threshold.h"
#include "solve/engine.h"

/* Ten million trips get the work that a million points do. */
#define TRIPS_A_POINT 10

/* A probe's first allowance: enough for most that are not near the answer. */
#define PROBE_WORK 10000000
#define PROBE_WORK_A_TRIP 100

/* Returns whether more work could decide it. */
static bool
probe_reach(McTripRecord *record, double reach, bool refusing, uint64_t deadline)
{
    McContext *context = record->instance->context;
    McTripInstance *instance = mc_trip_probe_create(context, record->instance->request, reach);
    McTripRecord *probe = mc_trip_record_create(instance);
    McStatus status = mc_search_trips(
        probe, (McTripTask){deadline, refusing, isfinite(record->cost) ? record->best.open : NULL});

    mc_probe_conclude(probe, record);
    context->progress_covered = isfinite(record->cost) ? record->cost : NAN;
    context->progress_bound = record->least;
    mc_trip_record_destroy(probe);
    mc_trip_instance_destroy(instance);
    return status == MC_OPEN;
}

static McBracket
bracket_of(const McTripRecord *record)
{
    return (McBracket){mc_trip_is_settled(record) ? record->cost : record->least, record->cost, 0};
}

static bool
probe(void *state, double reach, uint64_t work, McBracket *bracket)
{
    McTripRecord *record = *(McTripRecord **) state;
    bool open = probe_reach(record, fmin(reach, nextafter(record->cost, 0)), false,
                            record->instance->context->work + work);

    *bracket = bracket_of(record);
    return open;
}

/* The first probe allows every trip, and the second only those of length 0. */
static void
find_center(McTripRecord *record)
{
    const McTripInstance *instance = record->instance;
    McThresholdSearch search = {.probe = probe,
                                .state = &record,
                                .eps = mc_trip_eps(instance),
                                .least = DBL_TRUE_MIN,
                                .most = instance->longest,
                                .first_step = 0.5,
                                .first_work =
                                    PROBE_WORK + PROBE_WORK_A_TRIP * instance->trip_count};

    (void) probe_reach(record, instance->longest, true, UINT64_MAX);
    if (isinf(record->cost) || mc_trip_is_settled(record))
        return;
    (void) probe_reach(record, 0, false, instance->context->work + search.first_work);
    (void) mc_least_threshold(instance->context, &search, bracket_of(record));
}

McLocation
mc_trips_locate(McContext *context, const McLocationRequest *request)
{
    uint64_t before = context->work;
    McTripInstance *instance = mc_trip_instance_create(context, request);
    McTripRecord *record = mc_trip_record_create(instance);
    bool center = request->goal == MC_GOAL_CENTER;

    mc_start_clock(&(McTerms){context, .total = NAN, .built = NAN}, request->effort,
                   (double) request->trips.trip_count / TRIPS_A_POINT, before);
    if (center)
        find_center(record);
    else
        (void) mc_search_trips(record, (McTripTask){UINT64_MAX, true, NULL});
    if (isinf(record->cost))
        mc_refuse_trips(record);

    McTripInstance *last = center && instance->capacities
                               ? mc_trip_probe_create(context, request, record->cost)
                               : instance;

    context->work_limit = UINT64_MAX;
    mc_reassign(record, last);
    if (last != instance)
        mc_trip_instance_destroy(last);

    McLocation location = mc_trip_answer(record);

    mc_trip_record_destroy(record);
    mc_trip_instance_destroy(instance);
    return location;
}
