/*
 * finish.h
 *    Exact answers for a square of centres, in double precision. For the exact level only.
 */
#ifndef MAXCOV_SHAPES_FINISH_H
#define MAXCOV_SHAPES_FINISH_H

#include "shapes/patch.h"

/* A square with so few undecided points is quick to finish, whatever its size. */
#define MC_FEW_UNDECIDED 6

/* A centre in the patch's chart, and its weight. */
typedef struct McPeak
{
    double u, v;
    int64_t weight;
} McPeak;

/* Is told of centres that cover more than `above`, which it may raise. */
typedef struct McVisitor
{
    int64_t above;
    void (*visit)(struct McVisitor *visitor, McPeak peak);
    uint64_t deadline; /* the work at which to stop, with centres left out */
} McVisitor;

/*
 * For any shape. Whatever a centre in the node covers, if that weighs more than visitor->above,
 * one of the centres visited covers too.
 */
extern void mc_finish(const McPatch *patch, const McNode *node, McVisitor *visitor);

/* For boxes: the best centre in the node, in O(n log n). */
extern McPeak mc_sweep(const McPatch *patch, const McNode *node);

/*
 * For boxes and points without extents: section 3.2 of the paper, on a whole patch. Returns a
 * centre that covers at least its stated weight, and a bound that is at most 4 * slab more.
 */
extern McPeak mc_partition(const McPatch *patch, int64_t slab, int64_t *bound);

#endif
