/*
 * collector.c
 *    Collected trips against a plain table of the same rows, in any order and under any fault.
 */
#include "trips/collector.h"

#include <math.h>
#include <stdio.h>

#include "check.h"
#include "host.h"
#include "random.h"

#define SITES_MOST 70
#define DEMANDS_MOST 50
#define ROWS_MOST 1500
#define NAME_BYTES 48

typedef struct Table
{
    char sites[SITES_MOST][NAME_BYTES], demands[DEMANDS_MOST][NAME_BYTES];
    double weights[DEMANDS_MOST], shortest[SITES_MOST][DEMANDS_MOST];
    bool has_site[SITES_MOST], has_demand[DEMANDS_MOST];
    McTripRow rows[ROWS_MOST];
    size_t count;
} Table;

typedef struct Value
{
    uint8_t *block, *bytes;
    size_t size;
} Value;

static McName
name_of(const char *text)
{
    return (McName){text, strlen(text)};
}

static const char *
show(McName name)
{
    return name.length > 0 ? "an id" : "nothing";
}

/* Distinct names, which often share a long start or end. The first is empty. */
static void
draw_name(Random *random, int number, char *name)
{
    static const char *const parts[] = {"", "", "s", "\xc3\xa9t\xc3\xa9", "census block 35001 "};
    const char *start = RANDOM_ELEMENT(random, parts), *end = RANDOM_ELEMENT(random, parts);

    (void) snprintf(name, NAME_BYTES, "%s%.0d%s", number ? start : "", number, number ? end : "");
}

static void
draw_table(Table *table, Random *random, int most_rows)
{
    int sites = random_integer(random, 1, SITES_MOST);
    int demands = random_integer(random, 1, DEMANDS_MOST), steps = random_integer(random, 1, 40);

    *table = (Table){.count = (size_t) random_integer(random, most_rows / 20, most_rows)};
    for (int site = 0; site < SITES_MOST; site++)
    {
        draw_name(random, site, table->sites[site]);
        for (int demand = 0; demand < DEMANDS_MOST; demand++)
            table->shortest[site][demand] = INFINITY;
    }
    for (int demand = 0; demand < DEMANDS_MOST; demand++)
    {
        draw_name(random, demand, table->demands[demand]);
        table->weights[demand] = random_integer(random, 0, 9) / 3.0;
    }
    for (size_t i = 0; i < table->count; i++)
    {
        int site = random_integer(random, -1, sites - 1);
        int demand = random_integer(random, 0, demands - 1),
            step = random_integer(random, 0, steps);
        McTripRow *row = &table->rows[i];

        *row = (McTripRow){{0}, name_of(table->demands[demand]), table->weights[demand], INFINITY};
        table->has_demand[demand] = true;
        if (site < 0)
            continue;
        row->site = name_of(table->sites[site]);
        row->distance = step == steps ? INFINITY : step > 0 ? step / 7.0 : i % 2 ? -0.0 : 0;
        table->has_site[site] = true;
        table->shortest[site][demand] = fmin(table->shortest[site][demand], row->distance);
    }
}

/* Releases the collector. */
static Value
finish(McContext *context, McTripCollector *collector)
{
    mc_trip_collector_settle(context, collector);

    Value value = {.block =
                       mc_allocate(context, mc_trip_collector_room(context, collector) + 4, 1)};

    value.bytes = value.block + 4;
    value.size = mc_trip_collector_write(context, collector, show, value.bytes);
    mc_trip_collector_release(context, collector);
    return value;
}

static Value
collect(McContext *context, const McTripRow *rows, size_t count, uint64_t seed)
{
    McTripCollector collector = {.sites.dictionary.seed = seed, .demands.dictionary.seed = seed};

    for (size_t i = 0; i < count; i++)
        mc_trip_collector_add(context, &collector, rows[i]);
    return finish(context, &collector);
}

/* Every other part is read from an address at which it must be copied. */
static Value
collect_in_parts(McContext *context, const Table *table, size_t part)
{
    McTripCollector collector = {0};

    for (size_t first = 0; first < table->count; first += part)
    {
        Value value = collect(context, table->rows + first, MC_MIN(part, table->count - first), 7);
        const uint8_t *bytes = memmove(value.bytes - first / part % 2, value.bytes, value.size);
        McStoredTrips stored = mc_trips_open(context, bytes, value.size);

        mc_trip_collector_merge(context, &collector, &stored);
        mc_release(context, stored.copy);
        mc_release(context, value.block);
    }
    return finish(context, &collector);
}

