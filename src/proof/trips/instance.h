/*
 * instance.h
 *    A question about trips, as one model for every goal.
 *
 * A plan opens sites and serves demands. Its cost is the sum of
 *
 *    the charge of each open site,
 *    for each unit of weight that is served: its distance if travel counts, less the reward,
 *    for each unit that is not: the penalty.
 *
 * The least cost is sought, so coverage, which has only a reward, has a cost below 0. The sites
 * must keep the model's resource rows, and may have to serve all the weight but a spare part.
 *
 * Capacities and shares are judged in sizes, which are the weights as whole numbers.
 */
#ifndef MAXCOV_PROOF_TRIPS_INSTANCE_H
#define MAXCOV_PROOF_TRIPS_INSTANCE_H

#include "proof/listed/model.h"
#include "proof/trips/request.h"
#include "proof/trips/unit.h"

#define MC_NO_TRIP (-1)

/* A trip, as its site lists it. */
typedef struct McSlot
{
    int32_t demand, trip;
    double distance;
} McSlot;

typedef MC_SEALED struct McTripInstance
{
    McContext *context;
    const McLocationRequest *request;
    McTrips trips;
    McGoal goal;
    McModel
        *model; /* its rows leave out the existing sites; the quotas come first of the further */
    size_t site_count, demand_count;

    /* No longer trip is used. A demand's others end here, and a demand of weight 0 has none. */
    double reach, longest;
    MC_SEALED int32_t *ends;
    size_t trip_count, degree_most; /* of those; and the most that one site or demand has */

    bool travels;
    double reward, penalty;
    MC_SEALED double *weights, *charges;

    /* A probe only asks whether any plan serves enough. Its cost is the unserved size. */
    bool is_probe;

    McCounting counting;
    MC_SEALED int64_t *sizes;
    MC_SEALED int64_t *capacities; /* NULL if there are none; `total` for a site without one */
    int64_t total, spare;          /* of the sizes: all, and the most that may be unserved */
    bool whole;                    /* there are capacities, and demands are not split */

    double best, worst; /* no plan costs less, or more */
    double unit;        /* some best plan costs a multiple of it; 0 if none is known */

    /* From mc_trip_instance_index(): each site's trips, and with capacities each trip's slot. */
    MC_SEALED size_t *starts;
    MC_SEALED McSlot *slots;
    MC_SEALED int32_t *slot_of; /* MC_NO_TRIP for one that cannot be used */
} McTripInstance;

extern McTripInstance *mc_trip_instance_create(McContext *context,
                                               const McLocationRequest *request);

/* For `center`: whether enough can be served with no trip longer than the reach. */
extern McTripInstance *mc_trip_probe_create(McContext *context, const McLocationRequest *request,
                                            double reach);

/*
 * The size that must be served, less the capacity of the existing sites and of the largest others:
 * as many as it takes, and at most m. Sets their number.
 */
extern int64_t mc_capacity_shortfall(const McTripInstance *instance, int64_t *sites);

/* Makes the slots, if there are none yet. */
extern void mc_trip_instance_index(McTripInstance *instance);
extern void mc_trip_instance_destroy(McTripInstance *instance);

/* Whether a trip in reach can be used: a whole demand must fit its site. */
static inline bool
mc_trip_fits(const McTripInstance *instance, size_t demand, int32_t trip)
{
    return !instance->whole ||
           instance->sizes[demand] <= instance->capacities[instance->trips.sites[trip]];
}

/* Whether some weight must be served, and has no price for going unserved. */
static inline bool
mc_trips_require(const McTripInstance *instance)
{
    return instance->model->requirement != MC_REQUIRE_NOTHING && !instance->is_probe;
}

/* An eps that is a little stricter than the goal, so that a tie with it is still a proof. */
static inline double
mc_trip_eps(const McTripInstance *instance)
{
    return instance->request->eps * (1 - 1e-6);
}

#define MC_EACH_TRIP(trip, instance, demand)                                                       \
    for (int32_t(trip) = mc_first_trip(&(instance)->trips, (int32_t) (demand)),                    \
        trip##_end = (instance)->ends[demand];                                                     \
         (trip) < trip##_end; (trip)++)

#define MC_EACH_SLOT(slot, instance, site)                                                         \
    for (const McSlot *(slot) = (instance)->slots + (instance)->starts[site],                      \
                      *slot##_end = (instance)->slots + (instance)->starts[(site) + 1];            \
         (slot) < slot##_end; (slot)++)

/* The work of reading a demand's trips, and a site's. */
static inline void
mc_work_on_trips(const McTripInstance *instance, size_t demand)
{
    mc_work(instance->context, 4 + (uint64_t) (instance->ends[demand] -
                                               mc_first_trip(&instance->trips, (int32_t) demand)));
}

static inline void
mc_work_on_slots(const McTripInstance *instance, size_t site, uint64_t each)
{
    mc_work(instance->context, 10 + each * (instance->starts[site + 1] - instance->starts[site]));
}

#endif
