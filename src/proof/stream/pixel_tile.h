/*
 * pixel_tile.h
 *    The inside of a bound on pixels, and the search of one of its tiles.
 */
#ifndef MAXCOV_PROOF_STREAM_PIXEL_TILE_H
#define MAXCOV_PROOF_STREAM_PIXEL_TILE_H

#include "proof/instance.h"
#include "proof/stream/pixel_frame.h"
#include "proof/stream/sliding.h"

/* Covers the rounding of a few operations on doubles, as a fraction. */
#define MC_PIXEL_ROUNDING 1e-15

/* A pixel's number, and its patch's number times 64 plus its place there. */
typedef struct McFiledPixel
{
    uint32_t pixel, place;
} McFiledPixel;

/* One tile's cells as a grid of their own. */
typedef struct McWindow
{
    McGrid grid;
    McAddress addresses[8];
    uint32_t cells[8], starts[9];
    size_t capacity;
} McWindow;

typedef struct McPixelBound
{
    McContext *context;
    const McPixelFrame *frame;
    const McRaster *raster;
    McRequest request;
    McInstance instance; /* with no rows: it supplies the shape and the oracle */
    double band;         /* as mc_shape_band(), anywhere among the rows */
    double margin;       /* that is added to every spread */

    McCellMap cells;
    McTiles tiles;
    uint32_t *starts;
    McFiledPixel *members; /* cell after cell */

    int64_t *multipliers, *cell_sums, rest;
    int64_t *tile_peaks; /* no shape centred in the tile holds more of the multipliers */

    int split;
    uint32_t *split_numbers; /* each pixel's among those that are split, or MC_NONE */
    uint64_t *subpixels;
    McWindow window;
    McSlider *sliders[2]; /* NULL until needed: for pixels, and for subpixels */
} McPixelBound;

/* The lattice's unit, in the cells that the shape has here. */
static inline double
mc_pixel_unit(const McPixelBound *bound)
{
    return bound->frame->zoom / bound->instance.shape->zoom;
}

/* A pixel's middle, in that frame. */
static inline void
mc_pixel_locate(const McPixelBound *bound, McAddress pixel, int shift, double at[3])
{
    if (bound->frame->frame.dimensions == 3)
    {
        mc_frame_map_earth(&bound->instance.shape->frame,
                           mc_pixel_middle(bound->frame, pixel, shift), at);
        return;
    }
    for (int axis = 0; axis < 2; axis++)
        at[axis] = ((double) pixel.at[axis] + 0.5) * mc_pixel_side(shift) * mc_pixel_unit(bound);
    at[2] = 0;
}

static inline McAddress
mc_filed_address(const McPixelBound *bound, McFiledPixel member)
{
    return mc_pixel_at(bound->raster->pixels.patches.addresses[member.place / MC_PATCH_PIXELS],
                       member.place % MC_PATCH_PIXELS);
}

/* As mc_search(), for what a shape is charged. Of the site it sets only the place in the frame. */
extern McFound mc_pixel_tile_search(McPixelBound *bound, size_t tile, int64_t floor,
                                    double tolerance);

#endif
