/*
 * instance.h
 *    A request about pairs, as listed sets in whole weights and costs.
 */
#ifndef MAXCOV_PROOF_PAIRS_INSTANCE_H
#define MAXCOV_PROOF_PAIRS_INSTANCE_H

#include "pairs/view.h"
#include "proof/listed/ledger.h"
#include "proof/terms.h"

typedef struct McPairRequest
{
    McPairs pairs; /* that have been checked */
    double eps, effort;
    bool greedy;
    const int64_t *existing; /* ids; those that are in no pair are of no account */
    size_t existing_count;
} McPairRequest;

/* What the sites' costs are to a question. */
typedef struct McSpending
{
    double budget; /* infinite for none */
    double share;  /* if the least cost of covering this is wanted; otherwise -1 */
} McSpending;

typedef struct McPairInstance
{
    McContext *context;
    const McPairRequest *request;
    McTerms terms;
    bool *open; /* for each site: it is an existing one */

    /* Column j is the pairs' site j. It is empty if that is open already, or costs too much to
     * matter. */
    McSets *sets;
    int64_t budget;
    int cost_scale;
    double dearest; /* sites that cost more than this are left out */

    /* A demand whose highest weight no site gives, if there is one. */
    bool out_of_reach;
    int64_t unreached;
} McPairInstance;

extern void mc_pair_instance_open(McPairInstance *instance, McContext *context,
                                  const McPairRequest *request, McSpending spending);
extern void mc_pair_instance_close(McPairInstance *instance);

/* What some sites really cost, in the sets' units and rounded up; and the budget that this makes.
 */
extern int64_t mc_pair_cost(const McPairInstance *instance, const McChoice *choice);
extern int64_t mc_pair_budget_of(const McPairInstance *instance, const McChoice *choice);

/* What must be added to cover a share of all the weight. Fails if no sites can. */
extern int64_t mc_pair_target(const McPairInstance *instance, double share);

#endif
