/*
 * cell_table.c
 *    The occupied cells of a set that is collected with a cell size.
 *
 * The cells lie in one array, indexed by a linearly probed hash table. A cell does not store its
 * key, since any corner of its extent gives it. Slots are in the order of their hashes, so
 * growing the table reads and writes memory in sequence.
 */
#include "points/store/cell_table.h"

#include <string.h>

#include "base/digits.h"
#include "base/growth.h"

/* Small, because a query may hold a table for each of many groups. */
#define FIRST_SLOTS 15

typedef struct McCellSlot
{
    uint32_t hash;
    uint32_t cell; /* its index plus 1; 0 in a free slot */
} McCellSlot;

static inline uint64_t
stir(uint64_t bits)
{
    return (bits ^ bits >> 32) * UINT64_C(0x9E3779B97F4A7C15);
}

static inline uint32_t
hash_key(McCellKey key)
{
    uint64_t bits[2];

    memcpy(bits, &key, sizeof bits);
    return (uint32_t) (stir(stir(stir(bits[0]) + bits[1])) >> 32);
}

static inline size_t
first_slot(uint32_t hash, size_t slot_count)
{
    return (size_t) ((double) hash * 0x1p-32 * (double) slot_count);
}

static inline size_t
next_slot(size_t slot, size_t slot_count)
{
    return slot + 1 < slot_count ? slot + 1 : 0;
}

/* Makes room for `more` cells, keeping at least a third of the slots free. */
static void
reserve_slots(McContext *context, McCellTable *table, size_t more)
{
    size_t slot_count = MC_MAX(table->slot_count, FIRST_SLOTS);

    while (3 * (table->count + more) > 2 * slot_count)
        slot_count *= 2;
    if (slot_count == table->slot_count)
        return;

    McCellSlot *slots = MC_NEW_ZERO(context, McCellSlot, slot_count);

    for (size_t i = 0; i < table->slot_count; i++)
    {
        mc_work_at(context, i, 8);
        if (table->slots[i].cell == 0)
            continue;

        size_t slot = first_slot(table->slots[i].hash, slot_count);

        for (; slots[slot].cell != 0; slot = next_slot(slot, slot_count))
            mc_work(context, 1);
        slots[slot] = table->slots[i];
    }
    mc_release(context, table->slots);
    table->slots = slots;
    table->slot_count = slot_count;
}

/* Whether the place, whose key is given, belongs to the cell. */
static inline bool
belongs(const McLayout *layout, const McSummary *cell, double x, double y, McCellKey key)
{
    const McExtent *extent = &cell->extent;

    if (x >= extent->low_x && x <= extent->high_x && y >= extent->low_y && y <= extent->high_y)
        return true;

    McCellKey own = mc_layout_cell(layout, extent->low_x, extent->low_y);

    return own.row == key.row && own.column == key.column;
}

/* The place's cell. If it is new it is empty, and must be filled before the next call. */
static inline McSummary *
find_cell(McContext *context, McCellTable *table, const McLayout *layout, double x, double y,
          McCellKey key)
{
    uint32_t hash = hash_key(key);
    size_t slot = first_slot(hash, table->slot_count);

    for (; table->slots[slot].cell != 0; slot = next_slot(slot, table->slot_count))
    {
        McSummary *cell = &table->cells[table->slots[slot].cell - 1];

        if (table->slots[slot].hash == hash && belongs(layout, cell, x, y, key))
            return cell;
        mc_work(context, 2);
    }

    table->cells = mc_grow_within_limit(context, table->cells, &table->capacity, table->count + 1,
                                        sizeof(McSummary));
    table->cells[table->count++] = MC_EMPTY_SUMMARY;
    table->slots[slot] = (McCellSlot){hash, (uint32_t) table->count};
    return &table->cells[table->count - 1];
}

void
mc_cell_table_add(McContext *context, McCellTable *table, const McLayout *layout,
                  const McPoint *points, const McExtent *extents, size_t count)
{
    McCellKey keys[MC_CELL_BATCH];
    const McCellSlot *slots[MC_CELL_BATCH];

    reserve_slots(context, table, count);
    for (size_t i = 0; i < count; i++)
    {
        keys[i] = mc_layout_cell(layout, points[i].x, points[i].y);
        if (!isfinite(keys[i].row) || !isfinite(keys[i].column))
            mc_fail(context, MC_FAULT_RANGE, "Use a larger cell_size.",
                    "cell_size %s is too small for the point (%s,%s)", MC_DIGITS(layout->cell_size),
                    MC_DIGITS(points[i].x), MC_DIGITS(points[i].y));
        slots[i] = &table->slots[first_slot(hash_key(keys[i]), table->slot_count)];
        __builtin_prefetch(slots[i]);
    }
    for (size_t i = 0; i < count; i++)
        if (slots[i]->cell != 0)
        {
            __builtin_prefetch(&table->cells[slots[i]->cell - 1].extent);
            __builtin_prefetch(&table->cells[slots[i]->cell - 1].rows);
        }
    for (size_t i = 0; i < count; i++)
    {
        McSummary *cell = find_cell(context, table, layout, points[i].x, points[i].y, keys[i]);

        mc_summary_add(cell, points[i]);
        if (extents)
            mc_extent_include(&cell->extent, mc_extent_corner(&extents[i], 3));
    }
    mc_work(context, 50 * count);
}

void
mc_cell_table_merge(McContext *context, McCellTable *table, const McLayout *layout,
                    const McSummary *cell)
{
    double x = cell->extent.low_x;
    double y = cell->extent.low_y;

    reserve_slots(context, table, 1);
    mc_summary_merge(find_cell(context, table, layout, x, y, mc_layout_cell(layout, x, y)), cell);
    mc_work(context, 150);
}

void
mc_cell_table_release(McContext *context, McCellTable *table)
{
    mc_release(context, table->cells);
    mc_release(context, table->slots);
    *table = (McCellTable){0};
}
