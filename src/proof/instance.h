/*
 * instance.h
 *    One request in the solver's terms: its shape, its points in whole weights, and its goal.
 */
#ifndef MAXCOV_PROOF_INSTANCE_H
#define MAXCOV_PROOF_INSTANCE_H

#include "proof/goal.h"
#include "proof/presolve.h"
#include "proof/problem.h"

typedef struct McInstance
{
    McContext *context;
    const McRequest *request;
    McShape *shape;
    McOracle oracle;
    McTileTree tree;
    McScan scan;

    McPresolve presolve;
    McProblem problem; /* of the rows that presolve leaves */
    McTerms terms;
} McInstance;

/* Which rows and tiles an instance may leave out. */
typedef struct McScreening
{
    int64_t shapes;   /* the tiles that cannot matter for so many shapes */
    double pruning;   /* as in McTileFilter, for a shape that fills its cell and may be anywhere */
    bool unreachable; /* the rows out of reach, if they would cost the rest digits */
    bool keeps_touched; /* as in McPresolve */
} McScreening;

/* Fails on a bad shape, accuracy or centre, or on too many points. */
extern void mc_check_request(McContext *context, const McRequest *request);

/* Checks the request, and prepares its problem. The instance must then stay put. */
extern void mc_instance_open(McInstance *instance, McContext *context, const McRequest *request,
                             McScreening screening);
extern void mc_instance_close(McInstance *instance);

#endif
