/*
 * stored.c
 *    A libFuzzer target for the reader of maxcov_points, which text and binary input both end in.
 *
 * Random bytes would never pass the checksum and the totals. So an input is either taken as it is,
 * or read as rows to store followed by changes to make to the stored bytes. A value that the reader
 * accepts must keep the promises of McView, and must be written back as the same bytes.
 */
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "host.h"
#include "points/store/stored.h"

/* The bits of an input's first byte. The two lowest give the space. */
enum
{
    AS_IT_IS = 4,
    IN_CELLS = 8,
    SEALED = 16,
    MISALIGNED = 32
};

typedef struct Value
{
    const uint8_t *input;
    size_t input_size;
    uint8_t options;

    uint8_t *bytes;
    size_t size;
    bool intact, accepted;
} Value;

static uint8_t *
write_set(McContext *context, McSet *set, size_t *size)
{
    mc_set_settle(context, set);
    *size = mc_stored_size(context, set);

    uint8_t *bytes = MC_NEW(context, uint8_t, *size + 4) + 4;

    mc_stored_write(context, set, true, bytes);
    return bytes;
}

/* A count, three bytes for each row, then three for each change: where, and the bits to flip. */
static void
build(McContext *context, Value *value)
{
    const uint8_t *next = value->input + 1, *end = value->input + value->input_size;
    McSpace space = (McSpace) (value->options % 4 % 3);
    McSet set;

    mc_set_init(&set, (McLayout){.space = space,
                                 .srid = space == MC_SPACE_PLAIN ? 0 : 4326,
                                 .cell_size = value->options & IN_CELLS ? 2 : 0});
    for (int rows = value->input[0] % 32; rows >= 0 && end - next >= 3; rows--, next += 3)
    {
        if (mc_set_is_full(&set))
            mc_set_make_room(context, &set);
        mc_set_append(&set, (McPoint){next[0] / 3.0 - 40, next[1] / 3.0 - 40,
                                      next[2] < 128 ? next[2] : ldexp(0.1, 14 * (next[2] - 192))});
    }
    value->bytes = write_set(context, &set, &value->size);
    value->intact = end - next < 3;
    for (; end - next >= 3; next += 3)
        value->bytes[(size_t) (next[0] << 8 | next[1]) % value->size] ^= next[2];
}

static void
check_view(McSpace space, McView view)
{
    CHECK(view.count > 0 && isfinite(view.total_weight));
    for (size_t i = 0; i < view.count; i++)
    {
        McPoint point = view.points[i];

        CHECK(mc_point_is_valid(space, point));
        CHECK(point.weight / (1 + 1e-9) <= view.total_weight);
        if (view.extents)
            CHECK(view.extents[i].low_x <= point.x && point.x <= view.extents[i].high_x &&
                  view.extents[i].low_y <= point.y && point.y <= view.extents[i].high_y);
    }
}

static void
read_value(McContext *context, void *argument)
{
    Value *value = argument;
    const uint8_t *source = value->input;

    value->size = value->input_size;
    if (!(value->options & AS_IT_IS))
    {
        build(context, value);
        source = value->bytes;
    }

    /* The copy ends where its block does, so that reading past it is caught. */
    size_t lead = value->options & MISALIGNED ? 1 : 4, size;
    uint8_t *bytes = MC_NEW(context, uint8_t, lead + value->size) + lead;

    memcpy(bytes, source, value->size);
    if (value->options & SEALED && value->size >= MC_STORED_HEADER_BYTES)
        mc_stored_seal(context, bytes, value->size);

    McStored stored = mc_stored_open(context, bytes, value->size);
    McSet set;

    mc_stored_check(context, &stored, true);
    value->accepted = true;
    check_view(stored.layout.space, mc_stored_view(context, &stored));
    mc_set_init(&set, stored.layout);
    mc_stored_merge(context, &set, &stored, true);

    const uint8_t *again = write_set(context, &set, &size);

    CHECK(size == value->size && memcmp(again, bytes, size) == 0);
}

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (size < 1 || (size < 5 && !(bytes[0] & AS_IT_IS)))
        return 0;

    Value value = {.input = bytes + 1, .input_size = size - 1, .options = bytes[0]};
    TestHost host;

    host_open(&host);
    if (host_try(&host, read_value, &value) != HOST_RETURNED)
        CHECK_THAT(host.fault == MC_FAULT_DAMAGED && !value.intact && !value.accepted, "%s",
                   host.message);
    host_close(&host);
    if (check_failures() > 0)
        abort();
    return 0;
}
