/*
 * trips.c
 *    A libFuzzer target for trips: the collector, and the reader of values and partial states.
 *
 * An input is rows of three bytes, and then changes to make to the bytes that those are written as.
 * Whatever the reader accepts must be canonical: merged into nothing, it gives the same bytes.
 */
#include <stdlib.h>

#include "aggregate/partial.h"
#include "check.h"
#include "host.h"
#include "points/store/encoding.h"
#include "trips/collector.h"

#define HEAD_BYTES 2

typedef struct Input
{
    const uint8_t *bytes;
    size_t size;
    bool changed;
} Input;

static double
amount_of(uint8_t byte)
{
    static const double odd[] = {0, 0x1p-1074, 1e-300, 1e-20, 0.1, 1e20, 1e300, 0x1p1023};

    return byte < 224 ? byte % 8 + 1 : odd[byte % 8];
}

static McName
name_of(uint8_t byte)
{
    static const char letters[] = "aaaaaaaaaaaaaaaaaaaab\xff-0123456789abcdefghijklmnop";

    return (McName){letters + byte % 8 * 3, (size_t) (byte / 8 % 8 * 3)};
}

static const char *
show(McName name)
{
    return name.length > 0 ? "an id" : "nothing";
}

/* As a partial state, at an address that suits the collector. */
static uint8_t *
write_state(McContext *context, McTripCollector *collector, size_t *size)
{
    McQuestion none = {0};
    size_t block = mc_partial_block_size(&none);

    mc_trip_collector_settle(context, collector);

    uint8_t *bytes =
        MC_NEW(context, uint8_t, 4 + mc_trip_collector_room(context, collector) + block);

    *size = mc_trip_collector_write(context, collector, show, bytes + 4);
    mc_partial_write_block(context, &none, bytes + 4 + *size);
    *size += block;
    return bytes + 4;
}

static void
run(McContext *context, void *argument)
{
    Input *input = argument;
    const uint8_t *next = input->bytes + HEAD_BYTES, *end = input->bytes + input->size;
    McTripCollector collector = {0}, merged = {.demands.dictionary.seed = 1};
    size_t size, merged_size, offset = input->bytes[1] % 8;

    for (int rows = input->bytes[0]; rows >= 0 && end - next >= 3; rows--, next += 3)
        mc_trip_collector_add(context, &collector,
                              (McTripRow){next[0] < 240 ? name_of(next[0]) : (McName){0},
                                          name_of(next[1]),
                                          amount_of((uint8_t) (next[1] / 8 % 8 * input->bytes[1])),
                                          next[0] < 224 ? amount_of(next[2]) : INFINITY});

    uint8_t *written = write_state(context, &collector, &size);
    uint8_t *bytes = memcpy(MC_NEW(context, uint8_t, offset + size) + offset, written, size);

    for (; end - next >= 3; next += 3, input->changed = true)
        bytes[(size_t) (next[0] << 8 | next[1]) % size] ^= next[2];

    McPartial partial = mc_partial_read(context, bytes, size);

    /* The checksum is mended, so that the other checks are reached. */
    if (input->changed && partial.size > MC_AT_SRID)
        mc_stored_seal(context, bytes, partial.size);

    McStoredTrips stored = mc_trips_open(context, partial.rows, partial.size);

    mc_trip_collector_merge(context, &merged, &stored);
    written = write_state(context, &merged, &merged_size);
    CHECK(merged_size == size && memcmp(written, bytes, size) == 0);
}

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Input input = {.bytes = bytes, .size = size};
    TestHost host;

    if (size < HEAD_BYTES + 3)
        return 0;
    host_open(&host);
    if (host_try(&host, run, &input) != HOST_RETURNED)
        CHECK_THAT(host.fault == MC_FAULT_RANGE ||
                       (input.changed && host.fault == MC_FAULT_DAMAGED),
                   "%s", host.message);
    host_close(&host);
    if (check_failures() > 0)
        abort();
    return 0;
}
