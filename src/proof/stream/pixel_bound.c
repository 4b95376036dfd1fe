/*
 * pixel_bound.c
 *    Pricing pixels with the oracle, one tile at a time.
 *
 * A pixel belongs to the cell of its middle. Cells are made wider than a shape by a whole pixel, so
 * a shape that covers any row of a pixel is centred in a tile around that cell. Subpixels go with
 * their pixel. Only the tile in hand is laid out as fat points, so a subpixel costs eight bytes.
 */
#include "proof/stream/pixel_bound.h"

#include "base/sort.h"
#include "proof/instance.h"

/* Covers single-precision rounding in a fat point's middle and spread, in cells. */
#define FAT_SAFETY 1e-6

/* A row, and its pixel's middle, are each mapped with at most twice the frame's noise. */
#define NOISES 4

/* Covers the rounding of a few operations on doubles, as a fraction. */
#define ROUNDING 1e-15

#define REPAIRS 4

/* A little under what shapes/cap.c allows for a cell's side, in the Earth's radii. */
#define CELL_RADII_MOST 1.08

/*
 * A box that is a whole number of subpixels wide would seem to touch two more, unless the search
 * went very deep. With the lattice so much wider it touches one more, whatever the split.
 */
#define STRAIGHT_STRETCH (1 + 1.0 / 640)

/* A pixel's number, and its patch's number times 64 plus its place there. */
typedef struct Member
{
    uint32_t pixel, place;
} Member;

/* One tile's cells as a grid of their own. */
typedef struct Window
{
    McGrid grid;
    McAddress addresses[8];
    uint32_t cells[8], starts[9];
    size_t capacity;
} Window;

struct McPixelBound
{
    McContext *context;
    const McPixelFrame *frame;
    const McRaster *raster;
    McRequest request;
    McInstance instance; /* with no rows: it supplies the shape and the oracle */
    double margin;       /* that is added to every spread */

    McCellMap cells;
    McTiles tiles;
    uint32_t *starts;
    Member *members; /* cell after cell */

    int64_t *multipliers, *cell_sums, rest;
    int64_t *tile_peaks; /* no shape centred in the tile holds more of the multipliers */

    int split;
    uint32_t *split_numbers; /* each pixel's among those that are split, or MC_NONE */
    uint64_t *subpixels;
    Window window;
};

McPixelFrame
mc_pixel_frame(McContext *context, const McTemplate *template)
{
    McShape *shape = mc_shape_create(context, template, &(McView){0}, false);
    McPixelFrame frame = {.frame = shape->frame, .zoom = shape->zoom};
    double degree = shape->frame.equatorial * MC_RADIANS;
    double stretch = shape->frame.round ? 1 : STRAIGHT_STRETCH;

    frame.zoom *= stretch;
    for (int i = 0; i < 4; i++)
    {
        frame.frame.forward[i / 2][i % 2] /= stretch;
        frame.frame.backward[i / 2][i % 2] *= stretch;
    }
    if (shape->frame.dimensions == 2)
        memcpy(frame.lattice.forward, frame.frame.forward, sizeof frame.lattice.forward);
    else
        frame.lattice = (McLattice){{{degree, 0}, {0, degree}}};
    mc_shape_destroy(shape);
    return frame;
}

static inline double
side_of(int shift)
{
    return (double) (UINT64_C(1) << shift) / (1 << MC_STEP_BITS);
}

McVertex
mc_pixel_middle(const McPixelFrame *frame, McAddress pixel, int shift)
{
    double at[3] = {((double) pixel.at[0] + 0.5) * side_of(shift),
                    ((double) pixel.at[1] + 0.5) * side_of(shift), 0};
    double degree = frame->lattice.forward[0][0];

    return frame->frame.dimensions == 2 ? mc_frame_unmap(&frame->frame, at)
                                        : (McVertex){at[0] / degree, at[1] / degree};
}

/* How far a pixel reaches from its middle, in the lattice's unit. Its subpixels reach pro rata. */
static double
reach_of(const McPixelFrame *frame, McAddress pixel, int shift)
{
    double half = side_of(shift) / 2;

    if (frame->frame.dimensions == 2)
        return frame->frame.round ? half * sqrt(2) : half;

    McVertex middle = mc_pixel_middle(frame, pixel, shift);
    double degrees = half / frame->lattice.forward[0][0];
    McExtent extent = {middle.x - degrees, middle.y - degrees, middle.x + degrees,
                       middle.y + degrees};
    McView view = {1, &(McPoint){middle.x, middle.y, 1}, &extent, .total_weight = 1};

    return mc_frame_spread(&frame->frame, &view, 0).x;
}

