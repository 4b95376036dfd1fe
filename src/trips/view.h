/*
 * view.h
 *    Collected trips from sites to demands, as the solver reads them.
 *
 * Sites and demands are numbered from 0, in the order of their ids. A demand may have no trip, or a
 * weight of 0, and a site may be in no trip. The sum of the weights is finite.
 */
#ifndef MAXCOV_TRIPS_VIEW_H
#define MAXCOV_TRIPS_VIEW_H

#include <stdint.h>

typedef struct McTrips
{
    int32_t site_count, demand_count, trip_count;

    /* For each demand. Its trips follow those of the one before: nearest first, then by site. */
    const double *weights; /* finite, and not negative */
    const int32_t *ends;

    /* For each trip. A site is in at most one trip of a demand. */
    const int32_t *sites;
    const double *distances; /* finite, and not negative */
} McTrips;

static inline int32_t
mc_first_trip(const McTrips *trips, int32_t demand)
{
    return demand > 0 ? trips->ends[demand - 1] : 0;
}

#endif
