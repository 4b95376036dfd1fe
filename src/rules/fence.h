/*
 * fence.h
 *    The rules `inside` and `outside`: for one centre, and for a chart's squares.
 */
#ifndef MAXCOV_RULES_FENCE_H
#define MAXCOV_RULES_FENCE_H

#include "rules/locate.h"
#include "shapes/chart.h"

typedef struct McFence
{
    const McShape *shape;
    McArea *inside, *outside; /* NULL for no rule */
} McFence;

/* A piece of an edge, measured from the middle of a square. */
typedef struct McSegment
{
    double u, v, du, dv;
} McSegment;

typedef struct McSegments
{
    McSegment *segments;
    size_t count, capacity;
} McSegments;

extern McFence mc_fence_create(const McShape *shape, const McRegion *inside,
                               const McRegion *outside);
extern void mc_fence_release(McFence *fence);

/*
 * A given centre only has to pass the caller's test. A free one must also keep the rule in exact
 * arithmetic, since that is what the bounds are for.
 */
extern bool mc_fence_admits(const McFence *fence, McVertex center, bool given);

/* In cells: how far from an edge a free centre is admitted, whatever the rounding. */
extern double mc_fence_clearance(const McFence *fence, McVertex place);

/* No centre of a square that is MC_BEYOND keeps the rules. Its half side may be 0. */
extern McSide mc_fence_judge(const McFence *fence, const McChart *chart, McSquare square);

/* Lists all the border within a square, and some more edges. Returns false if they are over `most`.
 */
extern bool mc_fence_segments(const McFence *fence, const McChart *chart, McSquare square,
                              size_t most, McSegments *segments);

#endif
