/*
 * call.h
 *    What one call about shapes holds: its instance, its record and the search that fills it.
 */
#ifndef MAXCOV_SOLVE_CALL_H
#define MAXCOV_SOLVE_CALL_H

#include "proof/instance.h"
#include "solve/questions.h"
#include "solve/search/search.h"

typedef struct McCall
{
    McSolver solver;
    McInstance instance;
    McLevels *levels;
    McAnnealer annealer;
    McShapeSearch *search;
} McCall;

/* Opens the instance, and sets the context's work limit by the effort. The call must then stay put.
 */
extern void mc_call_open(McCall *call, McContext *context, const McRequest *request,
                         McScreening screening);

/* Makes a record for up to so many shapes, and its search, in place of any that there are. */
extern McRecord *mc_call_start(McCall *call, int64_t shapes);

/* Passes on a status of the search. If it has stopped for the spacing, the verdict will say so. */
extern McStatus mc_call_explain(McCall *call, McStatus status);

extern void mc_call_close(McCall *call);

#endif
