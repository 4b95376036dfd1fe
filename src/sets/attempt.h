/*
 * attempt.h
 *    The step that improves a choice among listed sets.
 */
#ifndef MAXCOV_SETS_ATTEMPT_H
#define MAXCOV_SETS_ATTEMPT_H

#include "sets/relaxation.h"

/* All zero at first. */
typedef struct McAttempts
{
    McChoice incumbent; /* the best for the present limits; or with a target, the cheapest */
    int64_t covered;    /* by it */

    int count;
    uint64_t random;
} McAttempts;

extern void mc_attempts_release(McContext *context, McAttempts *attempts);

/* Offers the ledger a choice that is within the present limits, and keeps it if it is the best. */
extern void mc_attempts_offer(McAttempts *attempts, McLedger *ledger, McChoice *choice);

/* Each takes longer than the last. The relaxation must have had a round. */
extern void mc_attempt(McAttempts *attempts, McLedger *ledger, McSetRelaxation *relaxation,
                       McLimits limits);

/* Branches on sets that were restricted from the relaxation's, and offers what that finds. */
extern void mc_attempts_branch(McAttempts *attempts, McLedger *ledger,
                               const McSetRelaxation *relaxation, McSets *sets, McSetAim aim,
                               uint64_t work);

#endif
