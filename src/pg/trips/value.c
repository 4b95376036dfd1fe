/*
 * value.c
 *    The type maxcov_trips: its input and output, the aggregates that make it, and what it holds.
 */
#include "postgres.h"

#include "base/digits.h"
#include "pg/aggregates/state.h"
#include "pg/rows.h"
#include "pg/trips/ids.h"
#include "pg/trips/value.h"
#include "trips/collector.h"

static const char *const names[] = {"state", "site", "demand", "weight", "distance"};

enum
{
    SITE_ARGUMENT = 1,
    DEMAND_ARGUMENT,
    WEIGHT_ARGUMENT,
    DISTANCE_ARGUMENT
};

typedef struct Trips
{
    MaxcovState state;
    McTripCollector collector;
    MaxcovIdType site_type, demand_type; /* known from the first row on */
} Trips;

PG_FUNCTION_INFO_V1(maxcov_trips_step);
PG_FUNCTION_INFO_V1(maxcov_trips_info);

McStoredTrips
maxcov_read_trips(McContext *context, Datum datum)
{
    context->memory_hint = MAXCOV_TRIPS_MEMORY_HINT;

    const bytea *value = maxcov_detoast(context, datum);

    return mc_trips_open(context, MAXCOV_BYTES(value));
}

static Datum
input(FunctionCallInfo fcinfo, bool is_text)
{
    MaxcovHost host;
    bytea *value =
        is_text ? maxcov_read_hex(&host, fcinfo, "maxcov_trips") : maxcov_receive(&host, fcinfo);

    mc_release(&host.context, mc_trips_open(&host.context, MAXCOV_BYTES(value)).copy);
    PG_RETURN_BYTEA_P(value);
}

MAXCOV_ENTRY(maxcov_trips_in, input(fcinfo, true))
MAXCOV_ENTRY(maxcov_trips_recv, input(fcinfo, false))
MAXCOV_ENTRY(maxcov_trips_out,
             maxcov_write_hex(fcinfo, "trips", "Use binary COPY, or store the trips in parts."))

Datum
maxcov_trips_info(PG_FUNCTION_ARGS)
{
    MaxcovHost host;
    McContext *context = maxcov_host_begin(&host, 0);
    McStoredTrips stored = maxcov_read_trips(context, PG_GETARG_DATUM(0));
    const McTrips *trips = &stored.trips;
    MaxcovRow row = {.columns = maxcov_result_columns(fcinfo)};

    maxcov_put(&row, "rows_collected", Int64GetDatum((int64) stored.rows));
    maxcov_put(&row, "trips_held", Int64GetDatum(trips->trip_count));
    maxcov_put(&row, "sites", Int64GetDatum(trips->site_count));
    maxcov_put(&row, "demands", Int64GetDatum(trips->demand_count));
    maxcov_put(&row, "total_weight", Float8GetDatum(mc_trips_weight(context, trips, false)));
    maxcov_put(&row, "reachable_weight", Float8GetDatum(mc_trips_weight(context, trips, true)));
    maxcov_host_end(&host);
    return maxcov_finish_row(&row);
}

static McTripCollector *
collector_of(MaxcovState *state)
{
    McTripCollector *collector = &((Trips *) state)->collector;

    collector->sites.dictionary.seed = collector->demands.dictionary.seed = maxcov_hash_seed();
    return collector;
}

static void
settle(McContext *context, MaxcovState *state)
{
    mc_trip_collector_settle(context, collector_of(state));
}

static bytea *
write_trips(McContext *context, MaxcovState *state, size_t spare)
{
    const McTripCollector *collector = collector_of(state);
    bytea *value = maxcov_new_value(context, mc_trip_collector_room(context, collector) + spare);
    size_t size =
        mc_trip_collector_write(context, collector, maxcov_show_name, (uint8_t *) VARDATA(value));

    SET_VARSIZE(value, VARHDRSZ + size + spare);
    return value;
}

static void
merge(McContext *context, MaxcovState *state, const uint8_t *bytes, size_t size)
{
    McStoredTrips stored = mc_trips_open(context, bytes, size);

    mc_trip_collector_merge(context, collector_of(state), &stored);
    mc_release(context, stored.copy);
}

static void
release(McContext *context, MaxcovState *state)
{
    mc_trip_collector_release(context, collector_of(state));
}

static const MaxcovCollection collection = {
    sizeof(Trips), MAXCOV_TRIPS_MEMORY_HINT, settle, write_trips, merge, release};

static pg_noinline Trips *
begin(FunctionCallInfo fcinfo)
{
    Trips *trips = maxcov_state_for(fcinfo, &collection, NULL);
    MaxcovCall call = {fcinfo, names, NULL, NULL};

    maxcov_id_type_init(&trips->site_type, &call, "site", trips->state.memory);
    maxcov_id_type_init(&trips->demand_type, &call, "demand", trips->state.memory);
    (void) collector_of(&trips->state);
    return trips;
}

static pg_noinline void
refuse(const McTripRow *row)
{
    if (!(row->weight >= 0 && row->weight <= DBL_MAX))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("weight must be finite and at least 0, not %s", MC_DIGITS(row->weight)),
                errdetail("It is the weight of demand %s.", maxcov_show_name(row->demand)));
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("distance must be at least 0, not %s", MC_DIGITS(row->distance)),
            errdetail("It is the distance from site %s to demand %s.", maxcov_show_name(row->site),
                      maxcov_show_name(row->demand)),
            errhint("For a site that cannot reach the demand, pass NULL or 'Infinity'."));
}

Datum
maxcov_trips_step(PG_FUNCTION_ARGS)
{
    if (PG_ARGISNULL(DEMAND_ARGUMENT) || PG_ARGISNULL(WEIGHT_ARGUMENT))
        return maxcov_skip_row(fcinfo);

    Trips *trips = PG_ARGISNULL(0) ? begin(fcinfo) : maxcov_state_argument(fcinfo);
    McTripRow row = {.demand =
                         maxcov_name_of_id(&trips->demand_type, PG_GETARG_DATUM(DEMAND_ARGUMENT)),
                     .weight = PG_GETARG_FLOAT8(WEIGHT_ARGUMENT),
                     .distance = INFINITY};
    MaxcovHost host;

    if (!PG_ARGISNULL(SITE_ARGUMENT))
        row.site = maxcov_name_of_id(&trips->site_type, PG_GETARG_DATUM(SITE_ARGUMENT));
    if (!PG_ARGISNULL(SITE_ARGUMENT) && !PG_ARGISNULL(DISTANCE_ARGUMENT))
        row.distance = PG_GETARG_FLOAT8(DISTANCE_ARGUMENT);
    if (unlikely(!(row.weight >= 0 && row.weight <= DBL_MAX && row.distance >= 0)))
        refuse(&row);
    mc_trip_collector_add(maxcov_state_host(&host, &trips->state), &trips->collector, row);
    trips->state.held = host.context.memory_used;
    PG_RETURN_POINTER(trips);
}

MAXCOV_ENTRY(maxcov_trips_merge_step, maxcov_merge_value(fcinfo, &collection))
MAXCOV_ENTRY(maxcov_trips_combine, maxcov_combine(fcinfo, &collection))
MAXCOV_ENTRY(maxcov_trips_final, maxcov_finish_value(fcinfo))
