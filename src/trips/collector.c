/*
 * collector.c
 *    Sites and demands are numbered as they come, and sorted when the value is written.
 *
 * The trips are dealt straight into the value and ordered there, so that writing takes no memory
 * for each trip but the value's own.
 */
#include "trips/collector.h"

#include <math.h>

#include "base/digits.h"
#include "base/growth.h"

typedef struct McTripArrival
{
    uint32_t site, demand;
    double distance;
} Arrival;

static void
check_count(McContext *context, size_t count, const char *things)
{
    if (count > MC_TRIPS_MOST)
        mc_fail(context, MC_FAULT_SIZE, "Leave out the longest trips, or add up nearby demands.",
                "cannot collect more than %d %s in one set", MC_TRIPS_MOST, things);
}

static void
make_room(McContext *context, McTripCollector *collector, size_t more)
{
    check_count(context, collector->count + more, "trips");
    check_count(context, collector->sites.names.count, "sites");
    check_count(context, collector->demands.names.count, "demands");
    collector->arrivals = mc_grow_within_limit(context, collector->arrivals, &collector->capacity,
                                               collector->count + more, sizeof(Arrival));
}

static void
flush(McContext *context, McTripCollector *collector)
{
    const McTripRow *rows = collector->waiting_rows;
    const char *text = collector->text;
    McName sites[MC_PAIR_BATCH], demands[MC_PAIR_BATCH];
    double weights[MC_PAIR_BATCH];
    uint32_t site_numbers[MC_PAIR_BATCH], demand_numbers[MC_PAIR_BATCH];
    size_t count = collector->waiting, with_site = 0, trips = 0;

    if (count == 0)
        return;
    for (size_t i = 0; i < count; i++)
    {
        if (rows[i].site.bytes)
            sites[with_site++] = (McName){text, rows[i].site.length};
        demands[i] = (McName){text + rows[i].site.length, rows[i].demand.length};
        text = demands[i].bytes + demands[i].length;
        weights[i] = rows[i].weight;
        trips += isfinite(rows[i].distance) != 0;
    }
    mc_register_number(context, &collector->sites, sites, NULL, with_site, site_numbers);
    mc_register_number(context, &collector->demands, demands, weights, count, demand_numbers);
    make_room(context, collector, trips);
    for (size_t i = 0, site = 0; i < count; site += rows[i++].site.bytes != NULL)
        if (isfinite(rows[i].distance))
            collector->arrivals[collector->count++] =
                (Arrival){site_numbers[site], demand_numbers[i], rows[i].distance};
    collector->waiting = collector->text_size = 0;
}

static void
keep_text(McContext *context, McTripCollector *collector, McName name)
{
    if (collector->text_size + name.length >= collector->text_capacity)
        MC_RESERVE(context, collector->text, collector->text_capacity,
                   collector->text_size + name.length + 1);
    memcpy(collector->text + collector->text_size, name.bytes, name.length);
    collector->text_size += name.length;
}

void
mc_trip_collector_add(McContext *context, McTripCollector *collector, McTripRow row)
{
    MC_ASSERT(context, row.site.bytes || (row.site.length == 0 && isinf(row.distance)));
    if (row.site.bytes)
        keep_text(context, collector, row.site);
    keep_text(context, collector, row.demand);
    row.weight += 0.0; /* without negative zeros */
    row.distance += 0.0;
    collector->waiting_rows[collector->waiting++] = row;
    collector->rows++;
    if (collector->waiting == MC_PAIR_BATCH)
        flush(context, collector);
}

/* The caller releases the numbers. */
static uint32_t *
number_all(McContext *context, McRegister *known, const McNames *names, const double *values)
{
    uint32_t *numbers = MC_NEW(context, uint32_t, names->count);

    for (size_t first = 0; first < names->count; first += MC_PAIR_BATCH)
    {
        McName batch[MC_PAIR_BATCH];
        size_t count = MC_MIN(MC_PAIR_BATCH, names->count - first);

        for (size_t i = 0; i < count; i++)
            batch[i] = mc_name_at(names, first + i);
        mc_register_number(context, known, batch, values ? values + first : NULL, count,
                           numbers + first);
    }
    return numbers;
}

