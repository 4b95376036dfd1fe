/*
 * pixel_round.h
 *    One round on a stream's pixels: a sketch, a pass that recounts it and splits the pixels that
 *    can matter, and then pricing.
 */
#ifndef MAXCOV_SOLVE_STREAM_PIXEL_ROUND_H
#define MAXCOV_SOLVE_STREAM_PIXEL_ROUND_H

#include "proof/stream/stream.h"

/* The first pixels are a sixteenth of a shape wide. */
#define MC_FIRST_SHIFT (MC_STEP_BITS - 4)

/*
 * The digest is of about so many rows. Returns an estimate of what the last shape adds. The
 * placement may be left waiting for its recount.
 */
extern double mc_pixel_round(McStream *stream, double rows);

#endif
