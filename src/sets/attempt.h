/*
 * attempt.h
 *    The step that improves a choice among listed sets.
 */
#ifndef MAXCOV_SETS_ATTEMPT_H
#define MAXCOV_SETS_ATTEMPT_H

#include "sets/relaxation.h"

/* All zero at first. Release the incumbent's sites when done. */
typedef struct McAttempts
{
    McChoice incumbent; /* the best for the present limits; or with a target, the cheapest */
    int64_t covered;    /* by it */

    int count;
    uint64_t random;
} McAttempts;

/* Offers the record a choice that is within the present limits, and keeps it if it is the best. */
extern void mc_attempts_offer(McAttempts *attempts, McRecord *record, McChoice *choice);

/* Each takes longer than the last. The relaxation must have had a round. */
extern void mc_attempt(McAttempts *attempts, McRecord *record, McSetRelaxation *relaxation,
                       McLimits limits);

#endif
