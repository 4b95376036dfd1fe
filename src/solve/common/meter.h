/*
 * meter.h
 *    Measuring the steps of a call, for its statistics and its progress report.
 */
#ifndef MAXCOV_SOLVE_COMMON_METER_H
#define MAXCOV_SOLVE_COMMON_METER_H

#include "proof/instance.h"
#include "solve/common/aim.h"

/* Where a search stood, in the user's weights. */
typedef struct McReading
{
    uint64_t work;
    double covered, bound;
} McReading;

/* Also sets the context's progress. With no instance, as in a part of a problem, both do nothing.
 */
extern McReading mc_meter_read(const McInstance *instance, const McAim *aim);

/* Credits a step with all that has changed since the reading. */
extern void mc_meter_credit(const McInstance *instance, const McAim *aim, McStep step,
                            McReading before);

#endif
