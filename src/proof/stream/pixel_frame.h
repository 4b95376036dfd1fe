/*
 * pixel_frame.h
 *    Choosing the lattice for a shape, and finding a pixel of it again.
 */
#ifndef MAXCOV_PROOF_STREAM_PIXEL_FRAME_H
#define MAXCOV_PROOF_STREAM_PIXEL_FRAME_H

#include "passes/pixels.h"
#include "shapes/shape.h"

/* A request's lattice, and what is needed to find a pixel in the user's coordinates. */
typedef struct McPixelFrame
{
    McLattice lattice;
    McFrame frame; /* of the shape near the origin. In the plane the lattice is this frame */
    double zoom;   /* its cell, in shape widths */
} McPixelFrame;

extern McPixelFrame mc_pixel_frame(McContext *context, const McTemplate *template);

/* False if such pixels would make a cell too large for the Earth. */
extern bool mc_pixels_fit(const McPixelFrame *frame, int shift);

/* The middle of a pixel. On the Earth it may be a little beyond a pole. */
extern McVertex mc_pixel_middle(const McPixelFrame *frame, McAddress pixel, int shift);

/* How far a pixel reaches from its middle, in the lattice's unit. Its subpixels reach pro rata. */
extern double mc_pixel_reach(const McPixelFrame *frame, McAddress pixel, int shift);

/* In that unit. */
static inline double
mc_pixel_side(int shift)
{
    return (double) (UINT64_C(1) << shift) / (1 << MC_STEP_BITS);
}

#endif
