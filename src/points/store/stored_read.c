/*
 * stored_read.c
 *    From valid stored bytes to the solver's view, or into a set.
 */
#include "points/store/encoding.h"

static void
read_points(McContext *context, const McStored *stored, McPoint *points)
{
    for (size_t i = 0; i < stored->count; i++)
    {
        points[i] = mc_get_point(mc_record_at(stored, i));
        mc_work_at(context, i, 5);
    }
}

/* Neither overflows nor leaves the interval. */
static double
middle(double low, double high)
{
    double value = low / 2 + high / 2 + 0.0;

    return MC_MIN(MC_MAX(value, low), high);
}

static void
read_cells(McContext *context, const McStored *stored, McPoint *points, McExtent *extents)
{
    for (size_t i = 0; i < stored->count; i++)
    {
        McSummary cell = mc_get_summary(mc_record_at(stored, i));

        extents[i] = cell.extent;
        points[i] = (McPoint){middle(cell.extent.low_x, cell.extent.high_x),
                              middle(cell.extent.low_y, cell.extent.high_y),
                              mc_summary_weight_above(&cell)};
        mc_work_at(context, i, 40);
    }
}

static bool
can_view_in_place(const McStored *stored)
{
    return MC_LITTLE_ENDIAN && stored->layout.cell_size == 0 &&
           (uintptr_t) mc_record_at(stored, 0) % sizeof(double) == 0;
}

McView
mc_stored_view(McContext *context, const McStored *stored)
{
    McView view = {.count = stored->count, .total_weight = mc_sum_value(&stored->total.weight)};

    if (can_view_in_place(stored))
    {
        view.points = (const McPoint *) (const void *) mc_record_at(stored, 0);
        return view;
    }

    McPoint *points = MC_NEW(context, McPoint, stored->count);
    McExtent *extents = NULL;

    if (stored->layout.cell_size > 0)
    {
        extents = MC_NEW(context, McExtent, stored->count);
        read_cells(context, stored, points, extents);
    }
    else
        read_points(context, stored, points);
    view.points = points;
    view.extents = extents;
    return view;
}

void
mc_stored_release_view(McContext *context, const McStored *stored, McView view)
{
    if (can_view_in_place(stored))
        return;
    mc_release(context, (void *) view.points);
    mc_release(context, (void *) view.extents);
}

void
mc_stored_merge(McContext *context, McSet *set, const McStored *stored, bool ordered)
{
    mc_layout_check_same(context, &set->layout, &stored->layout);
    mc_set_count_merged(context, set, &stored->total);
    if (set->layout.cell_size == 0)
    {
        read_points(context, stored, mc_set_extend(context, set, stored->count, ordered));
        return;
    }
    for (size_t i = 0; i < stored->count; i++)
    {
        McSummary cell = mc_get_summary(mc_record_at(stored, i));

        mc_set_merge_cell(context, set, &cell);
    }
}
