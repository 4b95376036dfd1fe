/*
 * value.h
 *    From a Datum of the type maxcov_trips to the engine's trips.
 */
#ifndef MAXCOV_PG_TRIPS_VALUE_H
#define MAXCOV_PG_TRIPS_VALUE_H

#include "trips/stored.h"

#define MAXCOV_TRIPS_MEMORY_HINT "Collect fewer trips, or raise maxcov.memory_limit."

/* Detoasts a value into the host's memory, and checks all of it. The context is a MaxcovHost's. */
extern McStoredTrips maxcov_read_trips(McContext *context, Datum datum);

#endif
