/*
 * request.h
 *    A question about trips, and its answer.
 */
#ifndef MAXCOV_PROOF_TRIPS_REQUEST_H
#define MAXCOV_PROOF_TRIPS_REQUEST_H

#include "proof/terms.h"
#include "trips/view.h"

typedef enum McLocationGoal
{
    MC_GOAL_COVERAGE,
    MC_GOAL_MEDIAN,
    MC_GOAL_TOTAL_COST,
    MC_GOAL_CENTER,
    MC_GOAL_FEWEST,
    MC_GOAL_CHEAPEST
} McLocationGoal;

typedef struct McQuota
{
    const char *name;     /* for messages */
    const int32_t *sites; /* distinct */
    int32_t count;
    int32_t least, most; /* of those that are open; 0 and INT32_MAX are no limit */
} McQuota;

/* The caller checks each argument's range, and that it applies to the goal. */
typedef struct McLocationRequest
{
    McTrips trips;
    McLocationGoal goal;
    int64_t m;      /* INT64_MAX is no limit */
    double budget;  /* infinite for none, like the next */
    double within;  /* the longest trip that may be used */
    double share;   /* in [0, 1] */
    double penalty; /* infinite if all must be served */

    /* For each site. */
    const double *costs;
    const double *capacities; /* infinite for none; may be NULL if no site has one */
    const bool *existing;

    const McQuota *quotas;
    int32_t quota_count;
    bool split;
    int32_t times; /* at least 1 */
    double busy;   /* in [0, 1) */
    double eps, effort;

    /* The user's id of a site or a demand, in quotes, for messages. */
    const char *(*name_of)(const void *names, bool is_site, int32_t number);
    const void *names;
} McLocationRequest;

#define MC_NOBODY (-1)

/* With no site it is unserved weight, and with no demand an open site that serves nothing. */
typedef struct McAssignment
{
    int32_t site, demand;
    double amount, distance;
} McAssignment;

typedef struct McLocation
{
    McAssignment *rows; /* by demand, and then the idle sites; the caller releases it */
    int64_t count;
    double objective, bound;
    McVerdict verdict;
    double ratio; /* the smaller of the two over the larger */
} McLocation;

#endif
