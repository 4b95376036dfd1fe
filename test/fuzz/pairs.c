/*
 * pairs.c
 *    A libFuzzer target for pairs: the collector, the reader of their bytes, and the questions.
 *
 * An input is rows of three bytes, and then changes to make to the bytes that those are written as.
 * Whatever the reader accepts must merge into itself, and be solved or refused.
 */
#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"
#include "check.h"
#include "host.h"
#include "pairs/collector.h"
#include "solve/engine.h"

#define HEAD_BYTES 4
#define AT_CHECKSUM 40

typedef struct Input
{
    const uint8_t *bytes;
    size_t size;
    bool intact, accepted;
} Input;

static double
amount_of(uint8_t byte)
{
    static const double odd[] = {0, 0x1p-1074, 1e-300, 1e-20, 0.1, 1e20, 1e300, 0x1p1023};

    return byte < 224 ? byte % 8 + 1 : odd[byte % 8];
}

/* The checksum is mended, so that the other checks are reached. */
static uint8_t *
write_changed(McContext *context, McPairs *pairs, const uint8_t *next, const uint8_t *end,
              size_t *size)
{
    void *arrays[] = {pairs->sites,   pairs->costs, pairs->demands,
                      pairs->weights, pairs->ends,  pairs->served_by};
    size_t sizes[] = {8 * pairs->site_count, 8 * pairs->site_count, 8 * pairs->tier_count,
                      8 * pairs->tier_count, 4 * pairs->tier_count, 4 * pairs->pair_count};
    uint8_t *bytes = MC_NEW(context, uint8_t, *size = mc_pairs_size(context, pairs));

    for (const uint8_t *change = next; end - change >= 3; change += 3)
        if (change[0] % 8 < 6 && sizes[change[0] % 8] > 0)
            ((uint8_t *) arrays[change[0] % 8])[change[1] % sizes[change[0] % 8]] ^= change[2];
    mc_pairs_write(context, pairs, bytes);
    for (; end - next >= 3; next += 3)
        bytes[next[1] % (AT_CHECKSUM + 8)] ^= next[0] % 8 < 6 ? 0 : next[2];
    return bytes;
}

static void
ask(McContext *context, const McPairs *pairs, const uint8_t *head)
{
    int64_t existing = head[3] % 32;
    McPairRequest request = {*pairs, head[2] % 4 / 10.0, 1e-4, false, &existing, 1};
    double share = head[1] % 5 / 4.0;
    McPairAnswer answer = head[0] % 3 == 0
                              ? mc_pairs_place(context, &request, head[1] % 8,
                                               head[2] < 128 ? amount_of(head[3]) : INFINITY)
                          : head[0] % 3 == 1 ? mc_pairs_fewest(context, &request, share)
                                             : mc_pairs_cheapest(context, &request, share);

    CHECK(answer.proof.covered <= answer.proof.upper_bound &&
          answer.proof.upper_bound <= answer.total_weight);
}

static void
run(McContext *context, void *argument)
{
    Input *input = argument;
    const uint8_t *next = input->bytes + HEAD_BYTES, *end = input->bytes + input->size;
    McCollector collector;
    size_t size;

    mc_collector_init(&collector, input->bytes[0]);
    for (int rows = input->bytes[0]; rows >= 0 && end - next >= 3; rows--, next += 3)
    {
        int site = next[0] % 24;
        McLabel own = site < 23 ? (McLabel){site, amount_of((uint8_t) (site * input->bytes[3]))}
                                : (McLabel){0, MC_NO_SITE};

        if (mc_collector_add(&collector, own, (McLabel){next[1] % 32, amount_of(next[2])}))
            mc_collector_flush(context, &collector);
    }

    McPairs pairs = mc_collector_finish(context, &collector);

    input->intact = end - next < 3;

    const uint8_t *bytes = write_changed(context, &pairs, next, end, &size);

    pairs = mc_pairs_read(context, bytes, size);
    input->accepted = true;
    mc_collector_init(&collector, 1);
    mc_collector_merge(context, &collector, &pairs);

    McPairs merged = mc_collector_finish(context, &collector);

    CHECK(mc_pairs_checksum(context, &merged) == mc_pairs_checksum(context, &pairs));
    ask(context, &merged, input->bytes);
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
                       host.fault ==
                           (input.accepted || input.intact ? MC_FAULT_ARGUMENT : MC_FAULT_DAMAGED),
                   "%s", host.message);
    host_close(&host);
    if (check_failures() > 0)
        abort();
    return 0;
}
