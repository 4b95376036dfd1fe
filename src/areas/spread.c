/*
 * spread.c
 *    Spreading a polygon's weight evenly over the cells of a set.
 */
#include "areas/spread.h"

#include <stdio.h>

#include "areas/rings.h"
#include "base/digits.h"
#include "points/store/cell_table.h"
#include "points/store/stored.h"

/* A cell while it is collected and stored: its summary twice, and the hash table as that grows. */
#define BYTES_A_CELL 160

/* A cell on the Earth is at most this much larger than its nominal size. */
#define CELL_AREA_MOST 1.05

/* Farther from the origin than so many cells, rounding would move their sides noticeably. */
#define CELL_NUMBER_MOST 0x1p36

/* Differences of coordinates must not overflow. */
#define COORDINATE_MOST 1e300

/* A ring whose area is less than this times the square of its length is a line, as rounded. */
#define FLATNESS 1e-14

/* The part of the weight that a sliver gets at least, so that a full cover cannot leave it out. */
#define SLIVER_SHARE 0x1p-80

static double
most_cells(const McContext *context)
{
    return (double) MC_MIN((MC_VALUE_MAX_BYTES - MC_STORED_HEADER_BYTES) / MC_STORED_CELL_BYTES,
                           context->memory_limit / BYTES_A_CELL);
}

/* About the most cells that the polygons would take if the cells were `factor` times as wide. */
static double
cells_at(const McLayout *layout, const McAreaTally *tally, double factor)
{
    double side = mc_layout_cell_height(layout) * factor;

    return fmin(tally->area / factor / factor + tally->length / factor + 4 * tally->rings,
                ((tally->extent.high_x - tally->extent.low_x) / side + 2) *
                    ((tally->extent.high_y - tally->extent.low_y) / side + 2));
}

/* The size in the hint is round, and leaves half of the memory for solving. */
void
mc_check_tally(McContext *context, const McLayout *layout, const McAreaTally *tally)
{
    static const double steps[] = {1, 1.5, 2, 2.5, 3, 4, 5, 6, 8};
    double most = most_cells(context), size = 0;
    char hint[100];

    if (!tally->too_many_cells)
        return;
    for (int exponent = (int) floor(log10(layout->cell_size)); size == 0; exponent++)
        for (size_t i = 0; i < sizeof steps / sizeof *steps && size == 0; i++)
        {
            double trial = steps[i] * pow(10, exponent), factor = trial / layout->cell_size;

            if (factor > 1 && cells_at(layout, tally, factor) <= fmax(most / 2, 9))
                size = trial;
        }
    (void) snprintf(hint, sizeof hint, "A cell_size of %.2g would do.", size);
    if (size >= 10 && size < 1e15)
        (void) snprintf(hint, sizeof hint, "A cell_size of %.0f would do.", size);
    mc_fail(context, MC_FAULT_SIZE, hint,
            "cell_size %s would cut the areas into more than the %.0f cells that fit in %s",
            MC_DIGITS(layout->cell_size), most,
            most + 1 > (double) context->memory_limit / BYTES_A_CELL ? "maxcov.memory_limit"
                                                                     : "one value");
}

static void
check_vertices(McContext *context, McSpace space, const McRegion *area)
{
    for (size_t i = 0; i < area->rings[area->ring_count - 1].end; i++)
    {
        McVertex vertex = area->vertices[i];

        if (!mc_space_holds(space, vertex.x, vertex.y))
            mc_fail(context, MC_FAULT_ARGUMENT, NULL,
                    "area has the vertex (%s,%s), which is not a finite place", MC_DIGITS(vertex.x),
                    MC_DIGITS(vertex.y));
        if (fmax(fabs(vertex.x), fabs(vertex.y)) > COORDINATE_MOST)
            mc_fail(context, MC_FAULT_RANGE, "An area must be within 1e300 of zero.",
                    "area has the vertex (%s,%s), which is too far out", MC_DIGITS(vertex.x),
                    MC_DIGITS(vertex.y));
        mc_work_at(context, i, 3);
    }
}

static void
add_to_tally(McAreaTally *tally, const McAreaTally *more)
{
    McExtent a = tally->rings > 0 ? tally->extent : more->extent, b = more->extent;

    tally->extent = (McExtent){MC_MIN(a.low_x, b.low_x), MC_MIN(a.low_y, b.low_y),
                               MC_MAX(a.high_x, b.high_x), MC_MAX(a.high_y, b.high_y)};
    tally->area += more->area;
    tally->length += more->length;
    tally->rings += more->rings;
}

static void
refuse_resolution(const McCutter *cutter, McVertex vertex)
{
    mc_fail(cutter->context, MC_FAULT_RANGE, "Use a larger cell_size.",
            "cell_size %s is too small for the area at (%s,%s)",
            MC_DIGITS(cutter->layout.cell_size), MC_DIGITS(vertex.x), MC_DIGITS(vertex.y));
}

static void
refuse_flat(McContext *context, McVertex vertex)
{
    mc_fail(context, MC_FAULT_ARGUMENT,
            "Leave out or mend the polygons that are lines, or that cross themselves.",
            "area at (%s,%s) encloses nothing to spread its weight over", MC_DIGITS(vertex.x),
            MC_DIGITS(vertex.y));
}

