/*
 * branching.h
 *    Branch and bound for trips: on the sites, and then on the trips of whole demands.
 */
#ifndef MAXCOV_PROOF_TRIPS_BRANCHING_H
#define MAXCOV_PROOF_TRIPS_BRANCHING_H

#include "proof/trips/bound.h"

/* Whether a site is open, or if the trip is not MC_NO_TRIP, whether a demand takes it. */
typedef struct McDecision
{
    uint32_t site;
    int32_t trip;
    bool yes; /* which to try first */
} McDecision;

/* Finds the multipliers, well or badly, and may offer plans. A proof relies on none of it. */
typedef struct McTripGuide
{
    /*
     * Works on the bound's node, and ends with an evaluation. `look` counts the calls for this node
     * from 0. With `settled`, every site is open or closed. Returns whether another call may help.
     */
    bool (*improve)(void *data, size_t depth, int look, bool settled);

    /* A free site, or with `settled` an allowed trip. Anything else is replaced by the first such.
     */
    McDecision (*choose)(void *data, bool settled);
    void *data;
} McTripGuide;

/*
 * Raises the record's bound, and returns whether the search was complete. If the request's work
 * runs out before the deadline, it raises nothing.
 */
extern bool mc_trip_branch(McTripBound *bound, McTripGuide guide, uint64_t deadline);

#endif
