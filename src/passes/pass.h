/*
 * pass.h
 *    One pass over the rows, or over some of them, and where rows come from.
 *
 * A pass sums what its plan asks for into a state whose size follows the plan and not the rows.
 * Every sum is exact, so passes over parts of the rows merge into the pass over them all, with the
 * same result in any order.
 */
#ifndef MAXCOV_PASSES_PASS_H
#define MAXCOV_PASSES_PASS_H

#include "passes/digest.h"
#include "passes/faces.h"

/* About the work that a pass takes for a row. */
#define MC_PASS_WORK 15

/* For passing the memory limit. */
#define MC_PASSES_HINT "Use a larger eps or fewer shapes, or raise maxcov.memory_limit."

/* Passes that have seen the same rows, in any order, have the same signature. */
typedef struct McSignature
{
    uint64_t rows;
    uint64_t hash; /* 0 unless the plan hashes */
} McSignature;

typedef struct McPass
{
    McContext *context;
    const McPlan *plan;
    McSignature signature;

    /* If the plan surveys. The extent is of the rows with weight, and inside out without any. */
    McExtent extent;
    McSum remaining; /* the weight that no existing shape covers */

    McFaces faces;
    McDigest digest;

    /* NULL until needed. For each selected pixel, its subpixels' whole weights by y and then x. */
    uint64_t *subpixels;
} McPass;

/* The plan must outlive the pass. */
extern void mc_pass_init(McPass *pass, McContext *context, const McPlan *plan);
extern void mc_pass_release(McPass *pass);

/* Coordinates are finite, and weights finite and not negative. */
extern void mc_pass_add(McPass *pass, const McPoint *rows, size_t count);

/* Counts rows that have been seen. Fails if there are too many in all. */
extern void mc_pass_count(McPass *pass, McSignature signature);

/* The subpixels, which start as zeros. */
extern uint64_t *mc_pass_subpixels(McPass *pass);

/* Rows that can be read any number of times: an array, a file or a query. */
typedef struct McRowSource
{
    /* Adds every row to the pass, or merges in passes that have seen each row once between them. */
    void (*scan)(struct McRowSource *source, McPass *pass);

    bool may_change;    /* between scans */
    const McView *view; /* NULL, or all the rows, if they are in memory */
} McRowSource;

/* The view has no extents, and must outlive the source. */
extern McRowSource mc_source_of_view(const McView *view);

#endif
