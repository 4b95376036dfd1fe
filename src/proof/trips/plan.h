/*
 * plan.h
 *    A record for trips. Anyone may offer it a plan, since it checks every rule and load itself.
 */
#ifndef MAXCOV_PROOF_TRIPS_PLAN_H
#define MAXCOV_PROOF_TRIPS_PLAN_H

#include "base/sort.h"
#include "proof/trips/instance.h"

/* So much of a demand's size takes a trip. */
typedef struct McLoad
{
    int32_t trip;
    int64_t size;
} McLoad;

/* Without capacities each demand goes to its nearest open sites, and the loads are not read. */
typedef struct McTripPlan
{
    bool *open;    /* for each site */
    McLoad *loads; /* by rising trip */
    size_t load_count, load_capacity;
} McTripPlan;

/* It starts with the existing sites. */
extern McTripPlan mc_trip_plan_create(const McTripInstance *instance);
extern void mc_trip_plan_release(McContext *context, McTripPlan *plan);
extern void mc_trip_plan_copy(const McTripInstance *instance, McTripPlan *target,
                              const McTripPlan *source);

static inline void
mc_trip_plan_add_load(McContext *context, McTripPlan *plan, McLoad load)
{
    if (plan->load_count == plan->load_capacity)
        MC_RESERVE(context, plan->loads, plan->load_capacity, plan->load_count + 1);
    plan->loads[plan->load_count++] = load;
}

/* The inner record holds the same two costs, as figures. */
typedef MC_SEALED struct McTripRecord
{
    McRecord record;
    McTripInstance *instance;
    McTripPlan best; /* once there is one */
    double cost;     /* of that, or infinite */
    double least;    /* no plan costs less */
} McTripRecord;

extern McTripRecord *mc_trip_record_create(McTripInstance *instance);
extern void mc_trip_record_destroy(McTripRecord *record);

/* Returns a plan's cost, which is infinite if it breaks a rule. Keeps it unless it costs more. */
extern double mc_trip_offer(McTripRecord *record, const McTripPlan *plan);

/* The least cost that a best plan can have, given a bound. */
extern double mc_trip_round_up(const McTripInstance *instance, double bound);

/* A bound as high as this ends the search: it proves the best plan, or that there is none. */
extern double mc_trip_need(const McTripRecord *record);

static inline bool
mc_trip_is_settled(const McTripRecord *record)
{
    return record->least >= mc_trip_need(record);
}

/* Whole numbers that sort as costs do, so that records and trees can hold costs of any size. */
static inline int64_t
mc_figure_below(double cost)
{
    return (int64_t) (mc_key_of_double(cost) >> 2) - ((int64_t) 1 << 61);
}

static inline int64_t
mc_figure_above(double cost)
{
    return mc_figure_below(cost) + ((mc_key_of_double(cost) & 3) != 0);
}

/* It has the sign of an infinity beyond the doubles' range. */
static inline double
mc_cost_of_figure(int64_t figure)
{
    if (figure >= mc_figure_below(INFINITY) || figure <= mc_figure_above(-INFINITY))
        return figure > 0 ? INFINITY : -INFINITY;
    return mc_double_of_key((uint64_t) (figure + ((int64_t) 1 << 61)) << 2);
}

#ifdef MC_TRUSTED
/* Returns the cost as mc_trip_offer() does. Appends the rows for the demands, unless that is NULL.
 */
extern double mc_trip_plan_recount(const McTripInstance *instance, const McTripPlan *plan,
                                   McLocation *location);

/* No plan costs less than this, or than the best. */
extern void mc_trip_raise_least(McTripRecord *record, double bound);
#endif

#endif
