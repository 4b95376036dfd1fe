/*
 * parts.h
 *    A problem divided into parts, each with its own shapes: the paper's table F(c, k).
 *
 * A part's record is its row of the table. The best way to deal m shapes among the rows' bounds is
 * a bound for the divided problem. A part that is not open has its total weight as every bound.
 */
#ifndef MAXCOV_PROOF_BOUNDS_PARTS_H
#define MAXCOV_PROOF_BOUNDS_PARTS_H

#include "proof/placements.h"

typedef MC_SEALED struct McPart
{
    size_t first, count; /* among the parts' rows */
    int64_t unopened[2]; /* 0, and its weight */
    McProblem problem;   /* has no grid before it is opened, or once it is closed */
    McRecord *record;
} McPart;

typedef MC_SEALED struct McParts
{
    const McProblem *problem;
    size_t most;
    uint32_t *part_of; /* each exact point's */
    uint32_t *rows;
    int64_t *weights;
    McPart *parts; /* heaviest first, which is the order in which they are opened */
    size_t count, opened;

    /* From the last mc_parts_deal(): its bound, the parts that could matter, and their shapes. */
    size_t m;
    int64_t bound;
    size_t kept_count, *kept, *shapes;
} McParts;

/* Takes over `part_of`, which numbers the parts from 0. At most `most` shapes will be dealt. */
extern McParts *mc_parts_create(const McProblem *problem, uint32_t *part_of, size_t count,
                                size_t most);
extern void mc_parts_destroy(McParts *parts);

/* Gives the next part its problem and an empty record, which it returns. */
extern McRecord *mc_parts_open(McParts *parts, McMover mover);

/* Frees an open part's problem. Its record stays, but takes no more offers. */
extern void mc_parts_close(McParts *parts, size_t part);

/*
 * Deals m shapes by what the parts cover, which it returns, with their placement in `sites`. Then
 * deals them by the parts' bounds. Each is within a fraction `tolerance` of its best.
 */
extern int64_t mc_parts_deal(McParts *parts, size_t m, double tolerance, McSites *sites);

#endif
