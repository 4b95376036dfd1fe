/*
 * stored.h
 *    The bytes of a maxcov_trips value, which docs/format.md describes.
 */
#ifndef MAXCOV_TRIPS_STORED_H
#define MAXCOV_TRIPS_STORED_H

#include "trips/names.h"
#include "trips/view.h"

/* Of rows with a trip, of sites and of demands. At 12 bytes each, these trips fit in a value. */
#define MC_TRIPS_MOST 85000000

typedef struct McTripCounts
{
    uint64_t rows; /* that were collected */
    size_t sites, demands, trips;
    size_t site_bytes, demand_bytes; /* of their names */
} McTripCounts;

/* Where a value's arrays are, in the order in which they lie. The lists of names start empty. */
typedef struct McTripArrays
{
    double *weights, *distances;
    int32_t *sites, *ends;
    McNames site_names, demand_names;
} McTripArrays;

typedef struct McStoredTrips
{
    uint64_t rows;
    McTrips trips;
    McNames site_names, demand_names;
    void *copy; /* NULL, or a block that holds the arrays, for the caller to release */
} McStoredTrips;

/* Fails if it is over the limit on a value. */
extern size_t mc_trips_size(McContext *context, const McTripCounts *counts);

/* The bytes must start 4 past a multiple of 8, as they do after PostgreSQL's length word. */
extern McTripArrays mc_trips_arrays(uint8_t *bytes, const McTripCounts *counts);

/* Once the arrays are filled: puts them in little-endian order, and writes the header. */
extern void mc_trips_seal(McContext *context, uint8_t *bytes, const McTripCounts *counts);

/* Checks every byte, which may be anyone's and at any address. The result may refer to them. */
extern McStoredTrips mc_trips_open(McContext *context, const uint8_t *bytes, size_t size);

/* The weight of all the demands, or of those that have a trip. Fails if it overflows. */
extern double mc_trips_weight(McContext *context, const McTrips *trips, bool only_reachable);

#endif
