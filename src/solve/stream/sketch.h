/*
 * sketch.h
 *    Solving a request on the middles of a stream's pixels, for a placement and its multipliers.
 */
#ifndef MAXCOV_SOLVE_STREAM_SKETCH_H
#define MAXCOV_SOLVE_STREAM_SKETCH_H

#include "proof/stream/stream.h"

/* Estimates, in the raster's whole weights. */
typedef struct McSketch
{
    double covered;
    double margin; /* what the last shape adds */
    double bound;  /* that the multipliers would give, if the rows were at the middles */
    double price;
    double lumps;     /* the part by which taking middles, and merging them, has raised the price */
    float *fractions; /* each pixel's multiplier, as a part of its weight; NULL for all of it */
} McSketch;

/*
 * Searches until the bound, with the part `loss` added to the price, is within `gap` of what is
 * covered, or until it has done so much work. Offers its placement to the stream. The caller
 * releases the fractions.
 */
extern McSketch mc_sketch(McStream *stream, double gap, double loss, uint64_t allowance);

#endif