void
mc_trip_collector_merge(McContext *context, McTripCollector *collector, const McStoredTrips *stored)
{
    const McTrips *trips = &stored->trips;

    if (collector->rows + stored->rows > INT64_MAX)
        mc_fail(context, MC_FAULT_SIZE, NULL, "cannot count the rows of so many sets of trips");

    uint32_t *sites = number_all(context, &collector->sites, &stored->site_names, NULL);
    uint32_t *demands =
        number_all(context, &collector->demands, &stored->demand_names, trips->weights);

    make_room(context, collector, (size_t) trips->trip_count);
    for (int32_t demand = 0, trip = 0; demand < trips->demand_count; demand++)
    {
        for (; trip < trips->ends[demand]; trip++)
        {
            collector->arrivals[collector->count++] =
                (Arrival){sites[trips->sites[trip]], demands[demand], trips->distances[trip]};
            mc_work_at(context, (size_t) trip, 10);
        }
        mc_work_at(context, (size_t) demand, 3);
    }
    collector->rows += stored->rows;
    mc_release(context, sites);
    mc_release(context, demands);
}

void
mc_trip_collector_settle(McContext *context, McTripCollector *collector)
{
    flush(context, collector);
    if ((collector->capacity - collector->count) * sizeof(Arrival) < MC_LARGE_ARRAY_BYTES)
        return;
    collector->arrivals =
        mc_resize(context, collector->arrivals, collector->count, sizeof(Arrival));
    collector->capacity = collector->count;
}

static McTripCounts
counts_of(const McTripCollector *collector)
{
    const McNames *sites = &collector->sites.names, *demands = &collector->demands.names;

    return (McTripCounts){.rows = collector->rows,
                          .sites = sites->count,
                          .demands = demands->count,
                          .trips = collector->count,
                          .site_bytes = mc_names_size(sites, sites->count),
                          .demand_bytes = mc_names_size(demands, demands->count)};
}

size_t
mc_trip_collector_room(McContext *context, const McTripCollector *collector)
{
    McTripCounts counts = counts_of(collector);

    return mc_trips_size(context, &counts);
}

/* The first demand with several weights is named with its extremes, whatever the rows' order. */
static void
check_weights(McContext *context, const McRegister *demands, const McPair *order, McShowName show)
{
    const McNames *names = &demands->names;

    for (size_t first = 0, end; first < names->count; first = end)
    {
        McName name = mc_name_at(names, order[first].value);
        double least = INFINITY, most = 0;

        for (end = first;
             end < names->count && mc_name_compare(name, mc_name_at(names, order[end].value)) == 0;
             end++)
        {
            least = fmin(least, demands->dictionary.labels[order[end].value].value);
            most = fmax(most, demands->dictionary.labels[order[end].value].value);
            mc_work(context, 50 + name.length);
        }
        if (end - first > 1)
            mc_fail(context, MC_FAULT_ARGUMENT,
                    "The weight is the demand's size, and must be the same in all its rows.",
                    "demand %s has two weights, %s and %s", show(name), MC_DIGITS(least),
                    MC_DIGITS(most));
    }
}

/* Gives each demand its weight and its trips, in no order yet. Returns where those end. */
static int32_t *
deal(McContext *context, const McTripCollector *collector, const McPair *site_order,
     const McPair *demand_order, const McTripArrays *arrays)
{
    size_t sites = collector->sites.names.count, demands = collector->demands.names.count;
    int32_t *ranks = MC_NEW(context, int32_t, sites), *ends = MC_NEW(context, int32_t, demands);
    int32_t *next = MC_NEW_ZERO(context, int32_t, demands), end = 0;
    const Arrival *arrivals = collector->arrivals;

    for (size_t rank = 0; rank < sites; rank++)
    {
        ranks[site_order[rank].value] = (int32_t) rank;
        mc_work_at(context, rank, 10);
    }
    for (size_t i = 0; i < collector->count; i++)
    {
        next[arrivals[i].demand]++;
        mc_work_at(context, i, 5);
    }
    for (size_t rank = 0; rank < demands; rank++)
    {
        size_t number = demand_order[rank].value;
        int32_t start = end;

        arrays->weights[rank] = collector->demands.dictionary.labels[number].value;
        ends[rank] = end += next[number];
        next[number] = start;
        mc_work_at(context, rank, 20);
    }
    for (size_t i = 0; i < collector->count; i++)
    {
        int32_t at = next[arrivals[i].demand]++;

        if (i + MC_PAIR_BATCH < collector->count)
        {
            __builtin_prefetch(arrays->sites + next[arrivals[i + MC_PAIR_BATCH].demand], 1);
            __builtin_prefetch(arrays->distances + next[arrivals[i + MC_PAIR_BATCH].demand], 1);
        }
        arrays->sites[at] = ranks[arrivals[i].site];
        arrays->distances[at] = arrivals[i].distance;
        mc_work_at(context, i, 20);
    }
    mc_release(context, ranks);
    mc_release(context, next);
    return ends;
}

