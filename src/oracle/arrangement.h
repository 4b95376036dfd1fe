/*
 * arrangement.h
 *    Exact answers for a square of centres, in double precision. For the exact level only.
 */
#ifndef MAXCOV_ORACLE_ARRANGEMENT_H
#define MAXCOV_ORACLE_ARRANGEMENT_H

#include "oracle/tile_tree.h"

/* A square with so few undecided points is quick to solve, whatever its size. */
#define MC_FEW_UNDECIDED 6

/* Is told of centres that cover more than `above`, which it may raise. */
typedef struct McVisitor
{
    int64_t above;
    void (*visit)(struct McVisitor *visitor, McPeak peak);
    uint64_t deadline; /* the work at which to stop, with centres left out */
} McVisitor;

/*
 * For any shape. Whatever a centre in the node covers, if that weighs more than visitor->above and
 * the regions allow it, one of the centres visited covers too. Those keep to the regions, but for
 * rounding.
 */
extern void mc_arrangement_visit(const McTileTree *tree, const McNode *node, McVisitor *visitor);

#endif
