/*
 * evaluate.h
 *    What some given sites are worth, each alone and all together.
 */
#ifndef MAXCOV_PAIRS_EVALUATE_H
#define MAXCOV_PAIRS_EVALUATE_H

#include "pairs/view.h"

typedef struct McSiteWorth
{
    int64_t id;
    int64_t number;     /* among the pairs' sites, or -1 */
    double weight;      /* what it gives alone */
    double sole_weight; /* what closing it would lose; 0 if it is listed twice */
} McSiteWorth;

/* Fills in a site for each id, and returns the weight that they cover together. */
extern double mc_pairs_evaluate(McContext *context, const McPairs *pairs, const int64_t *ids,
                                size_t count, McSiteWorth *sites);

#endif