static McAreaTally
measure(McCutter *cutter, const McRegion *area, McRingSize *sizes)
{
    McAreaTally own = {0};
    double noise = 0;

    for (size_t ring = 0, count; ring < area->ring_count; ring++)
    {
        const McVertex *vertices = mc_region_ring(area, ring, &count);
        McRingSize size = sizes[ring] = mc_ring_measure(cutter, vertices, count);

        add_to_tally(&own, &(McAreaTally){.area = area->rings[ring].hole ? -size.area : size.area,
                                          .length = size.length,
                                          .rings = 1,
                                          .extent = size.extent});
        noise += FLATNESS * size.length * size.length;
    }
    if (!isfinite(own.area + noise))
        refuse_resolution(cutter, area->vertices[0]);
    if (!(own.area > noise))
        refuse_flat(cutter->context, area->vertices[0]);
    return own;
}

static void
cut(McCutter *cutter, const McRegion *area, const McRingSize *sizes, McExtent extent)
{
    double farthest =
        cutter->layout.space == MC_SPACE_GEOGRAPHY
            ? 360
            : fmax(fmax(-extent.low_x, extent.high_x), fmax(-extent.low_y, extent.high_y));

    if (!(farthest / cutter->rows.step < CELL_NUMBER_MOST))
        refuse_resolution(cutter, area->vertices[0]);
    for (size_t ring = 0, count; ring < area->ring_count; ring++)
    {
        const McVertex *vertices = mc_region_ring(area, ring, &count);

        mc_ring_cut(cutter, vertices, count, &sizes[ring], area->rings[ring].hole);
        if (ring + 1 == area->ring_count || !area->rings[ring + 1].hole)
            mc_cutter_sweep(cutter);
    }
}

/* A sum, with what its rounding has lost. */
typedef struct Total
{
    double high, low;
} Total;

static void
add_product(Total *total, double count, double each)
{
    double product = count * each, sum = total->high + product, taken = sum - total->high;

    total->low += (total->high - (sum - taken)) + (product - taken) + fma(count, each, -product);
    total->high = sum;
}

static double
weight_in_each(const McPatch *patch, double weight, double area)
{
    return weight * fmin(fmax(patch->area / area, SLIVER_SHARE), 1);
}

/* Returns false if the set has grown too large. The first cell gets `extra` more. */
static bool
add_patch(const McCutter *cutter, McSet *set, const McPatch *patch, double weight, double extra)
{
    McExtent extents[MC_CELL_BATCH];
    McPoint points[MC_CELL_BATCH];

    for (int64_t first = 0; first < patch->count; first += MC_CELL_BATCH)
    {
        size_t count = (size_t) MC_MIN(patch->count - first, MC_CELL_BATCH);

        mc_cutter_extents(cutter, patch, first, count, extents);
        for (size_t i = 0; i < count; i++)
            points[i] = (McPoint){extents[i].low_x, extents[i].low_y, weight};
        points[0].weight += first == 0 ? extra : 0;
        mc_set_add_extents(cutter->context, set, points, extents, count);
        if ((double) mc_set_held(set) > most_cells(cutter->context))
            return false;
    }
    return true;
}

/* The largest piece gets what rounding leaves over, so that the weights add up to the polygon's. */
static bool
add_patches(const McCutter *cutter, McSet *set, double weight, McVertex place)
{
    Total area = {0}, given = {-weight, 0};
    size_t largest = 0;

    for (size_t i = 0; i < cutter->patch_count; i++)
    {
        const McPatch *patch = &cutter->patches[i];

        add_product(&area, (double) patch->count, fmax(patch->area, 0));
        largest = patch->area > cutter->patches[largest].area ? i : largest;
        mc_work_at(cutter->context, i, 10);
    }
    area.high += area.low;
    if (!(area.high > 0))
        refuse_flat(cutter->context, place);
    for (size_t i = 0; i < cutter->patch_count; i++)
    {
        const McPatch *patch = &cutter->patches[i];

        add_product(&given, (double) patch->count, weight_in_each(patch, weight, area.high));
        mc_work_at(cutter->context, i, 10);
    }
    for (size_t i = 0; i < cutter->patch_count; i++)
    {
        const McPatch *patch = &cutter->patches[i];

        if (!add_patch(cutter, set, patch, weight_in_each(patch, weight, area.high),
                       i == largest ? -(given.high + given.low) : 0))
            return false;
    }
    return true;
}

void
mc_spread_area(McContext *context, McSet *set, McAreaTally *tally, const McRegion *area,
               double weight)
{
    McVertex first = {area->vertices[0].x + 0.0, area->vertices[0].y + 0.0};
    McExtent place = mc_extent_of(&first, 1);

    check_vertices(context, set->layout.space, area);

    /* A polygon with no weight needs no cells. One point of it keeps the set from being empty. */
    if (weight == 0)
    {
        mc_set_add_extents(context, set, &(McPoint){first.x, first.y, 0}, &place, 1);
        return;
    }
    if (weight * SLIVER_SHARE < DBL_MIN || weight > DBL_MAX / 2)
        mc_fail(context, MC_FAULT_RANGE, "Multiply all the weights by a constant.",
                "weight %s is out of the range that can be spread over an area", MC_DIGITS(weight));

    McSpheroid earth = tally->earth;
    double squash =
        set->layout.space == MC_SPACE_GEOGRAPHY ? earth.polar_radius / earth.equatorial_radius : 1;
    McCutter cutter = mc_cutter_create(context, set->layout, 1 - squash * squash);
    McRingSize *sizes = MC_NEW(context, McRingSize, area->ring_count);
    McAreaTally own = measure(&cutter, area, sizes);

    add_to_tally(tally, &own);
    tally->too_many_cells |= fmax(own.area / CELL_AREA_MOST, own.length) > most_cells(context);
    if (!tally->too_many_cells)
    {
        cut(&cutter, area, sizes, own.extent);
        tally->too_many_cells = !add_patches(&cutter, set, weight, first);
    }
    mc_release(context, sizes);
    mc_cutter_release(&cutter);
}
