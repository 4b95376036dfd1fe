/*
 * pixel_bound.h
 *    The Lagrangian bound of bounds/multipliers.h, for rows that are known only as sums in pixels.
 *
 * Each pixel has a multiplier between 0 and its weight, which its rows share in proportion to their
 * weights. A shape is charged all of the multiplier of every pixel that it touches, or of every
 * subpixel where a pass has split the pixel. That is at least what it holds, so the bound is one
 * for the rows, whatever the multipliers and whichever pixels are split.
 */
#ifndef MAXCOV_PROOF_STREAM_PIXEL_BOUND_H
#define MAXCOV_PROOF_STREAM_PIXEL_BOUND_H

#include "proof/request.h"
#include "proof/stream/pixel_frame.h"

typedef struct McPixelBound McPixelBound;

/*
 * The extent holds every row. `fractions` has each pixel's multiplier as a part of its weight, or
 * is NULL for all of it. The other arguments must outlive the result.
 */
extern McPixelBound *mc_pixel_bound_create(McContext *context, const McRequest *request,
                                           const McPixelFrame *frame, const McRaster *raster,
                                           const McExtent *extent, const float *fractions);
extern void mc_pixel_bound_destroy(McPixelBound *bound);

/*
 * Takes over the subpixels of the pixels for which `chosen` is true, in place of any that it has.
 * Returns false if they do not add up to their pixels.
 */
extern bool mc_pixel_bound_split(McPixelBound *bound, const bool *chosen, int split,
                                 uint64_t *subpixels);

/* In the raster's whole weights. */
typedef struct McPixelPricing
{
    int64_t floor;    /* a tile is left once no shape in it is charged more than this */
    double tolerance; /* for those that are */
    int64_t price;    /* to which such a shape's multipliers are lowered; 0 for no repairs */
    int64_t rest;     /* pricing gives up once repairs have raised the rest above this */
} McPixelPricing;

/*
 * Lowers each tile's bound on what one shape is charged, as far as the floor if it can. Returns
 * false if it gave up, which leaves the other tiles' bounds as they were.
 */
extern bool mc_pixel_bound_price(McPixelBound *bound, McPixelPricing pricing);

/* The bound for m shapes, of which any may be elsewhere and hold `outside` there. */
extern int64_t mc_pixel_bound_value(const McPixelBound *bound, int64_t m, int64_t outside);

/* The sum of the weights less the multipliers. */
extern int64_t mc_pixel_bound_rest(const McPixelBound *bound);

/*
 * Returns whether each pixel may be under a shape that is charged more than the floor. Sets *most
 * to a bound on the charge of any shape over a row of the other pixels.
 */
extern bool *mc_pixel_bound_choose(const McPixelBound *bound, int64_t floor, int64_t *most);

#endif
