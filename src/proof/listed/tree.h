/*
 * tree.h
 *    Depth-first branch and bound, for any listed problem. Larger figures are better.
 *
 * The tree keeps what the final bound rests on: every answer is in a node that was cut off under a
 * known bound, or was found, or is in a node that is still open and so under the root's bound.
 */
#ifndef MAXCOV_PROOF_LISTED_TREE_H
#define MAXCOV_PROOF_LISTED_TREE_H

#include "proof/goal.h"

/* The first member of a problem's own search, which sets the first six fields. */
typedef struct McTree
{
    McContext *context;
    uint64_t deadline;

    /* Returns whether the present node has to be split. */
    bool (*examine)(struct McTree *tree);

    /* Goes to its first child; and from that child's subtree to the second, in the parent's place.
     */
    void (*descend)(struct McTree *tree);
    void (*backtrack)(struct McTree *tree);

    int64_t need; /* a node whose bound is no higher is cut off */
    bool stopped; /* an answer was found that ends the search */

    size_t depth;
    int64_t dismissed; /* the largest bound of anything that was cut off or found */
    int64_t root_bound;
} McTree;

/* Whether a bound is low enough to cut off. If so, it is remembered. */
static inline bool
mc_tree_dismiss(McTree *tree, int64_t bound)
{
    if (bound > tree->need)
        return false;
    tree->dismissed = MC_MAX(tree->dismissed, bound);
    return true;
}

/* Takes note of a bound on the present node, which is not cut off. */
static inline void
mc_tree_bound(McTree *tree, int64_t bound)
{
    if (tree->depth == 0)
        tree->root_bound = MC_MIN(tree->root_bound, bound);
}

/* Searches until the deadline, and returns whether that was all. `dismissed` is then the bound. */
static inline bool
mc_tree_search(McTree *tree)
{
    bool complete = false;

    tree->dismissed = -MC_HUGE;
    tree->root_bound = MC_HUGE;
    while (!complete && !tree->stopped && tree->context->work < tree->deadline)
    {
        if (tree->examine(tree))
        {
            tree->descend(tree);
            tree->depth++;
        }
        else if (!(complete = tree->depth == 0))
        {
            tree->depth--;
            tree->backtrack(tree);
        }
    }
    if (!complete)
        tree->dismissed = MC_MAX(tree->dismissed, tree->root_bound);
    return complete;
}

#endif
