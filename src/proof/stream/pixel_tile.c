/*
 * pixel_tile.c
 *    Laying out one tile's pixels: as fat points for the oracle, or as an image for sliding sums.
 *
 * Only the tile in hand is laid out, so a subpixel costs eight bytes. Each is charged its share of
 * its pixel's multiplier, rounded up.
 */
#include "proof/stream/pixel_tile.h"

/* An image must have so many pixels along a cell, and no more. Tests take any up to the third. */
#define POSITIONS_LEAST 4
#define POSITIONS_MOST 600
#define FORCED_POSITIONS_MOST 100

/* The oracle is quicker where under one in so many pixels has weight. */
#define EMPTINESS_MOST 16

static void
reserve_window(McPixelBound *bound, size_t count)
{
    McLevel *level = &bound->window.grid.exact;

    if (count <= bound->window.capacity)
        return;
    if (count > INT32_MAX / 2)
        mc_fail(bound->context, MC_FAULT_SIZE, "Use a larger eps.",
                "%zu pixels in one tile are too many", count);
    count += count / 2;
    for (int axis = 0; axis < bound->frame->frame.dimensions; axis++)
        level->at[axis] = mc_resize(bound->context, level->at[axis], count, sizeof(float));
    for (int axis = 0; axis < 2; axis++)
        level->spread[axis] = mc_resize(bound->context, level->spread[axis], count, sizeof(float));
    level->weights = mc_resize(bound->context, level->weights, count, sizeof(int64_t));
    bound->window.capacity = count;
}

/* Lays out a pixel, or its subpixels, in the window. */
static void
lay_out(McPixelBound *bound, McFiledPixel member, McAddress cell)
{
    McLevel *level = &bound->window.grid.exact;
    int64_t multiplier = bound->multipliers[member.pixel];
    uint32_t number = bound->split_numbers ? bound->split_numbers[member.pixel] : MC_NONE;
    int split = number == MC_NONE ? 0 : bound->split, side = 1 << split;
    int shift = bound->raster->pixels.shift;
    const int64_t *weight = &bound->raster->weights[member.pixel];
    double share = (double) multiplier / (double) *weight * (1 + MC_PIXEL_ROUNDING), first[3];
    McAddress pixel = mc_filed_address(bound, member),
              corner = {{pixel.at[0] * side, pixel.at[1] * side}};
    float spread =
        (float) (mc_pixel_reach(bound->frame, pixel, shift) / side * mc_pixel_unit(bound) +
                 bound->margin);
    float step = (float) (mc_pixel_side(shift - split) * mc_pixel_unit(bound));

    reserve_window(bound, level->count + ((size_t) 1 << 2 * split));
    mc_pixel_locate(bound, corner, shift - split, first);
    if (split)
        weight = (const int64_t *) bound->subpixels + ((size_t) number << 2 * split);

    const McLevel own = *level;
    float low[2] = {(float) (first[0] - (double) cell.at[0]),
                    (float) (first[1] - (double) cell.at[1])};
    size_t point = own.count;

    for (int y = 0; y < side; y++)
        for (int x = 0; x < side; x++, weight++)
        {
            own.at[0][point] = low[0] + (float) x * step;
            own.at[1][point] = low[1] + (float) y * step;
            if (own.at[2] && *weight > 0)
            {
                mc_pixel_locate(bound, (McAddress){{corner.at[0] + x, corner.at[1] + y}},
                                shift - split, first);
                for (int axis = 0; axis < 3; axis++)
                    own.at[axis][point] = (float) (first[axis] - (double) cell.at[axis]);
            }
            own.spread[0][point] = own.spread[1][point] = spread;
            own.weights[point] = (int64_t) ((double) *weight * share) + 1;
            point += *weight > 0;
        }
    level->count = point;
    mc_work(bound->context, 10 + ((uint64_t) (own.at[2] ? 50 : 2) << 2 * split));
}

static void
open_window(McPixelBound *bound, size_t tile)
{
    McWindow *window = &bound->window;
    McLevel *level = &window->grid.exact;
    const uint32_t *cells = mc_tile_cells(&bound->tiles, tile);

    window->grid.context = bound->context;
    window->grid.cells.addresses = window->addresses;
    window->grid.tiles =
        (McTiles){.corners = bound->tiles.corners, .count = 1, .cells = window->cells};
    level->kind = MC_LEVEL_FAT;
    level->depth = MC_MIN(MC_MAX(MC_STEP_BITS - bound->raster->pixels.shift, 0) + bound->split +
                              (bound->frame->frame.round ? 0 : 2),
                          MC_DEPTH_MOST + 4);
    level->starts = window->starts;
    level->count = 0;
    for (int corner = 0; corner < bound->tiles.corners; corner++)
    {
        uint32_t cell = cells[corner];

        window->cells[corner] = cell == MC_NONE ? MC_NONE : (uint32_t) corner;
        if (cell != MC_NONE)
        {
            window->addresses[corner] = bound->cells.addresses[cell];
            for (size_t i = bound->starts[cell]; i < bound->starts[cell + 1]; i++)
                if (bound->multipliers[bound->members[i].pixel] > 0)
                    lay_out(bound, bound->members[i], window->addresses[corner]);
        }
        window->starts[corner + 1] = (uint32_t) level->count;
    }
}

