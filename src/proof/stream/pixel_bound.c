/*
 * pixel_bound.c
 *    Filing pixels by cell, pricing their tiles, and the bound that follows.
 *
 * A pixel belongs to the cell of its middle. Cells are made wider than a shape by a whole pixel, so
 * a shape that covers any row of a pixel is centred in a tile around that cell. Subpixels go with
 * their pixel.
 */
#include "proof/stream/pixel_bound.h"

#include "base/sort.h"
#include "proof/stream/pixel_tile.h"
#include "shapes/covers.h"

/* Covers single-precision rounding in a fat point's middle and spread, in cells. */
#define FAT_SAFETY 1e-6

/* A row, and its pixel's middle, are each mapped with at most twice the frame's noise. */
#define NOISES 4

#define REPAIRS 4

/* No pixel reaches farther than one on the equator. */
static void
open_instance(McPixelBound *bound, const McRequest *request, const McExtent *extent)
{
    const McPixelFrame *frame = bound->frame;
    int shift = bound->raster->pixels.shift;
    McVertex farthest = {fmax(-extent->low_x, extent->high_x),
                         fmax(-extent->low_y, extent->high_y)};
    double noise = NOISES * (mc_frame_noise(&frame->frame, farthest) +
                             MC_PIXEL_ROUNDING * mc_pixel_side(shift));

    bound->request = *request;
    bound->request.points = (McView){
        .extent = extent,
        .blur = (mc_pixel_reach(frame, (McAddress){{0, 0, 0}}, shift) + 2 * noise) * frame->zoom};
    mc_instance_open(&bound->instance, bound->context, &bound->request, (McScreening){0});
    bound->margin = 2 * noise * mc_pixel_unit(bound) + FAT_SAFETY;
    bound->band = mc_shape_band(bound->instance.shape, farthest);
}

/* Files the pixels by cell, and lists every tile around those cells. */
static void
file_pixels(McPixelBound *bound)
{
    McContext *context = bound->context;
    const McPixelSet *pixels = &bound->raster->pixels;
    uint32_t *cells = MC_NEW(context, uint32_t, pixels->count);
    size_t active = 0;

    MC_EACH_PIXEL (patch, place, pixel, pixels)
    {
        double at[3];

        mc_pixel_locate(bound, mc_pixel_at(pixels->patches.addresses[patch], (unsigned) place),
                        pixels->shift, at);
        cells[pixel] =
            mc_cell_map_number(context, &bound->cells,
                               (McAddress){{mc_floor(at[0]), mc_floor(at[1]), mc_floor(at[2])}});
        mc_work_at(context, pixel, 20);
    }

    size_t count = bound->cells.count;
    McCensus *census = MC_NEW(context, McCensus, count);

    for (size_t cell = 0; cell < count; cell++)
        census[cell] = (McCensus){.weight = 1};
    bound->tiles.corners = 1 << bound->frame->frame.dimensions;

    uint32_t *renumbered = mc_tiles_choose(context, &bound->tiles, &bound->cells, census,
                                           (McTileFilter){.shapes = INT64_MAX}, &active);

    if (active != count)
        MC_FAIL_INTERNAL(context, "%zu cells of pixels have no tile", count - active);
    mc_release(context, census);
    bound->starts = MC_NEW_ZERO(context, uint32_t, count + 2);
    bound->members = MC_NEW(context, McFiledPixel, pixels->count);
    bound->cell_sums = MC_NEW_ZERO(context, int64_t, count);
    for (size_t pixel = 0; pixel < pixels->count; pixel++)
    {
        cells[pixel] = renumbered[cells[pixel]];
        bound->starts[cells[pixel] + 2]++;
        bound->cell_sums[cells[pixel]] += bound->multipliers[pixel];
        mc_work_at(context, pixel, 5);
    }
    for (size_t cell = 0; cell < count; cell++)
        bound->starts[cell + 2] += bound->starts[cell + 1];
    MC_EACH_PIXEL (patch, place, pixel, pixels)
    {
        bound->members[bound->starts[cells[pixel] + 1]++] =
            (McFiledPixel){(uint32_t) pixel, (uint32_t) (patch * MC_PATCH_PIXELS + place)};
        mc_work_at(context, pixel, 5);
    }
    mc_release(context, renumbered);
    mc_release(context, cells);
}

