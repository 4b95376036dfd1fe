/*
 * questions.h
 *    The questions that any kind of problem can be asked, and what a solver must do to answer them.
 */
#ifndef MAXCOV_SOLVE_QUESTIONS_H
#define MAXCOV_SOLVE_QUESTIONS_H

#include "schedule/scheduler.h"

/* The first member of a solver's own state. Each method takes steps until the deadline at most. */
typedef struct McSolver
{
    const McTerms *terms;
    McRecord *record; /* `most` may replace it */
    double effort;
    double points; /* the size of the problem, in points or their like */

    /* Seeks the most weight for m sites, until the milestone or the terms' goal is met. */
    McStatus (*most)(struct McSolver *solver, size_t m, McGoal milestone, uint64_t deadline);

    /* Seeks the least that reaches the record's target, until that is proven within eps. */
    McStatus (*least)(struct McSolver *solver, double eps, uint64_t deadline);
} McSolver;

/* Entry i is for i + 1 sites. If count < max_m, the last entry also holds for every larger m. */
typedef struct McCurve
{
    McProof *entries; /* at least one if max_m > 0; the caller releases it with mc_release() */
    size_t count;
} McCurve;

/* These leave the answer in the record: for its last entry, and for its target. */
extern void mc_ask_most(McSolver *solver);
extern void mc_ask_least(McSolver *solver);

/* Every number of sites at once. */
extern McCurve mc_ask_curve(McSolver *solver, int64_t max_m);

/* The goal that mc_ask_most() aims at first, and whether one is no tighter than its last milestone.
 */
extern McGoal mc_first_milestone(McGoal wanted);
extern bool mc_is_within_milestones(McGoal goal);

extern double mc_work_allowed(double effort, double points);

/*
 * Starts the count of work, and sets its limit for so many points. `before` is the work as it was
 * when the call began.
 */
extern void mc_start_clock(const McTerms *terms, double effort, double points, uint64_t before);

/* Fails unless the share is in [0, 1]. */
extern void mc_check_share(McContext *context, double share);

/* Fails if an argument of this name is negative. */
extern void mc_check_count(McContext *context, const char *name, int64_t count);

#endif
