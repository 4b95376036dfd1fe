/*
 * call.h
 *    What one call of the engine holds: its instance, its record and the search that fills it.
 */
#ifndef MAXCOV_SOLVE_CALL_H
#define MAXCOV_SOLVE_CALL_H

#include "solve/scheduler.h"

typedef struct McCall
{
    McInstance instance;
    McLevels *levels;
    McAnnealer annealer;
    McRecord *record;
    McScheduler *scheduler;
} McCall;

/* Opens the instance, and sets the context's work limit by the effort. The call must then stay put.
 */
extern void mc_call_open(McCall *call, McContext *context, const McRequest *request,
                         McScreening screening);

/* Makes a record for up to so many shapes, and its scheduler, in place of any that there are. */
extern void mc_call_start(McCall *call, int64_t most);

extern void mc_call_close(McCall *call);

/* The work that a request is allowed, for so many rows. */
extern uint64_t mc_work_allowed(double effort, size_t rows);

/* Fails if an argument of this name is negative. */
extern void mc_check_count(McContext *context, const char *name, int64_t count);

#endif
