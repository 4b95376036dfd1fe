/*
 * job.h
 *    One request, from the user's numbers to the solver's and back.
 */
#ifndef MAXCOV_SOLVE_JOB_H
#define MAXCOV_SOLVE_JOB_H

#include "base/sum.h"
#include "solve/engine.h"
#include "solve/solver.h"

typedef struct McJob
{
    McContext *context;
    const McRequest *request;
    McShape *shape;
    McTools tools;
    McProblem problem; /* of the rows that no existing shape reaches; its solver releases it */
    McGoal goal;
    int scale;

    /*
     * With existing shapes: all the rows; what is surely covered, what is in doubt, and their sum.
     */
    McGrid *everything;
    double built, doubtful, built_at_most;

    bool out_of_reach; /* weight that no candidate touches has been left out of the problem */
} McJob;

/* Which rows and tiles a job may leave out. */
typedef struct McScreening
{
    int64_t shapes;   /* the tiles that cannot matter for so many shapes */
    bool guessing;    /* those that probably do not, as in mc_problem_create() */
    bool unreachable; /* the rows that no candidate reaches, if they would cost the rest digits */
} McScreening;

/* Checks the request, and prepares its problem. The job must then stay put. */
extern void mc_job_start(McJob *job, McContext *context, const McRequest *request,
                         McScreening screening);

/* One of the solver's weights in the user's, rounded up or down. */
extern double mc_job_weight_above(const McJob *job, int64_t weight);
extern double mc_job_weight_below(const McJob *job, int64_t weight);

/* Makes the job's solver, and has it keep the context's progress up to date. */
extern McSolver *mc_job_solver(McJob *job, size_t most);

/* Releases the job and its solver. */
extern void mc_job_finish(McJob *job, McSolver *solver);

/* Why a search that has stopped without a proof did so. */
extern McVerdict mc_job_failure(const McJob *job);

/* The ledger's bound, with any of the shapes in tiles that were left out on a guess. */
extern int64_t mc_job_bound(const McSolver *solver, size_t m);

/*
 * A covered weight and a bound, in the user's weights, with their verdict. `added` is the first
 * recounted from the rows, or NULL. Fails if it exceeds the bound.
 */
extern McProof mc_job_judge(const McJob *job, int64_t covered, int64_t bound, const McSum *added);

/* The same for the ledger's entry for m shapes; m may be beyond its last. */
extern McProof mc_job_proof(const McJob *job, const McSolver *solver, size_t m, const McSum *added);

/* The ledger's placement for m shapes, recounted from the rows themselves. */
extern McAnswer mc_job_answer(McJob *job, const McSolver *solver, size_t m);

#endif
