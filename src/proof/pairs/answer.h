/*
 * answer.h
 *    The rows of an answer about pairs.
 */
#ifndef MAXCOV_PROOF_PAIRS_ANSWER_H
#define MAXCOV_PROOF_PAIRS_ANSWER_H

#include "proof/pairs/instance.h"

typedef struct McChosen
{
    int64_t site;
    double cost, weight, gain, covered;
} McChosen;

typedef struct McPairAnswer
{
    McChosen *sites; /* by rank; the caller releases it with mc_release() */
    size_t count;
    double total_weight;
    McProof proof;
    int64_t fewest_possible; /* for the fewest sites */
    double least_cost;       /* for the cheapest */
} McPairAnswer;

/*
 * The record's best choice, recounted from the pairs themselves, with its proof. The record is for
 * the instance's sets or its cover. `within` is NULL, or a record for the sets whose budget is what
 * the choice costs, and which so bounds the weight.
 */
extern McPairAnswer mc_pair_answer(const McPairInstance *instance, const McRecord *record,
                                   const McRecord *within);

#endif
