/*
 * solver.h
 *    The search that goes on until its bound proves its placement.
 *
 * It advances in steps of three kinds: improving the placement, improving the bound, and the
 * complete methods, which split the points or branch. Which step comes next depends only on what
 * has been found and on the work counted so far, never on how much work is allowed. A step that is
 * cut short records nothing. So a longer run passes through every state of a shorter one.
 */
#ifndef MAXCOV_SOLVE_SOLVER_H
#define MAXCOV_SOLVE_SOLVER_H

#include "solve/catalog.h"
#include "solve/greedy.h"
#include "solve/relaxation.h"

/* With no more points than this, listing every shape and branching is the quickest way. */
#define MC_TINY 40

typedef enum McStep
{
    MC_STEP_PLACE,
    MC_STEP_BOUND,
    MC_STEP_COMPLETE,
    MC_STEP_ANY /* whichever is due */
} McStep;

/* How the points of a solver may be divided. */
typedef enum McScope
{
    MC_SCOPE_GROUP, /* not at all */
    MC_SCOPE_CELL,  /* into groups that no shape joins */
    MC_SCOPE_WHOLE  /* and by shifted grids */
} McScope;

typedef struct McSolver
{
    McProblem problem;
    McLedger ledger;
    McScope scope;
    uint64_t random;
    void (*watcher)(const struct McSolver *solver, void *data); /* told after each step, or NULL */
    void *watcher_data;

    /* The present aim. */
    size_t m;
    McGoal goal;
    bool hopeless;               /* the points' extents are too large for the goal */
    uint64_t spent[MC_STEP_ANY]; /* work, weighted by how little the step promised */
    uint64_t searched;           /* work, as it is */

    /* Placing. */
    int attempts;
    int place_depth;

    /* Bounding. */
    McRelaxation *relaxation;
    int rounds, certified_round, failures;

    /* Completing. */
    uint64_t allowance;
    bool divided; /* the groups have been looked for */
    struct McScheme *groups, *grids;
    McCatalog *catalog; /* of a tiny problem: all its shapes, for every m */
} McSolver;

/* Takes over the problem. It can then be asked about 1 to `most` shapes. */
extern McSolver *mc_solver_create(McProblem problem, size_t most, McScope scope);
extern void mc_solver_destroy(McSolver *solver);

/* Sets what the steps work towards. The first call also makes a greedy placement. */
extern void mc_solver_aim(McSolver *solver, size_t m, McGoal goal);

/* With m = 1 there is only one kind of step. */
extern void mc_solver_take(McSolver *solver, McStep step);

/* Aims, and steps until done or until the context's work passes the deadline. */
extern void mc_solver_run(McSolver *solver, size_t m, McGoal goal, uint64_t deadline);

static inline void
mc_solver_report(const McSolver *solver)
{
    if (solver->watcher)
        solver->watcher(solver, solver->watcher_data);
}

static inline bool
mc_solver_done(const McSolver *solver)
{
    return solver->hopeless || mc_ledger_proves(&solver->ledger, solver->goal, solver->m);
}

static inline bool
mc_solver_is_tiny(const McSolver *solver)
{
    return !mc_wants(solver->problem.context, MC_COLUMN_GENERATION,
                     solver->problem.grid->exact.count > MC_TINY);
}

/* The bound that would end the search now. */
static inline int64_t
mc_solver_need(const McSolver *solver)
{
    return mc_goal_bound(solver->goal, solver->ledger.covered[solver->m]);
}

/* The share by which that exceeds the covered weight. */
extern double mc_solver_room(const McSolver *solver);

/* The depth of the first sketch. */
extern int mc_solver_depth(const McSolver *solver);

/* What the last shape adds: a guess at the price of one more. */
static inline int64_t
mc_solver_margin(const McSolver *solver)
{
    return solver->ledger.covered[solver->m] - solver->ledger.covered[solver->m - 1];
}

/* The steps. Each is in the file of its name. */
extern void mc_place_first(McSolver *solver);
extern void mc_place_step(McSolver *solver);
extern void mc_bound_step(McSolver *solver);
extern void mc_complete_step(McSolver *solver);
extern void mc_single_step(McSolver *solver, bool by_paper);

/* Starts the relaxation if need be; moves it to a finer level if there is one. */
extern void mc_bound_prepare(McSolver *solver);
extern void mc_bound_refine(McSolver *solver);

/* Whether the next bound step would try to end the search. */
extern bool mc_bound_is_ripe(const McSolver *solver);

#endif
