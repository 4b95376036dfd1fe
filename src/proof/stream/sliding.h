/*
 * sliding.h
 *    The most that a planar shape touches of a dense image, by sliding sums.
 *
 * Multipliers make many centres nearly as good as the best, so the oracle's tree can close few
 * squares. On an image, every centre in the same part of its own pixel touches the same pattern of
 * pixels around it. So one pattern serves all the positions, several at a time.
 */
#ifndef MAXCOV_PROOF_STREAM_SLIDING_H
#define MAXCOV_PROOF_STREAM_SLIDING_H

#include "shapes/shape.h"

typedef struct McSlider
{
    McContext *context;
    size_t positions; /* the pixels, along each axis, that a centre may be in */
    size_t reach;     /* those before them in the image. As many or more follow */
    size_t side;
    int32_t *image; /* by y and then x. The caller fills it, with a total under 2^31 */

    int32_t *sums;        /* along each row, of the pixels before each */
    struct McSpan *spans; /* the pattern for a centre anywhere in its pixel */
    size_t span_count;
    int32_t *untouched; /* for each part of the pixel: what it spares of its parent's pattern */
    size_t *starts, capacity;
} McSlider;

/* Lengths are in cells. A pixel counts as touched if the shape comes within `margin` of it. */
extern McSlider *mc_slider_create(const McShape *shape, double pixel, double margin,
                                  size_t positions);

/* Accepts NULL. */
extern void mc_slider_destroy(McSlider *slider);

typedef struct McSlid
{
    int32_t bound;  /* on what any centre touches */
    int32_t weight; /* if above the floor, about what the centre (x, y) touches */
    double x, y;    /* in pixels, from the first position's corner */
} McSlid;

/* As in McQuery, the bound may be as high as the floor, or the weight with its tolerance. */
extern McSlid mc_slider_search(McSlider *slider, int32_t floor, double tolerance);

#endif