/* How many times the tile's pixels are split, if sliding sums suit them, or else -1. */
static int
split_for_sliding(const McPixelBound *bound, size_t tile)
{
    const uint32_t *cells = mc_tile_cells(&bound->tiles, tile);
    size_t count = 0, split_count = 0;

    if (bound->frame->frame.dimensions != 2 ||
        mc_allowed_is_confined(&bound->instance.oracle.allowed))
        return -1;
    for (int corner = 0; corner < 4; corner++)
        for (size_t i = cells[corner] == MC_NONE ? 0 : bound->starts[cells[corner]];
             cells[corner] != MC_NONE && i < bound->starts[cells[corner] + 1]; i++, count++)
            split_count += bound->split && bound->split_numbers[bound->members[i].pixel] != MC_NONE;
    mc_work(bound->context, count);

    int split = split_count > 0 ? bound->split : 0;
    double whole = mc_pixel_side(bound->raster->pixels.shift) * mc_pixel_unit(bound);
    double positions = ldexp(1 / whole, split);
    bool dense = EMPTINESS_MOST * (double) count * whole * whole >= 4;

    if ((split_count > 0 && split_count < count) || positions < POSITIONS_LEAST ||
        positions > (dense ? POSITIONS_MOST : FORCED_POSITIONS_MOST) ||
        4 * (bound->margin + bound->band) * positions > 1)
        return -1;
    return mc_wants(bound->context, MC_SLIDING_SUMS, dense) ? split : -1;
}

/* Adds a pixel's charges, over `unit`. Those beyond the image are beyond every shape's reach. */
static void
draw(const McPixelBound *bound, McFiledPixel member, int split, const int64_t corner[2],
     double unit)
{
    const McSlider *slider = bound->sliders[split > 0];
    const int64_t *weight = &bound->raster->weights[member.pixel];
    double share = (double) bound->multipliers[member.pixel] / (double) *weight / unit *
                   (1 + MC_PIXEL_ROUNDING);
    McAddress pixel = mc_filed_address(bound, member);
    int64_t side = 1 << split, end = (int64_t) slider->side;
    int64_t left = pixel.at[0] * side - corner[0], low = pixel.at[1] * side - corner[1];

    if (split)
        weight = (const int64_t *) bound->subpixels +
                 ((size_t) bound->split_numbers[member.pixel] << 2 * split);
    for (int64_t y = MC_MAX(0, -low); y < MC_MIN(side, end - low); y++)
        for (int64_t x = MC_MAX(0, -left); x < MC_MIN(side, end - left); x++)
            slider->image[(low + y) * end + left + x] =
                (int32_t) ((double) weight[y * side + x] * share) + (weight[y * side + x] > 0);
    mc_work(bound->context, 10 + (uint64_t) (side * side));
}

/* The positions go a pixel beyond the tile on each side, which is more than any rounding. */
static McFound
slide(McPixelBound *bound, size_t tile, int split, int64_t floor, double tolerance)
{
    double pixel = mc_pixel_side(bound->raster->pixels.shift - split) * mc_pixel_unit(bound);
    McSlider **slider = &bound->sliders[split > 0];

    if (!*slider)
        *slider = mc_slider_create(bound->instance.shape, pixel, bound->margin + bound->band,
                                   (size_t) (1 / pixel) + 4);

    const uint32_t *cells = mc_tile_cells(&bound->tiles, tile);
    McAddress middle = mc_tile_address(&bound->tiles, &bound->cells, tile);
    int64_t first[2], corner[2];
    int shift = mc_shift_for(mc_tile_weight(&bound->tiles, bound->cell_sums, tile));

    for (int axis = 0; axis < 2; axis++)
    {
        first[axis] = mc_floor(((double) middle.at[axis] - 0.5) / pixel) - 1;
        corner[axis] = first[axis] - (int64_t) (*slider)->reach;
    }
    mc_fill(bound->context, (*slider)->image, 0,
            (*slider)->side * (*slider)->side * sizeof(int32_t));
    for (int own = 0; own < 4; own++)
        for (size_t i = cells[own] == MC_NONE ? 0 : bound->starts[cells[own]];
             cells[own] != MC_NONE && i < bound->starts[cells[own] + 1]; i++)
            if (bound->multipliers[bound->members[i].pixel] > 0)
                draw(bound, bound->members[i], split, corner, (double) ((int64_t) 1 << shift));

    McSlid found =
        mc_slider_search(*slider, (int32_t) MC_MIN(floor >> shift, INT32_MAX), tolerance);

    mc_note_use(bound->context, MC_SLIDING_SUMS);
    return (McFound){
        {.at = {((double) first[0] + found.x) * pixel, ((double) first[1] + found.y) * pixel, 0}},
        (int64_t) found.weight << shift,
        (int64_t) found.bound << shift};
}

McFound
mc_pixel_tile_search(McPixelBound *bound, size_t tile, int64_t floor, double tolerance)
{
    McGrid *grid = &bound->window.grid;
    int split = split_for_sliding(bound, tile);

    if (split >= 0)
        return slide(bound, tile, split, MC_MAX(floor, 0), tolerance);
    open_window(bound, tile);

    McQuery query = {{grid, &grid->exact, grid->exact.weights, .predicate = MC_TOUCH},
                     .floor = floor,
                     .tolerance = tolerance};

    return mc_search(&bound->instance.tree, &query, 0);
}
