/*
 * as_pairs.h
 *    A plain covering question about trips, as the same question about the pairs in reach.
 */
#ifndef MAXCOV_PROOF_TRIPS_AS_PAIRS_H
#define MAXCOV_PROOF_TRIPS_AS_PAIRS_H

#include "proof/pairs/instance.h"
#include "proof/trips/plan.h"

typedef MC_SEALED struct McTripPairs
{
    McTripRecord *trips;
    McPairRequest request;
    McPairInstance instance;
    McRecord *record; /* for a search of listed sets */
} McTripPairs;

/* Whether distances, capacities, quotas and backup are all no part of the question. */
extern bool mc_trips_are_pairs(const McTripInstance *instance);

/* The question must have passed mc_check_obstacles(). */
extern McTripPairs *mc_trip_pairs_create(McTripRecord *trips);
extern void mc_trip_pairs_destroy(McTripPairs *pairs);

/* Passes the best sites and the bound from the pairs' record to the trips'. */
extern void mc_trip_pairs_conclude(const McTripPairs *pairs);

#endif
