/*
 * whole.h
 *    Sending each demand whole to one open site, or to none: the generalized assignment problem.
 */
#ifndef MAXCOV_LOCATE_WHOLE_H
#define MAXCOV_LOCATE_WHOLE_H

#include "locate/flow.h"

typedef struct McPacking
{
    double slack;  /* only plans that cost at most this much more than the flow are of interest */
    double sweeps; /* moves for each demand that has a choice */
    const McTripPlan *from; /* to start from, with the flow's sites; NULL to round the flow */
    double heat;            /* the first temperature, as a part of what a demand costs */
} McPacking;

/* Sets the plan to the flow's sites, with whole loads. Travel counts if it does in the flow. */
extern void mc_pack_whole(const McFlow *flow, McPacking packing, uint64_t *random,
                          McTripPlan *plan);

#endif
