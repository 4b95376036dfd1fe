/*
 * job.h
 *    One request, from the user's numbers to the solver's and back.
 */
#ifndef MAXCOV_SOLVE_JOB_H
#define MAXCOV_SOLVE_JOB_H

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

/* Checks the request, and prepares as mc_problem_create() does. The job must then stay put. */
extern void mc_job_start(McJob *job, McContext *context, const McRequest *request, int64_t shapes,
                         bool guessing);

/* Makes the job's solver, and has it keep the context's progress up to date. */
extern McSolver *mc_job_solver(McJob *job, size_t most);

/* Releases the job and its solver. */
extern void mc_job_finish(McJob *job, McSolver *solver);

/* Why a search that has stopped without a proof did so. */
static inline McVerdict
mc_job_failure(const McJob *job)
{
    return job->request->points.extents && !mc_tools_spent(&job->tools) ? MC_TOO_COARSE
                                                                        : MC_OUT_OF_WORK;
}

/* The ledger's bound, with any of the shapes in tiles that were left out on a guess. */
extern int64_t mc_job_bound(const McSolver *solver, size_t m);

/* The ledger's entry for m shapes, in the user's weights. */
extern McProof mc_job_proof(const McJob *job, const McSolver *solver, size_t m);

/* The ledger's placement for m shapes, recounted from the rows themselves. */
extern McAnswer mc_job_answer(McJob *job, const McSolver *solver, size_t m);

#endif
