/*
 * stored.c
 *    Lays out, seals and checks a maxcov_trips value.
 *
 * A little-endian server solves on the arrays where they lie. Only canonical values are accepted,
 * so equal trips always have equal bytes.
 */
#include "trips/stored.h"

#include "points/store/encoding.h"

#define MAGIC "MT"
#define VERSION 1

/* Where the header's fields start. Its version and checksum are where those of points are. */
enum
{
    AT_SPARE = 3,
    AT_ROWS = 12,
    AT_SITES = 20,
    AT_DEMANDS = 24,
    AT_TRIPS = 28,
    AT_SITE_BYTES = 32,
    AT_DEMAND_BYTES = 36,
    AT_PADDING = 40,
    HEADER_BYTES = 44
};

static uint64_t
unpadded_size(const McTripCounts *counts)
{
    return HEADER_BYTES + 16 * (uint64_t) counts->demands + 12 * (uint64_t) counts->trips +
           4 * (uint64_t) counts->sites + counts->site_bytes + counts->demand_bytes;
}

/* The checksum reads whole words, from 4 past a multiple of 8. */
static size_t
padding_of(const McTripCounts *counts)
{
    return (size_t) ((HEADER_BYTES - unpadded_size(counts)) % 8);
}

size_t
mc_trips_size(McContext *context, const McTripCounts *counts)
{
    uint64_t size = unpadded_size(counts) + padding_of(counts);

    if (size > MC_VALUE_MAX_BYTES)
        mc_fail(context, MC_FAULT_SIZE, "Leave out the longest trips, or add up nearby demands.",
                "the collected trips need %llu kB, but a value holds at most %zu kB",
                (unsigned long long) size / 1024 + 1, MC_VALUE_MAX_BYTES / 1024);
    return (size_t) size;
}

McTripArrays
mc_trips_arrays(uint8_t *bytes, const McTripCounts *counts)
{
    McTripArrays arrays = {.weights = (double *) (void *) (bytes + HEADER_BYTES)};

    arrays.distances = arrays.weights + counts->demands;
    arrays.sites = (int32_t *) (arrays.distances + counts->trips);
    arrays.ends = arrays.sites + counts->trips;
    arrays.site_names.ends = (uint32_t *) (arrays.ends + counts->demands);
    arrays.demand_names.ends = arrays.site_names.ends + counts->sites;
    arrays.site_names.bytes = (char *) (arrays.demand_names.ends + counts->demands);
    arrays.demand_names.bytes = arrays.site_names.bytes + counts->site_bytes;
    return arrays;
}

/* Between little-endian order and this processor's. */
static void
swap_arrays(McContext *context, uint8_t *bytes, const McTripCounts *counts)
{
    McTripArrays arrays = mc_trips_arrays(bytes, counts);

    mc_swap_numbers(context, arrays.weights, counts->demands + counts->trips, 8);
    mc_swap_numbers(context, arrays.sites, counts->trips + 2 * counts->demands + counts->sites, 4);
}

void
mc_trips_seal(McContext *context, uint8_t *bytes, const McTripCounts *counts)
{
    swap_arrays(context, bytes, counts);
    memset(bytes + unpadded_size(counts), 0, padding_of(counts));
    memcpy(bytes, MAGIC, MC_AT_VERSION);
    bytes[MC_AT_VERSION] = VERSION;
    bytes[AT_SPARE] = 0;
    mc_put_unsigned(bytes + AT_ROWS, 8, counts->rows);
    mc_put_unsigned(bytes + AT_SITES, 4, counts->sites);
    mc_put_unsigned(bytes + AT_DEMANDS, 4, counts->demands);
    mc_put_unsigned(bytes + AT_TRIPS, 4, counts->trips);
    mc_put_unsigned(bytes + AT_SITE_BYTES, 4, counts->site_bytes);
    mc_put_unsigned(bytes + AT_DEMAND_BYTES, 4, counts->demand_bytes);
    mc_put_unsigned(bytes + AT_PADDING, 4, padding_of(counts));
    mc_stored_seal(context, bytes, mc_trips_size(context, counts));
}

static inline void
require(McContext *context, bool condition, const char *complaint)
{
    if (!condition)
        mc_fail(context, MC_FAULT_DAMAGED, "Make it with maxcov_collect_trips.",
                "invalid maxcov_trips value: %s", complaint);
}