McPixelBound *
mc_pixel_bound_create(McContext *context, const McRequest *request, const McPixelFrame *frame,
                      const McRaster *raster, const McExtent *extent, const float *fractions)
{
    McPixelBound *bound = MC_NEW_ZERO(context, McPixelBound, 1);

    bound->context = context;
    bound->frame = frame;
    bound->raster = raster;
    open_instance(bound, request, extent);
    bound->multipliers = MC_NEW(context, int64_t, raster->pixels.count);
    for (size_t pixel = 0; pixel < raster->pixels.count; pixel++)
    {
        bound->multipliers[pixel] =
            mc_fraction_of(raster->weights[pixel], fractions ? fractions[pixel] : 1);
        bound->rest += raster->weights[pixel] - bound->multipliers[pixel];
        mc_work_at(context, pixel, 3);
    }
    file_pixels(bound);
    bound->tile_peaks = MC_NEW(context, int64_t, bound->tiles.count);
    for (size_t tile = 0; tile < bound->tiles.count; tile++)
    {
        bound->tile_peaks[tile] = mc_tile_weight(&bound->tiles, bound->cell_sums, tile);
        mc_work_at(context, tile, 5);
    }
    return bound;
}

void
mc_pixel_bound_destroy(McPixelBound *bound)
{
    McContext *context = bound->context;

    bound->window.grid.exact.starts = NULL;
    mc_level_release(context, &bound->window.grid.exact);
    mc_slider_destroy(bound->sliders[0]);
    mc_slider_destroy(bound->sliders[1]);
    mc_instance_close(&bound->instance);
    mc_cell_map_destroy(context, &bound->cells);
    mc_release(context, bound->tiles.cells);
    mc_release(context, bound->starts);
    mc_release(context, bound->members);
    mc_release(context, bound->multipliers);
    mc_release(context, bound->cell_sums);
    mc_release(context, bound->tile_peaks);
    mc_release(context, bound->split_numbers);
    mc_release(context, bound->subpixels);
    mc_release(context, bound);
}

bool
mc_pixel_bound_split(McPixelBound *bound, const bool *chosen, int split, uint64_t *subpixels)
{
    const McRaster *raster = bound->raster;
    size_t each = (size_t) 1 << 2 * split;
    uint32_t number = 0;
    bool whole = true;

    mc_release(bound->context, bound->subpixels);
    mc_slider_destroy(bound->sliders[1]);
    bound->sliders[1] = NULL;
    bound->subpixels = subpixels;
    bound->split = split;
    bound->split_numbers =
        mc_resize(bound->context, bound->split_numbers, raster->pixels.count, sizeof(uint32_t));
    for (size_t pixel = 0; pixel < raster->pixels.count; pixel++)
    {
        uint64_t sum = 0;

        for (size_t i = 0; chosen[pixel] && i < each; i++)
            sum += *subpixels++;
        whole &= !chosen[pixel] || sum == (uint64_t) raster->weights[pixel];
        bound->split_numbers[pixel] = chosen[pixel] ? number++ : MC_NONE;
        mc_work(bound->context, chosen[pixel] ? each : 1);
    }
    return whole;
}

/* Takes a part off the multipliers under a site. That can only lower what any shape is charged. */
static void
repair(McPixelBound *bound, size_t tile, const McSite *site, double cut)
{
    const uint32_t *cells = mc_tile_cells(&bound->tiles, tile);

    for (int corner = 0; corner < bound->tiles.corners; corner++)
    {
        uint32_t cell = cells[corner];

        for (size_t i = cell == MC_NONE ? 0 : bound->starts[cell];
             cell != MC_NONE && i < bound->starts[cell + 1]; i++)
        {
            int64_t *multiplier = &bound->multipliers[bound->members[i].pixel];
            double at[3];

            mc_pixel_locate(bound, mc_filed_address(bound, bound->members[i]),
                            bound->raster->pixels.shift, at);

            double gap = mc_metric_gap(&bound->instance.shape->metric, at[0] - site->at[0],
                                       at[1] - site->at[1], at[2] - site->at[2]);
            int64_t less = gap <= 0 ? mc_fraction_of(*multiplier, cut) : 0;

            *multiplier -= less;
            bound->cell_sums[cell] -= less;
            bound->rest += less;
            mc_work(bound->context, 20);
        }
    }
}

