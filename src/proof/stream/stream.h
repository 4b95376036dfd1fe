/*
 * stream.h
 *    The best placement and the best bound for rows that are read in passes and not kept.
 *
 * A stream holds a digest of the rows that can matter: the rows themselves, their places, or
 * pixels. A search solves the request on that digest, and hands back its record. The stream
 * believes this much of it:
 *
 * - Its sites keep the rules. What they cover is recounted by the next pass, from all the rows.
 * - If the digest is rows or places, its bound holds for those. The middles of pixels prove
 * nothing, and a bound on pixels comes from pixel_bound.h.
 *
 * Rows are left out of a digest only where no shape over one of them holds more than `outside`. If
 * k shapes cover such rows, they hold at most k times that, and the others cover rows of the digest
 * alone. Every bound allows for each k.
 *
 * Whoever steers a stream can therefore cost time or quality, but cannot make its bound false.
 */
#ifndef MAXCOV_PROOF_STREAM_STREAM_H
#define MAXCOV_PROOF_STREAM_STREAM_H

#include "passes/pass.h"
#include "proof/answer.h"
#include "proof/stream/pixel_bound.h"

/* Weights are the user's, and leave out what the existing shapes cover. */
typedef MC_SEALED struct McStream
{
    McContext *context;
    const McRequest *request;
    McRowSource *source;
    int64_t m;
    McPixelFrame frame;

    /* What the first pass found. */
    McSignature signature;
    McExtent extent;
    double total, built, built_at_most, remaining; /* the last is rounded up */
    bool has_lattice;                              /* no row is too far out to have a pixel */
    McRaster census;                               /* no pixels, if it found a more exact digest */

    /* The rows that the next digest is to be of. */
    bool selects;
    McPixelSet selection;
    double selected_weight, selected_outside;

    /* The present digest. */
    McForm form;
    bool whole; /* it leaves out no row */
    double outside;
    McRequest digest; /* its points are there from mc_stream_points() to mc_stream_drop_points() */
    McRaster raster;  /* the census, or a later one */
    McPixelBound *pixels;

    McAnswer offered; /* shapes that wait for their recount */
    McAnswer best;
    McSum added; /* by the best */
    double bound;
    bool judged; /* the best has the proof of a search that saw every row */
} McStream;

/* Checks the request, and makes the first digest, of all the rows. */
extern McStream *mc_stream_open(McContext *context, const McRequest *request, McRowSource *source,
                                int64_t m, McDetail detail);

/* Returns the best placement with its proof, which has this verdict if it falls short. */
extern McAnswer mc_stream_close(McStream *stream, McVerdict shortfall);

extern bool mc_stream_is_proven(const McStream *stream);

/* The request, with the digest as its points. Those of a raster are its pixels' middles, in order.
 */
extern const McRequest *mc_stream_points(McStream *stream);
extern void mc_stream_drop_points(McStream *stream);

/* Takes the placement and the bound of a search on that request, and returns its own verdict. */
extern McVerdict mc_stream_offer(McStream *stream, McInstance *instance, const McRecord *record);

/* A pass that only recounts, if any shapes are waiting. Every other pass recounts them too. */
extern void mc_stream_recount(McStream *stream);

/* Sets the multipliers of a raster's pixels, as parts of their weights. NULL is all. */
extern void mc_stream_set_multipliers(McStream *stream, const float *fractions);

/* Prices those as mc_pixel_bound_price() does, and lowers the bound. */
extern bool mc_stream_price(McStream *stream, McPixelPricing pricing);

/* A pass that splits the pixels for which `chosen` is true, for later pricing. */
extern void mc_stream_split(McStream *stream, const bool *chosen, int split);

/*
 * Drops the digest. Selects the census's pixels that may be under a shape heavier than `threshold`,
 * or every row if that is negative. Returns about how many rows those are.
 */
extern double mc_stream_select(McStream *stream, double threshold);

/* A pass that makes a digest of the selected rows. */
extern void mc_stream_digest(McStream *stream, McDetail detail);

#endif
