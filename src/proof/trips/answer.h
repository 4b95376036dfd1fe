/*
 * answer.h
 *    The rows of an answer about trips, and what a probe shows about the longest trip.
 */
#ifndef MAXCOV_PROOF_TRIPS_ANSWER_H
#define MAXCOV_PROOF_TRIPS_ANSWER_H

#include "proof/trips/plan.h"

/* The record's best plan, less the new sites that serve nobody and that no quota needs. */
extern McLocation mc_trip_answer(const McTripRecord *record);

/* Passes a probe's plan to the record for `center`, or else that its reach is too short. */
extern void mc_probe_conclude(const McTripRecord *probe, McTripRecord *record);

#endif
