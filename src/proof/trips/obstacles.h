/*
 * obstacles.h
 *    Quick reasons why a question about trips has no answer, in the user's terms.
 */
#ifndef MAXCOV_PROOF_TRIPS_OBSTACLES_H
#define MAXCOV_PROOF_TRIPS_OBSTACLES_H

#include "proof/trips/plan.h"

/*
 * Looks at each quota, at what is in reach, and at the total capacity. An obstacle settles the
 * record, and with `refusing` is an error.
 */
extern void mc_check_obstacles(McTripRecord *record, bool refusing);

/* The same for some demands, if they outweigh all the capacity in their reach. */
extern void mc_check_bottleneck(McTripRecord *record, const bool *demands, bool refusing);

/* The error for a record that has no plan: there is none, or none was found. */
extern void mc_refuse_trips(const McTripRecord *record) __attribute__((noreturn));

#endif
