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

/* Starts the count of work, and sets its limit for so many rows. `before` is the work as it was
 * when the call began. */
extern void mc_start_clock(const McTerms *terms, double effort, double rows, uint64_t before);

/* Lowers the work limit to what a hunt may take after its request is proven. */
extern void mc_limit_extra_work(McContext *context, double effort);

/* Fails unless the share is in [0, 1]. */
extern void mc_check_share(McContext *context, double share);

/* Fails if an argument of this name is negative. */
extern void mc_check_count(McContext *context, const char *name, int64_t count);

#endif