static McTripCounts
read_header(McContext *context, const uint8_t *bytes, size_t size)
{
    require(context, size > MC_AT_VERSION && memcmp(bytes, MAGIC, MC_AT_VERSION) == 0,
            "it does not start as one does");
    if (bytes[MC_AT_VERSION] != VERSION)
        mc_fail(context, MC_FAULT_DAMAGED, "It may come from a newer release of maxcov.",
                "maxcov_trips value has the unknown format version %d", bytes[MC_AT_VERSION]);
    require(context, size >= HEADER_BYTES, "it is cut short");

    McTripCounts counts = {.rows = mc_get_unsigned(bytes + AT_ROWS, 8),
                           .sites = (size_t) mc_get_unsigned(bytes + AT_SITES, 4),
                           .demands = (size_t) mc_get_unsigned(bytes + AT_DEMANDS, 4),
                           .trips = (size_t) mc_get_unsigned(bytes + AT_TRIPS, 4),
                           .site_bytes = (size_t) mc_get_unsigned(bytes + AT_SITE_BYTES, 4),
                           .demand_bytes = (size_t) mc_get_unsigned(bytes + AT_DEMAND_BYTES, 4)};
    size_t padding = padding_of(&counts), most = MC_MAX(counts.sites, counts.demands);

    require(context, unpadded_size(&counts) + padding == size && size <= MC_VALUE_MAX_BYTES,
            "its length does not match its header");
    require(context,
            mc_get_unsigned(bytes + MC_AT_CHECKSUM, 8) == mc_stored_checksum(context, bytes, size),
            "its checksum does not match");
    require(context,
            bytes[AT_SPARE] == 0 && mc_get_unsigned(bytes + AT_PADDING, 4) == padding &&
                mc_get_unsigned(bytes + size - padding, padding) == 0,
            "its padding is wrong");
    require(context,
            counts.demands > 0 && counts.rows <= INT64_MAX &&
                MC_MAX(most, counts.trips) <= MC_MIN(counts.rows, MC_TRIPS_MOST),
            "its counts do not agree");
    return counts;
}

static McNames
check_names(McContext *context, McNames names, size_t count, size_t size)
{
    for (; names.count < count; names.count++)
    {
        size_t i = names.count;

        require(context, names.ends[i] >= mc_names_size(&names, i) && names.ends[i] <= size,
                "an id's end is out of range");

        McName name = mc_name_at(&names, i);

        require(context, !memchr(name.bytes, 0, name.length), "an id holds a zero byte");
        require(context, i == 0 || mc_name_compare(mc_name_at(&names, i - 1), name) < 0,
                "its ids are out of order or repeated");
        mc_work(context, 20 + name.length);
    }
    require(context, mc_names_size(&names, count) == size, "its ids do not fill their room");
    return names;
}

static inline bool
is_amount(double value)
{
    return isfinite(value) && !signbit(value);
}

static void
check_trips(McContext *context, const McTrips *trips)
{
    /* For each site, one more than the last demand that it had a trip to. */
    int32_t *seen = MC_NEW_ZERO(context, int32_t, (size_t) trips->site_count), trip = 0;

    for (int32_t demand = 0; demand < trips->demand_count; demand++)
    {
        int32_t first = trip, end = trips->ends[demand];

        require(context, is_amount(trips->weights[demand]), "a weight is out of range");
        require(context, end >= first && end <= trips->trip_count, "an end is out of range");
        for (; trip < end; trip++)
        {
            int32_t site = trips->sites[trip];
            double distance = trips->distances[trip];

            require(context, site >= 0 && site < trips->site_count && seen[site] != demand + 1,
                    "a demand's sites are out of range or repeated");
            require(context,
                    is_amount(distance) &&
                        (trip == first || trips->distances[trip - 1] < distance ||
                         (trips->distances[trip - 1] == distance && trips->sites[trip - 1] < site)),
                    "a demand's trips are out of range or out of order");
            seen[site] = demand + 1;
            mc_work_at(context, (size_t) trip, 5);
        }
        mc_work_at(context, (size_t) demand, 10);
    }
    require(context, trip == trips->trip_count, "some trips belong to no demand");
    mc_release(context, seen);
}

McStoredTrips
mc_trips_open(McContext *context, const uint8_t *bytes, size_t size)
{
    McTripCounts counts = read_header(context, bytes, size);
    McStoredTrips stored = {.rows = counts.rows};
    uint8_t *own = (uint8_t *) bytes;

    if (!MC_LITTLE_ENDIAN || (uintptr_t) (bytes + HEADER_BYTES) % sizeof(double) != 0)
    {
        stored.copy = mc_allocate(context, size + 4, 1);
        own = (uint8_t *) stored.copy + 4;
        mc_copy(context, own, bytes, size);
        swap_arrays(context, own, &counts);
    }

    McTripArrays arrays = mc_trips_arrays(own, &counts);

    stored.site_names = check_names(context, arrays.site_names, counts.sites, counts.site_bytes);
    stored.demand_names =
        check_names(context, arrays.demand_names, counts.demands, counts.demand_bytes);
    stored.trips = (McTrips){.site_count = (int32_t) counts.sites,
                             .demand_count = (int32_t) counts.demands,
                             .trip_count = (int32_t) counts.trips,
                             .weights = arrays.weights,
                             .ends = arrays.ends,
                             .sites = arrays.sites,
                             .distances = arrays.distances};
    check_trips(context, &stored.trips);
    (void) mc_trips_weight(context, &stored.trips, false);
    return stored;
}

double
mc_trips_weight(McContext *context, const McTrips *trips, bool only_reachable)
{
    McSum sum = {0};

    for (int32_t demand = 0; demand < trips->demand_count; demand++)
    {
        if (!only_reachable || trips->ends[demand] > mc_first_trip(trips, demand))
            mc_sum_add(&sum, trips->weights[demand]);
        mc_work_at(context, (size_t) demand, 5);
    }
    if (isinf(mc_sum_above(&sum)))
        mc_fail(context, MC_FAULT_RANGE, "Divide all the weights by a constant.",
                "the sum of the weights overflows");
    return mc_sum_value(&sum);
}
