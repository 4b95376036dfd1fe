/*
 * bound.h
 *    The Lagrangian bound for trips, for all the plans or for those of one node of branching.
 *
 * Each demand offers a multiplier u for each unit of its weight that is served. A site earns that
 * from the trips that it takes, less their distance: from all that pay, or from the best that fit
 * its capacity. A demand pays u, or is unserved if that is cheaper. Then
 *
 *    cost >= what the demands pay - the most that sites within the resource rows earn
 *
 * and the last term is listed/lagrangian.h's. A demand that needs several sites pays each of them,
 * less a discount for each trip, which stops one site from counting twice. With busy sites a demand
 * buys as many as are worth u to it. Any multipliers give a bound; good ones come from src/locate.
 */
#ifndef MAXCOV_PROOF_TRIPS_BOUND_H
#define MAXCOV_PROOF_TRIPS_BOUND_H

#include "proof/listed/lagrangian.h"
#include "proof/trips/knapsack.h"
#include "proof/trips/plan.h"

typedef enum McSiteState
{
    MC_SITE_FREE,
    MC_SITE_OPEN,
    MC_SITE_CLOSED
} McSiteState;

/* The plans that a bound is for. At the root, those are all. */
typedef MC_SEALED struct McTripNode
{
    bool is_root;
    MC_SEALED uint8_t *states; /* an McSiteState for each site */
    McUsage usage;             /* by the open sites that are new */

    /* For whole demands: the trip that each must take, the slots that none may, and what is left.
     */
    MC_SEALED int32_t *assigned;
    MC_SEALED bool *banned;
    MC_SEALED int64_t *rooms;
} McTripNode;

typedef MC_SEALED struct McTripBound
{
    McTripInstance *instance;
    McTripRecord *record;
    McTripNode node;

    /*
     * The multipliers are one for each demand; from `discounts` one for each trip, if demands need
     * several sites; and from `prices` two for each further row, for its most and its least.
     */
    size_t discounts, prices, count;

    /* From the last evaluation. */
    double value;               /* the bound, or minus infinity if the node has changed since */
    MC_SEALED double *slopes;   /* of the bound in each multiplier */
    MC_SEALED double *amounts;  /* how far each site is open */
    MC_SEALED double *earnings; /* of each site, before its charge */
    MC_SEALED float *taken;     /* with capacities, how much of each slot its site takes */
    McLagrangian lagrangian;    /* of the free sites, in units of 2^-scale */
    int scale;
    double margin; /* for rounding */

    MC_SEALED McItem *items;
    MC_SEALED int64_t *row_prices;
} McTripBound;

extern McTripBound *mc_trip_bound_create(McTripRecord *record);
extern void mc_trip_bound_destroy(McTripBound *bound);

/* Returns the bound for these multipliers. At the root, it goes into the record. */
extern double mc_trip_bound_evaluate(McTripBound *bound, const double *multipliers);

/* The last bound, for the plans in which a column of the Lagrangian is open, or is closed. */
extern double mc_trip_bound_if(const McTripBound *bound, size_t column, bool open);

/* Whether a node lets a demand take a slot's trip, if it is not assigned already. */
static inline bool
mc_node_allows(const McTripBound *bound, size_t site, const McSlot *slot)
{
    const McTripNode *node = &bound->node;

    return !node->assigned || (node->assigned[slot->demand] == MC_NO_TRIP &&
                               !node->banned[slot - bound->instance->slots] &&
                               bound->instance->sizes[slot->demand] <= node->rooms[site]);
}

#endif