static void
check_against(const Table *table, const McStoredTrips *stored)
{
    const McTrips *trips = &stored->trips;
    int32_t sites[SITES_MOST], expected = 0;

    CHECK(stored->rows == table->count);
    for (int site = 0; site < SITES_MOST; site++)
    {
        sites[site] = mc_names_find(&stored->site_names, name_of(table->sites[site]));
        CHECK((sites[site] >= 0) == table->has_site[site]);
    }
    for (int demand = 0; demand < DEMANDS_MOST; demand++)
    {
        int32_t own = mc_names_find(&stored->demand_names, name_of(table->demands[demand]));

        if (!CHECK((own >= 0) == table->has_demand[demand]) || own < 0)
            continue;
        CHECK(trips->weights[own] == table->weights[demand]);
        for (int site = 0; site < SITES_MOST; site++)
        {
            double distance = INFINITY;

            for (int32_t trip = mc_first_trip(trips, own); trip < trips->ends[own]; trip++)
                distance = trips->sites[trip] == sites[site] ? trips->distances[trip] : distance;
            CHECK(distance == table->shortest[site][demand]);
            expected += isfinite(distance) != 0;
        }
    }
    CHECK(trips->trip_count == expected);
}

static void
check_same(McContext *context, Value value, Value other)
{
    CHECK(value.size == other.size && memcmp(value.bytes, other.bytes, value.size) == 0);
    mc_release(context, other.block);
}

static void
test_the_value_holds_the_rows_in_any_order_and_split(void)
{
    static Table table;

    for (uint64_t seed = 1; seed <= 150 && !check_failures(); seed++)
    {
        Random random = {seed};
        TestHost host;
        McContext *context = &host.context;

        host_open(&host);
        draw_table(&table, &random, ROWS_MOST);

        Value value = collect(context, table.rows, table.count, seed);
        McStoredTrips stored = mc_trips_open(context, value.bytes, value.size);

        check_against(&table, &stored);
        random_shuffle(&random, table.rows, table.count, sizeof *table.rows);
        check_same(context, value, collect(context, table.rows, table.count, ~seed));
        check_same(context, value, collect_in_parts(context, &table, 1 + table.count / 3));
        mc_release(context, stored.copy);
        mc_release(context, value.block);
        CHECK(host_close(&host) == 0);
    }
}

/* Each name's second word undoes what its first did to the hash, under the seed 0. */
static void
test_names_with_one_key_stay_apart(void)
{
    char names[30][16];
    McTripRow rows[60];
    size_t count = 0;
    TestHost host;

    for (uint64_t first = UINT64_C(0x4141414141414141); count < 30; first++)
    {
        McName name = {names[count], 16};

        mc_put_unsigned((uint8_t *) names[count], 8, __builtin_bswap64(first));
        mc_put_unsigned((uint8_t *) names[count] + 8, 8, __builtin_bswap64(mc_scramble(first)));
        if (memchr(name.bytes, 0, 16))
            continue;
        CHECK(mc_name_key(name, 0) == mc_name_key((McName){names[0], 16}, 0));
        rows[count] = rows[59 - count] = (McTripRow){name, name, 1, (double) count};
        count++;
    }
    host_open(&host);

    Value value = collect(&host.context, rows, 60, 0);
    McTrips trips = mc_trips_open(&host.context, value.bytes, value.size).trips;

    CHECK(trips.site_count == 30 && trips.demand_count == 30 && trips.trip_count == 30);
    check_same(&host.context, value, collect(&host.context, rows, 60, 1));
    (void) host_close(&host);
}

static void
pass_on(McContext *context, void *table)
{
    mc_release(context, collect_in_parts(context, table, 30).block);
}

static void
test_any_allocation_may_fail_and_any_poll_cancel(void)
{
    static Table table;
    Random random = {3};

    draw_table(&table, &random, 80);
    for (int cancels = 0; cancels < 2; cancels++)
    {
        HostOutcome outcome, injected = cancels ? HOST_CANCELLED : HOST_OUT_OF_MEMORY;
        uint64_t turn = 0;

        do
        {
            TestHost host;

            host_open(&host);
            host.poll_always = cancels;
            *(cancels ? &host.cancelling_poll : &host.failing_allocation) = ++turn;
            outcome = host_try(&host, pass_on, &table);
            CHECK(host_close(&host) == 0 || outcome == injected);
        } while (outcome == injected);
        CHECK(outcome == HOST_RETURNED && turn > 20);
    }
}

int
main(void)
{
    RUN(test_the_value_holds_the_rows_in_any_order_and_split);
    RUN(test_names_with_one_key_stay_apart);
    RUN(test_any_allocation_may_fail_and_any_poll_cancel);
    return check_finish();
}
