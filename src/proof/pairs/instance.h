/*
 * instance.h
 *    A request about pairs, as listed sets in whole weights and costs.
 */
#ifndef MAXCOV_PROOF_PAIRS_INSTANCE_H
#define MAXCOV_PROOF_PAIRS_INSTANCE_H

#include "pairs/view.h"
#include "proof/listed/choices.h"

typedef struct McPairRequest
{
    McPairs pairs; /* that have been checked */
    double eps, effort;
    bool greedy;
    const int64_t *existing; /* ids; those that are in no pair are of no account */
    size_t existing_count;
} McPairRequest;

typedef struct McPairQuestion
{
    McObjective objective;
    size_t m;      /* SIZE_MAX for no limit */
    double budget; /* infinite for none */
    double share;  /* that the objectives which spend must cover */
} McPairQuestion;

typedef struct McPairInstance
{
    McContext *context;
    const McPairRequest *request;
    McTerms terms;
    bool *open; /* for each site: it is an existing one */

    /* Column j is the pairs' site j. It is empty if that is open already, or costs too much to
     * matter. */
    McSets *sets;
    McSets *cover; /* those to search instead, if all must be covered; otherwise NULL */
    int cost_scale;
    double dearest; /* sites that cost more than this are left out */

    /* A demand whose highest weight no site gives, if there is one. */
    bool out_of_reach;
    int64_t unreached;
} McPairInstance;

extern void mc_pair_instance_open(McPairInstance *instance, McContext *context,
                                  const McPairRequest *request, McPairQuestion question);
extern void mc_pair_instance_close(McPairInstance *instance);

/* What some sites really cost, in the sets' units and rounded up; and the budget that this makes.
 */
extern int64_t mc_pair_cost(const McPairInstance *instance, const McChoice *choice);
extern int64_t mc_pair_budget_of(const McPairInstance *instance, const McChoice *choice);

#endif
