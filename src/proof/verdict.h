/*
 * verdict.h
 *    The verdicts on a record.
 */
#ifndef MAXCOV_PROOF_VERDICT_H
#define MAXCOV_PROOF_VERDICT_H

#include "proof/instance.h"
#include "proof/record.h"

/* As mc_judge(), for the record's entry for m shapes; m may be beyond its last. */
extern McProof mc_judge_entry(const McInstance *instance, const McRecord *record, size_t m,
                              const McSum *added);

/* What new shapes must add to cover `share` of all the weight, in the solver's weights. */
extern int64_t mc_instance_target(const McInstance *instance, double share);

/* What any number of them can touch. It reads every candidate's points. */
extern int64_t mc_instance_coverable(McInstance *instance);

/* Sets fewest_possible, the ratio and the verdict of an answer that reaches the target. */
extern void mc_judge_fewest(const McInstance *instance, const McRecord *record, int64_t target,
                            int64_t coverable, McAnswer *answer);

#endif
