/*
 * answer.h
 *    The rows of an answer.
 */
#ifndef MAXCOV_PROOF_ANSWER_H
#define MAXCOV_PROOF_ANSWER_H

#include "proof/instance.h"
#include "proof/placements.h"

/* The record's placement for m shapes, recounted from the rows themselves, with its proof. */
extern McAnswer mc_answer(McInstance *instance, const McRecord *record, size_t m);

/* Makes the record keep the fewest shapes that add a target. It reads every candidate's points. */
extern void mc_require_target(McInstance *instance, McRecord *record, int64_t target);

/* What new shapes must add to cover `share` of all the weight, in the solver's weights. */
extern int64_t mc_instance_target(const McInstance *instance, double share);

/* The answer with the fewest shapes that the record has for its target. */
extern McAnswer mc_answer_fewest(McInstance *instance, const McRecord *record);

#endif
