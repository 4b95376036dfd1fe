/*
 * plan.h
 *    What one pass over the rows is to sum.
 *
 * Every pass recounts the plan's shapes, and sets aside the rows that existing shapes cover. Of the
 * other rows it takes those in the selected pixels. It either makes a digest of them, or splits
 * each of those pixels into smaller ones and sums the weight in each.
 */
#ifndef MAXCOV_PASSES_PLAN_H
#define MAXCOV_PASSES_PLAN_H

#include "passes/pixels.h"
#include "passes/wire.h"
#include "shapes/template.h"

/* Beyond the scale of any total that a double can hold. */
#define MC_SCALE_MOST 1200

/* A pixel is split into at most 64 by 64 *subpixels*, and a pass numbers those in 31 bits. */
#define MC_SPLIT_MOST 6
#define MC_SUBPIXELS_MOST ((size_t) 1 << 31)

/* How exact a digest may be: see digest.h. */
typedef struct McDetail
{
    uint64_t rows, places, patches; /* the most of each */
    int shift;                      /* of the smallest pixels */
} McDetail;

typedef struct McPlan
{
    bool surveys; /* also find the rows' extent and total weight */
    bool hashes;  /* the rows may change between passes, so hash them */

    McLattice lattice;
    int scale; /* the power of two that weights are multiplied by, before they are rounded up */

    bool selects; /* if not, every row is taken */
    McPixelSet selection;

    int split; /* 0 for a digest. Otherwise a selected pixel's side is halved so many times */
    McDetail detail;

    McTemplate shape;
    const McVertex *existing;
    const McOutline *outlines;
    size_t existing_count, outline_count;
} McPlan;

static inline size_t
mc_plan_subpixels(const McPlan *plan)
{
    return plan->split ? plan->selection.count << 2 * plan->split : 0;
}

/* The factors whose product is 2^scale, which may not fit in one double. */
typedef struct McScaling
{
    double first, second;
} McScaling;

extern McScaling mc_scaling_for(int scale);

/* A weight times 2^scale, rounded up. One that is too large for that is 2^62. */
static inline uint64_t
mc_whole_weight(McScaling scaling, double weight)
{
    double scaled = MC_MIN(weight * scaling.first * scaling.second, 0x1p62);
    int64_t whole = (int64_t) scaled;

    return (uint64_t) whole + ((double) whole != scaled || (whole == 0 && weight > 0));
}

/* A template's own test, fuzz and halo are not written. Whoever reads a plan sets those again. */
extern void mc_plan_write(McWriter *writer, const McPlan *plan);
extern McPlan mc_plan_read(McCursor *cursor);

/* For a plan that was read. */
extern void mc_plan_release(McContext *context, McPlan *plan);

#endif
