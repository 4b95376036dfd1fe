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

/* The ledger's best choice, recounted from the pairs themselves, with its proof. */
extern McPairAnswer mc_pair_answer(const McPairInstance *instance, const McLedger *ledger);

/*
 * The same for its cheapest. The ledger may be for covering, and so for other sets with the same
 * sites. `within` is NULL, or a ledger for the instance's sets whose budget is what that choice
 * costs.
 */
extern McPairAnswer mc_pair_answer_least(const McPairInstance *instance, const McLedger *ledger,
                                         const McLedger *within);

#endif
