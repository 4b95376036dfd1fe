/*
 * set.c
 *    A set of weighted points while it is being collected.
 */
#include "points/store/set.h"

#include "points/store/cell_table.h"
#include "base/growth.h"
#include "points/store/order.h"

/* With the block's header these fill 256 bytes, and each doubling fills a power of two. */
#define FIRST_POINTS 10

/* Less spare room than this, about a megabyte, is not worth giving back. */
#define SPARE_POINTS 40000

void
mc_set_init(McSet *set, McLayout layout)
{
    *set = (McSet){.layout = layout, .total = MC_EMPTY_SUMMARY};
}

void
mc_set_release(McContext *context, McSet *set)
{
    if (set->cells)
        mc_cell_table_release(context, set->cells);
    mc_release(context, set->cells);
    mc_release(context, set->runs);
    mc_release(context, set->points);
    mc_set_init(set, set->layout);
}

static void
check_more_rows(McContext *context, const McSet *set, uint64_t more)
{
    if (set->total.rows + more > MC_MAX_ROWS)
        mc_fail(context, MC_FAULT_SIZE, "Add up the weights of nearby rows first.",
                "cannot collect more than %u rows in one set", MC_MAX_ROWS);
}

static McCellTable *
cell_table(McContext *context, McSet *set)
{
    if (!set->cells)
        set->cells = MC_NEW_ZERO(context, McCellTable, 1);
    return set->cells;
}

/* Takes the rows appended since the last call into the total, and into their cells. */
static void
absorb_rows(McContext *context, McSet *set)
{
    McSummary total = set->total;
    bool weightless = set->weightless;

    check_more_rows(context, set, set->count - set->settled);
    for (size_t i = set->settled; i < set->count; i++)
    {
        mc_summary_add(&total, set->points[i]);
        weightless |= set->points[i].weight == 0;
        mc_work_at(context, i, 5);
    }
    if (set->layout.cell_size > 0 && set->count > 0)
    {
        mc_cell_table_add(context, cell_table(context, set), &set->layout, set->points, NULL,
                          set->count);
        set->count = 0;
    }
    set->total = total;
    set->weightless = weightless;
    set->settled = set->count;
}

static void
reserve_points(McContext *context, McSet *set, size_t more)
{
    set->points = mc_grow_within_limit(context, set->points, &set->capacity,
                                       MC_MAX(set->count + more, FIRST_POINTS), sizeof(McPoint));
}

void
mc_set_make_room(McContext *context, McSet *set)
{
    if (set->layout.cell_size > 0 && 2 * set->capacity > MC_CELL_BATCH)
        absorb_rows(context, set);
    else
        reserve_points(context, set, 1);
}

void
mc_set_add_extents(McContext *context, McSet *set, const McPoint *points, const McExtent *extents,
                   size_t count)
{
    check_more_rows(context, set, count);
    for (size_t i = 0; i < count; i++)
    {
        mc_summary_add(&set->total, points[i]);
        mc_extent_include(&set->total.extent, mc_extent_corner(&extents[i], 3));
    }
    mc_cell_table_add(context, cell_table(context, set), &set->layout, points, extents, count);
}

void
mc_set_settle(McContext *context, McSet *set)
{
    absorb_rows(context, set);
    if (isinf(mc_summary_weight_above(&set->total)))
        mc_fail(context, MC_FAULT_RANGE, "Divide all the weights by a constant.",
                "the sum of the weights overflows: it is over %g", DBL_MAX);

    if (set->capacity - set->count > SPARE_POINTS)
    {
        set->points = mc_resize(context, set->points, set->count, sizeof(McPoint));
        set->capacity = set->count;
    }
    if (set->cells && set->cells->capacity - set->cells->count > SPARE_POINTS)
    {
        McCellTable *table = set->cells;

        table->cells = mc_resize(context, table->cells, table->count, sizeof(McSummary));
        table->capacity = table->count;
    }
}

void
mc_set_drop_points(McContext *context, McSet *set, size_t room)
{
    absorb_rows(context, set);
    set->count = set->settled = 0;
    if (room != set->capacity)
        set->points = mc_resize(context, set->points, room, sizeof(McPoint));
    set->capacity = room;
}

size_t
mc_set_held(const McSet *set)
{
    if (set->layout.cell_size == 0)
        return set->count;
    return set->cells ? set->cells->count : 0;
}

McView
mc_set_view(const McSet *set)
{
    return (McView){.count = set->count,
                    .points = set->points,
                    .total_weight = mc_sum_value(&set->total.weight),
                    .extent = set->weightless || set->count == 0 ? NULL : &set->total.extent};
}

void
mc_set_count_merged(McContext *context, McSet *set, const McSummary *total)
{
    absorb_rows(context, set);
    check_more_rows(context, set, total->rows);
    mc_summary_merge(&set->total, total);
    set->weightless = true;
}

McPoint *
mc_set_extend(McContext *context, McSet *set, size_t count, bool ordered)
{
    size_t start = set->count;

    reserve_points(context, set, count);
    if (ordered && start == 0)
        set->runs = MC_NEW_ZERO(context, McRuns, 1);
    set->count = set->settled = start + count;
    if (ordered && mc_runs_length(set->runs) == start && set->runs->count < MC_MAX_RUNS)
        set->runs->ends[set->runs->count++] = (uint32_t) set->count;
    return set->points + start;
}

void
mc_set_merge_cell(McContext *context, McSet *set, const McSummary *cell)
{
    mc_cell_table_merge(context, cell_table(context, set), &set->layout, cell);
}
