/*
 * layout.c
 *    What a collected set's coordinates mean, and the cells into which its rows are merged.
 */
#include "points/store/layout.h"

/* The length of a degree along the equator. Part of the stored format. */
#define METRES_PER_DEGREE 111320.0

const char *
mc_space_name(McSpace space)
{
    static const char *const names[] = {"point", "geometry", "geography"};

    return names[space];
}

void
mc_layout_check_same(McContext *context, const McLayout *first, const McLayout *second)
{
    if (first->space != second->space)
        mc_fail(context, MC_FAULT_ARGUMENT, NULL, "cannot mix points of types %s and %s",
                mc_space_name(first->space), mc_space_name(second->space));
    if (first->srid != second->srid)
        mc_fail(context, MC_FAULT_ARGUMENT, mc_srid_hint(first->srid, second->srid),
                "cannot mix points with SRIDs %d and %d", MC_MIN(first->srid, second->srid),
                MC_MAX(first->srid, second->srid));
    if (first->cell_size == second->cell_size)
        return;

    const char *hint = "Collect all the points with the same cell_size.";
    double smaller = MC_MIN(first->cell_size, second->cell_size);
    double larger = MC_MAX(first->cell_size, second->cell_size);

    if (smaller == 0)
        mc_fail(context, MC_FAULT_ARGUMENT, hint,
                "cell_size changes within a group, between none and %.17g", larger);
    mc_fail(context, MC_FAULT_ARGUMENT, hint,
            "cell_size changes within a group, between %.17g and %.17g", smaller, larger);
}

/* Bhaskara's cosine, within 2% up to 90 degrees. Unlike cos(), it is the same everywhere. */
static double
rough_cosine(double degrees)
{
    double square = degrees * degrees;

    return MC_MAX(0, 4 * (8100 - square) / (32400 + square));
}

/* Columns are measured on the row's longer side. */
static double
shrink_of_row(double row, double height)
{
    return rough_cosine((row < 0 ? row + 1 : row) * height);
}

double
mc_layout_cell_height(const McLayout *layout)
{
    return layout->cell_size / (layout->space == MC_SPACE_GEOGRAPHY ? METRES_PER_DEGREE : 1);
}

double
mc_layout_cell_width(const McLayout *layout, double row)
{
    double height = mc_layout_cell_height(layout);

    return layout->space == MC_SPACE_GEOGRAPHY ? height / shrink_of_row(row, height) : height;
}

McCellKey
mc_layout_cell(const McLayout *layout, double x, double y)
{
    /* Adding zero turns a -0 into 0. */
    if (layout->space != MC_SPACE_GEOGRAPHY)
        return (McCellKey){floor(y / layout->cell_size) + 0.0, floor(x / layout->cell_size) + 0.0};

    /* Columns start at the antimeridian. */
    double height = layout->cell_size / METRES_PER_DEGREE;
    double row = floor(y / height) + 0.0;

    return (McCellKey){row, floor((x + 180) * shrink_of_row(row, height) / height)};
}
