/*
 * collector.h
 *    Trips as they arrive, at 16 bytes each, and writing them as a value.
 */
#ifndef MAXCOV_TRIPS_COLLECTOR_H
#define MAXCOV_TRIPS_COLLECTOR_H

#include "trips/stored.h"

typedef struct McTripRow
{
    McName site; /* its bytes are NULL for none */
    McName demand;
    double weight;   /* finite, and not negative */
    double distance; /* not negative; infinite for no trip, as it must be with no site */
} McTripRow;

/* All zero is empty. Then set the seeds of the two dictionaries. */
typedef struct McTripCollector
{
    uint64_t rows;
    McRegister sites, demands; /* a demand's value is its weight */
    struct McTripArrival *arrivals;
    size_t count, capacity;

    /* Rows that wait to be numbered together. Their names lie end to end in `text`. */
    size_t waiting;
    McTripRow waiting_rows[MC_PAIR_BATCH];
    char *text;
    size_t text_size, text_capacity;
} McTripCollector;

/* Gives a name as it should stand in a message. */
typedef const char *(*McShowName)(McName name);

/* Copies the names. */
extern void mc_trip_collector_add(McContext *context, McTripCollector *collector, McTripRow row);

extern void mc_trip_collector_merge(McContext *context, McTripCollector *collector,
                                    const McStoredTrips *stored);

/* Takes in the rows that wait, and gives up spare room. It must come before the next two. */
extern void mc_trip_collector_settle(McContext *context, McTripCollector *collector);

/* The bytes that writing needs. The value is shorter if some trips came twice. */
extern size_t mc_trip_collector_room(McContext *context, const McTripCollector *collector);

/*
 * Writes the value at an address as for mc_trips_arrays(), and returns its size. The same rows give
 * the same bytes, in any order. There must have been one. Fails if a demand has two weights.
 */
extern size_t mc_trip_collector_write(McContext *context, const McTripCollector *collector,
                                      McShowName show, uint8_t *bytes);

extern void mc_trip_collector_release(McContext *context, McTripCollector *collector);

#endif
