/*
 * wire.c
 *    Numbers, doubles and sums, to bytes and back.
 */
#include "passes/wire.h"

#include <math.h>

/* The place of the top digit of the largest double. */
#define PLACE_MOST 65

uint8_t *
mc_write_room(McWriter *writer, size_t bytes)
{
    writer->bytes =
        mc_reserve(writer->context, writer->bytes, &writer->capacity, writer->size + bytes, 1);
    mc_work(writer->context, bytes);
    return writer->bytes + writer->size;
}

void
mc_write_number(McWriter *writer, uint64_t number)
{
    uint8_t *start = mc_write_room(writer, MC_NUMBER_BYTES);

    writer->size += (size_t) (mc_put_number(start, number) - start);
}

/* The sign is the lowest bit, so that numbers near 0 are short. */
void
mc_write_signed(McWriter *writer, int64_t number)
{
    mc_write_number(writer, number < 0 ? ~(uint64_t) number << 1 | 1 : (uint64_t) number << 1);
}

void
mc_write_double(McWriter *writer, double number)
{
    mc_put_double(mc_write_room(writer, sizeof number), number);
    writer->size += sizeof number;
}

void
mc_write_vertex(McWriter *writer, McVertex vertex)
{
    mc_write_double(writer, vertex.x);
    mc_write_double(writer, vertex.y);
}

void
mc_write_extent(McWriter *writer, McExtent extent)
{
    mc_write_vertex(writer, (McVertex){extent.low_x, extent.low_y});
    mc_write_vertex(writer, (McVertex){extent.high_x, extent.high_y});
}

void
mc_write_sum(McWriter *writer, const McSum *sum)
{
    for (int i = 0; i < 3; i++)
        mc_write_number(writer, sum->digits[i]);
    mc_write_number(writer, sum->place);
    mc_write_number(writer, sum->inexact);
}

void
mc_write_patch(McWriter *writer, McAddress patch)
{
    mc_write_signed(writer, patch.at[0]);
    mc_write_signed(writer, patch.at[1]);
}

void
mc_wire_refuse(const McCursor *cursor, const char *complaint)
{
    mc_fail(cursor->context, MC_FAULT_DAMAGED, NULL, "invalid maxcov pass: %s", complaint);
}

size_t
mc_read_count(McCursor *cursor, size_t bytes_each)
{
    uint64_t count = mc_read_number(cursor, UINT32_MAX);

    mc_wire_require(cursor, count <= (size_t) (cursor->end - cursor->next) / bytes_each,
                    "it is cut short");
    return (size_t) count;
}

int64_t
mc_read_signed(McCursor *cursor, int64_t most)
{
    uint64_t number = mc_read_number(cursor, (uint64_t) most << 1 | 1);

    return number & 1 ? -(int64_t) (number >> 1) - 1 : (int64_t) (number >> 1);
}

double
mc_read_double(McCursor *cursor)
{
    mc_wire_require(cursor, (size_t) (cursor->end - cursor->next) >= sizeof(double),
                    "it is cut short");

    double number = mc_get_double(cursor->next);

    cursor->next += sizeof number;
    mc_wire_require(cursor, isfinite(number), "a number is not finite");
    mc_work(cursor->context, 3);
    return number;
}

McVertex
mc_read_vertex(McCursor *cursor)
{
    double x = mc_read_double(cursor);

    return (McVertex){x, mc_read_double(cursor)};
}

McExtent
mc_read_extent(McCursor *cursor)
{
    McVertex low = mc_read_vertex(cursor), high = mc_read_vertex(cursor);

    mc_wire_require(cursor, low.x <= high.x && low.y <= high.y, "an extent is inside out");
    return (McExtent){low.x, low.y, high.x, high.y};
}

McAddress
mc_read_patch(McCursor *cursor, int shift)
{
    int64_t most = INT64_MAX >> shift >> MC_PATCH_BITS, x = mc_read_signed(cursor, most);

    return (McAddress){{x, mc_read_signed(cursor, most), 0}};
}

McSum
mc_read_sum(McCursor *cursor, uint64_t terms)
{
    McSum sum;

    for (int i = 0; i < 3; i++)
        sum.digits[i] = mc_read_number(cursor, terms * UINT32_MAX);
    sum.place = (uint16_t) mc_read_number(cursor, PLACE_MOST);
    sum.inexact = mc_read_number(cursor, 1);
    mc_work(cursor->context, 20);
    return sum;
}