bool
mc_pixel_bound_price(McPixelBound *bound, McPixelPricing pricing)
{
    for (size_t tile = 0; tile < bound->tiles.count; tile++)
    {
        int64_t *peak = &bound->tile_peaks[tile];

        mc_work_at(bound->context, tile, 2);
        for (int repairs = 0; *peak > pricing.floor; repairs++)
        {
            McFound found = mc_pixel_tile_search(bound, tile, pricing.floor, pricing.tolerance);

            *peak = MC_MIN(*peak, found.bound);
            if (pricing.price <= 0 || repairs == REPAIRS || found.weight <= pricing.floor)
                break;
            repair(bound, tile, &found.site, 1 - (double) pricing.price / (double) found.weight);
            if (bound->rest > pricing.rest)
                return false;
        }
    }
    return true;
}

/* For each cell, the most that a shape over any of its pixels' rows is charged. */
static int64_t *
find_cell_peaks(const McPixelBound *bound)
{
    int64_t *peaks = MC_NEW_ZERO(bound->context, int64_t, bound->cells.count);

    for (size_t tile = 0; tile < bound->tiles.count; tile++)
    {
        const uint32_t *cells = mc_tile_cells(&bound->tiles, tile);

        for (int corner = 0; corner < bound->tiles.corners; corner++)
            if (cells[corner] != MC_NONE)
                peaks[cells[corner]] = MC_MAX(peaks[cells[corner]], bound->tile_peaks[tile]);
        mc_work_at(bound->context, tile, 5);
    }
    return peaks;
}

/*
 * As in bounds/multipliers.c, the cells whose peak is above the price are scaled down to it. The
 * price falls while that lets go of less than it saves, but not below what a shape holds outside.
 */
int64_t
mc_pixel_bound_value(const McPixelBound *bound, int64_t m, int64_t outside)
{
    size_t count = bound->cells.count, next = 0;
    int64_t *peaks = find_cell_peaks(bound);
    McPair *order = MC_NEW(bound->context, McPair, count);

    for (size_t cell = 0; cell < count; cell++)
        order[cell] = (McPair){~(uint64_t) peaks[cell], cell};
    mc_sort_pairs(bound->context, order, count);

    int64_t price = MC_MAX(count ? (int64_t) ~order[0].key : 0, outside);
    double let_go = 0, rate = 0;

    while (price > outside)
    {
        for (; next < count && (int64_t) ~order[next].key == price; next++)
            rate += (double) bound->cell_sums[order[next].value] / (double) price;
        if (rate >= (double) m)
            break;

        int64_t below = MC_MAX(next < count ? (int64_t) ~order[next].key : 0, outside);

        let_go += rate * (double) (price - below);
        price = below;
        mc_work(bound->context, 10);
    }
    mc_release(bound->context, peaks);
    mc_release(bound->context, order);
    return mc_add_times(bound->rest +
                            (int64_t) ceil(let_go * (1 + MC_PIXEL_ROUNDING * (double) (next + 4))),
                        (size_t) MC_MIN((uint64_t) m, SIZE_MAX), price);
}

int64_t
mc_pixel_bound_rest(const McPixelBound *bound)
{
    return bound->rest;
}

bool *
mc_pixel_bound_choose(const McPixelBound *bound, int64_t floor, int64_t *most)
{
    bool *chosen = MC_NEW(bound->context, bool, bound->raster->pixels.count);
    int64_t *peaks = find_cell_peaks(bound);

    *most = 0;
    for (size_t cell = 0; cell < bound->cells.count; cell++)
    {
        for (size_t i = bound->starts[cell]; i < bound->starts[cell + 1]; i++)
            chosen[bound->members[i].pixel] = peaks[cell] > floor;
        if (peaks[cell] <= floor)
            *most = MC_MAX(*most, peaks[cell]);
        mc_work(bound->context, 5 + bound->starts[cell + 1] - bound->starts[cell]);
    }
    mc_release(bound->context, peaks);
    return chosen;
}
