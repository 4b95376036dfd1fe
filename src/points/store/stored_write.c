/*
 * stored_write.c
 *    From a collected set to its stored bytes.
 */
#include "points/store/cell_table.h"
#include "points/store/encoding.h"
#include "points/store/order.h"

#define CHECKSUM_MULTIPLIER UINT64_C(0x9E3779B97F4A7C15)

size_t
mc_stored_size_for(McContext *context, const McLayout *layout, size_t count)
{
    uint64_t size = MC_STORED_HEADER_BYTES + (uint64_t) count * mc_record_bytes(layout);

    if (size > MC_VALUE_MAX_BYTES)
        mc_fail(context, MC_FAULT_SIZE,
                layout->cell_size > 0 ? "Collect the points with a larger cell_size."
                                      : "Use maxcov_scan, or collect the points with a cell_size.",
                "the collected points need at least %.0f kB, but one value is limited to %zu kB",
                ceil((double) size / 1024), MC_VALUE_MAX_BYTES / 1024);
    return (size_t) size;
}

size_t
mc_stored_size(McContext *context, const McSet *set)
{
    return mc_stored_size_for(context, &set->layout, mc_set_held(set));
}

uint64_t
mc_stored_checksum(McContext *context, const uint8_t *bytes, size_t size)
{
    uint64_t checksum = mc_get_unsigned(bytes, MC_AT_CHECKSUM);
    size_t words = (size - MC_AT_SRID) / 8;

    /* The terms do not depend on each other, so the processor overlaps them. */
    for (size_t i = 0; i < words; i++)
    {
        uint64_t term = mc_get_unsigned(bytes + MC_AT_SRID + 8 * i, 8);

        term = (term ^ term >> 32) * (CHECKSUM_MULTIPLIER + 2 * (uint64_t) i);
        checksum += term ^ term >> 32;
        mc_work_at(context, i, 1);
    }
    return checksum;
}

void
mc_stored_seal(McContext *context, uint8_t *bytes, size_t size)
{
    mc_put_unsigned(bytes + MC_AT_CHECKSUM, 8, mc_stored_checksum(context, bytes, size));
}

static void
write_header(const McSet *set, uint8_t *bytes)
{
    memcpy(bytes, MC_STORED_MAGIC, MC_AT_VERSION);
    bytes[MC_AT_VERSION] = MC_STORED_VERSION;
    bytes[MC_AT_SPACE] = (uint8_t) set->layout.space;
    mc_put_unsigned(bytes + MC_AT_CHECKSUM, 8, 0);
    mc_put_unsigned(bytes + MC_AT_SRID, 4, (uint32_t) set->layout.srid);
    mc_put_unsigned(bytes + MC_AT_COUNT, 4, mc_set_held(set));
    mc_put_double(bytes + MC_AT_CELL_SIZE, set->layout.cell_size);
    mc_put_summary(bytes + MC_AT_TOTAL, &set->total);
}

/* The points are sorted where they are to be stored, so the set is not touched. */
static void
write_points(McContext *context, const McSet *set, uint8_t *records, bool in_order)
{
    McPoint *points = (McPoint *) (void *) records;

    if (in_order && set->runs && mc_runs_length(set->runs) == set->count)
        mc_order_merge(context, set->points, set->runs, points);
    else if (in_order)
        mc_order_sort(context, set->points, set->count, points);
    else if (points != set->points)
        mc_copy(context, points, set->points, set->count * sizeof(McPoint));
    for (size_t i = 0; !MC_LITTLE_ENDIAN && i < set->count; i++)
    {
        mc_put_point(records + i * MC_STORED_POINT_BYTES, points[i]);
        mc_work_at(context, i, 2);
    }
}

/*
 * Sorts (row, column, index) triples at the start of the space for the records, and then writes
 * the records from the last, so that each overwrites only triples that have been used.
 */
static void
write_cells(McContext *context, const McSet *set, uint8_t *records)
{
    const McCellTable *table = set->cells;
    McPoint *triples = (McPoint *) (void *) records;

    for (size_t i = 0; i < table->count; i++)
    {
        const McExtent *extent = &table->cells[i].extent;
        McCellKey key = mc_layout_cell(&set->layout, extent->low_x, extent->low_y);

        triples[i] = (McPoint){key.row, key.column, (double) i};
        mc_work_at(context, i, 20);
    }
    mc_order_sort(context, triples, table->count, triples);
    for (size_t i = table->count; i-- > 0;)
    {
        mc_put_summary(records + i * MC_STORED_CELL_BYTES,
                       &table->cells[(size_t) triples[i].weight]);
        mc_work_at(context, i, 100);
    }
}

void
mc_stored_write(McContext *context, const McSet *set, bool ordered, uint8_t *bytes)
{
    write_header(set, bytes);
    if (set->layout.cell_size > 0)
        write_cells(context, set, bytes + MC_STORED_HEADER_BYTES);
    else
        write_points(context, set, bytes + MC_STORED_HEADER_BYTES, ordered);
    mc_stored_seal(context, bytes, mc_stored_size(context, set));
}
