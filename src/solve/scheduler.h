/*
 * scheduler.h
 *    The search that goes on until its bound proves its placement.
 *
 * It advances in turns of three kinds: improving the placement, improving the bound, and the
 * complete methods, which divide the points or branch. Which comes next depends only on what has
 * been found and on the work counted so far, never on how much work is allowed. A step that is cut
 * short records nothing. So a longer run passes through every state of a shorter one.
 */
#ifndef MAXCOV_SOLVE_SCHEDULER_H
#define MAXCOV_SOLVE_SCHEDULER_H

#include "proof/instance.h"
#include "solve/decompose/table.h"
#include "solve/dual/dual.h"
#include "solve/primal/anneal.h"

typedef enum McTurn
{
    MC_TURN_PRIMAL,
    MC_TURN_DUAL,
    MC_TURN_COMPLETE,
    MC_TURN_ANY /* whichever is due */
} McTurn;

typedef struct McScheduler McScheduler;

/* The search on all of an instance's points. What it is given must outlive it. */
extern McScheduler *mc_scheduler_create(const McInstance *instance, McRecord *record,
                                        McLevels *levels, McAnnealer *annealer);
extern void mc_scheduler_destroy(McScheduler *scheduler);

/* Sets what the steps work towards. If m shapes have no placement yet, it makes a greedy one. */
extern const McAim *mc_scheduler_aim(McScheduler *scheduler, size_t m, McGoal goal);

extern McStatus mc_scheduler_status(const McScheduler *scheduler);

/* With m = 1 there is only one kind of turn. */
extern void mc_scheduler_take(McScheduler *scheduler, McTurn turn);

/* Aims, and takes turns while the search is open and the context's work is below the deadline. */
extern McStatus mc_scheduler_run(McScheduler *scheduler, size_t m, McGoal goal, uint64_t deadline);

/*
 * Keeps m, and takes turns towards a milestone. Stops early if the wanted goal is met. Returns
 * whether either is.
 */
extern bool mc_scheduler_pursue(McScheduler *scheduler, McGoal milestone, McGoal wanted);

/* Aims, and runs the paper's algorithms alone, with no deadline. */
extern void mc_scheduler_run_shifting(McScheduler *scheduler, size_t m, McGoal goal);

/* The parts of a divided problem are each searched by a scheduler of their own. */
extern McPartSearch mc_scheduler_for_parts(McAnnealer *annealer);

/* For a caller that goes on with column generation by itself. */
extern McDual *mc_scheduler_dual(McScheduler *scheduler);

#endif
