/*
 * branching.h
 *    Branch and bound over a list of columns. Given the work, it closes any gap.
 */
#ifndef MAXCOV_PROOF_BOUNDS_BRANCHING_H
#define MAXCOV_PROOF_BOUNDS_BRANCHING_H

#include "proof/bounds/column_list.h"

/*
 * Solves the relaxation at each node, well or badly. The search keeps its weights at 0 for the
 * points that are covered, and its amounts in the order of the matrix's columns.
 */
typedef struct McGuide
{
    McRelaxation *relaxation;

    /* Takes some steps, with m shapes among the first `columns` columns. */
    void (*improve)(void *data, size_t columns, size_t m, int steps);
    void *data;
} McGuide;

/*
 * Offers the best placement found for m shapes, and caps the record. Returns whether the search was
 * complete. If the request's work runs out before the deadline, it records nothing.
 */
extern bool mc_branch(McRecord *record, McColumnList *list, McGuide guide, size_t m, McGoal goal,
                      uint64_t deadline);

#endif
