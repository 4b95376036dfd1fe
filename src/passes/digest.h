/*
 * digest.h
 *    Some rows, in the most exact form that a plan's detail has room for.
 *
 * A digest starts as the rows themselves. Once they are too many, it adds up those at one place.
 * Once the places are too many, it adds up those in one pixel. While the pixels' patches are too
 * many, every pixel's side is doubled. Each of those counts can only grow with more rows, and each
 * sum is exact, so the result is the same however the rows are ordered or divided.
 *
 * A pixel's weight is a sum of whole weights. It wraps round if the plan's scale is too large for
 * the total, which whoever relies on it must check.
 */
#ifndef MAXCOV_PASSES_DIGEST_H
#define MAXCOV_PASSES_DIGEST_H

#include "passes/plan.h"

typedef enum McForm
{
    MC_FORM_ROWS,
    MC_FORM_PLACES,
    MC_FORM_PIXELS
} McForm;

/* The rows with weight that are at one place. */
typedef struct McPlace
{
    double x, y;
    McSum weight;
    uint64_t whole_weight, rows;
} McPlace;

typedef struct McPatch
{
    uint64_t weights[MC_PATCH_PIXELS];
} McPatch;

typedef struct McDigest
{
    McContext *context;
    const McPlan *plan;
    McForm form;

    /* Of the array that the form uses. */
    size_t count, capacity;
    McPoint *rows;
    McPlace *places;
    McPatch *patches;

    uint32_t *slots; /* a hash of the places' numbers, at most half full */
    int slot_bits;

    int shift; /* of the pixels */
    McCellMap addresses;
    uint32_t *patch_rows;
} McDigest;

extern void mc_digest_init(McDigest *digest, McContext *context, const McPlan *plan);
extern void mc_digest_release(McDigest *digest);

/* These take at most a batch. */
extern void mc_digest_add(McDigest *digest, const McPoint *rows, size_t count);
extern void mc_digest_add_places(McDigest *digest, const McPlace *places, size_t count);

/* Adds a patch of another digest for the same plan. Its shift must be one that the plan allows. */
extern void mc_digest_add_patch(McDigest *digest, McAddress address, int shift,
                                const McPatch *patch, uint32_t rows);

/* Moves on to a form, unless the digest is there or past it. */
extern void mc_digest_reach(McDigest *digest, McForm form);

/*
 * These leave the digest empty, and the caller releases the result. The first is for rows, and for
 * places, whose weights it rounds up. The second is for pixels.
 */
extern McView mc_digest_take_view(McDigest *digest);
extern McRaster mc_digest_take_raster(McDigest *digest);

#endif
