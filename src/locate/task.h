/*
 * task.h
 *    How a search for trips is to be run.
 */
#ifndef MAXCOV_LOCATE_TASK_H
#define MAXCOV_LOCATE_TASK_H

#include "base/context.h"

typedef struct McTripTask
{
    uint64_t deadline;
    bool refusing;     /* an obstacle is an error */
    const bool *start; /* NULL, or the open sites of a plan that nearly does */
} McTripTask;

#endif
