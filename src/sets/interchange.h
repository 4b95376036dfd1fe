/*
 * interchange.h
 *    Simulated annealing over listed sets, by swapping one site for another.
 */
#ifndef MAXCOV_SETS_INTERCHANGE_H
#define MAXCOV_SETS_INTERCHANGE_H

#include "sets/graph.h"

/* A sweep's work for each site, beside one operation a pair. */
#define SWEEP_WORK_A_SITE 40

typedef struct McCooling
{
    double hottest, coldest; /* as fractions of what a typical site alone covers */
    double cost_price;       /* what a unit of the budget is worth if it is kept for another site */
    uint64_t work;

    /* Instead of all the sites once, it cools a few near ones at a time, and keeps what is no
     * worse. */
    bool by_regions;
} McCooling;

/* Replaces a choice within the limits by the best that it passes through. */
extern void mc_interchange(const McGraph *graph, McLimits limits, McCooling cooling,
                           uint64_t *random, McChoice *choice);

#endif
