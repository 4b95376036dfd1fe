/*
 * areas.c
 *    A libFuzzer target for spreading areas. Any rings must be refused, or give a valid stored set
 *    with all their weight.
 *
 * Vertices are on a lattice, so that they fall on the cells' sides, the poles and the antimeridian.
 */
#include <stdlib.h>

#include "areas/nesting.h"
#include "areas/spread.h"
#include "check.h"
#include "host.h"
#include "points/store/stored.h"

#define HEAD_BYTES 4
#define VERTICES_MOST 40

typedef struct Input
{
    const uint8_t *bytes;
    size_t size;
} Input;

/* A vertex is three bytes: x, y, and whether it ends its ring, makes a hole, or is an ulp off. */
static McRegion
read_area(const Input *input, bool on_earth, double unit, McVertex *vertices, McRing *rings)
{
    static const double origins[] = {0, 0, 0, 179, -7e5, 1e13, 88, -1e300};
    double origin = origins[input->bytes[1] % 8];
    McRegion area = {vertices, rings, 0, 0};
    size_t count = MC_MIN((input->size - HEAD_BYTES) / 3, VERTICES_MOST);

    for (size_t i = 0; i < count; i++)
    {
        const uint8_t *own = input->bytes + HEAD_BYTES + 3 * i;
        McVertex place = {origin + unit * (int8_t) own[0], origin + unit * (int8_t) own[1]};

        place.x = own[2] & 16 ? nextafter(place.x, 0) : place.x;
        vertices[i] =
            on_earth ? (McVertex){remainder(place.x, 360), fmin(fmax(place.y, -90), 90)} : place;
        if (own[2] % 8 == 7 || i + 1 == count)
        {
            rings[area.ring_count] = (McRing){i + 1, area.ring_count > 0 && own[2] & 8};
            area.ring_count++;
        }
    }
    return area;
}

static void
run(McContext *context, void *argument)
{
    static const double units[] = {1, 1.5, 0.1, 1.0 / 64, 1e-5, 1e-200, 1e200, 0x1p-1070};
    static const double sides[] = {8, 16, 21.3, 64, 1000, 1e-3, 1e9, 1e300};
    static const double weights[] = {1, 0.1, 7e6, 0, 1e-250, 1e-310, 1e300, DBL_MAX};
    const Input *input = argument;
    McSpace space = (McSpace) (input->bytes[0] % 3);
    double unit = units[input->bytes[2] % 8], weight = weights[input->bytes[3] % 8];
    double side = unit * sides[input->bytes[2] / 8 % 8] * (space == MC_SPACE_GEOGRAPHY ? 1e5 : 1);
    McVertex vertices[VERTICES_MOST];
    McRing rings[VERTICES_MOST];
    McRegion area = read_area(input, space == MC_SPACE_GEOGRAPHY, unit, vertices, rings);
    McAreaTally tally = {.earth = {6378137, 6356752.314245}};
    McSet set;

    if (space == MC_SPACE_PLAIN)
        area = mc_nest_rings(context, &area);
    mc_set_init(&set, (McLayout){space, 0, fmin(fmax(side, DBL_TRUE_MIN), DBL_MAX)});
    mc_spread_area(context, &set, &tally, &area, weight);
    mc_check_tally(context, &set.layout, &tally);
    mc_set_settle(context, &set);

    size_t size = mc_stored_size(context, &set);
    uint8_t *block = MC_NEW(context, uint8_t, size + 4);

    mc_stored_write(context, &set, true, block + 4);

    McStored stored = mc_stored_open(context, block + 4, size);

    mc_stored_check(context, &stored, true);
    CHECK(fabs(mc_sum_value(&stored.total.weight) - weight) <= 1e-14 * weight);
}

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    TestHost host;

    if (size < HEAD_BYTES + 3)
        return 0;
    host_open(&host);
    host.context.memory_limit = 2 << 20;
    if (host_try(&host, run, &(Input){bytes, size}) != HOST_RETURNED)
        CHECK_THAT(host.fault != MC_FAULT_INTERNAL && host.fault != MC_FAULT_DAMAGED, "%s",
                   host.message);
    host_close(&host);
    if (check_failures() > 0)
        abort();
    return 0;
}
