/*
 * verdict.h
 *    Where upper_bound, proven and fewest_possible are made.
 */
#ifndef MAXCOV_PROOF_VERDICT_H
#define MAXCOV_PROOF_VERDICT_H

#include "base/sum.h"
#include "proof/instance.h"
#include "proof/record.h"

/*
 * A covered weight and a bound, in the user's weights, with their verdict. `added` is the first
 * recounted from the rows, or NULL. Fails if it exceeds the bound.
 */
extern McProof mc_judge(const McInstance *instance, int64_t covered, int64_t bound,
                        const McSum *added);

/* The same for the record's entry for m shapes; m may be beyond its last. */
extern McProof mc_judge_entry(const McInstance *instance, const McRecord *record, size_t m,
                              const McSum *added);

/* What new shapes must add to cover `share` of all the weight, in the solver's weights. */
extern int64_t mc_target(const McInstance *instance, double share);

/* Sets fewest_possible, the ratio and the verdict of an answer that reaches the target. */
extern void mc_judge_fewest(const McInstance *instance, const McRecord *record, int64_t target,
                            McAnswer *answer);

#endif
