/*
 * flow.h
 *    Service under capacities: a min-cost flow that stays optimal while sites open and close.
 *
 * Each open site has a price, which is 0 unless it is full. A demand is only ever where distance
 * plus price is least, and going unserved is one more such place. Those two facts make a flow
 * optimal. Distances and prices are whole numbers here.
 */
#ifndef MAXCOV_LOCATE_FLOW_H
#define MAXCOV_LOCATE_FLOW_H

#include "base/heap.h"
#include "locate/service.h"

/* Some of a demand goes from one trip to another. MC_NO_TRIP is going unserved. */
typedef struct McShift
{
    int32_t demand, from, to;
    int64_t size;
} McShift;

/* Where a demand is, or one of the places where it is. */
typedef struct McHolder
{
    int64_t distance;
    int32_t trip;
    uint32_t place; /* the trip's site, or the number of sites for going unserved */
    bool alone;
} McHolder;

/* The demand of one site that would go to another place with the least detour. */
typedef struct McArc
{
    int64_t detour;
    uint32_t place;
    int32_t demand, from, to;
} McArc;

/* A site's arcs that are shorter than `most`. They are current if its epoch is the flow's. */
typedef struct McFan
{
    size_t first, end;
    int64_t most;
    uint64_t epoch;
} McFan;

typedef struct McFlow
{
    McService service;
    double scale;    /* of the distances; 0 if they do not count */
    int64_t dropped; /* the distance of going unserved */
    double travel;   /* size times distance */

    int64_t *flows; /* by slot */
    int64_t *left;  /* of each demand */
    McHolder *holders;
    int64_t *loads, *prices; /* by place */

    /* What the last swap changed, in order. An entry with no demand is a price as it was. */
    McShift *journal;
    size_t journal_count, journal_capacity;
    uint32_t swapped[2];

    /* The search for a path: each place's length so far, and the shift that led to it. */
    int64_t *lengths;
    McShift *vias;
    uint32_t *reached, *ranks; /* the places in order, and where each is in that */
    size_t reached_count;
    McHeap heap;
    uint64_t ties; /* the paths in a row that had no length */

    McArc *arcs;
    size_t arc_count, arc_capacity;
    size_t *arc_to; /* for each place, while a site's are listed */
    McFan *fans;
    uint64_t epoch;

    /* The site that is considered: its price, and each demand's distance plus that. */
    struct McItem *items;
    uint32_t considered;
    double *offers;
} McFlow;

/* With `travels`, the flow serves all that it can with the least travel, whatever the goal. */
extern McFlow *mc_flow_create(const McTripInstance *instance, bool travels);

/* Sets the plan to the open sites and their loads. */
extern void mc_flow_plan(const McFlow *flow, McTripPlan *plan);

/* A site's price, and what a demand pays for a unit, where going unserved has the given price. */
extern double mc_flow_price(const McFlow *flow, size_t site, double unserved_price);
extern double mc_flow_offer(const McFlow *flow, size_t demand, double unserved_price);

/* Whether a demand is unserved, or competes for capacity with one that is. */
extern bool mc_flow_is_short(const McFlow *flow, size_t demand);

/* paths.c */

static inline int64_t
mc_flow_distance(const McFlow *flow, double distance)
{
    return (int64_t) (distance * flow->scale);
}

static inline uint32_t
mc_flow_place(const McFlow *flow, int32_t trip)
{
    const McTripInstance *instance = flow->service.instance;

    return trip == MC_NO_TRIP ? (uint32_t) instance->site_count
                              : (uint32_t) instance->trips.sites[trip];
}

/* Distance plus price, where the demand is. */
static inline int64_t
mc_flow_paid(const McFlow *flow, size_t demand)
{
    return flow->holders[demand].distance + flow->prices[flow->holders[demand].place];
}

/* The trip to the open site, other than one, where that is least; MC_NO_TRIP if going unserved is.
 */
extern int32_t mc_flow_best_trip(const McFlow *flow, size_t demand, uint32_t other, int64_t *paid);

/* These two keep the journal. */
extern void mc_flow_shift(McFlow *flow, McShift shift);
extern void mc_flow_set_price(McFlow *flow, uint32_t site, int64_t price);

/* Moves all of a demand to one trip. */
extern void mc_flow_gather(McFlow *flow, size_t demand, int32_t trip);

/* Moves demand along one shortest path: out of an overloaded site, or into one with a price and
 * room. */
extern void mc_flow_augment(McFlow *flow, uint32_t site, bool pushing);

/* balance.c */

/* Gives a site with room the price that would just fill it, and the demands that then gain. */
extern void mc_flow_lower_price(McFlow *flow, uint32_t site);

/* Makes the flow optimal, if each demand is where it pays least. */
extern void mc_flow_balance(McFlow *flow);

#endif