/* Each trip has its distance as the key and its site as the value. Equal distances go by site. */
static void
sort_trips(McContext *context, McPair *trips, size_t count)
{
    mc_sort_pairs(context, trips, count);
    for (size_t first = 0, end; first < count; first = end)
    {
        uint64_t distance = trips[first].key;

        for (end = first; end < count && trips[end].key == distance; end++)
        {
            trips[end].key = trips[end].value;
            mc_work_at(context, end, 5);
        }
        if (end - first > 1)
            mc_sort_pairs(context, trips + first, end - first);
        for (size_t i = first; i < end; i++)
            trips[i].key = distance;
    }
}

/* Orders each demand's trips, and keeps the shortest of each site. Returns how many are kept. */
static size_t
tidy(McContext *context, const McTripCounts *counts, const McTripArrays *arrays, int32_t *ends)
{
    uint32_t *seen = MC_NEW_ZERO(context, uint32_t, counts->sites);
    McPair *trips = NULL;
    size_t capacity = 0, kept = 0;

    for (size_t demand = 0, first = 0; demand < counts->demands; demand++)
    {
        size_t count = (size_t) ends[demand] - first;

        MC_RESERVE(context, trips, capacity, count);
        for (size_t i = 0; i < count; i++, first++)
        {
            trips[i] = (McPair){mc_key_of_double(arrays->distances[first]),
                                (uint64_t) arrays->sites[first]};
            mc_work_at(context, first, 5);
        }
        sort_trips(context, trips, count);
        for (size_t i = 0; i < count; i++)
        {
            mc_work_at(context, i, 10);
            if (seen[trips[i].value] == demand + 1)
                continue;
            seen[trips[i].value] = (uint32_t) demand + 1;
            arrays->sites[kept] = (int32_t) trips[i].value;
            arrays->distances[kept++] = mc_double_of_key(trips[i].key);
        }
        ends[demand] = (int32_t) kept;
        mc_work(context, 10);
    }
    mc_release(context, trips);
    mc_release(context, seen);
    return kept;
}

/* Releases the order. */
static void
write_names(McContext *context, McNames *target, const McNames *names, McPair *order)
{
    for (size_t rank = 0; rank < names->count; rank++)
    {
        McName name = mc_name_at(names, order[rank].value);

        mc_names_append(target, name);
        mc_work(context, 30 + name.length);
    }
    mc_release(context, order);
}

size_t
mc_trip_collector_write(McContext *context, const McTripCollector *collector, McShowName show,
                        uint8_t *bytes)
{
    McTripCounts counts = counts_of(collector);
    McPair *site_order = mc_names_sort(context, &collector->sites.names);
    McPair *demand_order = mc_names_sort(context, &collector->demands.names);
    McTripArrays dealt = mc_trips_arrays(bytes, &counts);

    MC_ASSERT(context, collector->waiting == 0 && counts.demands > 0);
    check_weights(context, &collector->demands, demand_order, show);
    mc_touch(context, bytes, mc_trips_size(context, &counts));

    int32_t *ends = deal(context, collector, site_order, demand_order, &dealt);

    counts.trips = tidy(context, &counts, &dealt, ends);

    /* With fewer trips, all but the weights and the distances lie nearer the start. */
    McTripArrays arrays = mc_trips_arrays(bytes, &counts);

    for (size_t i = 0; arrays.sites != dealt.sites && i < counts.trips; i++)
    {
        memcpy(arrays.sites + i, dealt.sites + i, sizeof *arrays.sites);
        mc_work_at(context, i, 1);
    }
    mc_copy(context, arrays.ends, ends, counts.demands * sizeof *ends);
    mc_release(context, ends);
    write_names(context, &arrays.site_names, &collector->sites.names, site_order);
    write_names(context, &arrays.demand_names, &collector->demands.names, demand_order);
    (void) mc_trips_weight(
        context, &(McTrips){.demand_count = (int32_t) counts.demands, .weights = arrays.weights},
        false);
    mc_trips_seal(context, bytes, &counts);
    return mc_trips_size(context, &counts);
}

void
mc_trip_collector_release(McContext *context, McTripCollector *collector)
{
    mc_register_release(context, &collector->sites);
    mc_register_release(context, &collector->demands);
    mc_release(context, collector->arrivals);
    mc_release(context, collector->text);
}