bool
mc_pixels_fit(const McPixelFrame *frame, int shift)
{
    return frame->frame.dimensions == 2 || 1 + 2 * reach_of(frame, (McAddress){{0, 0, 0}}, shift) <=
                                               CELL_RADII_MOST * frame->frame.polar;
}

/* The lattice's unit, in the cells that the shape has here. */
static inline double
unit_of(const McPixelBound *bound)
{
    return bound->frame->zoom / bound->instance.shape->zoom;
}

static inline void
locate(const McPixelBound *bound, McAddress pixel, int shift, double at[3])
{
    if (bound->frame->frame.dimensions == 3)
    {
        mc_frame_map_earth(&bound->instance.shape->frame,
                           mc_pixel_middle(bound->frame, pixel, shift), at);
        return;
    }
    for (int axis = 0; axis < 2; axis++)
        at[axis] = ((double) pixel.at[axis] + 0.5) * side_of(shift) * unit_of(bound);
    at[2] = 0;
}

static inline McAddress
pixel_of(const McPixelBound *bound, Member member)
{
    return mc_pixel_at(bound->raster->pixels.patches.addresses[member.place / MC_PATCH_PIXELS],
                       member.place % MC_PATCH_PIXELS);
}

/* No pixel reaches farther than one on the equator. */
static void
open_instance(McPixelBound *bound, const McRequest *request, const McExtent *extent)
{
    const McPixelFrame *frame = bound->frame;
    int shift = bound->raster->pixels.shift;
    McVertex farthest = {fmax(-extent->low_x, extent->high_x),
                         fmax(-extent->low_y, extent->high_y)};
    double noise = NOISES * (mc_frame_noise(&frame->frame, farthest) + ROUNDING * side_of(shift));

    bound->request = *request;
    bound->request.points = (McView){
        .extent = extent,
        .blur = (reach_of(frame, (McAddress){{0, 0, 0}}, shift) + 2 * noise) * frame->zoom};
    mc_instance_open(&bound->instance, bound->context, &bound->request, (McScreening){0});
    bound->margin = 2 * noise * unit_of(bound) + FAT_SAFETY;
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

        locate(bound, mc_pixel_at(pixels->patches.addresses[patch], (unsigned) place),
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
    bound->members = MC_NEW(context, Member, pixels->count);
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
            (Member){(uint32_t) pixel, (uint32_t) (patch * MC_PATCH_PIXELS + place)};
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

/* Lays out a pixel, or its subpixels, in the window. Each is charged its share, rounded up. */
static void
lay_out(McPixelBound *bound, Member member, McAddress cell)
{
    McLevel *level = &bound->window.grid.exact;
    int64_t multiplier = bound->multipliers[member.pixel];
    uint32_t number = bound->split_numbers ? bound->split_numbers[member.pixel] : MC_NONE;
    int split = number == MC_NONE ? 0 : bound->split, side = 1 << split;
    int shift = bound->raster->pixels.shift;
    const int64_t *weight = &bound->raster->weights[member.pixel];
    double share = (double) multiplier / (double) *weight * (1 + ROUNDING), first[3];
    McAddress pixel = pixel_of(bound, member), corner = {{pixel.at[0] * side, pixel.at[1] * side}};
    float spread =
        (float) (reach_of(bound->frame, pixel, shift) / side * unit_of(bound) + bound->margin);
    float step = (float) (side_of(shift - split) * unit_of(bound));

    reserve_window(bound, level->count + ((size_t) 1 << 2 * split));
    locate(bound, corner, shift - split, first);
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
                locate(bound, (McAddress){{corner.at[0] + x, corner.at[1] + y}}, shift - split,
                       first);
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
    Window *window = &bound->window;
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

            locate(bound, pixel_of(bound, bound->members[i]), bound->raster->pixels.shift, at);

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
    McGrid *grid = &bound->window.grid;

    for (size_t tile = 0; tile < bound->tiles.count; tile++)
    {
        int64_t *peak = &bound->tile_peaks[tile];

        mc_work_at(bound->context, tile, 2);
        for (int repairs = 0; *peak > pricing.floor; repairs++)
        {
            open_window(bound, tile);

            McQuery query = {{grid, &grid->exact, grid->exact.weights, .predicate = MC_TOUCH},
                             .floor = pricing.floor,
                             .tolerance = pricing.tolerance};
            McFound found = mc_search(&bound->instance.tree, &query, 0);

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
    return mc_add_times(bound->rest + (int64_t) ceil(let_go * (1 + ROUNDING * (double) (next + 4))),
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
