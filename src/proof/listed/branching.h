/*
 * branching.h
 *    Branch and bound over listed sets. Given the work, it closes any gap.
 */
#ifndef MAXCOV_PROOF_LISTED_BRANCHING_H
#define MAXCOV_PROOF_LISTED_BRANCHING_H

#include "proof/listed/choices.h"

/* Where the linear relaxation over a matrix stands. A proof relies on none of it. */
typedef struct McRelaxation
{
    double *weights;   /* of each row */
    double *fractions; /* of each row: its multiplier over its weight */
    double *amounts;   /* of each column */
    double value;      /* what the amounts cover: a lower bound on the relaxation */
} McRelaxation;

/*
 * Solves the relaxation at each node, well or badly. The search keeps its weights at 0 for the
 * rows that are covered, and its amounts in the order of the matrix's columns.
 */
typedef struct McGuide
{
    McRelaxation *relaxation;

    /* Takes some steps, on the first `columns` columns and with what is left to spend. */
    void (*improve)(void *data, size_t columns, McLimits limits, int steps);
    void *data;
} McGuide;

/* What a search among listed sets is after. No value of these can make a bound false. */
typedef struct McSetAim
{
    McLimits limits;
    McGoal goal;
    int64_t known;  /* only choices that cover more are of interest */
    int64_t enough; /* the first that covers this much ends the search; MC_HUGE for none */
} McSetAim;

/* The largest bound that would meet the aim, once this much is covered. */
static inline int64_t
mc_set_aim_need(const McSetAim *aim, int64_t covered)
{
    return MC_MAX(mc_goal_bound(aim->goal, MC_MAX(covered, aim->known)),
                  MC_MAX(covered, aim->known));
}

/*
 * Offers the best choice found, caps the record, and returns whether the search was complete. If
 * the request's work runs out before the deadline, it records nothing. It reorders the columns.
 */
extern bool mc_branch(McRecord *record, McSets *sets, McGuide guide, McSetAim aim,
                      uint64_t deadline, McChoice *found);

#endif
