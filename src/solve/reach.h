/*
 * reach.h
 *    Which rows the new shapes are placed for.
 */
#ifndef MAXCOV_SOLVE_REACH_H
#define MAXCOV_SOLVE_REACH_H

#include "solve/job.h"

/*
 * Narrows a source of all the job's rows, rescales it to those that are left, and notes the others
 * in the job. Returns a block to release once the source has been read, or NULL.
 */
extern uint32_t *mc_reach_narrow(McJob *job, McSource *source, bool unreachable);

#endif
